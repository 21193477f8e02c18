import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, checkList, InputError, wholeNumber } from '../input';
import type { HestonNandi } from '../models/model';
import { type AnchorOptions, anchoringOf } from '../simulate/anchor';
import { AnchorCheck } from '../simulate/anchor-check';
import { LONGEST_HORIZON, type MonteCarloOptions, pairedPaths, randomFrom } from '../simulate/draws';
import type { PricingModel } from '../simulate/given';
import { type ModelState, modelStateOf, type ShockOptions } from '../simulate/model-state';
import { runPaths, USUAL_PATHS } from '../simulate/run-paths';
import {
  CONTRACT_KEYS,
  type Contract,
  type Terms,
  termsOf,
  UNDERLYING_KEYS,
  type Underlying,
  volatilityFor,
} from './black-scholes';
import { hestonNandiValues } from './heston-nandi';
import { outcomesOf, type TimeValue, timeValue } from './outcomes';

// `type` is any text here, because TypeScript widens 'call' to string in a list built with map.
export type ListedContract = Omit<Contract, 'type'> & {
  type: Contract['type'] | (string & {});
  /** The market's price. Only `calibrate` uses it. */
  price?: number;
};

export interface PricingOptions extends Underlying, MonteCarloOptions, ShockOptions, AnchorOptions {
  /** The options to price, such as `[{ type: 'call', strike: 100, days: 21 }]`. */
  contracts: readonly ListedContract[];
}

export interface OptionPrice extends WithWarnings {
  price: number;
  /** The Monte Carlo error of `price`. It is 0 for a closed form. */
  stdError: number;
  /** Black-Scholes, annual, as a fraction. It is NaN if no path crosses the strike: draw more. */
  impliedVol: number;
  /** The price's derivative by the spot, with the variance held still. A quoted delta holds the implied volatility still. */
  delta: number;
  /** The share of paths on which the variance would have turned negative before expiry, and was held just above zero. */
  floored: number;
}

/**
 * The time value is that of the option that is out of the money. The one that is in the money follows from put-call
 * parity, which the paths meet exactly after the martingale correction.
 */
function priceOf(terms: Terms, { mean, error, delta }: TimeValue, spot: number, floored: number): OptionPrice {
  const { strike, forward, discount, intrinsic, sign } = terms;
  const isCall = sign > 0;
  const isInTheMoney = isCall ? strike < forward : strike >= forward;
  const forwardDelta = delta + (isInTheMoney ? sign : 0);
  // The spot may be left out if the contract has its own forward. The delta is then the derivative by that forward.
  const underlyingPrice = spot ?? forward;
  return {
    price: discount * (intrinsic + forward * mean),
    stdError: discount * forward * error,
    impliedVol: volatilityFor(terms, forward * mean),
    delta: ((discount * forward) / underlyingPrice) * forwardDelta,
    floored,
  };
}

/**
 * Refuses a fitted distribution other than the normal. The simulated log price drifts by -h/2 a day, which makes the
 * price a martingale only under normal shocks. Historical shocks are bounded, and rely on the martingale correction.
 */
export function checkPriceable({ spec, process, historicalShocks }: ModelState): void {
  if (historicalShocks || spec.shocks === 'normal') return;
  const cause = process.shocks.hasPowerTails
    ? `Under ${spec.shocks} shocks the share's expected price is infinite, and so is a call's.`
    : `Options are not priced under ${spec.shocks} shocks, since Duan's change of measure holds for normal ones.`;
  throw new InputError(`${cause} Price with shocks: 'historical', or fit with shocks: 'normal'.`);
}

export function checkedContracts(
  options: Underlying & Pick<PricingOptions, 'contracts'>,
  daysPerYear: number,
): Terms[] {
  checkList('contracts', options.contracts, "[{ type: 'call', strike: 100, days: 21 }]");
  return options.contracts.map((contract, at) => {
    checkKeys(`field of contracts[${at}]`, contract, [...CONTRACT_KEYS, 'price']);
    wholeNumber(`contracts[${at}].days`, contract.days, 0, LONGEST_HORIZON);
    return termsOf(contract as Contract, options, daysPerYear, `contracts[${at}].`);
  });
}

/** Undefined unless the model is Heston and Nandi's, with normal shocks and a variance that cannot turn negative. */
function closedForm({ process, params, historicalShocks }: ModelState): HestonNandi | undefined {
  const form = historicalShocks ? undefined : process.model.hestonNandi?.(process.riskNeutralParams(params));
  return form && Math.min(form.omega, form.alpha, form.beta) >= 0 ? form : undefined;
}

/**
 * Values European calls and puts on the sample's last day, under the risk-neutral dynamics (Duan 1995). One set of
 * paths, 100,000 unless `paths` says otherwise, serves every contract. Heston and Nandi's model needs none.
 * @param options `contracts`, the `spot` and the `rate`. `anchor` scales the model to the day's VIX, and `shocks:
 * 'historical'` draws its own past residuals.
 * @example priceOptions(result, { spot: 100, rate: 0.05, contracts: [{ type: 'put', strike: 95, days: 21 }] })
 */
export function priceOptions(model: PricingModel, options: PricingOptions): OptionPrice[] {
  checkKeys('option', options, [...UNDERLYING_KEYS, 'contracts', 'paths', 'seed', 'shocks', 'anchor']);
  const state = modelStateOf(model, options);
  checkPriceable(state);
  const terms = checkedContracts(options, state.spec.daysPerYear);
  const anchoring = anchoringOf(state, state.today, options);
  const { scale } = anchoring;
  const horizons = options.contracts.map(({ days }) => days);
  const prices = new Array<OptionPrice>(terms.length);

  /** Prices the contracts of one expiry. `valueAt` takes a strike as a share of the forward. */
  function priceExpiry(
    days: number,
    valueAt: (strike: number) => TimeValue,
    floored = 0,
    simulationWarnings: WithWarnings = {},
  ): void {
    for (const [at, contract] of terms.entries()) {
      if (horizons[at] !== days) continue;
      const price = priceOf(contract, valueAt(contract.strike / contract.forward), options.spot, floored);
      prices[at] = withWarnings(price, state, anchoring, simulationWarnings);
    }
  }

  const hestonNandi = closedForm(state);
  if (hestonNandi) {
    // The closed form uses neither paths nor seed. These two calls only check them, so that every model refuses bad ones.
    pairedPaths(options, USUAL_PATHS);
    randomFrom(options);
    const variance = state.histories[0].states[0][state.today];
    for (const days of new Set(horizons)) priceExpiry(days, hestonNandiValues(hestonNandi, variance, days, scale));
    return prices;
  }

  const longest = horizons.reduce((most, days) => Math.max(most, days), 0);
  const check = new AnchorCheck(state, state.today, scale, longest);
  // Every expiry reuses this buffer for its prices over the forward.
  const ratios = new Float64Array(pairedPaths(options, USUAL_PATHS));
  runPaths(state, { ...options, horizons, scale, check }, (ensemble, days) => {
    const outcomes = outcomesOf(ensemble.growth, ratios);
    const floored = ensemble.flooredCount() / ensemble.size;
    priceExpiry(days, (strike) => timeValue(outcomes, strike), floored, { warnings: check.warningsAt(days) });
  });
  return prices;
}
