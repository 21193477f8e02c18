import { tradingDays } from '../../core/market/exchange-calendar';
import { levelsOn } from '../../core/market/levels';
import { INDEX_DAYS, INDEX_NAMES, type Market } from '../../core/market/market';
import type { OptionQuote } from '../../core/market/quotes';
import { TRADING_DAYS } from '../../core/market/year';
import { blackScholes } from '../../core/pricing';

/** These set the smile's slope and its curvature. */
const CORRELATION = -0.7;
const CURVATURE = 0.8;

/** The volatility at the money, as a share of the VIX. */
const AT_THE_MONEY = 0.9;
const DIVIDEND_YIELD = 0.015;

/** Strikes lie 0.12 standard deviations apart, and 55 of the 80 are below the forward. */
const STRIKES = 80;
const STRIKE_STEP = 0.12;
const STEPS_BELOW_FORWARD = 54.5;

const QUOTED_DAYS = 6;
const TRADING_DAYS_A_WEEK = 5;

/**
 * The total variance at a log strike k on Gatheral and Jacquier's (2014) surface. With θ the total variance at the money
 * and x = CURVATURE k / sqrt(θ), it is θ/2 (1 + ρx + sqrt((x + ρ)² + 1 - ρ²)), where ρ is `CORRELATION`.
 */
function totalVariance(logStrike: number, atTheMoney: number): number {
  const x = (CURVATURE * logStrike) / Math.sqrt(atTheMoney);
  return (atTheMoney / 2) * (1 + CORRELATION * x + Math.sqrt((x + CORRELATION) ** 2 + 1 - CORRELATION ** 2));
}

/** Made-up calls and puts on one day, with an expiry for each maturity of the VIX. No model of ours gives their smile. */
export function simulatedDay(market: Market, position: number): OptionQuote[] {
  const date = market.dates[position];
  const spot = market.prices[position];
  const rate = market.rates[position] / 100;
  const year = Number(date.slice(0, 4));
  const calendar = tradingDays(year, year + 2).filter((day) => day > date);
  const levels = levelsOn(market, position);
  return INDEX_NAMES.filter((name) => levels[name]).flatMap((name) => {
    const days = INDEX_DAYS[name];
    const years = days / TRADING_DAYS;
    const atTheMoney = ((AT_THE_MONEY * (levels[name] as number)) / 100) ** 2 * years;
    const forward = spot * Math.exp((rate - DIVIDEND_YIELD) * years);
    return Array.from({ length: STRIKES }).flatMap((_, at) => {
      const logStrike = (at - STEPS_BELOW_FORWARD) * STRIKE_STEP * Math.sqrt(atTheMoney);
      const strike = forward * Math.exp(logStrike);
      const volatility = Math.sqrt(totalVariance(logStrike, atTheMoney) / years);
      return (['call', 'put'] as const).map((type) => {
        const mid = blackScholes({ type, strike, days, forward, spot, rate, volatility });
        return { date, expiry: calendar[days - 1], type, strike, mid, spot };
      });
    });
  });
}

/** Made-up quotes on the market's last day and on five earlier days a week apart, oldest first. */
export function simulatedQuotes(market: Market): OptionQuote[] {
  const last = market.dates.length - 1;
  const newestFirst = Array.from({ length: QUOTED_DAYS }, (_, weeks) => last - TRADING_DAYS_A_WEEK * weeks);
  const positions = newestFirst.filter((position) => position >= 0).reverse();
  return positions.flatMap((position) => simulatedDay(market, position));
}
