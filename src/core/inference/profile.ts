// The profile likelihood of one parameter, and the interval that it gives.
import { likelihoodOf } from '../estimate/evaluate';
import { checkFit, type Fit, logLikOffset } from '../estimate/fit';
import type { Likelihood } from '../estimate/likelihood';
import { searchLocally } from '../estimate/search/local';
import { ParameterSpace } from '../estimate/space';
import { isLogLikelihood, vixShare } from '../estimate/spec';
import { feasibleNear, withoutIntercept } from '../estimate/start';
import { type WithWarnings, warningsToRepeat } from '../estimate/warnings';
import { checkKeys, checkNumbers, InputError } from '../input';
import type { ParameterName } from '../models';
import type { Values } from '../models/model';
import { hasConverged, MAX_ITERATIONS } from '../numerics/optimiser';
import { chiSquareQuantile } from '../stats/distributions';

export interface ProfileOptions {
  /** Where to hold the parameter. The default runs from the estimate to beyond each end of the interval. */
  values?: readonly number[];
}

export interface Profile extends WithWarnings {
  kind: 'profile';
  fit: Fit;
  parameter: ParameterName;
  /** In rising order. */
  values: number[];
  /** The highest log-likelihood with the parameter held at each value; null where no point is feasible. */
  logLik: (number | null)[];
  converged: boolean[];
  /** The 95% likelihood-ratio interval. An end is null if it lies beyond `values`, and may be the parameter's limit. */
  interval: [number | null, number | null];
}

/** The best point with the parameter held at `value`. */
interface RestrictedFit {
  value: number;
  logLik: number;
  params: Values;
  converged: boolean;
}

/** Fits the other parameters with this one at `value`, starting from a neighbour. Undefined if no point is feasible. */
type FitAt = (value: number, from: RestrictedFit) => RestrictedFit | undefined;

/** The fall in log-likelihood at the ends of a 95% interval. */
const CRITICAL_FALL = chiSquareQuantile(0.95, 1) / 2;
const STEPS_A_SIDE = 10;

/** A profile should end where the log-likelihood has fallen by between these two. */
const LEAST_FALL = 1.5 * CRITICAL_FALL;
const GREATEST_FALL = 8 * CRITICAL_FALL;

/** Each step in search of that end aims for this fall, but is at most so many times as long as the last. */
const AIMED_FALL = 2.2 * CRITICAL_FALL;
const LARGEST_STEP_GROWTH = 4;
const MOST_TRIES = 40;

/** The first step is this many standard errors, with the other parameters held, but at most this share of the span. */
const FIRST_STEP_IN_ERRORS = 3;
const FIRST_STEP_SHARE = 1 / 4;

/** The last feasible value is found to this share of its distance from the estimate. */
const LIMIT_PRECISION = 1e-4;

/** `whole` is the fit's own space, in which the parameter is still free. */
function restrictedFitter(likelihood: Likelihood, whole: ParameterSpace, parameter: string): FitAt {
  const [lower, upper] = whole.boundsOf(parameter);
  return (value, from) => {
    if (value < lower || value > upper) return undefined;
    const space = new ParameterSpace(whole.spec, whole.variance, { [parameter]: value });
    // If the neighbour's intercept makes the variance overflow, one that suits the sample is tried.
    for (const guess of [from.params, withoutIntercept(whole, from.params)]) {
      const start = feasibleNear(space, guess);
      const best = start && searchLocally(likelihood, space, start, MAX_ITERATIONS);
      if (best) return { value, logLik: best.value, params: space.paramsAt(best.point), converged: hasConverged(best) };
    }
    return undefined;
  };
}

/** Steps out from the estimate until the likelihood has clearly fallen, or to `end`, or to the last feasible value. */
function endOfProfile(
  fitAt: FitAt,
  estimate: RestrictedFit,
  firstStep: number,
  end: number,
): { value: number; isLimit: boolean } {
  let last = estimate;
  // The nearest value that is infeasible or far down. Once there is one, the search bisects.
  let tooFar: number | undefined;
  let step = firstStep;
  for (let tries = 0; tries < MOST_TRIES && last.value !== end; tries++) {
    const outward = Math.abs(step) < Math.abs(end - estimate.value) ? estimate.value + step : end;
    const value = tooFar === undefined ? outward : (last.value + tooFar) / 2;
    const next = fitAt(value, last);
    const fall = next ? estimate.logLik - next.logLik : Infinity;
    if (fall > GREATEST_FALL) tooFar = value;
    else if (fall > LEAST_FALL) return { value, isLimit: false };
    else if (next) last = next;
    if (tooFar !== undefined && Math.abs(tooFar - last.value) < LIMIT_PRECISION * Math.abs(tooFar - estimate.value))
      break;
    // On a parabola the fall grows with the square of the step.
    step *= Math.min(LARGEST_STEP_GROWTH, Math.sqrt(AIMED_FALL / Math.max(fall, 0)));
  }
  return { value: last.value, isLimit: tooFar !== undefined };
}

/** Holds each value in turn, starting every search from the one before. */
function fitAtEach(fitAt: FitAt, estimate: RestrictedFit, values: number[]): (RestrictedFit | undefined)[] {
  let last = estimate;
  return values.map((value) => {
    const next = fitAt(value, last);
    last = next ?? last;
    return next;
  });
}

