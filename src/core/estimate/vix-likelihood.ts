import { chain } from '../models/dual';
import type { Curve } from '../models/model';
import type { Tangents } from '../models/path-slopes';
import { addCombination, addProduct, addScaled, dot, gram, type Scratch, total, zeroColumns } from '../stats/columns';
import { along, cholesky, inner, solveCholesky, unit, zeros } from '../stats/vectors';
import type { Spec } from './spec';

/**
 * A standardised residual with its derivative by each parameter. A day's score is the sum over channels of residual
 * times tangent, and the information matrix is the sum of the tangents' products.
 */
export interface Channel {
  residual: Float64Array;
  tangents: Float64Array[];
}

/** Takes daily variance to the scale on which errors are measured, and writes that scale's derivative. */
function rescale(scale: Spec['vixScale'], variance: Float64Array, into: Float64Array, slope: Float64Array): void {
  const days = variance.length;
  if (scale === 'level') {
    for (let t = 0; t < days; t++) {
      into[t] = Math.sqrt(variance[t]);
      slope[t] = 0.5 / into[t];
    }
  } else if (scale === 'log') {
    for (let t = 0; t < days; t++) {
      into[t] = 0.5 * Math.log(variance[t]);
      slope[t] = 0.5 / variance[t];
    }
  } else {
    for (let t = 0; t < days; t++) into[t] = variance[t] > 0 ? variance[t] : Number.NaN;
    slope.fill(1);
  }
}

