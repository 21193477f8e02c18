// Our likelihood at a paper's printed estimates.
import { evaluate, likelihoodOf, type Result } from '../core/estimate/evaluate';
import { type Fit, type FitOptions, fit, fitProblem } from '../core/estimate/fit';
import type { Estimates, Spec } from '../core/estimate/spec';
import { completeStart } from '../core/estimate/start';
import { InputError } from '../core/input';
import type { Market } from '../core/market/market';
import { inner } from '../core/numerics/vectors';
import { parametersOf } from '../present/fit-table';
import { mapValues, type PrintedEntry, type PrintedRow } from './published';
import { TOLERANCES } from './tolerances';

/** Printed values are not always a point at which a model can run. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const printedParams = (names: string[], row: PrintedRow): Estimates =>
  Object.fromEntries(names.filter((name) => name in row).map((name) => [name, row[name].value]));

/** The model at the printed values, exactly as they stand. */
export const atPrinted = ({ market, params, initial }: Result, spec: Spec, row: PrintedRow): Result | undefined =>
  attempt(() => evaluate(market as Market, { ...spec, initial, params: printedParams(parametersOf(params), row) }));

/**
 * The printed estimates as a start. Rounding can put those just beyond the limit of stationarity, and then they are
 * drawn in a little. Undefined if the options still rule them out.
 */
export function printedStart(market: Market, options: FitOptions, row: PrintedRow): Estimates | undefined {
  const { space, sample } = fitProblem(market, options);
  const printed: Record<string, number> = printedParams(space.free, row);
  return [1, 0.999]
    .map((share) => mapValues(printed, (value, name) => (name === 'alpha0' ? value : share * value)))
    .find((start) => attempt(() => completeStart(start, space, sample)));
}

/** Several tables ask about one row, and one fit can stand beside several rows. */
function byFitAndRow(find: (ours: Fit, row: PrintedRow) => Result | undefined): typeof find {
  const remembered = new WeakMap<Fit, Map<string, Result | undefined>>();
  return (ours, row) => {
    const [known, key] = [remembered.get(ours) ?? new Map(), JSON.stringify(row)];
    if (!known.has(key)) remembered.set(ours, known.set(key, find(ours, row)));
    return known.get(key);
  };
}

/**
 * The best point that rounds to the printed values. Near a unit root the last printed digit of beta1 is worth several
 * points of likelihood, so the printed values as they stand would understate the paper's fit.
 */
export const bestPrintedPoint = byFitAndRow((ours, row) => {
  // lambda2's last digit moves beta* far less than beta1's does, and holding it keeps the search identified.
  const { lambda2, ...start } = printedParams(parametersOf(ours.params), row);
  const range = ({ value, rounding }: PrintedEntry): number[] => [value - rounding, value + rounding];
  const bounds = mapValues(start, (_, name) => range(row[name]));
  const options = { ...ours.spec, initial: ours.initial, orderedComponents: false, fixed: { lambda2 }, bounds, start };
  return (
    attempt(() => fit(ours.market as Market, { ...options, maxIterations: 15 })) ?? atPrinted(ours, ours.spec, row)
  );
});

/** Damped Gauss-Newton steps towards a zero of two functions, with every coordinate kept between −1 and 1. */
function rootInBox(gaps: (point: number[]) => number[], size: number): number[] {
  const length = (point: number[]): number => Math.hypot(...gaps(point));
  let point = new Array<number>(size).fill(0);
  for (let round = 0; round < 8; round++) {
    const here = gaps(point);
    if (!(Math.hypot(...here) > 0.5)) break;
    const moved = point.map((value, at) => gaps(point.with(at, value + 0.01)));
    const [first, second] = here.map((gap, part) => moved.map((each) => (each[part] - gap) / 0.01));
    const [a, b, c] = [inner(first, first) + 0.01, inner(first, second), inner(second, second) + 0.01];
    const [x, y] = [c * here[0] - b * here[1], a * here[1] - b * here[0]].map((entry) => entry / (a * c - b * b));
    const trials = [1, 0.4, 0.1].map((share) =>
      point.map((value, at) => Math.max(-1, Math.min(1, value - share * (x * first[at] + y * second[at])))),
    );
    const better = trials.find((trial) => length(trial) < 0.97 * Math.hypot(...here));
    if (!better) break;
    point = better;
  }
  return point;
}

/**
 * A point that rounds to the printed estimates and has both printed log-likelihoods, of the returns and of the VIX. It
 * shows that the paper's likelihood is ours. One part alone is often matched by chance.
 */
export const papersPoint = byFitAndRow((ours, row) => {
  const names = parametersOf(ours.params);
  if (!names.every((name) => name in row)) return undefined;
  const likelihood = likelihoodOf(ours);
  const valuesAt = (point: number[]): number[] =>
    names.map((name, at) => row[name].value + point[at] * row[name].rounding);
  const gaps = (point: number[]): number[] => {
    const runs = !Number.isNaN(likelihood.at(valuesAt(point), { price: true }));
    return (['returns', 'vix'] as const).map((part) => (runs ? likelihood.logLik[part] - row[part].value : Number.NaN));
  };
  const point = rootInBox(gaps, names.length);
  if (!gaps(point).every((gap) => Math.abs(gap) <= TOLERANCES.logLik.absolute)) return undefined;
  const params = Object.fromEntries(valuesAt(point).map((value, at) => [names[at], value]));
  return evaluate(ours.market as Market, { ...ours.spec, initial: ours.initial, params });
});
