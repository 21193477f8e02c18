// The long-run covariance of autocorrelated series, for HAC standard errors and for tests of forecasts.
import { dot, gram, total } from '../numerics/columns';

/** Andrews's constant for the Parzen kernel. */
const PARZEN_CONSTANT = 2.6614;

/** The bandwidth would be infinite at an autocorrelation of 1, so a larger one than this is cut to it. */
const LARGEST_CORRELATION = 0.99;

function centred(column: Float64Array): Float64Array {
  const mean = total(column) / column.length;
  const deviations = new Float64Array(column.length);
  for (let t = 0; t < column.length; t++) deviations[t] = column[t] - mean;
  return deviations;
}

/** It is 0 for a constant column. */
function firstAutocorrelation(column: Float64Array): number {
  const x = centred(column);
  return dot(x.subarray(1), x.subarray(0, -1)) / dot(x, x) || 0;
}

/**
 * Andrews's (1991) AR(1) plug-in bandwidth for the Parzen kernel, 2.6614 (4 rho^2 T / (1 - rho)^4)^(1/5), with the rho of
 * the most persistent column. It is at most half the sample.
 */
export function hacBandwidth(columns: Float64Array[]): number {
  const days = columns[0].length;
  const rho = Math.min(LARGEST_CORRELATION, Math.max(0, ...columns.map(firstAutocorrelation)));
  const alpha = (4 * rho ** 2) / (1 - rho) ** 4;
  return Math.min(days / 2, PARZEN_CONSTANT * (alpha * days) ** (1 / 5));
}

/** The sum over every window of `width` days that overlaps the column. */
function movingSum(column: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(column.length + width - 1);
  let sum = 0;
  for (let at = 0; at < sums.length; at++) {
    if (at < column.length) sum += column[at];
    if (at >= width) sum -= column[at - width];
    sums[at] = sum;
  }
  return sums;
}

/**
 * The HAC covariance of the columns' sums: the sum over days s and t of k((s - t) / bandwidth) x[s] x[t]', where x is
 * in deviations from its mean and k is Parzen's kernel. Divide by T^2 for the covariance of the means.
 *
 * That kernel is the convolution of four boxes, each half as wide as the bandwidth. A moving sum applies one box, so
 * the dot product of two columns that were each summed twice applies all four. This takes linear time, and the result
 * is always positive semidefinite. The boxes are whole days wide, so the weights approach Parzen's as they widen.
 */
export function longRunCovariance(columns: Float64Array[], bandwidth: number): number[][] {
  const width = Math.max(1, Math.ceil(bandwidth / 2));
  // Two moving sums give the weights 1, 2, ..., width, ..., 2, 1. This is the sum of their squares.
  const weightAtLagZero = (2 * width ** 3 + width) / 3;
  const smoothed = columns.map((column) => movingSum(movingSum(centred(column), width), width));
  return gram(smoothed).map((row) => row.map((value) => value / weightAtLagZero));
}
