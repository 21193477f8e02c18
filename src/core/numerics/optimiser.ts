// Maximises a smooth function within bounds and constraints, by sequential quadratic programming (Nocedal and Wright 2006,
// chapter 18). Each iteration maximises a quadratic model within the linearised constraints, and searches along that
// step. Every iterate is made feasible, so the objective itself can judge each step.

import { lineSearch } from './line-search';
import type { Iterate, Problem } from './problem';
import { type LinearConstraint, solveQuadratic } from './quadratic';
import { constraintsOnStep } from './region';
import { cholesky, inner, plusScaled, quadraticForm, times } from './vectors';

export { constraintsOnStep, nearestFeasible, type Region } from './region';
export type { Iterate, Problem };

export interface OptimiserResult extends Iterate {
  /** What a Newton step that respects the constraints would still gain. It is zero where the KKT conditions hold. */
  remaining: number;
  /** No step along the Newton direction was any better. */
  stalled: boolean;
  /** The stand-in for minus the Hessian with which the search ended. */
  curvature: number[][];
  /** The Lagrange multipliers of the constraints. */
  multipliers: number[];
  /** The start, then each accepted point. */
  iterates: Iterate[];
}

export interface OptimiserOptions {
  maxIterations?: number;
  /** A round of BFGS updates ends when a Newton step promises less than this. */
  precision?: number;
  /** The curvature at or near the start, if it is known already. */
  curvature?: number[][];
  /** How much of the gain that the gradient promises may be out of reach behind kinks or jumps. */
  roughness?(point: number[]): number;
  /** Ends the search at an iterate, from which a Newton step promises `remaining`, if the caller knows where it leads. */
  stopAt?(iterate: Iterate, remaining: number): boolean;
}

/** Joins two searches into one trace. */
export function continued(before: OptimiserResult, after: OptimiserResult): OptimiserResult {
  const repeatsLast = after.iterates[0].point === before.point;
  return { ...after, iterates: [...before.iterates, ...after.iterates.slice(repeatsLast ? 1 : 0)] };
}

/** A search stops when a Newton step would gain less than this. */
const TOLERANCE = 1e-6;

/** Wherever a search has stopped, it counts as converged if a Newton step would gain less than this. */
const CONVERGED = 1e-5;

/** The line search does not shorten a step until it promises less than this. */
const NEGLIGIBLE_GAIN = 1e-7;

/** Among kinks or jumps, a gain is not worth pursuing if it is this many times smaller than their `roughness`. */
const SMALLER_THAN_ROUGHNESS = 10;

/** However rough the objective is, the line search may shorten a step by this factor. */
const SHORTENING_ALWAYS_ALLOWED = 5;

export const MAX_ITERATIONS = 400;

/** Each entry d of the curvature's diagonal is raised by RELATIVE_JITTER d + ABSOLUTE_JITTER. */
const RELATIVE_JITTER = 1e-11;
const ABSOLUTE_JITTER = 1e-3;

/** Powell's damping keeps the curvature along a step at no less than this share of what it was. */
const LEAST_CURVATURE_SHARE = 0.2;

/** While more than this is left to gain, the curvature changes faster than BFGS can learn it, and is soon refreshed. */
const FAR_FROM_MAXIMUM = 1;

/** How many BFGS updates a round may make before the curvature is refreshed, far from the maximum and near it. */
const UPDATES_WHEN_FAR = 2;
const updatesWhenNear = (dimensions: number): number => 20 + 2 * dimensions;

export const hasConverged = ({ remaining }: OptimiserResult): boolean => remaining < CONVERGED;

/** The Cholesky factor, after an addition to the diagonal that keeps steps finite where the objective is flat. */
export function ridgedRoot(curvature: number[][]): number[][] | undefined {
  return cholesky(curvature.map((row, at) => row.with(at, row[at] + (RELATIVE_JITTER * row[at] + ABSOLUTE_JITTER))));
}

/**
 * The BFGS update of the curvature B after a step s, over which the gradient fell by y:
 *   B + y y' / (s . y) - B s (B s)' / (s' B s).
 * Powell's damping first moves y towards B s if need be, which keeps the result positive definite.
 */
function updatedCurvature(B: number[][], s: number[], fallInGradient: number[]): number[][] {
  const Bs = times(B, s);
  const expected = inner(s, Bs);
  const seen = inner(s, fallInGradient);
  if (!(expected > 0)) return B;
  const weight = ((1 - LEAST_CURVATURE_SHARE) * expected) / (expected - seen);
  const needsNoDamping = seen >= LEAST_CURVATURE_SHARE * expected;
  const y = needsNoDamping ? fallInGradient : plusScaled(Bs, weight, plusScaled(fallInGradient, -1, Bs));
  const sy = inner(s, y);
  return B.map((row, i) => plusScaled(plusScaled(row, y[i] / sy, y), -Bs[i] / expected, Bs));
}

