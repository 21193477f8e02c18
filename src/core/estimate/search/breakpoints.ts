// Where one of a model's indicators switches on some day, as when that day's shock changes sign, the likelihood has a
// breakpoint: a kink in EGARCH, a jump in ACGARCH. It is smooth between them, so a maximum at a breakpoint is an ordinary
// constrained maximum of the smooth piece that it bounds.

import {
  constraintsOnStep,
  hasConverged,
  type Iterate,
  maximise,
  nearestFeasible,
  type OptimiserResult,
  ridgedRoot,
} from '../../numerics/optimiser';
import { type LinearConstraint, solveQuadratic } from '../../numerics/quadratic';
import { plusScaled } from '../../numerics/vectors';
import type { Likelihood } from '../likelihood';
import type { ParameterSpace } from '../space';
import { maximiseIn } from './beta-shift';

/** How far inside its piece a point stays, in standard deviations of the day's return. */
const MARGIN = 1e-9;

/** A day on which an indicator is near its switch. The row is positive while that indicator keeps its value. */
interface Breakpoint extends LinearConstraint {
  slack(): number;
}

/** The breakpoints nearest to the point at which the likelihood stands. */
function nearestBreakpoints(
  { path: own, pricingPath, vixWeight }: Likelihood,
  space: ParameterSpace,
  count: number,
): Breakpoint[] {
  return [...new Set([own, vixWeight > 0 ? pricingPath : own])].flatMap((path) =>
    path.distanceSlopes().flatMap((slopes, at) => {
      const distances = path.distances[at];
      // The nearest days so far, nearest first. Sorting them all would take longer than the likelihood does.
      const days: number[] = [];
      for (let day = 0, limit = Infinity; day < distances.length; day++) {
        const size = Math.abs(distances[day]);
        if (!(size < limit)) continue;
        days.splice(days.findLastIndex((other) => Math.abs(distances[other]) <= size) + 1, 0, day);
        if (days.length > count) limit = Math.abs(distances[days.pop() as number]);
      }
      return days.map((day) => {
        const sign = 1 - 2 * path.indicators[at][day];
        const slack = (): number => sign * distances[day] - MARGIN;
        return { slack, value: slack(), slope: space.slopeOf(slopes.map((column) => sign * column[day])) };
      });
    }),
  );
}

/** The maximum of the piece around `from`, or undefined if the climb left the piece by a breakpoint that was not watched. */
export function climbPiece(
  likelihood: Likelihood,
  space: ParameterSpace,
  from: Iterate,
  curvature: number[][],
): OptimiserResult | undefined {
  const problem = space.problem(likelihood);
  problem.value(from.point);
  const breakpoints = nearestBreakpoints(likelihood, space, 24);
  let last = { point: from.point, value: from.value };
  const held = (point: number[]): number => {
    if (point !== last.point) last = { point, value: likelihood.at(space.valuesAt(point), { holdIndicators: true }) };
    return last.value;
  };
  const constraints = (point: number[]): LinearConstraint[] => {
    held(point);
    // Scaled down, so that the optimiser's tolerance for a constraint is a tenth of the margin.
    return [
      ...space.constraints(point),
      ...breakpoints.map((breakpoint) => ({
        value: 1e-4 * breakpoint.slack(),
        slope: breakpoint.slope.map((entry) => 1e-4 * entry),
      })),
    ];
  };
  const ascent = maximiseIn(space, { ...problem, value: held, constraints, staleSlopes: true }, from.point, {
    maxIterations: 30,
    curvature,
  });
  const value = ascent ? problem.value(ascent.point) : Number.NaN;
  return ascent && Math.abs(value - ascent.value) < 1e-9 ? ascent : undefined;
}

/** The best point just across one of the nearest jumps, with the others kept on their sides or not. */
function acrossJump(likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult): Iterate {
  const problem = space.problem(likelihood);
  problem.value(from.point);
  const gradient = problem.gradient();
  const breakpoints = nearestBreakpoints(likelihood, space, 10).map(({ value, slope }) => ({
    value: value - 1e-5,
    slope,
  }));
  const rows = constraintsOnStep(space, from.point, space.constraints(from.point));
  const root = ridgedRoot(from.curvature);
  let best: Iterate = from;
  for (const breakpoint of root ? breakpoints : []) {
    const across = { value: -breakpoint.value - 2e-5, slope: breakpoint.slope.map((entry) => -entry) };
    for (const kept of [breakpoints.filter((other) => other !== breakpoint), []]) {
      const { step } = solveQuadratic(root as number[][], gradient, [...rows, across, ...kept]);
      const point = nearestFeasible(space, root as number[][], plusScaled(from.point, 1, step));
      const value = point ? problem.value(point) : Number.NaN;
      if (point && value > best.value) best = { point, value };
    }
  }
  return best;
}

/** Joins two ascents into one trace. */
export const continued = (before: OptimiserResult, after: OptimiserResult): OptimiserResult => ({
  ...after,
  iterates: [...before.iterates, ...after.iterates.slice(after.iterates[0].point === before.point ? 1 : 0)],
});

/** The best point that can be reached by crossing a breakpoint. */
const beyond = (likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult): Iterate =>
  space.smoothnessAt(from.point) === 'jump'
    ? acrossJump(likelihood, space, from)
    : (maximise(space.problem(likelihood), from.point, { curvature: from.curvature, roughness: () => 1 }) ?? from);

/**
 * Carries on from an ascent that stalled on a breakpoint, to a point that meets the first-order conditions there. It moves
 * on to a higher piece next door at most `moves` times.
 */
export function settle(
  likelihood: Likelihood,
  space: ParameterSpace,
  ascent: OptimiserResult,
  moves = 12,
): OptimiserResult {
  let best = ascent;
  let from: Iterate = ascent;
  for (let round = 0; round < moves + 4; round++) {
    const piece = climbPiece(likelihood, space, from, best.curvature);
    const reached = piece ?? maximiseIn(space, space.problem(likelihood), from.point);
    if (!reached || reached.value < best.value - 1e-5) break;
    best = continued(best, reached);
    from = round < moves ? beyond(likelihood, space, best) : best;
    if (from.value < best.value + 1e-5 && hasConverged(best)) break;
  }
  return best;
}
