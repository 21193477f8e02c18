// What the thesis does to its statistics that its text does not say.
import { mean, sampleVariance } from 'simple-statistics';
import { twoSidedStudent } from '../../core/stats/distributions';
import type { Cause, Numbers } from '../verdicts';

/** The test that gives the thesis's p-values. Welch's has the variance of the model's index in place of the errors'. */
export function thesisPValue(observed: number[], implied: number[]): number {
  const errors = observed.map((value, at) => value - implied[at]);
  const standardError = Math.sqrt((sampleVariance(observed) + sampleVariance(errors)) / errors.length);
  return twoSidedStudent(mean(errors) / standardError, errors.length - 1);
}

export const correlationAsAr1 = ({ correlation }: Numbers): Cause => ({
  reason: 'This is the correlation of model and market, printed again in the next column.',
  values: { ar1: correlation },
});
