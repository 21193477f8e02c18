import type { ParameterSpace } from '../../core/estimate/space';
import type { Values } from '../../core/models/model';

export interface Range {
  min: number;
  max: number;
  step: number;
}

const STEPS = 200;

/** A value this many times its parameter's scale has run off towards a supremum at infinity. */
const RUNAWAY = 20;

/** The least of 1, 2, 5, 10, 20 and so on that is not below `size`. */
export function roundAbove(size: number): number {
  const exponent = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= size) ?? size;
}

/** Removes the error of binary arithmetic, as in 0.1 + 0.2. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** A slider's travel: well past every value that the parameter has at `points`, but never past its bounds. */
export function rangeOf(name: string, space: ParameterSpace, points: Values[]): Range {
  const scale = space.scaleOf[name];
  const all = points.map((point) => point[name]).filter(Number.isFinite);
  const values = all.filter((value) => Math.abs(value) <= RUNAWAY * scale);
  const size = Math.max(0, ...values.map(Math.abs)) || scale / 2;
  // Only the unit interval is of use for a persistence.
  const isPersistence =
    space.process.model.parameters.includes(name) && size >= 0.8 && values.every((value) => value >= 0 && value < 1);
  const [from, to] = isPersistence ? [0, 1] : [-roundAbove(1.5 * size), roundAbove(1.5 * size)];
  const [lower, upper] = space.boundsOf(name);
  const overlaps = lower < to && upper > from;
  const min = overlaps ? Math.max(from, lower) : Math.min(...all, upper);
  const max = overlaps ? Math.min(to, upper) : Math.max(...all, lower);
  return { min, max, step: roundAbove((max - min) / STEPS || 1) };
}
