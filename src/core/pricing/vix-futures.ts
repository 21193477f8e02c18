import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, InputError, oneOf, wholeNumber } from '../input';
import { INDEX_NAMES, type IndexName } from '../market/market';
import type { Dynamics, States } from '../models/dynamics';
import { inner } from '../numerics/vectors';
import { type AnchorOptions, anchoringOf, indexDays } from './anchor';
import { checkList, LONGEST_HORIZON, type MonteCarloOptions, pairError, runPaths } from './draws';
import { explosive, factorOn, type Scale } from './ensemble';
import type { PricingModel } from './given';
import { dynamicsOf, positionOf, type ShockOptions, simulatorOf } from './simulator';

export interface VixFuturesOptions extends MonteCarloOptions, ShockOptions, AnchorOptions {
  /** Trading days to each expiry. 0 gives the model's index today. */
  days: readonly number[];
  /** The index on which the futures settle. The default is `'vix'`. */
  index?: IndexName;
}

export interface VixFuture extends WithWarnings {
  days: number;
  /** In index points. */
  price: number;
  /** The Monte Carlo error of `price`. */
  stdError: number;
  /** The share of paths on which the variance would have turned negative before expiry, and was held just above zero. */
  floored: number;
}

/** The mean scaled variance over `length` days from day `start`, as it is expected on that day on each path. */
function scaledVariance(dynamics: Dynamics, states: States, scale: Scale, start: number, length: number): Float64Array {
  const horizons = scale.length > 0 ? Array.from({ length }, (_, at) => at + 1) : [length];
  const { basis, centre, coefficients } = dynamics.curve(horizons, states);
  // Summed by parts: the total up to each day counts with the fall in the factor after it.
  const weights = horizons.map(
    (days) =>
      ((factorOn(scale, start + days - 1) - (days < length ? factorOn(scale, start + days) : 0)) * days) / length,
  );
  const mixed = coefficients[0].map((_, term) => ({
    value: inner(
      weights,
      coefficients.map((row) => row[term].value),
    ),
    slope: [],
  }));
  return basis.combine(centre, mixed, states);
}

/**
 * The risk-neutral mean of the model's VIX at each expiry. Each path's VIX comes from the closed form, and with the same
 * `paths` and `seed` the paths are those of `priceOptions`.
 * @example priceVixFutures(result, { days: [21, 42, 63] })
 */
export function priceVixFutures(result: PricingModel, options: VixFuturesOptions): VixFuture[] {
  checkKeys('option', options, ['days', 'index', 'paths', 'seed', 'shocks', 'anchor']);
  checkList('days', options.days, '[21, 42, 63]');
  const horizons = options.days.map((days, at) => wholeNumber(`days[${at}]`, days, 0, LONGEST_HORIZON));
  const index = oneOf('index', options.index ?? 'vix', INDEX_NAMES);
  const simulator = simulatorOf(result, options);
  const dynamics = dynamicsOf(simulator);
  if (!dynamics) {
    const reason = simulator.process.whyNoExpectation('risk-neutral');
    throw new InputError(`${reason} It therefore implies no VIX, and no future on it. Use another model.`);
  }
  const { daysPerYear } = result.spec;
  const anchoring = anchoringOf(result, simulator, positionOf(result), options);
  const futures = new Map<number, VixFuture>();
  runPaths(simulator, anchoring.scale, options, horizons, (ensemble, days) => {
    const expected = scaledVariance(dynamics, ensemble.now[0], anchoring.scale, days, indexDays(result, index));
    const points = expected.map((variance) => 100 * Math.sqrt(daysPerYear * Math.max(0, variance)));
    // Sums about the first path's value keep their digits when the paths hardly differ.
    let sum = 0;
    let squares = 0;
    for (let path = 0; path < points.length; path += 2) {
      const gap = (points[path] + points[path + 1]) / 2 - points[0];
      sum += gap;
      squares += gap * gap;
    }
    if (!Number.isFinite(squares)) throw explosive();
    const pairs = ensemble.size / 2;
    const floored = ensemble.flooredCount() / ensemble.size;
    futures.set(days, { days, price: points[0] + sum / pairs, stdError: pairError(sum, squares, pairs), floored });
  });
  return horizons.map((days) => withWarnings(futures.get(days) as VixFuture, result, anchoring));
}
