// Linear algebra on short vectors, with one entry a parameter. A matrix is a list of its rows.
// Throughout this folder, a matrix called `root` is a lower Cholesky factor, and a vector called `slope` is a gradient.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';

export function inner(left: readonly number[], right: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at] * right[at];
  return sum;
}

/** from + factor * direction */
export const plusScaled = (from: readonly number[], factor: number, direction: readonly number[]): number[] =>
  from.map((value, at) => value + factor * direction[at]);

export const times = (matrix: readonly number[][], vector: readonly number[]): number[] =>
  matrix.map((row) => inner(row, vector));

export const zeros = (length: number): number[] => new Array<number>(length).fill(0);

export function unitVector(length: number, position: number, value = 1): number[] {
  const vector = zeros(length);
  vector[position] = value;
  return vector;
}

export const identity = (size: number): number[][] => zeros(size).map((_, at) => unitVector(size, at));

export const transposed = (matrix: readonly number[][]): number[][] =>
  (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column]));

/** x' M x */
export const quadraticForm = (matrix: readonly number[][], x: readonly number[]): number => inner(x, times(matrix, x));

/** B M B', for a symmetric M. */
export const sandwich = (bread: readonly number[][], meat: readonly number[][]): number[][] =>
  bread.map((row) => times(bread, times(meat, row)));

/** The lower triangular L with L L' = matrix, or undefined if the matrix is not positive definite. */
export function cholesky(matrix: number[][]): number[][] | undefined {
  const size = matrix.length;
  if (size === 0) return [];
  // Rounding leaves our matrices not quite symmetric, which the library would refuse.
  const symmetric = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const entry = (matrix[i][j] + matrix[j][i]) / 2;
      if (!Number.isFinite(entry)) return undefined;
      symmetric.set(i, j, entry);
    }
  }
  const decomposition = new CholeskyDecomposition(symmetric);
  return decomposition.isPositiveDefinite() ? decomposition.lowerTriangularMatrix.to2DArray() : undefined;
}

/** Solves L x = vector. */
export function solveLower(lower: number[][], vector: readonly number[]): number[] {
  const solution = [...vector];
  for (let row = 0; row < lower.length; row++) {
    for (let column = 0; column < row; column++) solution[row] -= lower[row][column] * solution[column];
    solution[row] /= lower[row][row];
  }
  return solution;
}

/** Solves L' x = vector. */
export function solveUpper(lower: number[][], vector: readonly number[]): number[] {
  const solution = [...vector];
  for (let row = lower.length - 1; row >= 0; row--) {
    for (let column = row + 1; column < lower.length; column++) solution[row] -= lower[column][row] * solution[column];
    solution[row] /= lower[row][row];
  }
  return solution;
}

/** Solves L L' x = vector. */
export const solveCholesky = (lower: number[][], vector: readonly number[]): number[] =>
  solveUpper(lower, solveLower(lower, vector));

/** The inverse of L L'. */
export const inverseFromCholesky = (lower: number[][]): number[][] =>
  identity(lower.length).map((column) => solveCholesky(lower, column));

/** The eigenvalues of a symmetric matrix, each with its eigenvector of length 1. */
export function eigenpairs(symmetric: number[][]): { value: number; vector: number[] }[] {
  if (symmetric.length === 0) return [];
  const decomposition = new EigenvalueDecomposition(new Matrix(symmetric), { assumeSymmetric: true });
  return decomposition.realEigenvalues.map((value, at) => ({
    value,
    vector: decomposition.eigenvectorMatrix.getColumn(at),
  }));
}
