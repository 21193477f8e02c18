// Sequential quadratic programming in which every iterate is feasible, so the objective itself judges each step.

import { type LinearConstraint, solveQuadratic } from './quadratic';
import { cholesky, inner, plusScaled, times, unitVector, zeros } from './vectors';

/** Where the coordinates may lie. They are scaled so that a step of 1 is large. */
export interface Region {
  lower: number[];
  upper: number[];
  /** No value is negative at a feasible point. */
  constraints(point: number[]): LinearConstraint[];
  /** Some slopes are those of an earlier point. Newton's method may then not close in, and is given up early. */
  staleSlopes?: boolean;
}

export interface Problem extends Region {
  /** NaN where it cannot be computed. `gradient` and `curvature` describe the last point given here. */
  value(point: number[]): number;
  gradient(): number[];
  /** A positive semi-definite stand-in for minus the Hessian. */
  curvature(): number[][];
  /** The objective has a narrow, curved ridge along which the first constraint's value changes slowly. */
  hasRidge?: boolean;
}

export interface Iterate {
  point: number[];
  value: number;
}

export interface OptimiserResult extends Iterate {
  /** What a Newton step that respects the constraints would still gain. It is zero where the KKT conditions hold. */
  remaining: number;
  /** No step along the Newton direction was any better. */
  stalled: boolean;
  curvature: number[][];
  /** The Lagrange multipliers of the constraints. */
  multipliers: number[];
  /** The start, then each accepted point. */
  iterates: Iterate[];
}

/** The remaining gain at which a climb stops. */
const TOLERANCE = 1e-6;

export const MAX_ITERATIONS = 400;

export const hasConverged = ({ remaining }: OptimiserResult): boolean => remaining < 10 * TOLERANCE;

