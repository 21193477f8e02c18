import { chain } from '../models/compiler/generate';
import type { Curve } from '../models/dynamics';
import type { Path } from '../models/filter';
import { addCombination, addProduct, dot, gram, multiplyBy, total, zeroColumns } from '../stats/columns';
import { along, cholesky, inner, solveCholesky, unit, zeros } from '../stats/vectors';
import type { Spec } from './spec';

/** Takes daily variance, in place, to its error on a scale, and writes that scale's derivative. Gives the errors' sum. */
function toErrors(scale: Spec['vixScale'], values: Float64Array, targets: Float64Array, slopes: Float64Array): number {
  let sum = 0;
  if (scale === 'level') {
    for (let t = 0; t < values.length; t++) {
      const root = Math.sqrt(values[t]);
      slopes[t] = 0.5 / root;
      values[t] = root - targets[t];
      sum += values[t];
    }
    return sum;
  }
  for (let t = 0; t < values.length; t++) {
    const variance = values[t] > 0 ? values[t] : Number.NaN;
    slopes[t] = scale === 'log' ? 0.5 / variance : 1;
    values[t] = (scale === 'log' ? 0.5 * Math.log(variance) : variance) - targets[t];
  }
  return total(values);
}

/** u_t = e_t - rho e_(t-1), in place. The first error is scaled to the same variance (Prais and Winsten). */
function removeAutocorrelation(errors: Float64Array, rho: number): Float64Array {
  if (rho === 0) return errors;
  for (let t = errors.length - 1; t > 0; t--) errors[t] -= rho * errors[t - 1];
  errors[0] *= Math.sqrt(1 - rho * rho);
  return errors;
}

/** The transpose of `removeAutocorrelation`: turns weights on u into weights on e. */
function weighErrors(weights: Float64Array, rho: number): void {
  if (rho === 0) return;
  weights[0] *= Math.sqrt(1 - rho * rho);
  for (let t = 0; t + 1 < weights.length; t++) weights[t] -= rho * weights[t + 1];
}

/**
 * The Gaussian likelihood of the pricing errors at one or several maturities. As in the papers, their covariance S is
 * taken about their mean m while the quadratic form uses the raw errors, which leaves
 * -T/2 (p ln 2 pi + ln|S| + p + m' S^-1 m).
 */
export class VixLikelihood {
  private readonly targets: Float64Array[];
  /** Model minus market. */
  private readonly errors: Float64Array[];
  /** The errors less their autocorrelation and their mean. Without `rhoAt` they take the errors' own columns. */
  private readonly innovations: Float64Array[];
  private readonly scaleSlopes: Float64Array[];
  private readonly byState: Float64Array[];
  private readonly spare: Float64Array[];
  private jacobians?: Float64Array[][];
  private curve!: Curve;
  private coefficients!: number[][];
  private rho = 0;
  private means!: number[];
  /** The Cholesky factor of S. */
  private root!: number[][];

  /** `rhoAt` is the position of the errors' autocorrelation among the parameters, or -1. */
  constructor(
    observed: Float64Array[],
    private readonly scale: Spec['vixScale'],
    private readonly path: Path,
    private readonly rhoAt: number,
  ) {
    const columns = (count = observed.length): Float64Array[] => zeroColumns(count, path.days);
    [this.errors, this.scaleSlopes, this.byState, this.spare] = [
      columns(),
      columns(),
      columns(path.states.length),
      columns(2),
    ];
    this.innovations = rhoAt < 0 ? this.errors : columns();
    this.targets = observed.map((column) => column.slice());
    for (const column of this.targets) toErrors(scale, column, this.spare[0], this.spare[1]);
  }

  /** The log-likelihood, or NaN if an implied variance is negative. */
  at(curve: Curve, values: readonly number[]): number {
    const { errors, innovations } = this;
    const { days } = this.path;
    const rho = this.rhoAt < 0 ? 0 : values[this.rhoAt];
    [this.curve, this.rho] = [curve, rho];
    this.coefficients = curve.coefficients.map((list) => list.map(({ value }) => value));
    const means = errors.map((error, at) => {
      curve.combine(this.coefficients[at], error);
      const sum = toErrors(this.scale, error, this.targets[at], this.scaleSlopes[at]);
      if (innovations !== errors) innovations[at].set(error);
      const innovation = removeAutocorrelation(innovations[at], rho);
      const mean = (rho === 0 ? sum : total(innovation)) / days;
      for (let t = 0; t < innovation.length; t++) innovation[t] -= mean;
      return mean;
    });
    const root = cholesky(gram(innovations).map((row) => row.map((sum) => sum / days)));
    if (!root) return Number.NaN;
    [this.means, this.root] = [means, root];
    const perIndex = 1 + Math.log(2 * Math.PI) - Math.log(1 - rho * rho) / days;
    const logDeterminant = root.reduce((sum, row, at) => sum + 2 * Math.log(row[at]), 0);
    return (-days / 2) * (root.length * perIndex + logDeterminant + inner(means, solveCholesky(root, means)));
  }