/** u_t = e_t - rho e_(t-1), in place. The first error is scaled to the same variance (Prais and Winsten). */
function removeAutocorrelation(errors: Float64Array, rho: number): void {
  if (rho === 0) return;
  for (let t = errors.length - 1; t > 0; t--) errors[t] -= rho * errors[t - 1];
  errors[0] *= Math.sqrt(1 - rho * rho);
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
  private readonly days: number;
  private readonly targets: Float64Array[];
  /** Model minus market. */
  private readonly errors: Float64Array[];
  /** The errors less their autocorrelation and their mean. */
  private readonly innovations: Float64Array[];
  private readonly scaleSlopes: Float64Array[];
  private readonly spare: Float64Array[];
  private curve!: Curve;
  private coefficients!: number[][];
  private rho = 0;
  private means!: number[];
  private root!: number[][];

  constructor(
    observed: Float64Array[],
    private readonly scale: Spec['vixScale'],
  ) {
    this.days = observed[0].length;
    const columns = (count = observed.length): Float64Array[] => zeroColumns(count, this.days);
    this.targets = columns();
    this.errors = columns();
    this.innovations = columns();
    this.scaleSlopes = columns();
    this.spare = columns(2);
    for (const [at, column] of observed.entries()) rescale(scale, column, this.targets[at], this.spare[0]);
  }

  /** The log-likelihood, or NaN if an implied variance is negative. */
  at(curve: Curve, rho: number): number {
    const { days, errors, innovations } = this;
    this.curve = curve;
    this.rho = rho;
    this.coefficients = curve.coefficients.map((list) => list.map(({ value }) => value));
    this.means = innovations.map((innovation, at) => {
      curve.combine(this.coefficients[at], this.spare[0]);
      rescale(this.scale, this.spare[0], errors[at], this.scaleSlopes[at]);
      addScaled(errors[at], -1, this.targets[at]);
      innovation.set(errors[at]);
      removeAutocorrelation(innovation, rho);
      const mean = total(innovation) / days;
      for (let t = 0; t < innovation.length; t++) innovation[t] -= mean;
      return mean;
    });
    const root = cholesky(gram(innovations).map((row) => row.map((value) => value / days)));
    if (!root) return Number.NaN;
    this.root = root;
    const perIndex = 1 + Math.log(2 * Math.PI) - Math.log(1 - rho * rho) / days;
    const logDeterminant = root.reduce((sum, row, at) => sum + 2 * Math.log(row[at]), 0);
    return (-days / 2) * (root.length * perIndex + logDeterminant + inner(this.means, solveCholesky(root, this.means)));
  }

  /** The derivative by one maturity's innovations c: -(S^-1 - a a') c - a, with a = S^-1 m. */
  private writeWeights(maturity: number, factor: number, into: Float64Array): Float64Array {
    const bias = solveCholesky(this.root, this.means);
    const row = along(solveCholesky(this.root, unit(bias.length, maturity)), -bias[maturity], bias);
    into.fill(-factor * bias[maturity]);
    addCombination(
      into,
      row.map((entry) => -factor * entry),
      this.innovations,
    );
    return into;
  }

  /** d innovation / d rho */
  private rhoTangent(maturity: number, into: Float64Array): Float64Array {
    const errors = this.errors[maturity];
    into[0] = (-this.rho / Math.sqrt(1 - this.rho ** 2)) * errors[0];
    for (let t = 1; t < into.length; t++) into[t] = -errors[t - 1];
    return into;
  }

  /**
   * `factor` times the gradient at the last point. What passes through the states is added to `byLevel` and
   * `byLongRun`, and the rest is returned. `rhoAt` is the position of the autocorrelation, or -1.
   */
  gradient(factor: number, size: number, rhoAt: number, byLevel: Float64Array, byLongRun: Float64Array): number[] {
    let gradient = zeros(size);
    if (rhoAt >= 0) gradient[rhoAt] = (-factor * this.errors.length * this.rho) / (1 - this.rho ** 2);
    for (const [maturity, slopes] of this.scaleSlopes.entries()) {
      const weights = this.writeWeights(maturity, factor, this.spare[0]);
      if (rhoAt >= 0) gradient[rhoAt] += dot(weights, this.rhoTangent(maturity, this.spare[1]));
      weighErrors(weights, this.rho);
      for (let t = 0; t < weights.length; t++) weights[t] *= slopes[t];
      this.curve.addStateSlopes(this.coefficients[maturity], weights, byLevel, byLongRun);
      gradient = along(gradient, 1, chain(0, this.curve.coefficients[maturity], this.curve.project(weights)).slope);
    }
    return gradient;
  }

  /** One channel a maturity, made uncorrelated by the Cholesky factor of S. */
  channels(states: Tangents, rhoAt: number, scratch: Scratch): Channel[] {
    const { days, curve, root } = this;
    const channels: Channel[] = [];
    for (const [maturity, slopes] of this.scaleSlopes.entries()) {
      const [byLevel, byLongRun] = this.spare.map((column) => column.fill(0));
      curve.addStateSlopes(this.coefficients[maturity], slopes, byLevel, byLongRun);
      const [residual, ...tangents] = scratch.columns(states.level.length + 1, days);
      for (const [parameter, tangent] of tangents.entries()) {
        if (parameter === rhoAt) this.rhoTangent(maturity, tangent);
        else {
          curve.combine(
            curve.coefficients[maturity].map(({ slope }) => slope[parameter]),
            tangent,
          );
          const level = states.level[parameter];
          const longRun = states.longRun[parameter];
          for (let t = 0; t < tangent.length; t++) {
            tangent[t] = tangent[t] * slopes[t] + byLevel[t] * level[t + 1] + byLongRun[t] * longRun[t + 1];
          }
          removeAutocorrelation(tangent, this.rho);
        }
        addCombination(
          tangent,
          root[maturity].map((entry) => -entry),
          channels.map((earlier) => earlier.tangents[parameter]),
        );
        const inverse = 1 / root[maturity][maturity];
        for (let t = 0; t < tangent.length; t++) tangent[t] *= inverse;
      }
      channels.push({ residual, tangents });
    }
    for (let maturity = 0; maturity < channels.length; maturity++) {
      const weights = this.writeWeights(maturity, 1, this.spare[0]);
      for (let at = 0; at <= maturity; at++) addScaled(channels[at].residual, root[maturity][at], weights);
    }
    return channels;
  }
}

/** Each day's derivative of the channels' log-likelihood, one column a parameter. */
export function scoresOf(channels: Channel[]): Float64Array[] {
  const scores = zeroColumns(channels[0].tangents.length, channels[0].residual.length);
  for (const { residual, tangents } of channels) {
    for (const [parameter, score] of scores.entries()) addProduct(score, residual, tangents[parameter]);
  }
  return scores;
}