/** The gradient plus each constraint's slope times its multiplier. It is zero at a constrained maximum. */
export const lagrangianGradient = (
  gradient: number[],
  constraints: LinearConstraint[],
  multipliers: number[],
): number[] => constraints.reduce((sum, { slope }, at) => plusScaled(sum, multipliers[at], slope), gradient);

/** An iterate, with what is known of the problem there. */
interface Position extends Iterate {
  gradient: number[];
  constraints: LinearConstraint[];
}

/** The last call of `problem.value` must have been at this point, since the gradient is that of the last call. */
const positionAt = (problem: Problem, { point, value }: Iterate): Position => ({
  point,
  value,
  gradient: problem.gradient(),
  constraints: problem.constraints(point),
});

/** The step that maximises the quadratic model, and what that promises. All is NaN if the curvature has overflowed. */
function newtonStep(problem: Problem, { point, gradient, constraints }: Position, curvature: number[][]) {
  const root = ridgedRoot(curvature);
  const { step, multipliers } = root
    ? solveQuadratic(root, gradient, constraintsOnStep(problem, point, constraints))
    : { step: gradient.map(() => Number.NaN), multipliers: constraints.map(() => 0) };
  const slope = inner(gradient, step);
  // The line search's correction for the ridge would move the point off any constraint that binds.
  const noConstraintBinds = constraints.every((_, at) => multipliers[at] === 0);
  const followsRidge = problem.hasRidge && !problem.staleSlopes && noConstraintBinds;
  return {
    direction: root && { step, slope, root, ridge: followsRidge ? constraints[0] : undefined },
    multipliers,
    remaining: slope - quadraticForm(curvature, step) / 2,
  };
}

/**
 * Goes from a feasible `start` to a local maximum, or gives undefined if the objective cannot be computed there.
 *
 * The search runs in rounds. Each begins with the problem's own curvature, which BFGS then updates. Only a fresh
 * curvature can end the search, since an updated one may have lost sight of a direction in which there is more to gain.
 */
export function maximise(
  problem: Problem,
  start: number[],
  options: OptimiserOptions = {},
): OptimiserResult | undefined {
  const { maxIterations = MAX_ITERATIONS, precision = NEGLIGIBLE_GAIN, roughness, stopAt } = options;
  const iterates = [{ point: start, value: problem.value(start) }];
  if (Number.isNaN(iterates[0].value)) return undefined;
  let here = positionAt(problem, iterates[0]);
  let curvature = options.curvature ?? problem.curvature();
  let updates = 0;
  let valueAtLastRound = -Infinity;

  for (;;) {
    const { direction, multipliers, remaining } = newtonStep(problem, here, curvature);
    const outOfReach = roughness?.(here.point) ?? 0;
    const lostInRoughness = outOfReach / SMALLER_THAN_ROUGHNESS;
    const isOutOfIterations = iterates.length > maxIterations;
    const { point, value } = here;
    const result = (stalled: boolean): OptimiserResult => ({
      point,
      value,
      remaining,
      stalled,
      curvature,
      multipliers,
      iterates,
    });
    if (stopAt?.(here, remaining)) return result(false);
    if (updates === 0) {
      // A whole round that gains next to nothing is creeping along a kink.
      const stalled = value - valueAtLastRound < Math.max(TOLERANCE, lostInRoughness);
      if (remaining < TOLERANCE || stalled || isOutOfIterations) return result(stalled);
      valueAtLastRound = value;
    }

    // Among kinks, a step is not shortened in pursuit of a gain that is far below their own size.
    const promiseOfShortStep = direction ? direction.slope / SHORTENING_ALWAYS_ALLOWED : 0;
    const leastGain = Math.max(NEGLIGIBLE_GAIN, Math.min(promiseOfShortStep, lostInRoughness));
    const next = direction && !isOutOfIterations ? lineSearch(problem, here, direction, leastGain) : undefined;
    if (next) {
      const before = lagrangianGradient(here.gradient, here.constraints, multipliers);
      here = positionAt(problem, next);
      const after = lagrangianGradient(here.gradient, here.constraints, multipliers);
      const step = plusScaled(next.point, -1, point);
      const fallInGradient = plusScaled(before, -1, after);
      curvature = updatedCurvature(curvature, step, fallInGradient);
      iterates.push(next);
      updates++;
    } else {
      // The problem was last evaluated at a point that the line search refused, so it is brought back.
      problem.value(point);
      if (updates === 0) return result(true);
      // All that remains is behind kinks, so the next round is made to find the search stalled.
      if (remaining < outOfReach) valueAtLastRound = value;
    }

    const mostUpdates = remaining > FAR_FROM_MAXIMUM ? UPDATES_WHEN_FAR : updatesWhenNear(start.length);
    if (!next || remaining < precision || updates > mostUpdates) {
      curvature = problem.curvature();
      updates = 0;
    }
  }
}
