import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { annualFraction, checkKeys, InputError, positive, wholeNumber } from '../input';
import type { Measure } from '../models/measures';
import { type AnchorOptions, anchoringOf } from './anchor';
import { AnchorCheck } from './anchor-check';
import { LONGEST_HORIZON, type MonteCarloOptions, randomFrom } from './draws';
import { Ensemble, factorOn } from './ensemble';
import type { PricingModel } from './given';
import { dailyRate, distributionOf, modelStateOf, positionOf, type ShockOptions } from './model-state';

export interface SimulateOptions extends MonteCarloOptions, ShockOptions, AnchorOptions {
  /** How many trading days to simulate. */
  days: number;
  /** `'risk-neutral'`, the default, or `'physical'`. */
  measure?: Measure;
  /** The paths start from the last close on or before this date. The default is the sample's last day. */
  date?: string;
  /** The price at the start. The default is the market's, or 1 where there is none. */
  spot?: number;
  /** Continuous and annual, less any dividend yield. The default is the starting day's bill rate. */
  rate?: number;
}

/** One list a path, with one entry a simulated day. */
export interface SimulatedPaths extends WithWarnings {
  /** Closing prices. */
  prices: number[][];
  /** Log returns. */
  returns: number[][];
  /** Each return's conditional variance. */
  variance: number[][];
  /** The share of paths on which the variance would have turned negative, and was held just above zero. */
  floored: number;
}

const DEFAULT_PATHS = 1000;

/** Three lists of this many numbers take about 500 MB. */
const MOST_STEPS = 20_000_000;

/**
 * Simulates prices, returns and variances from a fitted model, on independent paths.
 * @param options `days` is required. `paths` is 1,000 by default, and `measure` is `'risk-neutral'`.
 * @example simulatePaths(result, { days: 21, paths: 500, measure: 'physical', seed: 7 }).prices
 */
export function simulatePaths(result: PricingModel, options: SimulateOptions): SimulatedPaths {
  checkKeys('option', options, ['days', 'paths', 'seed', 'measure', 'date', 'spot', 'rate', 'shocks', 'anchor']);
  const days = wholeNumber('days', options.days, 1, LONGEST_HORIZON);
  const paths = wholeNumber('paths', options.paths ?? DEFAULT_PATHS);
  if (days * paths > MOST_STEPS) {
    throw new InputError(
      `${paths} paths of ${days} days are too many to keep in memory. Keep paths times days within ${MOST_STEPS}, ` +
        'or use priceOptions or tailProbabilities, which keep no paths.',
    );
  }
  const state = modelStateOf(result, options);
  const position = positionOf(state, options.date);
  const spot = positive('spot', options.spot ?? state.market?.prices?.[position] ?? 1);
  if (options.rate !== undefined) annualFraction('rate', options.rate);
  const drift = dailyRate(state, position, options.rate);
  const [draw] = distributionOf(state).sampler(state.params, randomFrom(options));
  const anchoring = anchoringOf(state, position, options);
  const check = new AnchorCheck(state, position, anchoring.scale, days);

  const ensemble = new Ensemble(state, paths).startAt(position);
  const { growth } = ensemble;
  const { volatility } = ensemble.now[0];
  const lists = (): number[][] => Array.from({ length: paths }, () => new Array<number>(days).fill(Number.NaN));
  const [prices, returns, variance] = [lists(), lists(), lists()];
  for (let day = 0; day < days; day++) {
    const growthBefore = growth.slice();
    const factor = factorOn(anchoring.scale, day);
    for (let path = 0; path < paths; path++) variance[path][day] = factor * volatility[path] ** 2;
    check.observe(ensemble, day);
    ensemble.advance(new Float64Array(paths).map(draw), factor);
    for (let path = 0; path < paths; path++) {
      returns[path][day] = drift + growth[path] - growthBefore[path];
      prices[path][day] = spot * Math.exp(drift * (day + 1) + growth[path]);
    }
  }
  ensemble.checkFinite();
  const floored = ensemble.flooredCount() / paths;
  return withWarnings({ prices, returns, variance, floored }, state, anchoring, { warnings: check.warningsAt(days) });
}
