import { checkKeys, finite, InputError, oneOf, positive } from '../input';
import { TRADING_DAYS } from '../market/year';
import { annualFraction } from '../simulate/draws';
import { normalCdf, normalDensity } from '../stats/distributions';

/** A European option. */
export interface Contract {
  type: 'call' | 'put';
  strike: number;
  /** Trading days to expiry. */
  days: number;
  /** The forward price for this expiry. It takes the place of `spot` and `dividendYield`. */
  forward?: number;
}

/** The underlying today. */
export interface Underlying {
  spot: number;
  /** Continuous and annual, as a fraction. */
  rate: number;
  /** Continuous and annual, as a fraction. The default is 0. */
  dividendYield?: number;
}

export const CONTRACT_KEYS = ['type', 'strike', 'days', 'forward'];
export const UNDERLYING_KEYS = ['spot', 'rate', 'dividendYield'];

/** A contract as Black's formula sees it. */
export interface Terms {
  /** 1 for a call and -1 for a put. */
  sign: number;
  strike: number;
  forward: number;
  discount: number;
  years: number;
  /** What exercise at the forward would pay. */
  intrinsic: number;
}

/** `label` goes before a field's name in a message. */
export function termsOf(contract: Contract, underlying: Underlying, year: number, label = ''): Terms {
  const { spot, rate, dividendYield = 0 } = underlying;
  const sign = oneOf(`${label}type`, contract.type, ['call', 'put']) === 'call' ? 1 : -1;
  const strike = positive(`${label}strike`, contract.strike);
  const years = finite(`${label}days`, contract.days) / year;
  if (years < 0) throw new InputError(`${label}days is ${contract.days}, so the option has expired. Leave it out.`);
  const carry = annualFraction('rate', rate) - annualFraction('dividendYield', dividendYield);
  const forward = positive(`${label}forward`, contract.forward ?? positive('spot', spot) * Math.exp(carry * years));
  return {
    sign,
    strike,
    forward,
    years,
    discount: Math.exp(-rate * years),
    intrinsic: Math.max(0, sign * (forward - strike)),
  };
}

/**
 * The undiscounted time value, as a share of the lower of forward and strike. It is the same for a call and a put.
 * `distance` is |ln(strike / forward)| and `spread` is the volatility times the root of the years.
 */
const timeShare = (distance: number, spread: number): number =>
  normalCdf(spread / 2 - distance / spread) - Math.exp(distance) * normalCdf(-spread / 2 - distance / spread);

const distanceOf = ({ strike, forward }: Terms): number => Math.abs(Math.log(strike / forward));

/**
 * The volatility that gives an undiscounted time value, or NaN if none does. Far from the money the value spans
 * hundreds of orders of magnitude, so Newton's method works on its logarithm, inside a bracket.
 */
export function volatilityFor(terms: Terms, timeValue: number): number {
  const target = timeValue / Math.min(terms.forward, terms.strike);
  if (!(target > 0 && target < 1 && terms.years > 0)) return Number.NaN;
  const distance = distanceOf(terms);
  let [low, high] = [0, 40];
  let spread = Math.min(10, Math.max(distance / Math.sqrt(-2 * Math.log(target)), Math.sqrt(2 * Math.PI) * target));
  for (let round = 0; round < 100; round++) {
    const share = timeShare(distance, spread);
    if (share > target) high = spread;
    else low = spread;
    const step = (Math.log(target / share) * share) / normalDensity(spread / 2 - distance / spread);
    if (Math.abs(step) < 1e-12 * spread) break;
    spread = spread + step > low && spread + step < high ? spread + step : (low + high) / 2;
  }
  return spread / Math.sqrt(terms.years);
}

export function volatilityAtPrice(terms: Terms, price: number): number {
  const timeValue = price / terms.discount - terms.intrinsic;
  // Deep in the money, what the subtraction leaves may be rounding alone.
  return timeValue > 1e-14 * terms.intrinsic ? volatilityFor(terms, timeValue) : Number.NaN;
}

type Option = Contract & Underlying & { /** The default is 252. */ daysPerYear?: number };

function checkedTerms(option: Option, given: string): Terms {
  checkKeys('option', option, [...CONTRACT_KEYS, ...UNDERLYING_KEYS, 'daysPerYear', given]);
  return termsOf(option, option, positive('daysPerYear', option.daysPerYear ?? TRADING_DAYS));
}

/** No traded asset has an annual volatility of 500%, so a number this large is in percent. */
const LARGEST_VOLATILITY = 5;

/**
 * The Black-Scholes price of a European option. `volatility` is annual, as a fraction.
 * @example blackScholes({ type: 'call', strike: 100, days: 63, spot: 100, rate: 0.05, volatility: 0.2 })
 */
export function blackScholes(option: Option & { volatility: number }): number {
  const terms = checkedTerms(option, 'volatility');
  const volatility = finite('volatility', option.volatility);
  if (volatility < 0) throw new InputError(`volatility must be zero or above, but is ${volatility}.`);
  if (volatility >= LARGEST_VOLATILITY) {
    throw new InputError(
      `volatility is ${volatility}, which looks like percent. Give a fraction a year, such as 0.2 for 20%.`,
    );
  }
  const spread = volatility * Math.sqrt(terms.years);
  const share = spread > 0 ? Math.max(0, timeShare(distanceOf(terms), spread)) : 0;
  return terms.discount * (terms.intrinsic + Math.min(terms.forward, terms.strike) * share);
}

/**
 * The annual volatility, as a fraction, at which Black-Scholes gives `price`. It is NaN if the price has no time value
 * or exceeds what any volatility gives.
 * @example impliedVolatility({ type: 'put', strike: 90, days: 63, spot: 100, rate: 0.05, price: 1.2 })
 */
export function impliedVolatility(option: Option & { price: number }): number {
  return volatilityAtPrice(checkedTerms(option, 'price'), finite('price', option.price));
}
