// How far to go along the optimiser's step: backtracking until Armijo's condition holds.
import type { Iterate, Problem } from './problem';
import type { LinearConstraint } from './quadratic';
import { nearestFeasible, withinBounds } from './region';
import { inner, plusScaled } from './vectors';

/** A step is accepted if it gains this share of what its slope promises. */
const SUFFICIENT_RISE = 1e-4;

/** A step may fall short by this share of the objective, which is no more than its rounding error. */
const ROUNDING = 1e-14;

const MOST_TRIES = 25;

/** A step that gains too little is shortened to between these shares of itself. */
const SHORTEST_SHARE = 0.1;
const LONGEST_SHARE = 0.5;

/** A step to a point where the objective cannot be computed is shortened to this share of itself. */
const SHARE_AFTER_FAILURE = 0.25;

export interface Direction {
  step: number[];
  /** The directional derivative, gradient . step. */
  slope: number;
  /** The Cholesky factor of the curvature, which measures distance when a point has to be made feasible. */
  root: number[][];
  /** The first constraint, linearised at the start. It is given only if the step should follow the objective's ridge. */
  ridge?: LinearConstraint;
}

/**
 * A second-order correction to `point`, the end of a straight step. The first constraint c is stationarity. The data pin
 * persistence far more tightly than its parts, so the likelihood has a narrow ridge along a curved contour of c, which a
 * straight step would leave. One Newton step brings c back to the value that its linearisation predicted:
 *   point + a (predicted - c(point)) / (a . a),
 * where a is the gradient of c in the coordinates that are not on a bound.
 */
function alongRidge(problem: Problem, point: number[], step: number[], ridge: LinearConstraint): number[] {
  const predicted = Math.max(0, ridge.value + inner(ridge.slope, step));
  const [{ value, slope }] = problem.constraints(point);
  const isFree = (at: number): boolean => point[at] > problem.lower[at] && point[at] < problem.upper[at];
  const across = slope.map((entry, at) => (isFree(at) ? entry : 0));
  const squaredLength = inner(across, across);
  return squaredLength > 0 ? plusScaled(point, (predicted - value) / squaredLength, across) : point;
}

/** The next iterate, or undefined if none is found before the step is too short to promise `leastGain`. */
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
