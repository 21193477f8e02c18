export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean square of the values from `first` up to, but not including, `end`. */
export function meanSquare(values: readonly number[], first: number, end: number): number {
  let sum = 0;
  for (let t = first; t < end; t++) sum += values[t] * values[t];
  return sum / (end - first);
}

/** Realised variance lacks a day now and then. A mean of it needs this share of its days. */
const LEAST_SHARE = 0.8;

/** The mean of the known values from `first` up to, but not including, `end`. NaN if too many are missing. */
export function knownMean(values: ArrayLike<number>, first: number, end: number): number {
  let [sum, count] = [0, 0];
  for (let t = Math.max(0, first); t < end; t++) {
    if (!Number.isFinite(values[t])) continue;
    sum += values[t];
    count++;
  }
  return count >= LEAST_SHARE * (end - first) ? sum / count : Number.NaN;
}
