// The Gaussian likelihood of the VIX's errors at p maturities over T days. vix-loops.ts defines their innovations u.
//
// The covariance S of u is concentrated out. As in the papers that the project replicates, S is taken about the mean m,
// while the quadratic form uses u itself. With S put in, the sum of the daily log densities is
//   -T/2 (p ln 2 pi + ln|S| + p + m' S^-1 m) + p/2 ln(1 - rho^2).
import type { Basis, Curve } from '../models/dynamics';
import type { FilteredPath } from '../models/filter';
import { addScaled, dot, zeroColumns } from '../numerics/columns';
import { chainRule } from '../numerics/compiler/generate';
import { gramOf, symmetric } from '../numerics/compiler/products';
import {
  cholesky,
  identity,
  inner,
  inverseFromCholesky,
  solveCholesky,
  solveLower,
  transposed,
  zeros,
} from '../numerics/vectors';
import { columnOrder, SCALES, type VixColumns, type VixLoops, type VixScale, vixLoops } from './vix-loops';
import { densityScores, type Scores, withCovarianceEstimated } from './vix-scores';

const LOG_TWO_PI = Math.log(2 * Math.PI);

/** All that `at` found at the last point. */
interface Evaluation {
  curve: Curve;
  rho: number;
  /** The scalars with which every loop begins. */
  scalars: number[];
  /** The innovations' mean m. */
  mean: number[];
  /** The Cholesky factor L of their covariance S. */
  root: number[][];
}

/** `at` moves to a point, and the other methods describe that point. */
export class VixLikelihood {
  private readonly maturities: number;
  private readonly columns: VixColumns<Float64Array>;
  private readonly columnList: Float64Array[];
  private readonly zeroColumn: Float64Array;
  private compiled?: { basis: Basis; loops: VixLoops };
  private last!: Evaluation;
  /** Room for `whitenedSlopes`, which a search would otherwise allocate again and again. */
  private slopes?: Float64Array[];

  /** `observed` is the market's VIX as daily variance. `rhoAt` is the position of rho among the parameters, or -1. */
  constructor(
    observed: Float64Array[],
    private readonly scale: VixScale,
    private readonly path: FilteredPath,
    private readonly rhoAt: number,
    stateCount: number,
  ) {
    const { days, ahead } = path;
    this.maturities = observed.length;
    const { ofNumber } = SCALES[scale];
    const market = zeroColumns(this.maturities, days);
    for (const [at, column] of observed.entries()) for (let t = 0; t < days; t++) market[at][t] = ofNumber(column[t]);
    const errors = zeroColumns(this.maturities, days + 1);
    this.zeroColumn = new Float64Array(days);
    this.columns = {
      states: ahead.states.slice(0, stateCount),
      volatility: ahead.volatility,
      hasTomorrow: new Float64Array(days).fill(1, 0, days - 1),
      market,
      errors,
      tomorrowsErrors: errors.map((column) => column.subarray(1)),
      errorByVariance: zeroColumns(this.maturities, days),
      errorByState: observed.map(() => zeroColumns(stateCount, days)),
      logLikByState: zeroColumns(stateCount, days),
    };
    this.columnList = columnOrder(this.columns);
  }

  private loopsFor(basis: Basis): VixLoops {
    if (this.compiled?.basis !== basis) {
      this.compiled = { basis, loops: vixLoops(basis, this.maturities, this.scale, this.rhoAt >= 0) };
    }
    return this.compiled.loops;
  }

  /** The log-likelihood, or NaN if an implied variance is negative. */
  at(curve: Curve, values: readonly number[]): number {
    const { maturities, columnList } = this;
    const { days } = this.path;
    const rho = this.rhoAt < 0 ? 0 : values[this.rhoAt];
    const scalars = [curve.centre, rho];
    for (const row of curve.coefficients) for (const { value } of row) scalars.push(value);

    // A variance loses digits if the mean is far larger than the spread. So the moments are taken about an origin near the
    // mean: the first day's innovations, which a run of one day gives.
    const { errors } = this.loopsFor(curve.basis);
    const origin = errors(scalars.concat(zeros(maturities)), columnList, 1).slice(0, maturities);
    // The first p of these are the means of u - origin, and the rest are the means of their products.
    const averages = errors(scalars.concat(origin), columnList, days).map((sum) => sum / days);
    const mean = origin.map((each, at) => each + averages[at]);
    const secondMoments = symmetric(averages.slice(maturities), maturities);
    const covariance = secondMoments.map((row, i) => row.map((each, j) => each - averages[i] * averages[j]));
    const root = cholesky(covariance);
    if (!root) return Number.NaN;

    this.last = { curve, rho, scalars, mean, root };
    const quadraticForms = days * (maturities + inner(mean, solveCholesky(root, mean)));
    return days * this.logPeak() - quadraticForms / 2 + this.logJacobian();
  }

