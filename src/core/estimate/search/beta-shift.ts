// Under the mLRNVR, lambda2 moves the risk-neutral beta only through the product alpha1 lambda2. Where the data want that
// beta moved but want no alpha1, as in the threshold models, the likelihood has a ridge along a hyperbola that runs to
// alpha1 = 0 and an infinite lambda2. With the product as a coordinate in lambda2's place, that ridge is straight.
//
// Below, `alpha` is alpha1, the `shift` is lambda2 (the parameter with the role 'beta-shift'), and the `product` is theirs.
import {
  type Iterate,
  MAX_ITERATIONS,
  maximise,
  type OptimiserOptions,
  type OptimiserResult,
  type Problem,
} from '../../numerics/optimiser';
import type { LinearConstraint } from '../../numerics/quadratic';
import { transposed, unitVector } from '../../numerics/vectors';
import type { ParameterSpace } from '../space';
import { vixShare } from '../spec';

/** At an alpha of exactly 0, the product says nothing of the shift. */
const LEAST_ALPHA = 1e-9;

/** A shift within this share of one of its bounds is on it, but for the rounding of a quotient. */
const ON_BOUND = 1e-7;

/** A loss of log-likelihood below this is rounding. */
const SMALL_LOSS = 1e-6;

/** Where alpha and the shift's parameter stand in a point. */
interface Axes {
  alpha: number;
  shift: number;
}

/** Turns a point that has the product on the shift's axis into an ordinary one: shift = product / alpha. */
function withoutProduct(space: ParameterSpace, { alpha, shift }: Axes, point: number[]): number[] {
  const [lower, upper] = [space.lower[shift], space.upper[shift]];
  const quotient = Math.min(upper, Math.max(lower, point[shift] / point[alpha]));
  const touchedBound = [lower, upper].find((bound) => Math.abs(quotient - bound) <= ON_BOUND * Math.abs(bound));
  return point.with(shift, touchedBound ?? quotient);
}

/** The same problem, with the product as a coordinate. */
function inProduct(space: ParameterSpace, axes: Axes, problem: Problem): Problem {
  const { alpha, shift } = axes;
  // The chain rule, for shift = product / alpha.
  const converted = (slope: number[], point: number[]): number[] =>
    slope
      .with(alpha, slope[alpha] - (slope[shift] * point[shift]) / point[alpha] ** 2)
      .with(shift, slope[shift] / point[alpha]);
  // The shift's bounds become lower * alpha <= product <= upper * alpha.
  const boundAsConstraint = (bound: number, sign: number, point: number[]): LinearConstraint => ({
    value: sign * (point[shift] - bound * point[alpha]),
    slope: unitVector(point.length, shift, sign).with(alpha, -sign * bound),
  });
  let last: number[];
  return {
    lower: space.lower.with(alpha, Math.max(space.lower[alpha], LEAST_ALPHA)).with(shift, -Infinity),
    upper: space.upper.with(shift, Infinity),
    staleSlopes: problem.staleSlopes,
    hasRidge: problem.hasRidge,
    constraints: (point) => [
      ...problem
        .constraints(withoutProduct(space, axes, point))
        .map(({ value, slope }) => ({ value, slope: converted(slope, point) })),
      boundAsConstraint(space.lower[shift], 1, point),
      boundAsConstraint(space.upper[shift], -1, point),
    ],
    value(point) {
      last = point;
      return problem.value(withoutProduct(space, axes, point));
    },
    gradient: () => converted(problem.gradient(), last),
    curvature() {
      const rows = problem.curvature().map((row) => converted(row, last));
      return transposed(rows).map((column) => converted(column, last));
    },
  };
}

/** The iterates of a search in the product, given back in the space's own coordinates. */
function iteratesInProduct(
  space: ParameterSpace,
  axes: Axes,
  problem: Problem,
  start: number[],
  options: OptimiserOptions,
): Iterate[] | undefined {
  const { alpha, shift } = axes;
  const firstAlpha = Math.max(start[alpha], LEAST_ALPHA);
  const first = start.with(alpha, firstAlpha).with(shift, firstAlpha * start[shift]);
  const result = maximise(inProduct(space, axes, problem), first, {
    maxIterations: options.maxIterations,
    roughness: (point) => options.roughness?.(withoutProduct(space, axes, point)) ?? 0,
  });
  return result?.iterates.map(({ point, value }) => {
    // An alpha on the stand-in bound LEAST_ALPHA goes back to its true bound.
    const trueAlpha = point[alpha] > LEAST_ALPHA ? point[alpha] : space.lower[alpha];
    return { point: withoutProduct(space, axes, point).with(alpha, trueAlpha), value };
  });
}

/**
 * `maximise` for a problem in a space's coordinates. If the likelihood has the ridge described above, the search runs in
 * the product first. Otherwise, as always under the LRNVR, this is `maximise` itself.
 */
export function maximiseIn(
  space: ParameterSpace,
  problem: Problem,
  start: number[],
  options: OptimiserOptions = {},
): OptimiserResult | undefined {
  const { spec } = space;
  const axes = { alpha: space.free.indexOf(space.process.model.alpha ?? ''), shift: space.axisOf('beta-shift') };
  const shiftIsIdentified = axes.shift >= 0 && vixShare(spec) > 0 && spec.variancePath !== 'risk-neutral';
  // An alpha that may be negative, as EGARCH's is, passes through zero and does not end there.
  const alphaEndsAtZero = space.lower[axes.alpha] >= 0;
  if (!shiftIsIdentified || !alphaEndsAtZero) return maximise(problem, start, options);

  const valueAtZeroAlpha = start[axes.alpha] < LEAST_ALPHA ? problem.value(start) : undefined;
  const found = iteratesInProduct(space, axes, problem, start, options);
  if (!found) return undefined;
  const iterates = found.with(0, { point: start, value: valueAtZeroAlpha ?? found[0].value });

  // Convergence, the curvature and the multipliers are wanted in the parameters themselves.
  const maxIterations = (options.maxIterations ?? MAX_ITERATIONS) + 1 - iterates.length;
  const end = maximise(problem, iterates[iterates.length - 1].point, { roughness: options.roughness, maxIterations });
  if (!end) return undefined;
  // Even lifting alpha off zero can cross a jump, and a search must not end below its start.
  if (valueAtZeroAlpha !== undefined && end.value < valueAtZeroAlpha - SMALL_LOSS)
    return maximise(problem, start, options);
  return { ...end, iterates: [...iterates, ...end.iterates.slice(1)] };
}
