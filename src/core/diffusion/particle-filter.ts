// A particle filter for the log variance h. Each day it proposes a new h for every particle, weighs the particles by
// the day's return and VIX, and resamples them.
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, InputError, oneOf, wholeNumber } from '../input';
import { dot, total, zeroColumns } from '../numerics/columns';
import { Random } from '../stats/random';
import { type DiffusionResult, isDiffusionResult } from './evaluate';
import { shrinkageOf } from './laplace';
import { Densities } from './model';
import { observedIn } from './spec';

export interface FilterDiffusionOptions {
  /**
   * `'index'`, the default, draws each day's particles near the variance that the day's VIX implies. `'transition'`
   * draws them from the model without looking at that day, as Wu and Zhou do.
   */
  proposal?: 'index' | 'transition';
  /** More particles give less Monte Carlo noise. The default is 1,000. */
  particles?: number;
  /** The seed of the draws. The default is the result's own. */
  seed?: number;
}

/** Each array has one entry a return, and uses the data up to that day only. */
export interface FilteredDiffusion extends WithWarnings {
  /** The expected spot variance V, as an annual fraction. */
  variance: number[];
  /** Its square root, in percent like the VIX. */
  volatility: number[];
  /** The volatility risk premium (alpha - alphaQ) + (betaQ - beta) V: V's physical drift less its risk-neutral one. */
  premium: number[];
  /** How many equally weighted particles the day's sample is worth. */
  effectiveParticles: number[];
  /** The filter's own estimate of the log-likelihood. */
  logLik: number;
}

const DEFAULT_PARTICLES = 1000;
const MOST_PARTICLES = 1e7;

/** Newton's method for a day's most likely h stops at a step this short, or after so many iterations. */
const TOLERANCE = 1e-6;
const MOST_ITERATIONS = 50;

/** Replaces each particle with a draw of the next h, and sets its log weight. */
type Proposal = (
  densities: Densities,
  day: { logReturn: number; logVix: number },
  particles: Float64Array,
  logWeights: Float64Array,
  random: Random,
) => void;

/** Section 3.3 of the paper: draw from p(h | the h before), and weigh by the VIX and the return (33). */
const fromTransition: Proposal = (densities, { logReturn, logVix }, particles, logWeights, random) => {
  const deviation = densities.params.sigma * Math.sqrt(densities.dt);
  const { transitionVariance } = densities;
  const logDeviationRatio = Math.log(deviation / Math.sqrt(transitionVariance));
  for (let at = 0; at < particles.length; at++) {
    const before = particles[at];
    const volatility = Math.exp(0.5 * before);
    const shock = densities.shock(logReturn, volatility);
    const z = random.normal();
    const h = densities.nextMean(before, volatility, 0) + deviation * z;
    // By Bayes, p(return | h, before) = p(return | before) p(h | return, before) / p(h | before).
    const innovation = h - densities.nextMean(before, volatility, shock);
    const returnLogDensity =
      densities.returnLogDensity(before, shock) +
      logDeviationRatio +
      0.5 * (z * z - innovation ** 2 / transitionVariance);
    particles[at] = h;
    logWeights[at] = returnLogDensity + densities.vixLogDensity(densities.vixError(logVix, Math.exp(0.5 * h)));
  }
};

/** The VIX's log density as a parabola, about the h that best reconciles it with a normal prediction. */
function vixKernel(
  densities: Densities,
  logVix: number,
  predicted: number,
  predictionVariance: number,
): { centre: number; slope: number; precision: number } {
  let centre = densities.impliedLogVariance(logVix);
  for (let iteration = 0; ; iteration++) {
    const volatility = Math.exp(0.5 * centre);
    const error = densities.vixError(logVix, volatility);
    const vixSlope = densities.vixSlope(volatility);
    const slope = error * vixSlope * densities.vixPrecision;
    const precision = densities.vixCurvature(error, vixSlope);
    const step = (predicted - centre + slope * predictionVariance) / (1 + precision * predictionVariance);
    // A step that is NaN also ends the search.
    const isMoving = Math.abs(step) > TOLERANCE;
    if (!isMoving || iteration === MOST_ITERATIONS) return { centre, slope, precision };
    centre = densities.afterNewtonStep(centre, step);
  }
}

