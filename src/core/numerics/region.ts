// The points that meet some bounds and constraints, and the way back to them from a point that does not.
import { type LinearConstraint, solveQuadratic } from './quadratic';
import { plusScaled, unitVector, zeros } from './vectors';

/** Where the coordinates may lie. They are scaled so that a step of 1 is large. */
export interface Region {
  lower: number[];
  upper: number[];
  /** Each constraint's value and gradient at a point. No value is negative if the point is feasible. */
  constraints(point: number[]): LinearConstraint[];
  /** Some constraints keep the gradient of an earlier point. `nearestFeasible` may then not converge, and gives up early. */
  staleSlopes?: boolean;
}

/** A coordinate this near its bound misses it by rounding alone. */
const NEAR_BOUND = 1e-12;

/** A constraint that is broken by no more than this counts as met. */
const NO_VIOLATION = 1e-14;

const MOST_NEWTON_STEPS = 20;

/** With stale slopes, the violation must shrink by a factor of LEAST_SHRINKING in every STEPS_TO_SHRINK steps. */
const LEAST_SHRINKING = 4;
const STEPS_TO_SHRINK = 3;

/** All that a step from `point` must respect: the constraints as they are linearised there, and then the bounds. */
export function constraintsOnStep(
  { lower, upper }: Region,
  point: number[],
  constraints: LinearConstraint[],
): LinearConstraint[] {
  const all = [...constraints];
  for (const [at, value] of point.entries()) {
    if (lower[at] > -Infinity) all.push({ value: value - lower[at], slope: unitVector(point.length, at) });
    if (upper[at] < Infinity) all.push({ value: upper[at] - value, slope: unitVector(point.length, at, -1) });
  }
  return all;
}

/** Puts each coordinate on its bound if it is beyond it, or short of it by rounding alone. */
export function withinBounds({ lower, upper }: Region, point: number[]): number[] {
  return point.map((value, at) => {
    if (value < lower[at] + NEAR_BOUND) return lower[at];
    return value > upper[at] - NEAR_BOUND ? upper[at] : value;
  });
}

/**
 * A feasible point near `point`, by Newton's method on the constraints. Distance is measured by the matrix whose Cholesky
 * factor is `root`. Undefined if none is found.
 */
export function nearestFeasible(region: Region, root: number[][], point: number[]): number[] | undefined {
  let current = withinBounds(region, point);
  const violations: number[] = [];
  while (violations.length < MOST_NEWTON_STEPS) {
    const constraints = region.constraints(current);
    const violation = -Math.min(...constraints.map(({ value }) => value));
    if (violation <= NO_VIOLATION) return current;
    const earlier = violations.at(-STEPS_TO_SHRINK) ?? Infinity;
    if (region.staleSlopes && !(violation < earlier / LEAST_SHRINKING)) return undefined;
    violations.push(violation);
    const { step } = solveQuadratic(root, zeros(point.length), constraintsOnStep(region, current, constraints));
    current = withinBounds(region, plusScaled(current, 1, step));
  }
  return undefined;
}
