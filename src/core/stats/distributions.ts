import { jStat } from 'jstat';

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/** N(x). jStat loses relative accuracy in the left tail, where Laplace's continued fraction takes over. */
export function normalCdf(x: number): number {
  if (!(x < -4)) return jStat.normal.cdf(x, 0, 1);
  let denominator = -x;
  for (let term = 40; term > 0; term--) denominator = -x + term / denominator;
  return normalDensity(x) / denominator;
}

export const normalQuantile = (probability: number): number => jStat.normal.inv(probability, 0, 1);

export const chiSquareTail = (statistic: number, degrees: number): number =>
  Math.max(0, 1 - jStat.chisquare.cdf(statistic, degrees));

export const chiSquareQuantile = (probability: number, degrees: number): number =>
  jStat.chisquare.inv(probability, degrees);

export const twoSidedStudent = (statistic: number, degrees: number): number =>
  2 * jStat.studentt.cdf(-Math.abs(statistic), degrees);
