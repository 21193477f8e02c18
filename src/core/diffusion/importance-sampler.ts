// Efficient importance sampling (Richard and Zhang 2007), as in section 3.2 of Wu and Zhou.
//
// The likelihood is an integral over the path of the log variance h. Paths are drawn from the model's transition times
// one Gaussian kernel a day (see `Kernels`), and the estimate is the mean of their weights:
//
//   weight = p(returns, VIX, path) / the density from which the path was drawn.
//
// The kernels start as those of Laplace's approximation, and are then refitted to their own draws by least squares.
import { dot, total, zeroColumns } from '../numerics/columns';
import { Random } from '../stats/random';
import { Laplace, shrinkageOf } from './laplace';
import type { Densities } from './model';
import type { DiffusionSpec, Observed } from './spec';

export interface Estimate {
  /** The simulated log-likelihood. */
  logLik: number;
  /** The Monte Carlo standard error of `logLik`, from the spread of the weights. */
  logLikError: number;
  /** How many equally weighted draws the sample is worth. */
  effectiveDraws: number;
}

/**
 * A log kernel that opens upwards widens the draws. Its coefficient of h^2, times the transition's variance, must stay
 * below this, at which the variance of the draws is doubled.
 */
const MOST_CONVEXITY = 0.25;

/** It keeps one set of normal draws for every call, which makes the estimate a smooth function of the parameters. */
export class ImportanceSampler {
  private readonly kernels: Laplace;
  // These four hold every draw of the first day, then of the second, and so on.
  private readonly normals: Float64Array;
  private readonly logVariances: Float64Array;
  /** ln p(VIX | h) + ln p(next return | h) */
  private readonly logDensities: Float64Array;
  /** The mean of the transition into each day, and into the day after the last. */
  private readonly means: Float64Array;
  private readonly logWeights: Float64Array;

  constructor(
    private readonly observed: Observed,
    private readonly spec: DiffusionSpec,
  ) {
    const { draws, seed } = spec;
    const size = (observed.returns.length + 1) * draws;
    const random = new Random(seed);
    this.kernels = new Laplace(observed);
    this.logWeights = new Float64Array(draws);
    [this.normals, this.logVariances, this.logDensities, this.means] = zeroColumns(4, size);
    for (let at = 0; at < size; at += 2) {
      this.normals[at] = random.normal();
      this.normals[at + 1] = -this.normals[at];
    }
  }

  /** The log-likelihood is NaN where it cannot be computed. */
  at(densities: Densities): Estimate {
    // This sets the first kernels. Laplace's own log-likelihood is not needed here.
    this.kernels.approximateAt(densities);
    this.draw(densities);
    for (let round = 0; round < this.spec.iterations; round++) {
      for (let t = this.observed.returns.length - 1; t >= 0; t--) this.regress(t, densities.transitionVariance);
      this.draw(densities);
    }
    return estimateFrom(this.logWeights);
  }

  /** Draws every path from the transition times the kernels (27), and weighs it (24). */
  private draw(densities: Densities): void {
    const { normals, logVariances, logDensities, means, logWeights } = this;
    const { centre, slope, precision } = this.kernels;
    const { returns, logVix } = this.observed;
    const { draws } = this.spec;
    const { transitionVariance, params } = densities;
    const firstVolatility = Math.exp(0.5 * params.h0);
    const firstShock = densities.shock(returns[0], firstVolatility);
    means.fill(densities.nextMean(params.h0, firstVolatility, firstShock), 0, draws);
    logWeights.fill(densities.returnLogDensity(params.h0, firstShock));
    const halfPrecision = 0.5 / transitionVariance;
    for (let t = 0; t < returns.length; t++) {
      const shrinkage = shrinkageOf(precision[t], transitionVariance);
      // A draw's mean is this offset plus the shrinkage times the mean of its transition.
      const offset = centre[t] + (slope[t] * transitionVariance - centre[t]) * shrinkage;
      const deviation = Math.sqrt(transitionVariance * shrinkage);
      const logDeviationRatio = 0.5 * Math.log(shrinkage);
      const isLast = t === returns.length - 1;
      const nextReturn = isLast ? 0 : returns[t + 1];
      for (let draw = 0; draw < draws; draw++) {
        const at = t * draws + draw;
        const z = normals[at];
        const h = offset + shrinkage * means[at] + deviation * z;
        const volatility = Math.exp(0.5 * h);
        const shock = densities.shock(nextReturn, volatility);
        const vixLogDensity = densities.vixLogDensity(densities.vixError(logVix[t], volatility));
        const logDensity = isLast ? vixLogDensity : vixLogDensity + densities.returnLogDensity(h, shock);
        const innovation = h - means[at];
        logVariances[at] = h;
        logDensities[at] = logDensity;
        means[at + draws] = densities.nextMean(h, volatility, shock);
        // The last three terms are the log of the transition's density over the density from which h was drawn.
        logWeights[draw] += logDensity + logDeviationRatio + 0.5 * z * z - innovation * innovation * halfPrecision;
      }
    }
  }

