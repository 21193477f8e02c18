// Arithmetic on vectors with one entry a parameter.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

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

/** The lower Cholesky factor, or undefined if the matrix is not positive definite. */
export function cholesky(matrix: number[][]): number[][] | undefined {
  const lower = matrix.map(() => zeros(matrix.length));
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = (matrix[i][j] + matrix[j][i]) / 2;
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && !(rest > 0 && rest < Infinity)) return undefined;
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  }
  return lower;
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
