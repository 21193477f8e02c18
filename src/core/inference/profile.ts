import { likelihoodOf } from '../estimate/evaluate';
import { checkFit, type Fit, logLikOffset } from '../estimate/fit';
import type { Likelihood } from '../estimate/likelihood';
import { searchLocally } from '../estimate/search/global';
import { ParameterSpace } from '../estimate/space';
import { vixShare } from '../estimate/spec';
import { feasibleNear } from '../estimate/start';
import { type WithWarnings, warningsToRepeat } from '../estimate/warnings';
import { checkKeys, checkNumbers, InputError } from '../input';
import type { ParameterName } from '../models';
import type { Values } from '../models/model';
import { typicalDay } from '../models/typical-day';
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
interface Held {
  value: number;
  logLik: number;
  params: Values;
  converged: boolean;
}

type Hold = (value: number, from: Held) => Held | undefined;

/** The fall in log-likelihood at the ends of a 95% interval. */
const CUT = chiSquareQuantile(0.95, 1) / 2;
const STEPS_A_SIDE = 10;

function holder(likelihood: Likelihood, whole: ParameterSpace, parameter: string): Hold {
  const [lower, upper] = whole.boundsOf(parameter);
  return (value, from) => {
    if (value < lower || value > upper) return undefined;
    const space = new ParameterSpace(whole.spec, whole.variance, { [parameter]: value });
    // If the neighbour's intercept makes the variance overflow, one that suits the sample is tried.
    const { [whole.process.once(typicalDay).intercept ?? '']: _, ...shape } = from.params;
    for (const guess of [from.params, shape]) {
      const start = feasibleNear(space, guess);
      const top = start && searchLocally(likelihood, space, start, MAX_ITERATIONS);
      if (top) return { value, logLik: top.value, params: space.paramsAt(top.point), converged: hasConverged(top) };
    }
    return undefined;
  };
}

/** Steps out from the estimate until the likelihood has clearly fallen, or to `end`, or to the last feasible value. */
function reach(hold: Hold, top: Held, firstStep: number, end: number): { value: number; isLimit: boolean } {
  let last = top;
  let blocked: number | undefined;
  let step = firstStep;
  for (let round = 0; round < 40 && last.value !== end; round++) {
    const outward = Math.abs(step) < Math.abs(end - top.value) ? top.value + step : end;
    const value = blocked === undefined ? outward : (last.value + blocked) / 2;
    const next = hold(value, last);
    const fall = next ? top.logLik - next.logLik : Infinity;
    if (fall > 8 * CUT) blocked = value;
    else if (fall > 1.5 * CUT) return { value, isLimit: false };
    else if (next) last = next;
    if (blocked !== undefined && Math.abs(blocked - last.value) < 1e-4 * Math.abs(blocked - top.value)) break;
    // A parabola through this point has fallen by about twice the cut at the next.
    step *= Math.min(4, Math.sqrt((2.2 * CUT) / Math.max(fall, 0)));
  }
  return { value: last.value, isLimit: blocked !== undefined };
}

/** Holds each value in turn, starting every search from the one before. */
function holdEach(hold: Hold, top: Held, values: number[]): (Held | undefined)[] {
  let last = top;
  return values.map((value) => {
    const next = hold(value, last);
    last = next ?? last;
    return next;
  });
}

/** Where points that run outwards last fall through the cut. The root of the fall is nearly linear in the value. */
function crossing(points: Held[], peak: number): number | undefined {
  const depth = ({ logLik }: Held): number => Math.sqrt(peak - logLik) - Math.sqrt(CUT);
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

/**
 * The log-likelihood along one parameter, with the others fitted again at each value. A flat profile shows that the
 * data do not identify the parameter.
 * @example profileLikelihood(fit(market, { model: 'garch' }), 'lambda1').interval
 */
export function profileLikelihood(fit: Fit, parameter: ParameterName, options: ProfileOptions = {}): Profile {
  checkKeys('option', options, ['values']);
  const likelihood = likelihoodOf(checkFit('profileLikelihood', fit));
  const space = new ParameterSpace(fit.spec, likelihood.sample.variance);
  const at = space.positionOf(parameter);
  const given = options.values === undefined ? undefined : checkedGrid(options.values);
  const params = fit.params as Values;
  const problem = space.problem(likelihood);
  const top = {
    value: params[parameter],
    logLik: problem.value(space.pointOf(params)),
    params,
    converged: fit.converged,
  };
  // The first step is the error with all else held, and a flat profile ends after twice the parameter's own size.
  const span = 2 * Math.max(Math.abs(top.value), space.scales[at] / 2);
  const step = Math.min(span / 4, (3 * space.scales[at]) / Math.sqrt(problem.curvature()[at][at]));
  const hold = holder(likelihood, space, parameter);

  const [left, right] = [-1, 1].map((side) => {
    const bound = space.boundsOf(parameter)[side < 0 ? 0 : 1];
    if (given) {
      const values = given.filter((value) => side * (value - top.value) > 0).sort((a, b) => side * (a - b));
      return {
        values,
        points: holdEach(hold, top, values),
        limit: (values.at(-1) ?? top.value) === bound ? bound : null,
      };
    }
    const furthest = Math.abs(bound - top.value) <= span ? bound : top.value + side * span;
    const { value: end, isLimit } = reach(hold, top, side * step, furthest);
    const count = end === top.value ? 0 : STEPS_A_SIDE;
    const values = Array.from({ length: count }, (_, k) => end + ((top.value - end) * (count - 1 - k)) / count);
    return { values, points: holdEach(hold, top, values), limit: isLimit || end === bound ? end : null };
  });

  const middle = given?.includes(top.value) === false ? [] : [top];
  const points = [...left.points.toReversed(), ...middle, ...right.points];
  const feasible = [...left.points.toReversed(), top, ...right.points].filter((point) => point !== undefined);
  const peak = Math.max(...feasible.map(({ logLik }) => logLik));
  const share = vixShare(fit.spec);
  const message = `With vixWeight ${share} the objective is not a log-likelihood, so the interval is no 95% interval. Use the HAC errors.`;
  const warnings = [
    ...warningsToRepeat(fit),
    ...([0, 0.5, 1].includes(share) ? [] : [{ code: 'not-a-likelihood', message }]),
  ];
  return {
    kind: 'profile',
    ...(warnings.length > 0 && { warnings }),
    fit,
    parameter,
    values: [...left.values.toReversed(), ...middle.map(({ value }) => value), ...right.values],
    logLik: points.map((point) => (point ? point.logLik + logLikOffset(fit) : null)),
    converged: points.map((point) => point?.converged ?? false),
    interval: [crossing(feasible.toReversed(), peak) ?? left.limit, crossing(feasible, peak) ?? right.limit],
  };
}
