import type { Curve } from '../models/dynamics';
import type { FilteredPath } from '../models/filter';
import { dot, zeroColumns } from '../numerics/columns';
import { chainRule } from '../numerics/compiler/generate';
import { gramOf, symmetric } from '../numerics/compiler/products';
import { cholesky, inner, plusScaled, solveCholesky, solveLower, unitVector, zeros } from '../numerics/vectors';
import type { Spec } from './spec';
import { type VixLoops, vixLoops } from './vix-loops';

const onScale = { level: Math.sqrt, squared: (x: number) => x, log: (x: number) => 0.5 * Math.log(x) };

/**
 * The Gaussian likelihood of the pricing errors at one or several maturities. As in the papers, their covariance S is
 * taken about their mean m while the quadratic form uses the raw errors, which leaves
 * -T/2 (p ln 2 pi + ln|S| + p + m' S^-1 m).
 */
export class VixLikelihood {
  private readonly columns: Float64Array[];
  private readonly weightOnState: Float64Array[];
  private readonly nothing: Float64Array;
  private jacobian?: Float64Array[];
  private curve!: Curve;
  private loops!: VixLoops;
  private scalars!: number[];
  private means!: number[];
  /** The Cholesky factor of S. */
  private root!: number[][];

  /** `rhoAt` is the position of the errors' autocorrelation among the parameters, or -1. */
  constructor(
    observed: Float64Array[],
    private readonly scale: Spec['vixScale'],
    private readonly path: FilteredPath,
    private readonly rhoAt: number,
  ) {
    const { days, ahead } = path;
    const [maturities, states] = [observed.length, ahead.states.length];
    const [nothing, notLast, ...rest] = zeroColumns(2 + (3 + states) * maturities + states, days + 1);
    const [targets, errors] = [rest.splice(0, maturities), rest.splice(0, maturities)];
    const convert = onScale[scale];
    for (const [at, column] of observed.entries()) for (let t = 0; t < days; t++) targets[at][t] = convert(column[t]);
    const nextErrors = errors.map((column) => column.subarray(1));
    this.columns = [
      ...ahead.states,
      ahead.volatility,
      notLast.fill(1, 0, days - 1),
      ...targets,
      ...errors,
      ...nextErrors,
      ...rest,
    ];
    this.weightOnState = rest.slice(maturities, maturities + states).map((column) => column.subarray(0, days));
    this.nothing = nothing;
  }

  /** The log-likelihood, or NaN if an implied variance is negative. */
  at(curve: Curve, values: readonly number[]): number {
    const { rhoAt, scale } = this;
    const { days } = this.path;
    const { basis, centre, coefficients } = curve;
    const count = coefficients.length;
    if (basis !== this.curve?.basis) this.loops = vixLoops(basis, count, scale, rhoAt >= 0);
    const rho = rhoAt < 0 ? 0 : values[rhoAt];
    this.curve = curve;
    this.scalars = [centre, rho];
    for (const row of coefficients) for (const { value } of row) this.scalars.push(value);
    // Sums about the first day's errors keep their digits when the errors' mean is far larger than their spread.
    const origin = this.loops.errors(this.scalars.concat(zeros(count)), this.columns, 1).slice(0, count);
    this.scalars.push(...origin);
    const sums = this.loops.errors(this.scalars, this.columns, days).map((sum) => sum / days);
    const means = origin.map((each, at) => each + sums[at]);
    const products = symmetric(sums.slice(count), count);
    const root = cholesky(products.map((row, i) => row.map((product, j) => product - sums[i] * sums[j])));
    if (!root) return Number.NaN;
    [this.means, this.root] = [means, root];
    const perIndex = 1 + Math.log(2 * Math.PI) - Math.log(1 - rho * rho) / days;
    const logDeterminant = root.reduce((sum, row, at) => sum + 2 * Math.log(row[at]), 0);
    return (-days / 2) * (count * perIndex + logDeterminant + inner(means, solveCholesky(root, means)));
  }

  /** The scalars of `at`, then A = a a' - S^-1 and b = -a - A m, where a = S^-1 m. */
  private withWeights(): number[] {
    const { root, means } = this;
    const a = solveCholesky(root, means);
    const A = a.map((each, at) => plusScaled(solveCholesky(root, unitVector(a.length, at, -1)), each, a));
    return this.scalars.concat(
      ...A,
      A.map((row, at) => -a[at] - inner(row, means)),
    );
  }

  gradient(): number[] {
    const { rhoAt, curve, path } = this;
    const slope = this.loops.gradient(this.withWeights(), this.columns, path.days);
    const gradient = chainRule({ value: 0, slope }, curve.coefficients.flat()).slope;
    const [, rho] = this.scalars;
    if (rhoAt >= 0) gradient[rhoAt] = slope[slope.length - 1] - (this.means.length * rho) / (1 - rho ** 2);
    for (const [state, tangents] of path.tangents.entries()) {
      for (const [at, tangent] of tangents.entries())
        if (tangent) gradient[at] += dot(this.weightOnState[state], tangent);
    }
    return gradient;
  }

  /** Runs a pass once for each parameter, with that parameter's columns to write in. */
  private byParameter(pass: 'score' | 'whiten', outputs: Float64Array[][]): void {
    const { root, path, curve, loops } = this;
    const inverse = root.map((_, at) => solveLower(root, unitVector(root.length, at)));
    const scalars = this.withWeights().concat(...inverse.map((_, row) => inverse.map((column) => column[row])));
    loops.byState(scalars, this.columns, path.days);
    for (const [at, output] of outputs.entries()) {
      const changes = curve.coefficients.map((row) => row.map(({ slope }) => slope[at]));
      const tangents = path.tangents.map((row) => row[at] ?? this.nothing);
      loops[pass](
        scalars.concat(+(at === this.rhoAt), ...changes),
        [...this.columns, ...tangents, ...output],
        path.days,
      );
    }
  }

  /** Each day's share of the gradient. It leaves out the first day's Jacobian under AR(1) errors, which is no day's. */
  scores(): Float64Array[] {
    const scores = zeroColumns(this.path.gradient.length, this.path.days);
    this.byParameter(
      'score',
      scores.map((column) => [column]),
    );
    return scores;
  }

  /** The sum over days of J' S^-1 J. A parameter's column holds L^-1 J for one maturity after another, where S = L L'. */
  information(): number[][] {
    const { days, gradient } = this.path;
    this.jacobian ??= zeroColumns(gradient.length, this.means.length * days);
    this.byParameter(
      'whiten',
      this.jacobian.map((column) => [this.nothing, ...this.means.map((_, at) => column.subarray(at * days))]),
    );
    return gramOf(this.jacobian);
  }
}
