// Under the mLRNVR, lambda2 acts only through the product alpha1 lambda2, which shifts the risk-neutral beta. Where the
// data want a shift but no alpha1, as in the threshold models, the likelihood has a ridge along a hyperbola that runs
// to alpha1 = 0 and an infinite lambda2. With the product as a coordinate that ridge is straight.

import {
  type Iterate,
  MAX_ITERATIONS,
  maximise,
  type OptimiserOptions,
  type OptimiserResult,
  type Problem,
} from '../../numerics/optimiser';
import type { LinearConstraint } from '../../numerics/quadratic';
import { unitVector } from '../../numerics/vectors';
import type { ParameterSpace } from '../space';
import { vixShare } from '../spec';

/** At alpha1 = 0 exactly, the product says nothing of lambda2. */
const LEAST_ALPHA1 = 1e-9;

/** The iterates of a climb with the product in lambda2's place, given back in the space's own coordinates. */
function climbStraight(
  space: ParameterSpace,
  problem: Problem,
  start: number[],
  options: OptimiserOptions,
): Iterate[] | undefined {
  const [a, l] = [space.process.model.alpha ?? '', 'lambda2'].map((name) => space.free.indexOf(name));
  const ends = [space.lower[l], space.upper[l]];
  const plain = (point: number[]): number[] => {
    const lambda2 = Math.min(ends[1], Math.max(ends[0], point[l] / point[a]));
    return point.with(l, ends.find((end) => Math.abs(lambda2 - end) <= 1e-7 * Math.abs(end)) ?? lambda2);
  };
  const turned = (slope: number[], point: number[]): number[] =>
    slope.with(a, slope[a] - (slope[l] * point[l]) / point[a] ** 2).with(l, slope[l] / point[a]);
  // The bounds of lambda2 become lower alpha1 <= product <= upper alpha1.
  const wedge = (point: number[]): LinearConstraint[] =>
    [1, -1].map((side, at) => ({
      value: side * (point[l] - ends[at] * point[a]),
      slope: unitVector(point.length, l, side).with(a, -side * ends[at]),
    }));
  let last: number[];
  const straightened: Problem = {
    lower: space.lower.with(a, Math.max(space.lower[a], LEAST_ALPHA1)).with(l, -Infinity),
    upper: space.upper.with(l, Infinity),
    staleSlopes: problem.staleSlopes,
    hasRidge: problem.hasRidge,
    constraints: (point) => [
      ...problem.constraints(plain(point)).map(({ value, slope }) => ({ value, slope: turned(slope, point) })),
      ...wedge(point),
    ],
    value(point) {
      last = point;
      return problem.value(plain(point));
    },
    gradient: () => turned(problem.gradient(), last),
    curvature() {
      const rows = problem.curvature().map((row) => turned(row, last));
      const columns = rows.map((_, column) => rows.map((row) => row[column]));
      return columns.map((column) => turned(column, last));
    },
  };
  const restored = ({ point, value }: Iterate): Iterate => ({
    point: plain(point).with(a, point[a] > LEAST_ALPHA1 ? point[a] : space.lower[a]),
    value,
  });

  const alpha1 = Math.max(start[a], LEAST_ALPHA1);
  return maximise(straightened, start.with(a, alpha1).with(l, alpha1 * start[l]), {
    maxIterations: options.maxIterations,
    roughness: (point) => options.roughness?.(plain(point)) ?? 0,
  })?.iterates.map(restored);
}

/** `maximise` for a problem in a space's coordinates, by way of the straight ridge if the space has one. */
export function maximiseIn(
  space: ParameterSpace,
  problem: Problem,
  start: number[],
  options: OptimiserOptions = {},
): OptimiserResult | undefined {
  const { free, lower, spec } = space;
  const alphaAt = free.indexOf(space.process.model.alpha ?? '');
  const hasHyperbola =
    free.includes('lambda2') && lower[alphaAt] >= 0 && vixShare(spec) > 0 && spec.variancePath !== 'risk-neutral';
  if (!hasHyperbola) return maximise(problem, start, options);
  const atZero = start[alphaAt] < LEAST_ALPHA1 ? problem.value(start) : undefined;
  const straight = climbStraight(space, problem, start, options);
  if (!straight) return undefined;
  const iterates = straight.with(0, { point: start, value: atZero ?? straight[0].value });
  // The verdict, the curvature and the multipliers are wanted in the parameters themselves.
  const maxIterations = (options.maxIterations ?? MAX_ITERATIONS) + 1 - iterates.length;
  const end = maximise(problem, iterates[iterates.length - 1].point, { roughness: options.roughness, maxIterations });
  // Even lifting alpha1 off zero can cross a jump, and a climb must not end below its start.
  if (end && atZero !== undefined && end.value < atZero - 1e-6) return maximise(problem, start, options);
  return end && { ...end, iterates: [...iterates, ...end.iterates.slice(1)] };
}
