import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { addScaled, dot, gram, total } from '../numerics/columns';

export interface Regression {
  /** The intercept, then one slope a regressor. */
  coefficients: number[];
  rSquared: number;
}

/** Least squares with an intercept. Collinear regressors share their weight. */
export function regress(outcome: ArrayLike<number>, regressors: ArrayLike<number>[]): Regression {
  const columns = [outcome, ...regressors].map((values) => Float64Array.from(values));
  const [outcomeMean, ...means] = columns.map((column) => total(column) / column.length);
  const [target, ...centred] = columns.map((column, at) => column.map((x) => x - (at ? means[at - 1] : outcomeMean)));
  const slopes = new SingularValueDecomposition(gram(centred))
    .solve(Matrix.columnVector(centred.map((column) => dot(column, target))))
    .to1DArray();
  const residuals = target.slice();
  for (const [at, slope] of slopes.entries()) addScaled(residuals, -slope, centred[at]);
  return {
    coefficients: [slopes.reduce((rest, slope, at) => rest - slope * means[at], outcomeMean), ...slopes],
    rSquared: 1 - dot(residuals, residuals) / dot(target, target),
  };
}
