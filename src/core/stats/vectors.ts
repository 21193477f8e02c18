// Arithmetic on vectors with one entry a parameter.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';

export function inner(left: readonly number[], right: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at] * right[at];
  return sum;
}

/** from + factor * direction */
export const along = (from: readonly number[], factor: number, direction: readonly number[]): number[] =>
  from.map((value, at) => value + factor * direction[at]);

export const times = (matrix: readonly number[][], vector: readonly number[]): number[] =>
  matrix.map((row) => inner(row, vector));

export const zeros = (length: number): number[] => new Array<number>(length).fill(0);

export function unit(length: number, position: number, value = 1): number[] {
  const vector = zeros(length);
  vector[position] = value;
  return vector;
}

/** The lower Cholesky factor, or undefined if the matrix is not positive definite. */
export function cholesky(matrix: number[][]): number[][] | undefined {
  if (matrix.length === 0) return [];
  const symmetric = matrix.map((row, i) => row.map((value, j) => (value + matrix[j][i]) / 2));
  if (!symmetric.every((row) => row.every(Number.isFinite))) return undefined;
  const factor = new CholeskyDecomposition(symmetric);
  return factor.isPositiveDefinite() ? factor.lowerTriangularMatrix.to2DArray() : undefined;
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

export function eigenpairs(symmetric: number[][]): { value: number; vector: number[] }[] {
  if (symmetric.length === 0) return [];
  const decomposition = new EigenvalueDecomposition(new Matrix(symmetric), { assumeSymmetric: true });
  return decomposition.realEigenvalues.map((value, at) => ({
    value,
    vector: decomposition.eigenvectorMatrix.getColumn(at),
  }));
}
