// Efficient importance sampling (Richard and Zhang 2007), as in section 3.2 of Wu and Zhou.
import { dot, total, zeroColumns } from '../numerics/columns';
import { Random } from '../stats/random';
import { Laplace } from './laplace';
import type { Densities } from './model';
import type { DiffusionSpec, Observed } from './spec';

export interface Estimate {
  logLik: number;
  /** The Monte Carlo standard error of `logLik`, from the spread of the weights. */
  logLikError: number;
  /** How many equally weighted draws the sample is worth. */
  effectiveDraws: number;
}

/** It keeps one set of normal draws for every call, which makes the estimate a smooth function of the parameters. */
export class ImportanceSampler {
  private readonly kernels: Laplace;
  // These four hold every draw of the first day, then of the second, and so on.
  private readonly normals: Float64Array;
  private readonly states: Float64Array;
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
    [this.normals, this.states, this.logDensities, this.means] = zeroColumns(4, size);
    for (let at = 0; at < size; at += 2) {
      this.normals[at] = random.normal();
      this.normals[at + 1] = -this.normals[at];
    }
  }

  /** The log-likelihood is NaN where it cannot be computed. */
  at(densities: Densities): Estimate {
    this.kernels.at(densities);
    this.draw(densities);
    for (let round = 0; round < this.spec.iterations; round++) {
      for (let t = this.observed.returns.length - 1; t >= 0; t--) this.regress(t, densities.transitionVariance);
      this.draw(densities);
    }
    return averaged(this.logWeights);
  }

  /** Draws every path from the transition times the kernels (27), and weighs it (24). */
  private draw(densities: Densities): void {
    const { normals, states, logDensities, means, logWeights } = this;
    const { centre, slope, precision } = this.kernels;
    const { returns, logVix } = this.observed;
    const { draws } = this.spec;
    const { transitionVariance, params } = densities;
    const firstVolatility = Math.exp(0.5 * params.h0);
    const firstShock = densities.shock(returns[0], firstVolatility);
    means.fill(densities.nextMean(params.h0, firstVolatility, firstShock), 0, draws);
    logWeights.fill(densities.ofReturn(params.h0, firstShock));
    const halfPrecision = 0.5 / transitionVariance;
    for (let t = 0; t < returns.length; t++) {
      const kept = 1 / (1 + precision[t] * transitionVariance);
      const target = centre[t] + (slope[t] * transitionVariance - centre[t]) * kept;
      const deviation = Math.sqrt(transitionVariance * kept);
      const logNarrowing = 0.5 * Math.log(kept);
      const isLast = t === returns.length - 1;
      const nextReturn = isLast ? 0 : returns[t + 1];
      for (let draw = 0; draw < draws; draw++) {
        const at = t * draws + draw;
        const z = normals[at];
        const h = target + kept * means[at] + deviation * z;
        const volatility = Math.exp(0.5 * h);
        const shock = densities.shock(nextReturn, volatility);
        const ofVix = densities.ofVix(densities.vixError(logVix[t], volatility));
        const logDensity = isLast ? ofVix : ofVix + densities.ofReturn(h, shock);
        const innovation = h - means[at];
        states[at] = h;
        logDensities[at] = logDensity;
        means[at + draws] = densities.nextMean(h, volatility, shock);
        logWeights[draw] += logDensity + logNarrowing + 0.5 * z * z - innovation * innovation * halfPrecision;
      }
    }
  }

  /** Fits day t's kernel by least squares (30). The next day's must be fitted already. */
  private regress(t: number, transitionVariance: number): void {
    const { states, logDensities, means } = this;
    const { centre, slope, precision } = this.kernels;
    const { draws } = this.spec;
    const first = t * draws;
    // Up to a constant, ln chi (26) is a parabola in the next transition's mean.
    const isLast = t === centre.length - 1;
    const kept = isLast ? 0 : 1 / (1 + precision[t + 1] * transitionVariance);
    const next = isLast ? t : t + 1;
    const [nextCentre, linear, quadratic] = [centre[next], slope[next] * kept, 0.5 * precision[next] * kept];
    let middle = 0;
    for (let at = first; at < first + draws; at++) middle += states[at];
    middle /= draws;

    let squares = 0;
    let cubes = 0;
    let fourths = 0;
    let outcomes = 0;
    let withLinear = 0;
    let withSquare = 0;
    for (let at = first; at < first + draws; at++) {
      const gap = means[at + draws] - nextCentre;
      const outcome = logDensities[at] + gap * (linear - quadratic * gap);
      const d = states[at] - middle;
      const square = d * d;
      squares += square;
      cubes += square * d;
      fourths += square * square;
      outcomes += outcome;
      withLinear += outcome * d;
      withSquare += outcome * square;
    }
    const onSquare =
      (withSquare - (outcomes * squares) / draws - (withLinear * cubes) / squares) /
      (fourths - (squares * squares) / draws - (cubes * cubes) / squares);
    // If a draw has no VIX, or the parabola opens so far upwards that it is no density, the old kernel stays.
    if (!(Number.isFinite(onSquare) && onSquare * transitionVariance < 0.25)) return;
    centre[t] = middle;
    slope[t] = (withLinear - onSquare * cubes) / squares;
    precision[t] = -2 * onSquare;
  }
}

/** The two paths of an antithetic pair are not independent, so the error is that of the pairs' means. */
function averaged(logWeights: Float64Array): Estimate {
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
