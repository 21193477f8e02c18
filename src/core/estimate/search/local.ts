// A local search: from one start to the maximum that it leads to.
import { type Smoothness, typicalDay } from '../../models/typical-day';
import {
  continued,
  hasConverged,
  maximise,
  type OptimiserOptions,
  type OptimiserResult,
} from '../../numerics/optimiser';
import type { Likelihood } from '../likelihood';
import type { ParameterSpace } from '../space';
import { maximiseIn } from './beta-shift';
import { finishOnBreakpoint } from './breakpoints';
import { hasUsedUp } from './effort';
import { bestNearbyPiece } from './jumps';

/**
 * The gradient knows nothing of kinks and jumps, so it may promise a gain that they put out of reach. A search does not
 * insist on gains below about this much log-likelihood.
 */
const ROUGHNESS: Record<Smoothness, number> = { smooth: 0, kink: 1e-3, jump: 3 };

/**
 * Fits with a constant or AR(1) mean are compared with other packages' to five digits. For that, the search goes on until
 * a Newton step would gain less than this.
 */
const BENCHMARK_PRECISION = 1e-11;

/** A start whose long-run variance is off the sample's by more than this, in logarithms, has its intercept fitted first. */
const FAR_OFF = 2;

/** That first fit need only find the order of magnitude, so it gives up on gains of tens of points of log-likelihood. */
const INTERCEPT_ITERATIONS = 12;
const VERY_ROUGHLY: OptimiserOptions = { roughness: () => 100, precision: 10 };

/**
 * In a logarithmic model a start can be orders of magnitude off in the level of variance. A full step from there lands
 * where the variance path is chaotic, so the intercept alone is fitted first, roughly. Undefined if there is no need.
 */
function fitInterceptFirst(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: number[],
  maxIterations: number,
): OptimiserResult | undefined {
  const { process, variance, free } = space;
  if (!process.model.logarithmic) return undefined;
  const axis = free.indexOf(process.once(typicalDay).intercept ?? '');
  const dynamicsAt = process.dynamics(likelihood.vixWeight > 0 ? 'risk-neutral' : 'physical');
  if (axis < 0 || !dynamicsAt) return undefined;
  const longRunVariance = dynamicsAt(space.valuesAt(start)).longRunVariance(process.states.map(() => variance));
  if (Math.abs(Math.log(longRunVariance / variance)) < FAR_OFF) return undefined;

  // Every other parameter is held, by bounds that both equal its start.
  const lower = start.with(axis, space.lower[axis]);
  const upper = start.with(axis, space.upper[axis]);
  const options = { ...VERY_ROUGHLY, maxIterations: Math.min(INTERCEPT_ITERATIONS, maxIterations) };
  return maximise({ ...space.problem(likelihood), lower, upper }, start, options);
}

/**
 * Follows the gradient until it converges or a breakpoint stops it, or until `isKnown` says that a point leads to a
 * maximum that has been found before. Undefined if the likelihood cannot be computed at the start.
 */
export function followGradient(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: number[],
  maxIterations: number,
  isKnown?: OptimiserOptions['stopAt'],
): OptimiserResult | undefined {
  const problem = space.problem(likelihood);
  const roughness = (point: number[]): number => ROUGHNESS[space.smoothnessAt(point)];
  const precision = space.process.mean.isExcess ? undefined : BENCHMARK_PRECISION;
  const optionsAfter = (before?: OptimiserResult): OptimiserOptions => {
    const used = before ? before.iterates.length - 1 : 0;
    return { maxIterations: maxIterations - used, roughness, precision, stopAt: isKnown };
  };

  const first = fitInterceptFirst(likelihood, space, start, maxIterations);
  const main = maximiseIn(space, problem, first?.point ?? start, optionsAfter(first));
  const result = first && main ? continued(first, main) : main;
  const stalledWhereSmooth = result?.stalled && !hasConverged(result) && roughness(result.point) === 0;
  if (!stalledWhereSmooth) return result;

  // The optimiser bends its steps to follow a ridge of constant persistence. Where a model's two components nearly
  // coincide, that can itself be what stalls it, so it tries once more with straight steps.
  const rest = maximiseIn(space, { ...problem, hasRidge: false }, result.point, optionsAfter(result));
  return rest ? continued(result, rest) : result;
}

/** The maximum that `start` leads to. Undefined if the likelihood cannot be computed at the start. */
export function searchLocally(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: number[],
  maxIterations: number,
): OptimiserResult | undefined {
  const result = followGradient(likelihood, space, start, maxIterations);
  if (!result || hasConverged(result) || hasUsedUp(result, maxIterations)) return result;
  const smoothness = space.smoothnessAt(result.point);
  if (smoothness === 'jump') return bestNearbyPiece(likelihood, space, result);
  return smoothness === 'kink' ? finishOnBreakpoint(likelihood, space, result) : result;
}
