// The statistics that the checks of data share. Most run on every fit, so none sorts a whole series.
import type { IndexName, Market } from './market';

export type Values = ArrayLike<number>;

/** For a message that names the first of `count` days. */
export const andMore = (count: number): string => (count > 1 ? ` (and ${count - 1} more)` : '');

/** The VIX at each maturity that the market has. */
export const maturitiesOf = (market: Market): [IndexName, number[]][] =>
  Object.entries(market.indices) as [IndexName, number[]][];

/** ln(x[t] / x[t - 1]), and 0 on the first day. */
export const logChanges = (values: number[]): number[] =>
  values.map((value, t) => Math.log(value / (values[t - 1] ?? value)));

const SAMPLED_DAYS = 400;

/** The standard deviation of a normal variable is this many times its median absolute value. */
const NORMAL_SCALE = 1.4826;

/** A standard deviation that outliers and days with no change do not move, from days spread evenly over the sample. */
export function typicalSize(changes: Values): number {
  const step = Math.ceil(changes.length / SAMPLED_DAYS);
  const sizes = new Float64Array(SAMPLED_DAYS);
  let count = 0;
  for (let t = 0; t < changes.length; t += step) {
    if (changes[t] !== 0) sizes[count++] = Math.abs(changes[t]);
  }
  if (count === 0) return 0;
  const sorted = sizes.subarray(0, count).sort();
  return NORMAL_SCALE * sorted[Math.floor(count / 2)];
}

/** This many equal values in a row are filler: no real market stands still for so long. */
export const FILLER_DAYS = 5;

/** The longest stretch of equal values, from position `from` up to but not including `to`. */
export function longestRun(values: Values, from = 0, to = values.length): { start: number; length: number } {
  let start = from;
  let length = 0;
  let runStart = from;
  for (let at = from; at < to; at++) {
    if (values[at] !== values[runStart]) runStart = at;
    if (at - runStart >= length) {
      start = runStart;
      length = at - runStart + 1;
    }
  }
  return { start, length };
}

/** Fewer days than this say nothing about a series. */
export const LEAST_DAYS = 20;

/** The correlation of x[t] with y[t - lag], for t from `from` up to but not including `to`. It is 0 on too few days. */
export function laggedCorrelation(x: number[], y: number[], from: number, to: number, lag: number): number {
  const start = Math.max(from, lag);
  const end = Math.min(to, y.length + lag);
  const n = end - start;
  if (n < LEAST_DAYS) return 0;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumYY = 0;
  let sumXY = 0;
  for (let t = start; t < end; t++) {
    sumX += x[t];
    sumY += y[t - lag];
    sumXX += x[t] * x[t];
    sumYY += y[t - lag] * y[t - lag];
    sumXY += x[t] * y[t - lag];
  }
  const correlation = (n * sumXY - sumX * sumY) / Math.sqrt((n * sumXX - sumX * sumX) * (n * sumYY - sumY * sumY));
  // A constant series has no correlation.
  return correlation || 0;
}

// Von Neumann's ratio is sum (x[t] - x[t - 1])^2 / sum (x[t] - mean)^2, or about 2 (1 - autocorrelation). It is near 2
// for returns, and near 0 for a level, which stays where it was the day before.

/** A positive series with a ratio below this is a level. */
const LEVEL_IF_POSITIVE = 0.6;

/** Any series with a ratio below this is a level. */
const LEVEL_OF_ANY_SIGN = 0.1;

/**
 * What a column of numbers holds, judged by its values. Ratios are P[t] / P[t - 1], perhaps times 100. 'positive' is a
 * series that jumps about as returns do but is never negative. A short or constant series could be anything.
 */
export function natureOf(values: Values): 'returns' | 'ratios' | 'levels' | 'positive' | 'unknown' {
  const count = values.length;
  let sum = 0;
  let least = Infinity;
  let squaredSteps = 0;
  for (let t = 0; t < count; t++) {
    sum += values[t];
    if (values[t] < least) least = values[t];
    if (t > 0) squaredSteps += (values[t] - values[t - 1]) ** 2;
  }
  if (count < LEAST_DAYS || squaredSteps === 0) return 'unknown';
  const mean = sum / count;
  let squaredDeviations = 0;
  for (let t = 0; t < count; t++) squaredDeviations += (values[t] - mean) ** 2;

  const vonNeumann = squaredSteps / squaredDeviations;
  if (vonNeumann < LEVEL_IF_POSITIVE) return least > 0 || vonNeumann < LEVEL_OF_ANY_SIGN ? 'levels' : 'returns';
  if (least < 0) return 'returns';
  const deviation = Math.sqrt(squaredDeviations / count);
  const isAround = (par: number): boolean => Math.abs(mean - par) < Math.min(deviation / 2, par / 10);
  return least > 0 && (isAround(1) || isAround(100)) ? 'ratios' : 'positive';
}
