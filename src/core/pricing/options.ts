import { type Doubted, doubted } from '../estimate/doubt';
import type { Result } from '../estimate/evaluate';
import { checkKeys, InputError, wholeNumber } from '../input';
import { total } from '../stats/columns';
import {
  CONTRACT_KEYS,
  type Contract,
  type Terms,
  termsOf,
  UNDERLYING_KEYS,
  type Underlying,
  volatilityFor,
} from './black-scholes';
import { checkList, LONGEST_HORIZON, type MonteCarloOptions, pairError, runPaths } from './draws';
import { explosive } from './ensemble';
import { simulatorOf } from './simulator';

export interface PricingOptions extends Underlying, MonteCarloOptions {
  // `type` is any text here, because TypeScript widens 'call' to string in a list built with map.
  contracts: readonly (Omit<Contract, 'type'> & { type: Contract['type'] | (string & {}) })[];
}

export interface OptionPrice extends Doubted {
  price: number;
  /** The Monte Carlo error of `price`. */
  stdError: number;
  /** Black-Scholes, annual, as a fraction. It is NaN if no path crosses the strike: draw more. */
  impliedVol: number;
  /** The share of paths on which the variance would have turned negative before expiry, and was held just above zero. */
  floored: number;
}

/** The prices at one expiry, over the forward. Entries 2i and 2i + 1 are an antithetic pair. */
interface Outcomes {
  ratios: Float64Array;
  /** The sum of squares of each pair's mean less 1. */
  pairSquares: number;
  /** The standard deviation of one ratio. */
  deviation: number;
}

/**
 * The empirical martingale correction (Duan and Simonato 1998) scales the prices to average the forward. They do it
 * daily, but the variance does not depend on the price, so doing it at expiry comes to the same.
 */
function outcomesOf(growth: Float64Array, ratios: Float64Array): Outcomes {
  for (let path = 0; path < growth.length; path++) ratios[path] = Math.exp(growth[path]);
  const scale = ratios.length / total(ratios);
  if (!(scale > 0 && scale < Infinity)) throw explosive();
  let pairSquares = 0;
  let squares = 0;
  for (let path = 0; path < ratios.length; path += 2) {
    ratios[path] *= scale;
    ratios[path + 1] *= scale;
    const first = ratios[path] - 1;
    const second = ratios[path + 1] - 1;
    pairSquares += 0.25 * (first + second) * (first + second);
    squares += first * first + second * second;
  }
  return { ratios, pairSquares, deviation: Math.sqrt(squares / ratios.length) };
}

/**
 * The mean payoff of the option that is out of the money at `strike`, all in units of the forward. The correction ties
 * the paths together, so the error is that of payoff - delta (ratio - 1), where delta is the payoff's response to the
 * scaling (the delta method). Pairs, not paths, are the independent draws.
 */
function timeValue({ ratios, pairSquares, deviation }: Outcomes, strike: number): { mean: number; error: number } {
  const paths = ratios.length;
  const sign = strike < 1 ? -1 : 1;
  let sum = 0;
  let squares = 0;
  let products = 0;
  let exercised = 0;
  for (let path = 0; path < paths; path += 2) {
    const first = sign * (ratios[path] - strike);
    const second = sign * (ratios[path + 1] - strike);
    // (x + |x|) / 2 is max(x, 0) with no branch to mispredict.
    const payoff = 0.25 * (first + Math.abs(first) + (second + Math.abs(second)));
    sum += payoff;
    squares += payoff * payoff;
    products += payoff * (0.5 * (ratios[path] + ratios[path + 1]) - 1);
    exercised += +(first > 0) + +(second > 0);
  }
  // No path says anything of this strike, so the error is about what one path across it would add.
  if (exercised === 0) return { mean: 0, error: deviation / paths };
  const mean = (2 * sum) / paths;
  const delta = mean + (sign * strike * exercised) / paths;
  return { mean, error: pairError(sum, squares - 2 * delta * products + delta * delta * pairSquares, paths / 2) };
}

/** The option that is in the money follows from put-call parity, which the corrected paths meet exactly. */
function priceOf(terms: Terms, outcomes: Outcomes, floored: number): OptionPrice {
  const { strike, forward, discount, intrinsic } = terms;
  const { mean, error } = timeValue(outcomes, strike / forward);
  return {
    price: discount * (intrinsic + forward * mean),
    stdError: discount * forward * error,
    impliedVol: volatilityFor(terms, forward * mean),
    floored,
  };
}

/**
 * Values European calls and puts on the sample's last day, by Monte Carlo under the risk-neutral dynamics (Duan 1995).
 * One set of paths, 100,000 unless `paths` says otherwise, serves every contract.
 * @example priceOptions(result, { spot: 100, rate: 0.05, contracts: [{ type: 'put', strike: 95, days: 21 }] })
 */
export function priceOptions(result: Result, options: PricingOptions): OptionPrice[] {
  checkKeys('option', options, [...UNDERLYING_KEYS, 'contracts', 'paths', 'seed']);
  checkList('contracts', options.contracts, "[{ type: 'call', strike: 100, days: 21 }]");
  const simulator = simulatorOf(result);
  if (result.spec.shocks !== 'normal') {
    throw new InputError(
      "Under t shocks the share's expected price is infinite, and so is a call's. Fit with shocks: 'normal' to price options.",
    );
  }
  const terms = options.contracts.map((contract, at) => {
    checkKeys(`field of contracts[${at}]`, contract, CONTRACT_KEYS);
    wholeNumber(`contracts[${at}].days`, contract.days, 0, LONGEST_HORIZON);
    return termsOf(contract as Contract, options, result.spec.daysPerYear, `contracts[${at}].`);
  });
  const horizons = options.contracts.map(({ days }) => days);
  const prices = new Array<OptionPrice>(terms.length);
  let ratios: Float64Array | undefined;
  runPaths(simulator, options, horizons, (ensemble, days) => {
    ratios ??= new Float64Array(ensemble.size);
    const outcomes = outcomesOf(ensemble.growth, ratios);
    const floored = ensemble.flooredCount() / ensemble.size;
    for (const [at, horizon] of horizons.entries())
      if (horizon === days) prices[at] = doubted(priceOf(terms[at], outcomes, floored), result);
  });
  return prices;
}
