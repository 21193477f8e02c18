// How far to go along the optimiser's step: backtracking until Armijo's condition holds.
import type { Iterate, Problem } from './problem';
import type { LinearConstraint } from './quadratic';
import { nearestFeasible, withinBounds } from './region';
import { inner, plusScaled } from './vectors';

/** A step is accepted if it gains this share of what its slope promises. */
const SUFFICIENT_RISE = 1e-4;

/** As a share of the objective. */
const ROUNDING = 1e-14;

const MOST_TRIES = 25;

/** A failed step is shortened to between the first two shares of itself, or to the third if it could not be computed. */
const SHORTEST_SHARE = 0.1;
const LONGEST_SHARE = 0.5;
const SHARE_AFTER_FAILURE = 0.25;

export interface Direction {
  step: number[];
  /** The objective's slope along the whole step. */
  slope: number;
  /** The Cholesky factor of the curvature, which measures distance when a point has to be made feasible. */
  root: number[][];
  /** The constraint along whose contours the objective has a ridge, as it is at the start, if there is such a ridge. */
  ridge?: LinearConstraint;
}

/**
 * A step with a second-order correction, so that the first constraint changes just as its slope predicts. That constraint
 * is stationarity, and the data pin persistence far more tightly than its parts, so a straight step would leave the ridge.
 */
function alongRidge(problem: Problem, point: number[], step: number[], ridge: LinearConstraint): number[] {
  const predicted = Math.max(0, ridge.value + inner(ridge.slope, step));
  const [{ value, slope }] = problem.constraints(point);
  const isFree = (at: number): boolean => point[at] > problem.lower[at] && point[at] < problem.upper[at];
  const across = slope.map((entry, at) => (isFree(at) ? entry : 0));
  const squaredLength = inner(across, across);
  return squaredLength > 0 ? plusScaled(point, (predicted - value) / squaredLength, across) : point;
}

/** The next iterate, or undefined if no step that promises `leastGain` is any better. */
export function lineSearch(
  problem: Problem,
  from: Iterate,
  direction: Direction,
  leastGain: number,
): Iterate | undefined {
  const { root, ridge } = direction;
  let length = 1;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const promised = length * direction.slope;
    if (tries > 0 && !(promised > leastGain)) break;
    const step = direction.step.map((entry) => length * entry);
    const straight = withinBounds(problem, plusScaled(from.point, 1, step));
    const point = nearestFeasible(problem, root, ridge ? alongRidge(problem, straight, step, ridge) : straight);
    const value = point ? problem.value(point) : Number.NaN;
    const rise = value - from.value;
    if (point && rise >= SUFFICIENT_RISE * promised - ROUNDING * Math.abs(from.value)) return { point, value };
    // The peak of the parabola that has the slope at the start and passes through this point.
    const peak = (0.5 * promised) / (promised - rise);
    length *= Number.isNaN(peak) ? SHARE_AFTER_FAILURE : Math.min(LONGEST_SHARE, Math.max(SHORTEST_SHARE, peak));
  }
  return undefined;
}
