import { dot, gram, total } from '../numerics/columns';

const centred = (column: Float64Array): Float64Array => {
  const centre = total(column) / column.length;
  return column.map((value) => value - centre);
};

/** Andrews's (1991) AR(1) plug-in bandwidth for the Parzen kernel, set by the most persistent column. */
export function hacBandwidth(columns: Float64Array[]): number {
  const days = columns[0].length;
  const correlations = columns.map(centred).map((x) => dot(x.subarray(1), x.subarray(0, -1)) / dot(x, x) || 0);
  const rho = Math.min(0.99, Math.max(0, ...correlations));
  return Math.min(days / 2, 2.6614 * (((4 * rho ** 2) / (1 - rho) ** 4) * days) ** 0.2);
}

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
 * The HAC covariance of the columns' sums, with the Parzen kernel. That kernel is a box convolved with itself four
 * times, so smoothing each column twice and taking dot products gives it in linear time, and never indefinite.
 */
export function longRunCovariance(columns: Float64Array[], bandwidth: number): number[][] {
  const width = Math.max(1, Math.ceil(bandwidth / 2));
  const weightAtLagZero = (2 * width ** 3 + width) / 3;
  const smoothed = columns.map((column) => movingSum(movingSum(centred(column), width), width));
  return gram(smoothed).map((row) => row.map((value) => value / weightAtLagZero));
}
