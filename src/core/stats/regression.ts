import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { addScaled, dot, gram, total } from '../numerics/columns';

export interface Regression {
  /** The intercept, then one slope a regressor. */
  coefficients: number[];
  rSquared: number;
}

/** Least squares with an intercept. If the regressors are collinear, it gives the slopes of least norm. */
export function regress(outcome: ArrayLike<number>, regressors: ArrayLike<number>[]): Regression {
  const columns = [outcome, ...regressors].map((values) => Float64Array.from(values));
  const means = columns.map((column) => total(column) / column.length);
  const [y, ...X] = columns.map((column, at) => column.map((value) => value - means[at]));
  // The normal equations X'X b = X'y, in deviations from the means.
  const Xy = Matrix.columnVector(X.map((column) => dot(column, y)));
  const slopes = new SingularValueDecomposition(gram(X)).solve(Xy).to1DArray();
  const intercept = slopes.reduce((rest, slope, at) => rest - slope * means[at + 1], means[0]);
  const residuals = y.slice();
  for (const [at, slope] of slopes.entries()) addScaled(residuals, -slope, X[at]);
  return { coefficients: [intercept, ...slopes], rSquared: 1 - dot(residuals, residuals) / dot(y, y) };
}
