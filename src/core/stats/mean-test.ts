// The test that a daily series has a mean of zero, where one day's value may resemble the next.
import { total } from '../numerics/columns';
import { twoSidedStudent } from './distributions';
import { longRunCovariance } from './long-run';

export interface MeanTest {
  mean: number;
  stdError: number;
  statistic: number;
  /** Two-sided. */
  pValue: number;
}

/** The integrals of Parzen's kernel and of its square. */
const PARZEN_AREA = 3 / 4;
const PARZEN_SQUARE = 151 / 280;

/** The standard error is a HAC one, with Parzen's kernel of this `bandwidth` in days. */
export function meanTest(values: Float64Array, bandwidth: number): MeanTest {
  const days = values.length;
  const mean = total(values) / days;
  // Taking out the sample's mean takes this share of the variance with it.
  const lost = (PARZEN_AREA * bandwidth) / days;
  const stdError = Math.sqrt(longRunCovariance([values], bandwidth)[0][0] / (1 - lost)) / days;
  if (mean === 0) return { mean, stdError, statistic: 0, pValue: 1 };
  const statistic = mean / stdError;
  // A wide bandwidth leaves few independent pieces of the sample, and Student's t with that many allows for it.
  const pieces = days / (PARZEN_SQUARE * bandwidth);
  const pValue = Number.isFinite(statistic) ? twoSidedStudent(statistic, pieces) : 0;
  return { mean, stdError, statistic, pValue };
}
