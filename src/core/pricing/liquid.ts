// Measures an option quote, and decides whether it is liquid enough to judge a model by.
import type { DayContracts } from '../market/contracts';
import { daysBetween } from '../market/dates';
import { normalCdf } from '../stats/distributions';
import { termsOf, volatilityAtPrice } from './black-scholes';

const LEAST_CALENDAR_DAYS = 10;
const MOST_CALENDAR_DAYS = 365;
const LEAST_DELTA = 0.05;

/** The rule in words, for notes under tables. */
export const LIQUID = `out of the money, ${LEAST_CALENDAR_DAYS} to ${MOST_CALENDAR_DAYS} days, delta ${LEAST_DELTA} or more`;

export interface QuoteMeasures {
  /** Implied, as a fraction, on trading time. */
  volatility: number;
  /** Black-Scholes, on the forward. A put's is negative. */
  delta: number;
  calendarDays: number;
  /** Far from the money or near expiry, a tick of price is many points of volatility. */
  isLiquid: boolean;
}

/** What the market's price says of each contract. */
export function measuresOf(
  { spot, rate, contracts, quotes, date }: DayContracts,
  daysPerYear: number,
): QuoteMeasures[] {
  return contracts.map((contract, at) => {
    const { type, strike, forward, days } = contract;
    const volatility = volatilityAtPrice(termsOf(contract, { spot, rate }, daysPerYear), contract.price);
    const deviation = volatility * Math.sqrt(days / daysPerYear);
    const d1 = Math.log(forward / strike) / deviation + deviation / 2;
    const delta = type === 'call' ? normalCdf(d1) : -normalCdf(-d1);
    const calendarDays = daysBetween(date, quotes[at].expiry);
    const isOutOfTheMoney = type === (strike < forward ? 'put' : 'call');
    const hasLiquidExpiry = calendarDays >= LEAST_CALENDAR_DAYS && calendarDays <= MOST_CALENDAR_DAYS;
    const isLiquid = isOutOfTheMoney && hasLiquidExpiry && Math.abs(delta) >= LEAST_DELTA;
    return { volatility, delta, calendarDays, isLiquid };
  });
}
