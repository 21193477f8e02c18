// Laplace's approximation to the likelihood: find the most likely path of the log variance h, replace the joint density
// by the Gaussian that fits it there, and integrate that.
//
// The importance sampler also starts from this Gaussian. With a small delta the VIX all but fixes the path, and draws
// from the transition alone, with which the paper starts, land far from it.
import { zeroColumns } from '../numerics/columns';
import type { Densities } from './model';
import type { Observed } from './spec';

/**
 * What each day's VIX and all later data say about that day's h: exp(slope d - precision d^2 / 2), where
 * d = h - centre. This is the paper's exp(a1 h + a2 h^2) (27), centred so that a small delta costs no digits.
 */
export interface Kernels {
  centre: Float64Array;
  slope: Float64Array;
  precision: Float64Array;
}

/**
 * A normal transition with mean m and variance q, times a kernel, is again normal. It has
 *   variance  k q   and   mean  centre + k (m - centre + slope q),   where k = 1 / (1 + precision q).
 * This gives k, which the code calls the shrinkage.
 */
export const shrinkageOf = (precision: number, transitionVariance: number): number =>
  1 / (1 + precision * transitionVariance);

const MOST_ITERATIONS = 60;

/** The path is found once no day's log variance moves by more than this. */
const TOLERANCE = 1e-9;

export class Laplace implements Kernels {
  readonly centre: Float64Array;
  readonly slope: Float64Array;
  readonly precision: Float64Array;
  /** The mean of the transition into each day, less that day's centre. */
  private readonly gap: Float64Array;
  /** The derivative of that mean by the h of the day before. */
  private readonly meanSlope: Float64Array;

  constructor(private readonly observed: Observed) {
    [this.centre, this.slope, this.precision, this.gap, this.meanSlope] = zeroColumns(5, observed.returns.length);
  }

  /** Sets the kernels by Gauss-Newton steps from the VIX's own path, and gives Laplace's log-likelihood. */
  approximateAt(densities: Densities): number {
    const { centre, precision } = this;
    for (let t = 0; t < centre.length; t++) centre[t] = densities.impliedLogVariance(this.observed.logVix[t]);
    let logLik = this.backwardPass(densities);
    let change = Infinity;
    for (let iteration = 0; iteration < MOST_ITERATIONS && change > TOLERANCE; iteration++) {
      change = this.forwardPass(densities);
      logLik = this.backwardPass(densities);
    }
    // Integrating out a day's h multiplies the density by the square root of that day's shrinkage.
    for (let t = 0; t < centre.length; t++) logLik -= 0.5 * Math.log(1 + precision[t] * densities.transitionVariance);
    return logLik;
  }

  /**
   * Expands the joint log density to second order about the centres, from the last day back, and so sets each day's
   * slope and precision. Gives the joint log density of the centres, without the transitions' constants.
   */
  private backwardPass(densities: Densities): number {
    const { centre, slope, precision, gap, meanSlope } = this;
    const { returns, logVix } = this.observed;
    const { transitionVariance, dt, vixPrecision } = densities;
    let joint = 0;
    // Day -1 is the close before the first return. Its h is the parameter h0, and it has no VIX and no kernel.
    for (let t = centre.length - 1; t >= -1; t--) {
      const h = t < 0 ? densities.params.h0 : centre[t];
      const volatility = Math.exp(0.5 * h);
      const next = t + 1;
      let laterSlope = 0;
      let laterPrecision = 0;
      if (next < centre.length) {
        const shock = densities.shock(returns[next], volatility);
        const shockSlope = densities.shockSlope(volatility, shock);
        const shrinkage = shrinkageOf(precision[next], transitionVariance);
        gap[next] = densities.nextMean(h, volatility, shock) - centre[next];
        meanSlope[next] = densities.nextMeanSlope(volatility, shockSlope);
        // Today's h bears on later data in two ways. First, it moves the mean of the next h, and so the next kernel.
        const slopeFromKernel = meanSlope[next] * (slope[next] - precision[next] * gap[next]) * shrinkage;
        const precisionFromKernel = meanSlope[next] * meanSlope[next] * precision[next] * shrinkage;
        // Second, it is in the next return's log density, -(h + shock^2 / dt) / 2. The shock is nearly proportional to
        // exp(-h / 2), so its value times its second derivative is nearly shockSlope^2, which gives the factor of 2.
        laterSlope = slopeFromKernel - 0.5 - (shock * shockSlope) / dt;
        laterPrecision = precisionFromKernel + (2 * shockSlope * shockSlope) / dt;
        joint += densities.returnLogDensity(h, shock) - (0.5 * gap[next] * gap[next]) / transitionVariance;
      }
      if (t < 0) break;
      const error = densities.vixError(logVix[t], volatility);
      const vixSlope = densities.vixSlope(volatility);
      slope[t] = laterSlope + error * vixSlope * vixPrecision;
      precision[t] = laterPrecision + densities.vixCurvature(error, vixSlope);
      joint += densities.vixLogDensity(error);
    }
    return joint;
  }

  /** Moves the centres to the maximum of the quadratic expansion, and gives the longest step. */
  private forwardPass(densities: Densities): number {
    const { centre, slope, precision, gap, meanSlope } = this;
    const { transitionVariance } = densities;
    let step = 0;
    let longest = 0;
    for (let t = 0; t < centre.length; t++) {
      // The step of the day before has moved the mean of the transition into this day.
      const movedGap = gap[t] + meanSlope[t] * step;
      step = (movedGap + slope[t] * transitionVariance) / (1 + precision[t] * transitionVariance);
      centre[t] = densities.afterNewtonStep(centre[t], step);
      longest = Math.max(longest, Math.abs(step));
    }
    return longest;
  }
}