/** Draws from p(h | return, the h before) times that parabola, which is close to the ideal proposal. */
const fromVix: Proposal = (densities, { logReturn, logVix }, particles, logWeights, random) => {
  const { transitionVariance } = densities;
  const count = particles.length;
  // First each particle is weighed by the return, and is replaced by the mean of its next h.
  for (let at = 0; at < count; at++) {
    const volatility = Math.exp(0.5 * particles[at]);
    const shock = densities.shock(logReturn, volatility);
    logWeights[at] = densities.returnLogDensity(particles[at], shock);
    particles[at] = densities.nextMean(particles[at], volatility, shock);
  }
  // One kernel serves all particles. It is placed by the mean and the variance of the next h across them.
  const predicted = total(particles) / count;
  const predictionVariance = transitionVariance + dot(particles, particles) / count - predicted * predicted;
  const { centre, slope, precision } = vixKernel(densities, logVix, predicted, predictionVariance);
  const shrinkage = shrinkageOf(precision, transitionVariance);
  const deviation = Math.sqrt(transitionVariance * shrinkage);
  const logDeviationRatio = 0.5 * Math.log(shrinkage);
  // Then h is drawn. Its weight gains the VIX's density, and the transition's density over the proposal's.
  for (let at = 0; at < count; at++) {
    const z = random.normal();
    const h = centre + (particles[at] - centre + slope * transitionVariance) * shrinkage + deviation * z;
    const vixLogDensity = densities.vixLogDensity(densities.vixError(logVix, Math.exp(0.5 * h)));
    logWeights[at] += vixLogDensity + logDeviationRatio + 0.5 * (z * z - (h - particles[at]) ** 2 / transitionVariance);
    particles[at] = h;
  }
};

/** Systematic resampling: one uniform draw places evenly spaced points along the cumulated weights. */
function resample(from: Float64Array, weights: Float64Array, into: Float64Array, uniform: number): void {
  const spacing = total(weights) / into.length;
  let source = 0;
  let cumulated = weights[0];
  for (let at = 0; at < into.length; at++) {
    const point = (at + uniform) * spacing;
    while (cumulated < point && source < from.length - 1) {
      source++;
      cumulated += weights[source];
    }
    into[at] = from[source];
  }
}

/**
 * Tracks the unobserved variance with a particle filter, and gives the volatility risk premium that goes with it.
 * @param options `particles`, `seed`, and the `proposal` that they are drawn from.
 * @example filterDiffusion(fitDiffusion(market), { particles: 2000 }).volatility
 */
export function filterDiffusion(result: DiffusionResult, options: FilterDiffusionOptions = {}): FilteredDiffusion {
  if (!isDiffusionResult(result)) throw new InputError('Expected the result of fitDiffusion or evaluateDiffusion.');
  checkKeys('option', options, ['proposal', 'particles', 'seed']);
  const proposal = oneOf('proposal', options.proposal ?? 'index', ['index', 'transition']);
  const count = wholeNumber('particles', options.particles ?? DEFAULT_PARTICLES, 2, MOST_PARTICLES);
  const random = new Random(options.seed ?? result.spec.seed);
  const { params, market } = result;
  const { returns, logVix } = observedIn(market, 1);
  const densities = new Densities(params, result.spec);
  const propose = proposal === 'index' ? fromVix : fromTransition;
  const [particles, drawn, logWeights, weights] = zeroColumns(4, count);
  particles.fill(params.h0);

  const variance: number[] = [];
  const effectiveParticles: number[] = [];
  let logLik = 0;
  for (let t = 0; t < returns.length; t++) {
    propose(densities, { logReturn: returns[t], logVix: logVix[t] }, particles, logWeights, random);
    // The largest log weight is taken out before exponentiating, so that the weights do not all underflow.
    let largest = -Infinity;
    for (let at = 0; at < count; at++) largest = Math.max(largest, logWeights[at]);
    if (!Number.isFinite(largest)) {
      throw new InputError(
        `On ${market.dates[t]} no particle can explain the data. Use more particles, proposal: 'index', or other parameters.`,
      );
    }
    let weighted = 0;
    for (let at = 0; at < count; at++) {
      weights[at] = Math.exp(logWeights[at] - largest);
      if (weights[at] > 0) weighted += weights[at] * Math.exp(particles[at]);
    }
    const sum = total(weights);
    logLik += largest + Math.log(sum / count);
    variance.push(weighted / sum);
    effectiveParticles.push((sum * sum) / dot(weights, weights));
    drawn.set(particles);
    resample(drawn, weights, particles, random.uniform());
  }
  return {
    variance,
    volatility: variance.map((value) => 100 * Math.sqrt(value)),
    premium: variance.map((value) => params.alpha - params.alphaQ + (params.betaQ - params.beta) * value),
    effectiveParticles,
    logLik,
    ...withWarnings({}, result),
  };
}
