import type { DayContracts } from '../market/contracts';
import { daysBetween } from '../market/dates';
import { normalCdf } from '../stats/distributions';
import { termsOf, volatilityAtPrice } from './black-scholes';

export const LIQUID = 'out of the money, 10 to 365 days, delta 0.05 or more';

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
    const spread = volatility * Math.sqrt(days / daysPerYear);
    const score = Math.log(forward / strike) / spread + spread / 2;
    const delta = type === 'call' ? normalCdf(score) : -normalCdf(-score);
    const calendarDays = daysBetween(date, quotes[at].expiry);
    const isOutOfTheMoney = type === (strike < forward ? 'put' : 'call');
    const isLiquid = isOutOfTheMoney && calendarDays >= 10 && calendarDays <= 365 && Math.abs(delta) >= 0.05;
    return { volatility, delta, calendarDays, isLiquid };
  });
}
