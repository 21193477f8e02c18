// Levenberg and Marquardt's method within bounds and constraints, for residuals that have no derivatives of their own.
import { dot, gram } from './columns';
import { constraintsOnStep, nearestFeasible, type Region } from './optimiser';
import { solveQuadratic } from './quadratic';
import { cholesky, inner, plusScaled, times, unitVector } from './vectors';

export interface LeastSquares {
  point: number[];
  /** The root mean square of the residuals. */
  rms: number;
  iterations: number;
  /** The last steps gained less than `tolerance` of `rms`, and the linear model promises no more. */
  converged: boolean;
}

export interface LeastSquaresOptions {
  maxIterations: number;
  /** As a share of the root mean square. */
  tolerance: number;
  /** A root mean square below this is as good as zero. */
  floor: number;
  onIteration(state: LeastSquares): void;
}

/** In scaled coordinates. It is large enough to step over the kinks that single paths put in a simulated price. */
const DIFFERENCE = 1e-4;

const rmsOf = (residuals?: Float64Array): number =>
  residuals ? Math.sqrt(dot(residuals, residuals) / residuals.length) : Infinity;

/** `residualsAt` gives undefined where it cannot be computed, which must not be at `start`. */
export function leastSquares(
  region: Region,
  residualsAt: (point: number[]) => Float64Array | undefined,
  start: number[],
  { maxIterations, tolerance, floor, onIteration }: LeastSquaresOptions,
): LeastSquares {
  let residuals = residualsAt(start) as Float64Array;
  let state: LeastSquares = { point: start, rms: rmsOf(residuals), iterations: 0, converged: false };
  let [damping, slowSteps] = [1e-2, 0];
  while (!state.converged && state.iterations < maxIterations) {
    const { point, rms } = state;
    const jacobian = point.map((value, at) => {
      const move = value + DIFFERENCE > region.upper[at] ? -DIFFERENCE : DIFFERENCE;
      const moved = residualsAt(point.with(at, value + move)) ?? residuals;
      return moved.map((each, row) => (each - residuals[row]) / move);
    });
    const [curvature, gradient] = [gram(jacobian), jacobian.map((column) => -dot(column, residuals))];
    const rows = constraintsOnStep(region, point, region.constraints(point));
    const squares = dot(residuals, residuals);
    let next = state;
    let promised = Infinity;
    for (let tries = 0; tries < 10 && next === state; tries++) {
      // The second term damps the directions that the prices hardly see.
      const root = cholesky(
        curvature.map((row, at) => plusScaled(row, damping * (row[at] + squares), unitVector(row.length, at))),
      );
      if (!root) break;
      const { step } = solveQuadratic(root, gradient, rows);
      promised = (inner(gradient, step) - inner(step, times(curvature, step)) / 2) / squares;
      const trial = nearestFeasible(region, root, plusScaled(point, 1, step));
      const found = trial && residualsAt(trial);
      const gain = 1 - rmsOf(found) / rms;
      damping *= gain > promised / 2 ? 0.2 : gain > 0 ? 1 : 5;
      if (trial && found && gain > 0) [next, residuals] = [{ ...state, point: trial, rms: rmsOf(found) }, found];
    }
    slowSteps = next.rms > (1 - tolerance) * rms && promised < 4 * tolerance ? slowSteps + 1 : 0;
    const isStuck = next === state;
    state = {
      ...next,
      iterations: state.iterations + 1,
      converged: slowSteps >= (isStuck ? 1 : 2) || next.rms < floor,
    };
    onIteration(state);
    if (isStuck) break;
  }
  return state;
}