/**
 * One end of the interval: the last value, along `points`, at which the fall from the peak passes CRITICAL_FALL. It is
 * interpolated in the root of the fall, which is linear in the value if the profile is a parabola.
 */
function intervalEnd(points: RestrictedFit[], peak: number): number | undefined {
  const depth = ({ logLik }: RestrictedFit): number => Math.sqrt(peak - logLik) - Math.sqrt(CRITICAL_FALL);
  const at = points.findLastIndex((point) => depth(point) <= 0);
  const [inside, outside] = [points[at], points[at + 1]];
  if (!inside || !outside) return undefined;
  return inside.value + ((outside.value - inside.value) * depth(inside)) / (depth(inside) - depth(outside));
}

function checkedGrid(values: readonly number[]): number[] {
  if (!(values?.length > 0)) throw new InputError('values must be a list of numbers, such as [0.8, 0.85, 0.9].');
  checkNumbers('values', values);
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The values on one side of the estimate, running outwards, and the parameter's limit if they end on it. */
interface Side {
  values: number[];
  limit: number | null;
}

function givenSide(grid: number[], estimate: number, sign: number, bound: number): Side {
  const values = grid.filter((value) => sign * (value - estimate) > 0).sort((a, b) => sign * (a - b));
  return { values, limit: (values.at(-1) ?? estimate) === bound ? bound : null };
}

/** Evenly spaced values out to where the likelihood has clearly fallen. `span` is the furthest that a flat profile goes. */
function chosenSide(fitAt: FitAt, estimate: RestrictedFit, firstStep: number, span: number, bound: number): Side {
  const furthest = Math.abs(bound - estimate.value) <= span ? bound : estimate.value + Math.sign(firstStep) * span;
  const { value: end, isLimit } = endOfProfile(fitAt, estimate, firstStep, furthest);
  const count = end === estimate.value ? 0 : STEPS_A_SIDE;
  // The values are counted back from the end, so that the last is exactly the end, which may be a bound.
  const values = Array.from({ length: count }, (_, at) => {
    const stepsFromEnd = count - 1 - at;
    return end + ((estimate.value - end) * stepsFromEnd) / count;
  });
  return { values, limit: isLimit || end === bound ? end : null };
}

function warningsOf(fit: Fit): WithWarnings {
  const warnings = warningsToRepeat(fit);
  if (!isLogLikelihood(fit.spec)) {
    const message = `With vixWeight ${vixShare(fit.spec)} the objective is not a log-likelihood, so the interval is no 95% interval. Use the HAC errors.`;
    warnings.push({ code: 'not-a-likelihood', message });
  }
  return warnings.length > 0 ? { warnings } : {};
}

/**
 * The log-likelihood along one parameter, with the others fitted again at each value. Its `interval` is the 95%
 * likelihood-ratio interval. A flat profile shows that the data do not identify the parameter.
 *
 * - `values` says where to hold the parameter. By default they run to beyond each end of the interval.
 * @example show(profileLikelihood(fit(market, { model: 'garch' }), 'lambda1'))
 */
export function profileLikelihood(fit: Fit, parameter: ParameterName, options: ProfileOptions = {}): Profile {
  checkKeys('option', options, ['values']);
  const likelihood = likelihoodOf(checkFit('profileLikelihood', fit));
  const space = new ParameterSpace(fit.spec, likelihood.sample.variance);
  const axis = space.positionOf(parameter);
  const grid = options.values === undefined ? undefined : checkedGrid(options.values);
  const { converged } = fit;
  const params: Values = fit.params;
  const problem = space.problem(likelihood);
  const estimate: RestrictedFit = {
    value: params[parameter],
    logLik: problem.value(space.pointOf(params)),
    params,
    converged,
  };

  const scale = space.scales[axis];
  // A flat profile ends at twice the estimate's own size from it, or at one scale if that is further.
  const span = Math.max(2 * Math.abs(estimate.value), scale);
  const information = problem.curvature()[axis][axis];
  const firstStep = Math.min(FIRST_STEP_SHARE * span, (FIRST_STEP_IN_ERRORS * scale) / Math.sqrt(information));
  const fitAt = restrictedFitter(likelihood, space, parameter);
  const [left, right] = space.boundsOf(parameter).map((bound, at) => {
    const sign = at === 0 ? -1 : 1;
    const side = grid
      ? givenSide(grid, estimate.value, sign, bound)
      : chosenSide(fitAt, estimate, sign * firstStep, span, bound);
    return { ...side, points: fitAtEach(fitAt, estimate, side.values) };
  });

  const middle = !grid || grid.includes(estimate.value) ? [estimate] : [];
  const points = [...left.points.toReversed(), ...middle, ...right.points];
  const feasible = [...left.points.toReversed(), estimate, ...right.points].filter((point) => point !== undefined);
  const peak = Math.max(...feasible.map(({ logLik }) => logLik));
  return {
    kind: 'profile',
    ...warningsOf(fit),
    fit,
    parameter,
    values: [...left.values.toReversed(), ...middle.map(({ value }) => value), ...right.values],
    logLik: points.map((point) => (point ? point.logLik + logLikOffset(fit) : null)),
    converged: points.map((point) => point?.converged ?? false),
    interval: [intervalEnd(feasible.toReversed(), peak) ?? left.limit, intervalEnd(feasible, peak) ?? right.limit],
  };
}
