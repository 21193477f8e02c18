// Levenberg and Marquardt's method within bounds and constraints, for residuals that have no derivatives of their own.
import { dot, gram } from './columns';
import { solveQuadratic } from './quadratic';
import { constraintsOnStep, nearestFeasible, type Region } from './region';
import { cholesky, inner, plusScaled, quadraticForm } from './vectors';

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
  /** A step is slow if it lowers the root mean square by less than this share. */
  tolerance: number;
  /** A root mean square below this is as good as zero. */
  floor: number;
  onIteration(state: LeastSquares): void;
}

/**
 * The step of the Jacobian's finite differences, in scaled coordinates. It is large enough to step over the kinks that
 * single paths put in a simulated price.
 */
const DIFFERENCE_STEP = 1e-4;

const FIRST_DAMPING = 1e-2;

/** The damping is multiplied by this after a step that gains more than half of what it promised. */
const AFTER_GOOD_STEP = 0.2;

/** The damping is multiplied by this after a step that gains nothing. */
const AFTER_BAD_STEP = 5;

/** An iteration gives up after it has tried this many dampings. */
const MOST_TRIES = 10;

/** A step counts as slow only if the linear model too promises less than this many tolerances. */
const SMALL_PROMISE = 4;

/** Gives undefined where the residuals cannot be computed. */
type ResidualsAt = (point: number[]) => Float64Array | undefined;

interface Trial {
  point: number[];
  residuals: Float64Array;
}

const rmsOf = (residuals?: Float64Array): number =>
  residuals ? Math.sqrt(dot(residuals, residuals) / residuals.length) : Infinity;

/** The Jacobian J, with a column for each coordinate. Its differences are forward ones, except at an upper bound. */
function jacobianAt(region: Region, residualsAt: ResidualsAt, { point, residuals }: Trial): Float64Array[] {
  return point.map((value, at) => {
    const move = value + DIFFERENCE_STEP > region.upper[at] ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
    const moved = residualsAt(point.with(at, value + move)) ?? residuals;
    return moved.map((each, row) => (each - residuals[row]) / move);
  });
}

/**
 * Solves (J'J + damping D) step = -J' residuals within the constraints, with more damping until the step gains. D is the
 * diagonal of J'J plus the sum of squares, and that second term damps the directions that the residuals hardly see.
 * `promised` is the share of the root mean square that the linear model expected the last try to gain.
 */
function dampedStep(
  region: Region,
  residualsAt: ResidualsAt,
  from: Trial,
  firstDamping: number,
): { next?: Trial; damping: number; promised: number } {
  const { point, residuals } = from;
  const jacobian = jacobianAt(region, residualsAt, from);
  const curvature = gram(jacobian);
  const gradient = jacobian.map((column) => -dot(column, residuals));
  const constraints = constraintsOnStep(region, point, region.constraints(point));
  const squares = dot(residuals, residuals);
  let damping = firstDamping;
  let promised = Infinity;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const damped = curvature.map((row, at) => row.with(at, row[at] + damping * (row[at] + squares)));
    const root = cholesky(damped);
    if (!root) break;
    const { step } = solveQuadratic(root, gradient, constraints);
    // The numerator is half the predicted fall in the sum of squares. To first order, a root falls by half the share.
    promised = (inner(gradient, step) - quadraticForm(curvature, step) / 2) / squares;
    const trial = nearestFeasible(region, root, plusScaled(point, 1, step));
    const found = trial && residualsAt(trial);
    const gain = 1 - rmsOf(found) / rmsOf(residuals);
    if (gain > promised / 2) damping *= AFTER_GOOD_STEP;
    else if (!(gain > 0)) damping *= AFTER_BAD_STEP;
    if (trial && found && gain > 0) return { next: { point: trial, residuals: found }, damping, promised };
  }
  return { damping, promised };
}

/** Minimises the sum of squared residuals within `region`. The residuals must be computable at `start`. */
export function leastSquares(
  region: Region,
  residualsAt: ResidualsAt,
  start: number[],
  { maxIterations, tolerance, floor, onIteration }: LeastSquaresOptions,
): LeastSquares {
  let here: Trial = { point: start, residuals: residualsAt(start) as Float64Array };
  let state: LeastSquares = { point: start, rms: rmsOf(here.residuals), iterations: 0, converged: false };
  let damping = FIRST_DAMPING;
  let slowSteps = 0;
  while (!state.converged && state.iterations < maxIterations) {
    const step = dampedStep(region, residualsAt, here, damping);
    damping = step.damping;
    here = step.next ?? here;
    const rms = rmsOf(here.residuals);
    const isSlow = rms > (1 - tolerance) * state.rms && step.promised < SMALL_PROMISE * tolerance;
    slowSteps = isSlow ? slowSteps + 1 : 0;
    // Two slow steps in a row end the search. One does if no step gains at all.
    const slowStepsToEnd = step.next ? 2 : 1;
    const converged = slowSteps >= slowStepsToEnd || rms < floor;
    state = { point: here.point, rms, iterations: state.iterations + 1, converged };
    onIteration(state);
    if (!step.next) break;
  }
  return state;
}
