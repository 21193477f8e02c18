// A VIX future is worth the risk-neutral mean of the VIX at its expiry.
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, checkList, InputError, oneOf, wholeNumber } from '../input';
import { INDEX_NAMES, type IndexName } from '../market/market';
import type { Dynamics, States } from '../models/dynamics';
import { inner } from '../numerics/vectors';
import { type AnchorOptions, anchoringOf } from '../simulate/anchor';
import { AnchorCheck } from '../simulate/anchor-check';
import { LONGEST_HORIZON, type MonteCarloOptions, pairError } from '../simulate/draws';
import { explosive, factorOn, type Scale } from '../simulate/ensemble';
import type { PricingModel } from '../simulate/given';
import { dynamicsOf, modelStateOf, type ShockOptions } from '../simulate/model-state';
import { runPaths } from '../simulate/run-paths';

export interface VixFuturesOptions extends MonteCarloOptions, ShockOptions, AnchorOptions {
  /** Trading days to each expiry. 0 gives the model's VIX today. */
  days: readonly number[];
  /** The maturity of the VIX on which the futures settle. The default is `'vix'`. */
  index?: IndexName;
}

export interface VixFuture extends WithWarnings {
  days: number;
  /** In points. */
  price: number;
  /** The Monte Carlo error of `price`. */
  stdError: number;
  /** The share of paths on which the variance would have turned negative before expiry, and was held just above zero. */
  floored: number;
}

/**
 * On each path, the mean anchored variance that is expected on day `start` over the next L = `length` days.
 *
 * Let f(n) be the anchor's factor on the nth of those days, and m(n) the mean unscaled variance expected over the first n.
 * The nth day's own variance is n m(n) - (n - 1) m(n - 1). Summation by parts, with f(L + 1) taken as 0, gives
 *
 *   mean anchored variance = the sum over n = 1 ... L of  w(n) m(n),  where  w(n) = [f(n) - f(n + 1)] n / L.
 *
 * Every m(n) is a linear combination of the same few functions of the states. So the weights are applied once, to the
 * coefficients, and not on each path.
 */
function scaledVariance(dynamics: Dynamics, states: States, scale: Scale, start: number, length: number): Float64Array {
  // Without an anchor, every weight but the last is zero.
  const horizons = scale.length > 0 ? Array.from({ length }, (_, at) => at + 1) : [length];
  const factor = (n: number): number => (n <= length ? factorOn(scale, start + n - 1) : 0);
  const weights = horizons.map((n) => ((factor(n) - factor(n + 1)) * n) / length);

  const { basis, centre, coefficients } = dynamics.curve(horizons, states);
  const weightedCoefficients = coefficients[0].map((_, term) => {
    const byHorizon = coefficients.map((row) => row[term].value);
    // The slope would hold derivatives by the parameters, which a price does not need.
    return { value: inner(weights, byHorizon), slope: [] };
  });
  return basis.combine(centre, weightedCoefficients, states);
}

/** The mean over the paths, and its standard error. Entries 2i and 2i + 1 are an antithetic pair. */
function meanOverPairs(values: Float64Array): { price: number; stdError: number } {
  // Sums about the first path's value keep their digits when the paths hardly differ.
  const centre = values[0];
  let sum = 0;
  let squares = 0;
  for (let path = 0; path < values.length; path += 2) {
    const gap = (values[path] + values[path + 1]) / 2 - centre;
    sum += gap;
    squares += gap * gap;
  }
  if (!Number.isFinite(squares)) throw explosive();
  const pairs = values.length / 2;
  return { price: centre + sum / pairs, stdError: pairError(sum, squares, pairs) };
}

/**
 * The risk-neutral mean of the model's VIX at each expiry. Each path's VIX comes from the closed form, and with the same
 * `paths` and `seed` the paths are those of `priceOptions`.
 * @param options `days` lists the expiries. `anchor` starts the curve from the market's VIX, and not the model's own.
 * @example priceVixFutures(result, { days: [21, 42, 63] })
 */
export function priceVixFutures(result: PricingModel, options: VixFuturesOptions): VixFuture[] {
  checkKeys('option', options, ['days', 'index', 'paths', 'seed', 'shocks', 'anchor']);
  checkList('days', options.days, '[21, 42, 63]');
  const horizons = options.days.map((days, at) => wholeNumber(`days[${at}]`, days, 0, LONGEST_HORIZON));
  const index = oneOf('index', options.index ?? 'vix', INDEX_NAMES);
  const state = modelStateOf(result, options);
  const dynamics = dynamicsOf(state);
  if (!dynamics) {
    const reason = state.process.whyNoExpectation('risk-neutral');
    throw new InputError(`${reason} It therefore implies no VIX, and no future on it. Use another model.`);
  }
  const anchoring = anchoringOf(state, state.today, options);
  const { scale } = anchoring;
  const check = new AnchorCheck(state, state.today, scale, Math.max(0, ...horizons));
  const futures = new Map<number, VixFuture>();
  runPaths(state, { ...options, horizons, scale, check }, (ensemble, days) => {
    const expected = scaledVariance(dynamics, ensemble.now[0], scale, days, state.vixDays[index]);
    const levels = expected.map((variance) => 100 * Math.sqrt(state.spec.daysPerYear * Math.max(0, variance)));
    const future = { days, ...meanOverPairs(levels), floored: ensemble.flooredCount() / ensemble.size };
    const warnings = check.warningsAt(days, { alsoLastDay: true });
    futures.set(days, withWarnings(future, state, anchoring, { warnings }));
  });
  return horizons.map((days) => futures.get(days) as VixFuture);
}
