// Each day's share of the VIX likelihood's gradient, from which robust standard errors come.
//
// Everything here is in whitened units, in which the innovations' covariance S is the identity at the estimate:
//   m     the innovations' mean
//   v_t   day t's innovations less m
//   c_t   m . v_t
//   J_t   the derivative of day t's innovations by one parameter
import { addScaled, dot, total } from '../numerics/columns';
import { inner, plusScaled, quadraticForm, times } from '../numerics/vectors';

/** Each has a column for each parameter. */
export interface Scores {
  /** Each day's term of the gradient. */
  plain: Float64Array[];
  /** How much the gradient moves when a day gets more weight. It differs if the likelihood has S estimated inside it. */
  influence: Float64Array[];
}

const average = (column: Float64Array): number => total(column) / column.length;

/** The sum of the columns with these weights. */
function combined(weights: number[], columns: Float64Array[]): Float64Array {
  const sum = new Float64Array(columns[0].length);
  for (const [at, weight] of weights.entries()) addScaled(sum, weight, columns[at]);
  return sum;
}

function centred(innovations: Float64Array[]): { m: number[]; v: Float64Array[]; c: Float64Array } {
  const m = innovations.map(average);
  const v = innovations.map((column) => column.slice());
  for (const [at, column] of v.entries()) for (let t = 0; t < column.length; t++) column[t] -= m[at];
  return { m, v, c: combined(m, v) };
}

/** With m and S held still, day t's term of the gradient is ((c_t - 1) m - v_t) . J_t. */
export function densityScores(innovations: Float64Array[], J: Float64Array[]): Float64Array {
  const { m, v, c } = centred(innovations);
  const scores = new Float64Array(c.length);
  for (let i = 0; i < m.length; i++) {
    for (let t = 0; t < scores.length; t++) scores[t] += ((c[t] - 1) * m[i] - v[i][t]) * J[i][t];
  }
  return scores;
}

/**
 * A day also moves the estimates of m and S, and through them every other day's term. That would not matter if the
 * errors were unrelated to J, but a model's errors are related to its own VIX, and ignoring it can make a standard error
 * a third too small.
 *
 * With a = S^-1 m, the derivative of the log-likelihood by day t's weight is, apart from a constant,
 *   -(ln|S| + 2 m'a + v_t' S^-1 v_t + 2 a'v_t - (a'v_t)^2) / 2.
 * The day's influence is the derivative of this by the parameter. With dm, dS and da for the derivatives of m, S and a,
 * it is the plain score plus
 *   v_t . dm + (v_t' dS v_t - trace dS) / 2 + (c_t - 1) (da . v_t - m . dm) - 2 m . dm + m' dS m.
 * These additions sum to zero over the days.
 */
export function withCovarianceEstimated(
  plain: Float64Array,
  innovations: Float64Array[],
  J: Float64Array[],
): Float64Array {
  const { m, v, c } = centred(innovations);
  const days = plain.length;
  const dm = J.map(average);
  const dS = v.map((_, i) => v.map((_, j) => (dot(v[i], J[j]) + dot(v[j], J[i])) / days));
  const da = plusScaled(dm, -1, times(dS, m));
  const mDm = inner(m, dm);
  const trace = dS.reduce((sum, row, at) => sum + row[at], 0);
  const sameEachDay = quadraticForm(dS, m) - 2 * mDm - trace / 2;

  const influence = combined([1, ...dm], [plain, ...v]);
  const daV = combined(da, v);
  for (let t = 0; t < days; t++) influence[t] += (c[t] - 1) * (daV[t] - mDm) + sameEachDay;
  for (const [i, row] of dS.entries()) {
    const dSV = combined(row, v);
    for (let t = 0; t < days; t++) influence[t] += (v[i][t] * dSV[t]) / 2;
  }
  return influence;
}
