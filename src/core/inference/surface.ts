// The log-likelihood over a grid of two parameters.
import { likelihoodOf } from '../estimate/evaluate';
import { checkFit, type Fit, logLikOffset } from '../estimate/fit';
import { ParameterSpace } from '../estimate/space';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, InputError, quoted, wholeNumber } from '../input';
import type { ParameterName } from '../models';
import type { Values } from '../models/model';

export interface SurfaceOptions {
  /** `[from, to]` for the first parameter. The default covers the search's path. */
  xRange?: readonly number[];
  /** `[from, to]` for the second parameter. The default covers the search's path. */
  yRange?: readonly number[];
  /** Values along each axis. The default is 41. */
  points?: number;
}

export interface Surface extends WithWarnings {
  kind: 'surface';
  fit: Fit;
  x: ParameterName;
  y: ParameterName;
  xValues: number[];
  yValues: number[];
  /** Indexed `[y][x]`; null where the point is infeasible. */
  logLik: (number | null)[][];
  /** The search's start, then its point after each iteration. */
  path: { x: number; y: number }[];
}

const DEFAULT_POINTS = 41;
const MOST_POINTS = 1000;

/** A default range goes this many standard errors beyond the path, so that the peak shows if the search hardly moved. */
const MARGIN_IN_ERRORS = 8;

/** Where the likelihood is nearly flat, that margin is cut to this many of the parameter's scales. */
const LARGEST_MARGIN = 0.5;

function evenlySpaced(option: string, range: readonly number[], points: number): number[] {
  if (!(Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] < range[1])) {
    throw new InputError(`${option} must be [from, to] with the lower first, such as [0, 1], but is ${quoted(range)}.`);
  }
  const [from, to] = range;
  return Array.from({ length: points }, (_, at) => (at === points - 1 ? to : from + ((to - from) * at) / (points - 1)));
}

/**
 * The log-likelihood over a grid of two parameters, with the others held at their estimates, and the search's path.
 *
 * - `xRange` and `yRange` are `[from, to]`. By default they cover the path.
 * - `points` is the number of values along each axis. The default is 41.
 * @example
 * const local = fit(market, { model: 'garch', start: { beta1: 0.5 } });
 * show(likelihoodSurface(local, 'alpha1', 'beta1'));
 */
export function likelihoodSurface(fit: Fit, x: ParameterName, y: ParameterName, options: SurfaceOptions = {}): Surface {
  checkKeys('option', options, ['xRange', 'yRange', 'points']);
  const points = wholeNumber('points', options.points ?? DEFAULT_POINTS, 2, MOST_POINTS);
  const likelihood = likelihoodOf(checkFit('likelihoodSurface', fit));
  const space = new ParameterSpace(fit.spec, likelihood.sample.variance);
  if (space.positionOf(x) === space.positionOf(y)) {
    throw new InputError(`Both axes are ${x}. Choose two parameters, or use profileLikelihood for one.`);
  }
  const estimate = fit.params as Values;
  const passed = fit.trace.map(({ params }) => params as Values);
  const problem = space.problem(likelihood);
  const curvature = problem.curvature();

  const rangeAroundPath = (name: string): number[] => {
    const at = space.positionOf(name);
    const values = passed.map((params) => params[name]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const marginInScales = Math.min(LARGEST_MARGIN, MARGIN_IN_ERRORS / Math.sqrt(curvature[at][at]));
    const tenthOfPath = (most - least) / 10;
    const margin = Math.max(tenthOfPath, space.scales[at] * marginInScales);
    const [lower, upper] = space.boundsOf(name);
    return [Math.max(lower, least - margin), Math.min(upper, most + margin)];
  };
  const logLikAt = (params: Values): number | null => {
    const point = space.pointOf(params);
    const value = space.allows(point) ? problem.value(point) : Number.NaN;
    return Number.isNaN(value) ? null : value + logLikOffset(fit);
  };
  const xValues = evenlySpaced('xRange', options.xRange ?? rangeAroundPath(x), points);
  const yValues = evenlySpaced('yRange', options.yRange ?? rangeAroundPath(y), points);
  return {
    ...withWarnings({}, fit),
    kind: 'surface',
    fit,
    x,
    y,
    xValues,
    yValues,
    logLik: yValues.map((up) => xValues.map((across) => logLikAt({ ...estimate, [x]: across, [y]: up }))),
    path: passed.map((params) => ({ x: params[x], y: params[y] })),
  };
}
