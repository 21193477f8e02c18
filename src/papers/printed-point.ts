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

/** A start that is not stationary is tried again with all but the constant of the variance multiplied by this. */
const SHRINKAGE = 0.999;

/**
 * The printed estimates as a start. Rounding can put those just beyond the limit of stationarity, and then they are
 * shrunk a little. The result is undefined if the options still rule them out.
 */
export function printedStart(market: Market, options: FitOptions, row: PrintedRow): Estimates | undefined {
  const { space, sample } = fitProblem(market, options);
  const printed: Record<string, number> = printedParams(space.free, row);
  const shrunk = mapValues(printed, (value, name) => (name === 'alpha0' ? value : SHRINKAGE * value));
  const isFeasible = (start: Estimates): boolean => Boolean(attempt(() => completeStart(start, space, sample)));
  return [printed, shrunk].find(isFeasible);
}

/** Remembers each answer of `find`, since several tables ask about the same fit and printed row. */
function byFitAndRow(find: (ours: Fit, row: PrintedRow) => Result | undefined): typeof find {
  const remembered = new WeakMap<Fit, Map<string, Result | undefined>>();
  return (ours, row) => {
    const byRow = remembered.get(ours) ?? new Map<string, Result | undefined>();
    remembered.set(ours, byRow);
    const key = JSON.stringify(row);
    if (!byRow.has(key)) byRow.set(key, find(ours, row));
    return byRow.get(key);
  };
}

/** The search only moves within the rounding of each printed value, so it needs few iterations. */
const ITERATIONS_WITHIN_ROUNDING = 15;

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
  const best = attempt(() => fit(ours.market as Market, { ...options, maxIterations: ITERATIONS_WITHIN_ROUNDING }));
  return best ?? atPrinted(ours, ours.spec, row);
});

/** Two differences, as functions of a point, that should both be zero. */
type Gaps = (point: number[]) => number[];

const MOST_STEPS = 8;
const DERIVATIVE_STEP = 0.01;
const DAMPING = 0.01;

/** The papers print log-likelihoods as whole numbers, so a gap of half a point is as good as none. */
const SMALL_GAP = 0.5;

/** These shares of a step are tried in turn, and the first that shrinks the gaps by 3% is taken. */
const STEP_SHARES = [1, 0.4, 0.1];
const ENOUGH_SHRINKAGE = 0.97;

/** The damped Gauss-Newton step J'(JJ' + λI)⁻¹g, where g is the two gaps at the point and J their Jacobian. */
function gaussNewtonStep(gapsAt: Gaps, point: number[], gaps: number[]): number[] {
  const nudged = point.map((value, at) => gapsAt(point.with(at, value + DERIVATIVE_STEP)));
  const gradientOf = (part: number): number[] => nudged.map((moved) => (moved[part] - gaps[part]) / DERIVATIVE_STEP);
  const first = gradientOf(0);
  const second = gradientOf(1);

  // The system is two by two, so Cramer's rule solves it.
  const firstSquare = inner(first, first) + DAMPING;
  const secondSquare = inner(second, second) + DAMPING;
  const cross = inner(first, second);
  const determinant = firstSquare * secondSquare - cross * cross;
  const firstWeight = (secondSquare * gaps[0] - cross * gaps[1]) / determinant;
  const secondWeight = (firstSquare * gaps[1] - cross * gaps[0]) / determinant;
  return point.map((_, at) => firstWeight * first[at] + secondWeight * second[at]);
}

const intoBox = (value: number): number => Math.max(-1, Math.min(1, value));

/** Searches from the origin for a point at which both gaps are small, keeping every coordinate between −1 and 1. */
function rootInBox(gapsAt: Gaps, dimensions: number): number[] {
  let point = new Array<number>(dimensions).fill(0);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const gaps = gapsAt(point);
    const distance = Math.hypot(...gaps);
    if (Number.isNaN(distance) || distance <= SMALL_GAP) break;
    const step = gaussNewtonStep(gapsAt, point, gaps);
    const movedBy = (share: number): number[] => point.map((value, at) => intoBox(value - share * step[at]));
    const better = STEP_SHARES.map(movedBy).find((trial) => Math.hypot(...gapsAt(trial)) < ENOUGH_SHRINKAGE * distance);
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
  // A coordinate of 0 is the printed value, and −1 and 1 are the ends of what rounds to it.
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
