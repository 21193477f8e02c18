import { tradingDays } from '../../core/market/exchange-calendar';
import { levelsOn } from '../../core/market/levels';
import { INDEX_DAYS, INDEX_NAMES, type Market } from '../../core/market/market';
import type { OptionQuote } from '../../core/market/quotes';
import { TRADING_DAYS } from '../../core/market/year';
import { blackScholes } from '../../core/pricing';

/** The smile's slope and curvature, and the volatility at the money as a share of the index. */
const [CORRELATION, CURVATURE, AT_THE_MONEY] = [-0.7, 0.8, 0.9];

/** Gatheral and Jacquier's (2014) surface, at a log strike and the total variance at the money. */
function totalVariance(logStrike: number, atTheMoney: number): number {
  const x = (CURVATURE * logStrike) / Math.sqrt(atTheMoney);
  return (atTheMoney / 2) * (1 + CORRELATION * x + Math.sqrt((x + CORRELATION) ** 2 + 1 - CORRELATION ** 2));
}

/** Made-up calls and puts on one day, with an expiry for each of its indices. No model of ours gives their smile. */
export function simulatedDay(market: Market, position: number): OptionQuote[] {
  const [date, spot, rate] = [market.dates[position], market.prices[position], market.rates[position] / 100];
  const year = Number(date.slice(0, 4));
  const calendar = tradingDays(year, year + 2).filter((day) => day > date);
  const levels = levelsOn(market, position);
  return INDEX_NAMES.filter((name) => levels[name]).flatMap((name) => {
    const days = INDEX_DAYS[name];
    const years = days / TRADING_DAYS;
    const atTheMoney = ((AT_THE_MONEY * (levels[name] as number)) / 100) ** 2 * years;
    const forward = spot * Math.exp((rate - 0.015) * years);
    return Array.from({ length: 80 }).flatMap((_, at) => {
      const logStrike = (at - 54.5) * 0.12 * Math.sqrt(atTheMoney);
      const strike = forward * Math.exp(logStrike);
      const volatility = Math.sqrt(totalVariance(logStrike, atTheMoney) / years);
      return (['call', 'put'] as const).map((type) => {
        const mid = blackScholes({ type, strike, days, forward, spot, rate, volatility });
        return { date, expiry: calendar[days - 1], type, strike, mid, spot };
      });
    });
  });
}

/** The market’s last day, and five more at intervals of a week. */
export const simulatedQuotes = (market: Market): OptionQuote[] =>
  Array.from({ length: 6 }, (_, at) => market.dates.length - 1 - 5 * (5 - at))
    .filter((position) => position >= 0)
    .flatMap((position) => simulatedDay(market, position));
