import type { Space } from '../../core/estimate/space';
import type { Values } from '../../core/models/model';

export interface Range {
  min: number;
  max: number;
  step: number;
}

/** The least of 1, 2, 5, 10, 20 and so on that is not below `size`. */
export function roundAbove(size: number): number {
  const exponent = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= size) ?? size;
}

/** A slider's travel: well past every value that the parameter has at `points`, but never past its bounds. */
export function rangeOf(name: string, space: Space, points: Values[]): Range {
  const values = points.map((point) => point[name]).filter(Number.isFinite);
  const size = Math.max(...values.map(Math.abs)) || 0.1;
  // Values like these are persistences, of which only the unit interval is of use.
  const [from, to] =
    size <= 1 && values.every((value) => value >= 0) && size >= 0.8 && name !== 'lambda1'
      ? [0, 1]
      : [-roundAbove(1.5 * size), roundAbove(1.5 * size)];
  const [lower, upper] = space.boundsOf(name);
  const [min, max] = [Math.max(from, lower), Math.min(to, upper)];
  return { min, max, step: roundAbove((max - min) / 200 || 1) };
}
