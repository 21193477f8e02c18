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

/** The integrals over the real line of Parzen's kernel k, and of k^2. */
const KERNEL_INTEGRAL = 3 / 4;
const SQUARED_KERNEL_INTEGRAL = 151 / 280;

/**
 * A t-test with a HAC standard error, from Parzen's kernel with this `bandwidth` in days. With b = bandwidth / T, it
 * makes two corrections for a bandwidth that is not small beside the sample:
 * - Deviations from the sample's own mean understate the variance, by a share of about b times the integral of k.
 * - The estimated variance is roughly chi-square, with 1 / (b times the integral of k^2) degrees of freedom. These are
 *   the "equivalent degrees of freedom" of spectral analysis, and the p-value is from Student's t with that many.
 */
export function meanTest(values: Float64Array, bandwidth: number): MeanTest {
  const days = values.length;
  const mean = total(values) / days;
  const bias = (KERNEL_INTEGRAL * bandwidth) / days;
  const varianceOfSum = longRunCovariance([values], bandwidth)[0][0] / (1 - bias);
  const stdError = Math.sqrt(varianceOfSum) / days;
  if (mean === 0) return { mean, stdError, statistic: 0, pValue: 1 };
  const statistic = mean / stdError;
  const degreesOfFreedom = days / (SQUARED_KERNEL_INTEGRAL * bandwidth);
  const pValue = Number.isFinite(statistic) ? twoSidedStudent(statistic, degreesOfFreedom) : 0;
  return { mean, stdError, statistic, pValue };
}
