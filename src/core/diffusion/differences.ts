// Derivatives by finite differences, for a smooth objective in coordinates where a step of 1 is large.
import type { Problem, Region } from '../numerics/optimiser';
import { eigenpairs, plusScaled, unitVector, zeros } from '../numerics/vectors';

type Objective = (point: number[]) => number;

const SLOPE_STEP = 1e-6;
const CURVATURE_STEP = 1e-3;

/** Where the Hessian cannot be computed this curvature stands in for it, which makes the next step short. */
const FALLBACK_CURVATURE = 1e3;

/** The Hessian is kept until the point has moved this far. */
const REFRESH_DISTANCE = 0.02;

/** Minus the Hessian, by central differences. Next to a bound it is taken one step inside. */
export function curvatureOf(objective: Objective, { lower, upper }: Region, point: number[]): number[][] {
  const step = CURVATURE_STEP;
  const centre = point.map((value, at) => Math.max(lower[at] + step, Math.min(upper[at] - step, value)));
  const atCentre = objective(centre);
  const curvatureAlong = (direction: number[]): number =>
    (2 * atCentre - objective(plusScaled(centre, step, direction)) - objective(plusScaled(centre, -step, direction))) /
    step ** 2;
  const axes = point.map((_, at) => unitVector(point.length, at));
  const curvature = axes.map((axis, at) => unitVector(point.length, at, curvatureAlong(axis)));
  for (let row = 0; row < axes.length; row++) {
    for (let column = 0; column < row; column++) {
      // Along the sum of two axes the curvature is H_rr + 2 H_rc + H_cc.
      const both = curvatureAlong(plusScaled(axes[row], 1, axes[column]));
      curvature[row][column] = (both - curvature[row][row] - curvature[column][column]) / 2;
      curvature[column][row] = curvature[row][column];
    }
  }
  return curvature;
}

/** The same matrix with every eigenvalue made positive, so that a Newton step leads uphill at a saddle too. */
function positiveDefinite(matrix: number[][]): number[][] {
  if (!matrix.flat().every(Number.isFinite))
    return matrix.map((_, at) => unitVector(matrix.length, at, FALLBACK_CURVATURE));
  const pairs = eigenpairs(matrix);
  return matrix.map((_, at) =>
    pairs.reduce(
      (row, { value, vector }) => plusScaled(row, Math.abs(value) * vector[at], vector),
      zeros(matrix.length),
    ),
  );
}

/** The curvature of an objective, made positive definite. It is recomputed only once the point has moved some way. */
export class CachedCurvature {
  latest?: { point: number[]; curvature: number[][] };

  constructor(
    private readonly objective: Objective,
    private readonly region: Region,
  ) {}

  at(point: number[]): number[][] {
    if (!this.latest || Math.hypot(...plusScaled(point, -1, this.latest.point)) > REFRESH_DISTANCE) {
      this.latest = { point, curvature: positiveDefinite(curvatureOf(this.objective, this.region, point)) };
    }
    return this.latest.curvature;
  }
}

/** The problem of maximising `objective`. The curvature may be that of a cheaper objective that is much the same. */
export function finiteDifferenceProblem(objective: Objective, cached: CachedCurvature, region: Region): Problem {
  let last = { point: zeros(0), value: Number.NaN };
  return {
    lower: region.lower,
    upper: region.upper,
    constraints: (point) => region.constraints(point),
    curvature: () => cached.at(last.point),
    value(point: number[]): number {
      const value = objective(point);
      last = { point, value: Number.isFinite(value) ? value : Number.NaN };
      return last.value;
    },
    gradient(): number[] {
      const curvature = cached.latest?.curvature ?? cached.at(last.point);
      // f'(x) = (f(x + s) - f(x)) / s - s f''(x) / 2, to second order. Knowing f'' saves evaluating f(x - s).
      return last.point.map((_, at) => {
        const rise = objective(plusScaled(last.point, SLOPE_STEP, unitVector(last.point.length, at))) - last.value;
        return rise / SLOPE_STEP + (SLOPE_STEP * curvature[at][at]) / 2;
      });
    },
  };
}
