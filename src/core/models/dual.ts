import { unit } from '../stats/vectors';

/**
 * A number with its exact derivatives, one a parameter. Formulas that run once an evaluation are written with these,
 * so that nobody differentiates them by hand. A constant has an empty slope.
 */
export interface Dual {
  value: number;
  slope: number[];
}

export type Duals = Record<string, Dual>;
type Term = Dual | number;

export const constant = (value: number): Dual => ({ value, slope: [] });
const lifted = (term: Term): Dual => (typeof term === 'number' ? constant(term) : term);

export function variables(names: readonly string[], values: readonly number[]): Duals {
  const duals: Duals = {};
  for (const [at, name] of names.entries()) duals[name] = { value: values[at], slope: unit(names.length, at) };
  return duals;
}

/** The chain rule: a `value` that depends on `inputs` with the given partial derivatives. */
export function chain(value: number, inputs: readonly Dual[], partials: ArrayLike<number>): Dual {
  const slope: number[] = [];
  for (let input = 0; input < inputs.length; input++) {
    const inner = inputs[input].slope;
    while (slope.length < inner.length) slope.push(0);
    for (let at = 0; at < inner.length; at++) slope[at] += partials[input] * inner[at];
  }
  return { value, slope };
}

export const sum = (...terms: Term[]): Dual =>
  terms.map(lifted).reduce((left, right) => chain(left.value + right.value, [left, right], [1, 1]));

export const product = (...terms: Term[]): Dual =>
  terms.map(lifted).reduce((left, right) => chain(left.value * right.value, [left, right], [right.value, left.value]));

export function difference(from: Term, ...terms: Term[]): Dual {
  const left = lifted(from);
  const right = sum(...terms);
  return chain(left.value - right.value, [left, right], [1, -1]);
}

export const power = (base: Dual, exponent: number): Dual =>
  chain(base.value ** exponent, [base], [exponent * base.value ** (exponent - 1)]);

export const quotient = (top: Term, bottom: Dual): Dual => product(top, power(bottom, -1));
