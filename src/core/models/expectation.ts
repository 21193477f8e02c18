// The mean of a function of the shock, with its derivatives by the parameters. It is exact for a quadratic, and a
// numerical integral for any other function.
import { derivative } from '../numerics/compiler/derivative';
import { differentiable, program } from '../numerics/compiler/generate';
import {
  add,
  dependsOn,
  isIndicator,
  isZero,
  multiply,
  type Node,
  nodesOf,
  substitute,
} from '../numerics/compiler/graph';
import { type Integral, quadrature, U } from './quadrature';
import type { Shocks } from './shocks';

/** With `historicalShocks`, the means are over them and not over the distribution. Only their values are then given. */
export type MeansAt = (values: readonly number[], historicalShocks?: Float64Array) => Integral[];

export const largestError = (means: Integral[]): number => Math.max(0, ...means.map(({ error = 0 }) => error));

/** E[f(U)] = f(0) + f''/2 for a quadratic f, since every distribution has mean 0 and variance 1. Else undefined. */
export function quadraticMean(f: Node): Node | undefined {
  const hasIndicator = nodesOf([f]).some((node) => isIndicator(node) && dependsOn(node, [U]));
  const second = derivative(derivative(f, U), U);
  if (hasIndicator || !isZero(derivative(second, U))) return undefined;
  return add(substitute(f, [[U, 0]]), multiply(0.5, substitute(second, [[U, 0]])));
}

/** The function from the parameters' values to the mean of each of `functions` over the draw U. */
export function expectation(functions: Node[], parameters: readonly Node[], shocks: Shocks): MeansAt {
  const formulas = functions.map(quadraticMean);
  const exactAt = differentiable(
    formulas.filter((formula) => formula !== undefined),
    parameters,
  );
  const others = functions.filter((_, at) => !formulas[at]);
  if (others.length === 0) return (values) => exactAt(values);

  const integralsAt = quadrature(others, parameters, shocks);
  const sumsOver = program(() => ({ scalars: parameters, reads: [[U, 0]], sums: others }));
  const averagesAt = (values: readonly number[], draws: Float64Array): Integral[] =>
    sumsOver(values, [draws], draws.length).map((sum) => ({ value: sum / draws.length, slope: values.map(() => 0) }));

  return (values, historicalShocks) => {
    const exact = exactAt(values);
    const numerical = historicalShocks ? averagesAt(values, historicalShocks) : integralsAt(values);
    // The two lists are merged back into the order of `functions`.
    return formulas.map((formula) => (formula ? exact : numerical).shift() as Integral);
  };
}
