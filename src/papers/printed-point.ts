// Our likelihood at a paper's printed estimates.
import { evaluate, type Result } from '../core/estimate/evaluate';
import { type Fit, type FitOptions, fit } from '../core/estimate/fit';
import { type Estimates, parameterNames, resolveSpec, type Spec } from '../core/estimate/spec';
import { InputError } from '../core/input';
import type { Market } from '../core/market/market';
import type { ParameterName } from '../core/models';
import { parametersOf } from '../present/fit-table';
import type { PrintedEntry } from './published';

export type PrintedRow = Record<string, PrintedEntry>;

/** Printed values are not always a point at which a model can run. */
function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const printedParams = (names: ParameterName[], row: PrintedRow): Estimates =>
  Object.fromEntries(names.filter((name) => name in row).map((name) => [name, row[name].value]));

/** The model at the printed values, exactly as they stand. */
export const atPrinted = ({ market, params }: Result, spec: Spec, row: PrintedRow): Result | undefined =>
  attempt(() => evaluate(market as Market, { ...spec, params: printedParams(parametersOf(params), row) }));

/**
 * A search from the printed estimates. Rounding can put those just beyond the limit of stationarity, and then the start
 * is drawn in a little. Undefined if that does not help.
 */
export function fitFromPrinted(market: Market, options: FitOptions, row: PrintedRow): Fit | undefined {
  const printed = printedParams(parameterNames(resolveSpec(options, ['start'])) as ParameterName[], row);
  for (const share of [1, 0.999]) {
    const drawnIn = Object.entries<number>(printed).map(([name, value]) => [
      name,
      name === 'alpha0' ? value : share * value,
    ]);
    const found = attempt(() => fit(market, { ...options, start: Object.fromEntries(drawnIn) }));
    if (found) return found;
  }
  return undefined;
}

const remembered = new WeakMap<Fit, Result | undefined>();

/**
 * The best point that rounds to the printed values. Near a unit root the last printed digit of beta1 is worth several
 * points of likelihood, so the printed values as they stand would understate the paper's fit.
 */
export function printedPoint(ours: Fit, row: PrintedRow): Result | undefined {
  if (remembered.has(ours)) return remembered.get(ours);
  // lambda2's last digit moves beta* far less than beta1's does, and holding it keeps the search identified.
  const { lambda2, ...start } = printedParams(parametersOf(ours.params), row);
  const range = ({ value, rounding }: PrintedEntry): number[] => [value - rounding, value + rounding];
  const bounds = Object.fromEntries(parametersOf(start).map((name) => [name, range(row[name])]));
  const options = { ...ours.spec, orderedComponents: false, fixed: { lambda2 }, bounds, start, maxIterations: 15 };
  remembered.set(ours, attempt(() => fit(ours.market as Market, options)) ?? atPrinted(ours, ours.spec, row));
  return remembered.get(ours);
}