  /** The logarithm of the density at u = 0, which is -(p ln 2 pi + ln|S|) / 2. */
  private logPeak(): number {
    return this.last.root.reduce((sum, row, at) => sum - LOG_TWO_PI / 2 - Math.log(row[at]), 0);
  }

  /** What scaling the first day's errors by sqrt(1 - rho^2) adds to the log-likelihood. */
  private logJacobian(): number {
    return (this.maturities / 2) * Math.log(1 - this.last.rho ** 2);
  }

  /** The derivative of `logJacobian` by rho. */
  private logJacobianSlope(): number {
    const { rho } = this.last;
    return (-this.maturities * rho) / (1 - rho ** 2);
  }

  gradient(): number[] {
    const { curve, scalars, mean, root } = this.last;
    // The derivative by u_t is A u_t + b, with a = S^-1 m, A = a a' - S^-1 and b = -a - A m.
    const a = solveCholesky(root, mean);
    const A = inverseFromCholesky(root).map((row, i) => row.map((entry, j) => a[i] * a[j] - entry));
    const b = A.map((row, at) => -a[at] - inner(row, mean));
    const sums = this.loopsFor(curve.basis).gradient(scalars.concat(...A, b), this.columnList, this.path.days);

    // `sums` has the derivative by each of the curve's coefficients, and last that by rho. A parameter acts in three ways,
    // which are taken in turn: through those coefficients, through each day's states, and by being rho itself.
    const gradient = chainRule({ value: 0, slope: sums }, curve.coefficients.flat()).slope;
    for (const [state, logLikByState] of this.columns.logLikByState.entries()) {
      for (const [at, tangent] of this.path.ahead.tangents[state].entries()) {
        if (tangent) gradient[at] += dot(logLikByState, tangent);
      }
    }
    if (this.rhoAt >= 0) gradient[this.rhoAt] = sums[sums.length - 1] + this.logJacobianSlope();
    return gradient;
  }

  /** L^-1, which turns the innovations into uncorrelated ones with a variance of 1. */
  private whitening(): number[][] {
    return transposed(identity(this.maturities).map((column) => solveLower(this.last.root, column)));
  }

  /** L^-1 u, with a column for each maturity. */
  private whitenedInnovations(): Float64Array[] {
    const { rho } = this.last;
    const { days } = this.path;
    const innovations = this.columns.errors.map((errors) =>
      errors
        .subarray(0, days)
        .map((error, t) => (t > 0 ? error - rho * errors[t - 1] : error * Math.sqrt(1 - rho ** 2))),
    );
    return this.whitening().map((row) => {
      const column = new Float64Array(days);
      for (const [at, weight] of row.entries()) addScaled(column, weight, innovations[at]);
      return column;
    });
  }

  /** Cuts a column that holds one maturity's days after another's. */
  private byMaturity(column: Float64Array): Float64Array[] {
    const { days } = this.path;
    return this.last.mean.map((_, at) => column.subarray(at * days, (at + 1) * days));
  }

  /** L^-1 times the derivative of u, with one column a parameter. */
  private whitenedSlopes(): Float64Array[] {
    const { curve, scalars } = this.last;
    const { days, gradient, ahead } = this.path;
    const loops = this.loopsFor(curve.basis);
    this.slopes ??= zeroColumns(gradient.length, this.maturities * days);
    loops.errorByState(scalars, this.columnList, days);
    const shared = scalars.concat(...this.whitening());
    for (const [at, column] of this.slopes.entries()) {
      const coefficientSlopes = curve.coefficients.map((row) => row.map(({ slope }) => slope[at]));
      const stateSlopes = this.columns.states.map((_, state) => ahead.tangents[state][at] ?? this.zeroColumn);
      loops.innovationSlopes(
        shared.concat(at === this.rhoAt ? 1 : 0, ...coefficientSlopes),
        [...this.columnList, ...stateSlopes, ...this.byMaturity(column)],
        days,
      );
    }
    return this.slopes;
  }

  /** Fisher's information: the sum over days of J' S^-1 J, where J is the derivative of u by the parameters. */
  information(): number[][] {
    return gramOf(this.whitenedSlopes());
  }

  /** Each day's log density, given the days before. */
  dailyLogLik(): Float64Array {
    const daily = new Float64Array(this.path.days).fill(this.logPeak());
    for (const column of this.whitenedInnovations()) {
      for (let t = 0; t < daily.length; t++) daily[t] -= column[t] ** 2 / 2;
    }
    daily[0] += this.logJacobian();
    return daily;
  }

  scores(): Scores {
    const innovations = this.whitenedInnovations();
    const slopes = this.whitenedSlopes().map((column) => this.byMaturity(column));
    const plain = slopes.map((each) => densityScores(innovations, each));
    const influence = slopes.map((each, at) => withCovarianceEstimated(plain[at], innovations, each));
    if (this.rhoAt >= 0) influence[this.rhoAt][0] += this.logJacobianSlope();
    return { plain, influence };
  }
}
