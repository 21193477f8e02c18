// A corner of the shocks' density, such as Laplace's has at zero. There the slope of ln f drops at once, so the
// likelihood has a kink wherever a day's shock lies on the corner. The search and the Hessian both need to know.
import { derivative } from '../numerics/compiler/derivative';
import { program } from '../numerics/compiler/generate';
import { add, dependsOn, isIndicator, type Node, nodesOf, substitute, subtract } from '../numerics/compiler/graph';
import type { DayEquations } from './day-equations';
import { Z } from './model';

export interface Corner {
  /** The indicator in ln f(z) that switches at the corner. */
  indicator: Node;
  /** How far the slope of ln f falls there. */
  dropInSlope(values: readonly number[]): number;
}

/** The slopes are measured this far to either side. */
const BESIDE = 1e-12;

/** A smaller drop is a tight bend, which needs no special care. */
const LEAST_DROP = 0.05;

/** Undefined if the density has no corner at its parameters' starting values, as none of the built-in ones has. */
export function densityCorner({ shocks, parameters, names }: DayEquations): Corner | undefined {
  const logDensity = shocks.logDensity(Z);
  const indicator = nodesOf([logDensity]).find((node) => isIndicator(node) && dependsOn(node, [Z]));
  if (!indicator) return undefined;

  const slope = derivative(logDensity, Z);
  const slopeBeside = (offset: number): Node => substitute(slope, [[Z, add(shocks.kink ?? 0, offset)]]);
  const drop = program(() => ({ scalars: parameters, finals: [subtract(slopeBeside(-BESIDE), slopeBeside(BESIDE))] }));
  const dropInSlope = (values: readonly number[]): number => drop(values)[0];

  // The density reads only its own parameters, so any value will do for the others.
  const startOf = (name: string): number => {
    const start = shocks.parameters.find((parameter) => parameter.name === name)?.start;
    return typeof start === 'number' ? start : 1;
  };
  return Math.abs(dropInSlope(names.map(startOf))) > LEAST_DROP ? { indicator, dropInSlope } : undefined;
}
