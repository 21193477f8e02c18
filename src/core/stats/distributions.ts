// Densities, tails and quantiles. They are jStat's, with more digits where a likelihood or a far tail needs them.
import { jStat } from 'jstat';

/** Below this the normal's tail comes from a continued fraction, of this many terms. */
const FAR_LEFT = -4;
const FRACTION_TERMS = 40;

/** From here on, four terms of Stirling's series are exact to rounding. Smaller arguments are moved up to it. */
const STIRLING_FROM = 15;

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/**
 * N(x). jStat loses relative accuracy in the left tail, where Laplace's continued fraction takes over. With n for the
 * normal density and a = -x (Abramowitz and Stegun 26.2.14),
 *   N(x) = n(x) / (a + 1 / (a + 2 / (a + 3 / (a + ...)))).
 */
export function normalCdf(x: number): number {
  if (!(x < FAR_LEFT)) return jStat.normal.cdf(x, 0, 1);
  let denominator = -x;
  for (let term = FRACTION_TERMS; term > 0; term--) denominator = -x + term / denominator;
  return normalDensity(x) / denominator;
}

export const normalQuantile = (probability: number): number => jStat.normal.inv(probability, 0, 1);

/** The probability that a chi-square variable exceeds `statistic`. */
export const chiSquareTail = (statistic: number, degrees: number): number =>
  Math.max(0, 1 - jStat.chisquare.cdf(statistic, degrees));

export const chiSquareQuantile = (probability: number, degrees: number): number =>
  jStat.chisquare.inv(probability, degrees);

/** The two-sided p-value of a t statistic. */
export const twoSidedStudent = (statistic: number, degrees: number): number =>
  2 * jStat.studentt.cdf(-Math.abs(statistic), degrees);

export const studentDensity = (x: number, degrees: number): number => jStat.studentt.pdf(x, degrees);

/** jStat's own inverse has about eight digits, and one step of Newton's method adds the rest. */
export function studentQuantile(probability: number, degrees: number): number {
  const estimate = jStat.studentt.inv(probability, degrees);
  return estimate - (jStat.studentt.cdf(estimate, degrees) - probability) / studentDensity(estimate, degrees);
}

/**
 * ln Gamma(x). jStat's has ten digits, and a likelihood would multiply its error by the number of days. This is
 * Stirling's series (Abramowitz and Stegun 6.1.41),
 *   (x - 1/2) ln x - x + ln(2 pi) / 2 + 1 / (12 x) - 1 / (360 x^3) + 1 / (1260 x^5) - 1 / (1680 x^7).
 */
export function logGamma(x: number): number {
  if (!(x > 0)) return Number.NaN;
  if (x < STIRLING_FROM) return logGamma(x + 1) - Math.log(x);
  const y = 1 / (x * x);
  const correction = (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y / 1680))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + correction;
}

/**
 * The derivative of `logGamma` (Abramowitz and Stegun 6.3.18),
 *   ln x - 1 / (2 x) - 1 / (12 x^2) + 1 / (120 x^4) - 1 / (252 x^6) + 1 / (240 x^8).
 */
export function digamma(x: number): number {
  if (!(x > 0)) return Number.NaN;
  if (x < STIRLING_FROM) return digamma(x + 1) - 1 / x;
  const y = 1 / (x * x);
  return Math.log(x) - 0.5 / x - y * (1 / 12 - y * (1 / 120 - y * (1 / 252 - y / 240)));
}
