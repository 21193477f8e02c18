import { type Doubted, doubted } from '../estimate/doubt';
import type { Result } from '../estimate/evaluate';
import { checkKeys, InputError, oneOf, wholeNumber } from '../input';
import { INDEX_NAMES, type IndexName } from '../market/market';
import { yearOf } from '../market/year';
import { expectedVariance } from '../models/dynamics';
import { checkList, LONGEST_HORIZON, type MonteCarloOptions, pairError, runPaths } from './draws';
import { explosive } from './ensemble';
import { simulatorOf } from './simulator';

export interface VixFuturesOptions extends MonteCarloOptions {
  /** Trading days to each expiry. 0 gives the model's index today. */
  days: readonly number[];
  /** The index on which the futures settle. The default is `'vix'`. */
  index?: IndexName;
}

export interface VixFuture extends Doubted {
  days: number;
  /** In index points. */
  price: number;
  /** The Monte Carlo error of `price`. */
  stdError: number;
  /** The share of paths on which the variance would have turned negative before expiry, and was held just above zero. */
  floored: number;
}

/**
 * The risk-neutral mean of the model's VIX at each expiry. Each path's VIX comes from the closed form, and with the same
 * `paths` and `seed` the paths are those of `priceOptions`.
 * @example priceVixFutures(result, { days: [21, 42, 63] })
 */
export function priceVixFutures(result: Result, options: VixFuturesOptions): VixFuture[] {
  checkKeys('option', options, ['days', 'index', 'paths', 'seed']);
  checkList('days', options.days, '[21, 42, 63]');
  const horizons = options.days.map((days, at) => wholeNumber(`days[${at}]`, days, 0, LONGEST_HORIZON));
  const index = oneOf('index', options.index ?? 'vix', INDEX_NAMES);
  const simulator = simulatorOf(result);
  const [reason, dynamicsAt] = [
    simulator.process.whyNoExpectation('risk-neutral'),
    simulator.process.dynamics('risk-neutral'),
  ];
  if (reason || !dynamicsAt)
    throw new InputError(`${reason} It therefore implies no VIX, and no future on it. Use another model.`);
  const { maturities, daysPerYear } = result.spec;
  const futures = new Map<number, VixFuture>();
  runPaths(simulator, options, horizons, (ensemble, days) => {
    const [expected] = expectedVariance(
      dynamicsAt(simulator.values),
      [maturities[index] ?? yearOf(result.market).indexDays[index]],
      ensemble.now[0],
    );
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
  return horizons.map((days) => doubted(futures.get(days) as VixFuture, result));
}