  /**
   * Fits day t's kernel by least squares across the draws (30). The next day's must be fitted already. With d for h
   * less its mean over the draws, the regression is
   *   ln p(VIX | h) + ln p(next return | h) + ln chi(h) = constant + slope d - precision d^2 / 2,
   * where chi (26) is the integral of the next day's transition times the next day's kernel.
   */
  private regress(t: number, transitionVariance: number): void {
    const { logVariances, logDensities, means } = this;
    const { centre, slope, precision } = this.kernels;
    const { draws } = this.spec;
    const first = t * draws;
    // Up to a constant, ln chi is a parabola in the next transition's mean. After the last day it is zero.
    const isLast = t === centre.length - 1;
    const shrinkage = isLast ? 0 : shrinkageOf(precision[t + 1], transitionVariance);
    const next = isLast ? t : t + 1;
    const nextCentre = centre[next];
    const linear = slope[next] * shrinkage;
    const quadratic = 0.5 * precision[next] * shrinkage;
    let meanH = 0;
    for (let at = first; at < first + draws; at++) meanH += logVariances[at];
    meanH /= draws;

    let sumD2 = 0;
    let sumD3 = 0;
    let sumD4 = 0;
    let sumY = 0;
    let sumYD = 0;
    let sumYD2 = 0;
    for (let at = first; at < first + draws; at++) {
      const gap = means[at + draws] - nextCentre;
      const y = logDensities[at] + gap * (linear - quadratic * gap);
      const d = logVariances[at] - meanH;
      const square = d * d;
      sumD2 += square;
      sumD3 += square * d;
      sumD4 += square * square;
      sumY += y;
      sumYD += y * d;
      sumYD2 += y * square;
    }
    // The coefficient of d^2 comes from the part of d^2 that the constant and d do not explain (Frisch and Waugh).
    const covariation = sumYD2 - (sumY * sumD2) / draws - (sumYD * sumD3) / sumD2;
    const variation = sumD4 - (sumD2 * sumD2) / draws - (sumD3 * sumD3) / sumD2;
    const squareCoefficient = covariation / variation;
    // If a draw has no VIX, or the parabola opens too far upwards, the old kernel stays.
    const isUsable = Number.isFinite(squareCoefficient) && squareCoefficient * transitionVariance < MOST_CONVEXITY;
    if (!isUsable) return;
    centre[t] = meanH;
    slope[t] = (sumYD - squareCoefficient * sumD3) / sumD2;
    precision[t] = -2 * squareCoefficient;
  }
}

/** The two paths of an antithetic pair are not independent, so the error is that of the pairs' means. */
function estimateFrom(logWeights: Float64Array): Estimate {
  const largest = Math.max(...logWeights);
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - largest));
  const mean = total(weights) / weights.length;
  const pairs = weights.length / 2;
  const deviations = Float64Array.from(
    { length: pairs },
    (_, at) => (weights[2 * at] + weights[2 * at + 1]) / 2 - mean,
  );
  return {
    logLik: largest + Math.log(mean),
    logLikError: Math.sqrt(dot(deviations, deviations) / (pairs * (pairs - 1))) / mean,
    effectiveDraws: total(weights) ** 2 / dot(weights, weights),
  };
}