export interface OptimiserOptions {
  maxIterations?: number;
  /** The remaining gain down to which steps go on while they succeed. */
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

export function constraintsOnStep(
  region: Region,
  point: number[],
  constraints: LinearConstraint[],
): LinearConstraint[] {
  const rows = [...constraints];
  for (const [at, value] of point.entries()) {
    if (region.lower[at] > -Infinity)
      rows.push({ value: value - region.lower[at], slope: unitVector(point.length, at) });
    if (region.upper[at] < Infinity)
      rows.push({ value: region.upper[at] - value, slope: unitVector(point.length, at, -1) });
  }
  return rows;
}

/** Puts a coordinate on its bound when it is beyond it, or short of it by rounding alone. */
const clamped = ({ lower, upper }: Region, point: number[]): number[] =>
  point.map((value, at) => (value < lower[at] + 1e-12 ? lower[at] : value > upper[at] - 1e-12 ? upper[at] : value));

/** A feasible point near `point` in the metric L L', by Newton's method on the constraints. */
export function nearestFeasible(region: Region, root: number[][], point: number[]): number[] | undefined {
  let current = clamped(region, point);
  const violations: number[] = [];
  for (let round = 0; round < 20; round++) {
    const constraints = region.constraints(current);
    const violation = -Math.min(...constraints.map(({ value }) => value));
    if (violation <= 1e-14) return current;
    if (region.staleSlopes && !(violation < (violations[round - 3] ?? Infinity) / 4)) return undefined;
    violations.push(violation);
    const { step } = solveQuadratic(root, zeros(point.length), constraintsOnStep(region, current, constraints));
    current = clamped(region, plusScaled(current, 1, step));
  }
  return undefined;
}

/** The Cholesky factor, after a ridge that keeps steps finite along directions in which the objective is flat. */
export function ridgedRoot(curvature: number[][]): number[][] | undefined {
  return cholesky(curvature.map((row, at) => plusScaled(row, 1e-11 * row[at] + 1e-3, unitVector(row.length, at))));
}

/** The BFGS update with Powell's damping, which keeps the matrix positive definite. `change` is the fall in gradient. */
function updated(curvature: number[][], step: number[], change: number[]): number[][] {
  const expected = times(curvature, step);
  const before = inner(step, expected);
  const seen = inner(step, change);
  if (!(before > 0)) return curvature;
  const damped =
    seen >= 0.2 * before
      ? change
      : plusScaled(expected, (0.8 * before) / (before - seen), plusScaled(change, -1, expected));
  const after = inner(step, damped);
  return curvature.map((row, i) =>
    plusScaled(plusScaled(row, damped[i] / after, damped), -expected[i] / before, expected),
  );
}

/**
 * A step with a second-order correction, so that the first constraint changes just as its slope predicts. That constraint
 * is stationarity, and the data pin persistence far more tightly than its parts, so a straight step would leave the ridge.
 */
function corrected(problem: Problem, from: number[], first: LinearConstraint | undefined, step: number[]): number[] {
  const point = clamped(problem, plusScaled(from, 1, step));
  if (!first || !problem.hasRidge || problem.staleSlopes) return point;
  const predicted = Math.max(0, first.value + inner(first.slope, step));
  const [{ value, slope }] = problem.constraints(point);
  const free = slope.map((entry, at) => (point[at] > problem.lower[at] && point[at] < problem.upper[at] ? entry : 0));
  const size = inner(free, free);
  return size > 0 ? plusScaled(point, (predicted - value) / size, free) : point;
}

/** Backs off along `step` until the objective rises enough. A point that cannot be computed counts as a fall. */
function lineSearch(
  problem: Problem,
  root: number[][],
  from: Iterate,
  first: LinearConstraint | undefined,
  step: number[],
  slope: number,
  least: number,
): Iterate | undefined {
  const rounding = 1e-14 * Math.abs(from.value);
  for (let length = 1, tries = 0; tries < 25 && (tries === 0 || length * slope > least); tries++) {
    const point = nearestFeasible(
      problem,
      root,
      corrected(
        problem,
        from.point,
        first,
        step.map((entry) => length * entry),
      ),
    );
    const value = point ? problem.value(point) : Number.NaN;
    const rise = value - from.value;
    if (point && rise >= 1e-4 * length * slope - rounding) return { point, value };
    const peak = (0.5 * length * slope) / (length * slope - rise);
    length *= Number.isNaN(peak) ? 0.25 : Math.min(0.5, Math.max(0.1, peak));
  }
  return undefined;
}

/** The gradient of the Lagrangian. */
export const lagrangianGradient = (
  gradient: number[],
  constraints: LinearConstraint[],
  multipliers: number[],
): number[] => constraints.reduce((sum, { slope }, at) => plusScaled(sum, multipliers[at], slope), gradient);

/**
 * Climbs from a feasible `start` to a local maximum, or gives undefined if the objective cannot be computed there. The
 * problem's own curvature seeds BFGS, and has the last word on whether anything is left to gain.
 */
export function maximise(
  problem: Problem,
  start: number[],
  options: OptimiserOptions = {},
): OptimiserResult | undefined {
  const { maxIterations = MAX_ITERATIONS, precision = TOLERANCE / 10, roughness } = options;
  let here: Iterate = { point: start, value: problem.value(start) };
  if (Number.isNaN(here.value)) return undefined;
  const iterates = [here];
  let gradient = problem.gradient();
  let constraints = problem.constraints(start);
  let curvature = options.curvature ?? problem.curvature();
  let age = 0;
  let valueAtRefresh = -Infinity;

  for (;;) {
    const root = ridgedRoot(curvature);
    const { step, multipliers } = root
      ? solveQuadratic(root, gradient, constraintsOnStep(problem, here.point, constraints))
      : { step: gradient.map(() => Number.NaN), multipliers: constraints.map(() => 0) };
    const slope = inner(gradient, step);
    const remaining = slope - inner(step, times(curvature, step)) / 2;
    const rough = roughness?.(here.point) ?? 0;
    const spent = iterates.length > maxIterations;
    const end = (stalled: boolean): OptimiserResult => ({
      ...here,
      remaining,
      stalled,
      curvature,
      multipliers,
      iterates,
    });
    if (options.stopAt?.(here, remaining)) return end(false);
    if (age === 0) {
      // A whole round from fresh curvature that gains next to nothing is creeping along a kink.
      const stalled = here.value - valueAtRefresh < Math.max(TOLERANCE, rough / 10);
      if (remaining < TOLERANCE || stalled || spent) return end(stalled);
      valueAtRefresh = here.value;
    }

    const least = Math.max(TOLERANCE / 10, Math.min(slope / 5, rough / 10));
    // A correction would leave a constraint that binds.
    const first = constraints.every((_, at) => multipliers[at] === 0) ? constraints[0] : undefined;
    const next = root && !spent ? lineSearch(problem, root, here, first, step, slope, least) : undefined;
    if (next) {
      const before = lagrangianGradient(gradient, constraints, multipliers);
      gradient = problem.gradient();
      constraints = problem.constraints(next.point);
      const change = plusScaled(before, -1, lagrangianGradient(gradient, constraints, multipliers));
      curvature = updated(curvature, plusScaled(next.point, -1, here.point), change);
      here = next;
      iterates.push(here);
      age++;
    } else {
      problem.value(here.point);
      if (age === 0) return end(true);
      if (remaining < rough) valueAtRefresh = here.value;
    }
    // Far from the top the curvature changes faster than BFGS can learn it.
    if (!next || remaining < precision || age > (remaining > 1 ? 2 : 20 + 2 * start.length))
      [curvature, age] = [problem.curvature(), 0];
  }
}
