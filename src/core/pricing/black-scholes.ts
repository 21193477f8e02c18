// Black's (1976) formula on the forward, and its inverse, the implied volatility.
import { annualFraction, checkKeys, finite, InputError, oneOf, positive } from '../input';
import { TRADING_DAYS } from '../market/year';
import { normalCdf, normalDensity } from '../stats/distributions';

/** A European option. */
export interface Contract {
  /** A call is the right to buy at the strike, and a put the right to sell. */
  type: 'call' | 'put';
  /** In the same unit as `spot`. */
  strike: number;
  /** Trading days to expiry. */
  days: number;
  /** The forward price for this expiry. It takes the place of `spot` and `dividendYield`. */
  forward?: number;
}

/** The underlying today. */
export interface Underlying {
  /** Today's price. */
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
export function termsOf(contract: Contract, underlying: Underlying, daysPerYear: number, label = ''): Terms {
  const { spot, rate, dividendYield = 0 } = underlying;
  const sign = oneOf(`${label}type`, contract.type, ['call', 'put']) === 'call' ? 1 : -1;
  const strike = positive(`${label}strike`, contract.strike);
  const years = finite(`${label}days`, contract.days) / daysPerYear;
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
 * The undiscounted time value over min(F, K), for the forward F and the strike K. By put-call parity it is the same for a
 * call and a put. With the moneyness m = |ln(K / F)| and the log price's standard deviation s = volatility sqrt(years),
 * Black's formula gives
 *
 *   N(s / 2 - m / s) - exp(m) N(-s / 2 - m / s).
 */
const relativeTimeValue = (moneyness: number, deviation: number): number =>
  normalCdf(deviation / 2 - moneyness / deviation) -
  Math.exp(moneyness) * normalCdf(-deviation / 2 - moneyness / deviation);

const moneynessOf = ({ strike, forward }: Terms): number => Math.abs(Math.log(strike / forward));

/** At this standard deviation of the log price an option is worth all that it can be, to the last digit. */
const LARGEST_DEVIATION = 40;

/** The search for the standard deviation starts no higher than this, since the vega all but vanishes beyond it. */
const LARGEST_START = 10;

const MOST_ITERATIONS = 100;
const RELATIVE_TOLERANCE = 1e-12;

/** A time value below this share of the intrinsic value may be rounding alone. */
const ROUNDING = 1e-14;

/**
 * The volatility that gives an undiscounted time value, or NaN if none does. Far from the money the value spans
 * hundreds of orders of magnitude, so Newton's method works on its logarithm, inside a bracket.
 */
export function volatilityFor(terms: Terms, timeValue: number): number {
  const target = timeValue / Math.min(terms.forward, terms.strike);
  if (!(target > 0 && target < 1 && terms.years > 0)) return Number.NaN;
  const moneyness = moneynessOf(terms);
  // The relative time value is roughly exp(-m^2 / 2s^2) far from the money, and s / sqrt(2 pi) at the money.
  // The search starts from the larger of the two solutions for s.
  const farStart = moneyness / Math.sqrt(-2 * Math.log(target));
  const nearStart = Math.sqrt(2 * Math.PI) * target;
  let deviation = Math.min(LARGEST_START, Math.max(farStart, nearStart));
  let low = 0;
  let high = LARGEST_DEVIATION;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const value = relativeTimeValue(moneyness, deviation);
    if (value > target) high = deviation;
    else low = deviation;
    const vega = normalDensity(deviation / 2 - moneyness / deviation);
    const step = (Math.log(target / value) * value) / vega;
    if (Math.abs(step) < RELATIVE_TOLERANCE * deviation) break;
    const next = deviation + step;
    deviation = next > low && next < high ? next : (low + high) / 2;
  }
  return deviation / Math.sqrt(terms.years);
}

/** The implied volatility of a discounted price, or NaN if it has none. */
export function volatilityAtPrice(terms: Terms, price: number): number {
  const timeValue = price / terms.discount - terms.intrinsic;
  return timeValue > ROUNDING * terms.intrinsic ? volatilityFor(terms, timeValue) : Number.NaN;
}

type Option = Contract & Underlying & { /** The default is 252. */ daysPerYear?: number };

function checkedTerms(option: Option, extraKey: 'volatility' | 'price'): Terms {
  checkKeys('option', option, [...CONTRACT_KEYS, ...UNDERLYING_KEYS, 'daysPerYear', extraKey]);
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
  const deviation = volatility * Math.sqrt(terms.years);
  const value = deviation > 0 ? Math.max(0, relativeTimeValue(moneynessOf(terms), deviation)) : 0;
  return terms.discount * (terms.intrinsic + Math.min(terms.forward, terms.strike) * value);
}

/**
 * The annual volatility, as a fraction, at which Black-Scholes gives `price`. It is NaN if the price has no time value
 * or exceeds what any volatility gives.
 * @example impliedVolatility({ type: 'put', strike: 90, days: 63, spot: 100, rate: 0.05, price: 1.2 })
 */
export function impliedVolatility(option: Option & { price: number }): number {
  return volatilityAtPrice(checkedTerms(option, 'price'), finite('price', option.price));
}