  /** The derivative by one maturity's innovations u: -(S^-1 - a a') u - a, with a = S^-1 m. */
  private weightsOf(maturity: number): Float64Array {
    const bias = solveCholesky(this.root, this.means);
    const row = along(solveCholesky(this.root, unit(bias.length, maturity, -1)), bias[maturity], bias);
    const weights = this.spare[0].fill(-bias[maturity]);
    addCombination(weights, row, this.innovations);
    return weights;
  }

  /** The innovations' derivative by rho. */
  private byRho(maturity: number, into: Float64Array): Float64Array {
    const errors = this.errors[maturity];
    into[0] = (-this.rho / Math.sqrt(1 - this.rho ** 2)) * errors[0];
    for (let t = 1; t < into.length; t++) into[t] = -errors[t - 1];
    return into;
  }

  gradient(): number[] {
    const { rho, rhoAt, byState, curve, path } = this;
    let gradient = zeros(path.gradient.length);
    if (rhoAt >= 0) gradient[rhoAt] = (-this.errors.length * rho) / (1 - rho ** 2);
    for (const column of byState) column.fill(0);
    for (const [maturity, slopes] of this.scaleSlopes.entries()) {
      const weights = this.weightsOf(maturity);
      if (rhoAt >= 0) gradient[rhoAt] += dot(weights, this.byRho(maturity, this.spare[1]));
      weighErrors(weights, rho);
      multiplyBy(weights, slopes);
      const slope = curve.differentiate(this.coefficients[maturity], weights, byState);
      gradient = along(gradient, 1, chain({ value: 0, slope }, curve.coefficients[maturity]).slope);
    }
    for (const [state, tangents] of path.tangents.entries()) {
      for (const [at, tangent] of tangents.entries()) if (tangent) gradient[at] += dot(byState[state], tangent);
    }
    return gradient;
  }

  /** The derivatives of one maturity's innovations, a column for each parameter. */
  private jacobianOf(maturity: number): Float64Array[] {
    const { curve, byState, path } = this;
    this.jacobians ??= this.errors.map(() => zeroColumns(path.gradient.length, path.days));
    for (const column of byState) column.fill(0);
    curve.differentiate(this.coefficients[maturity], this.scaleSlopes[maturity], byState);
    return this.jacobians[maturity].map((column, at) => {
      if (at === this.rhoAt) return this.byRho(maturity, column);
      curve.combine(
        curve.coefficients[maturity].map(({ slope }) => slope[at]),
        column,
      );
      multiplyBy(column, this.scaleSlopes[maturity]);
      for (const [state, { [at]: tangent }] of path.tangents.entries())
        if (tangent) addProduct(column, byState[state], tangent);
      return removeAutocorrelation(column, this.rho);
    });
  }

  /** Each day's share of the gradient. It leaves out the first day's Jacobian under AR(1) errors, which is no day's. */
  scores(): Float64Array[] {
    const scores = zeroColumns(this.path.gradient.length, this.path.days);
    for (const maturity of this.errors.keys()) {
      const weights = this.weightsOf(maturity);
      for (const [at, column] of this.jacobianOf(maturity).entries()) addProduct(scores[at], weights, column);
    }
    return scores;
  }

  /** The sum over days of J' S^-1 J. Each maturity's J is made uncorrelated with the earlier ones by the factor of S. */
  information(): number[][] {
    const { root } = this;
    const earlier: Float64Array[][] = [];
    let information = this.path.gradient.map((_, __, { length }) => zeros(length));
    for (const [maturity, row] of root.entries()) {
      const jacobian = this.jacobianOf(maturity);
      const factors = earlier.map((_, at) => -row[at] / root[at][at]);
      for (const [at, column] of jacobian.entries()) {
        addCombination(
          column,
          factors,
          earlier.map((columns) => columns[at]),
        );
      }
      earlier.push(jacobian);
      const products = gram(jacobian);
      information = information.map((entries, at) => along(entries, row[maturity] ** -2, products[at]));
    }
    return information;
  }
}
