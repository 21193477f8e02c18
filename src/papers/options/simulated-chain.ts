import { countUpTo } from '../../core/market/dates';
import { tradingDays } from '../../core/market/exchange-calendar';
import { INDEX_DAYS, INDEX_NAMES, type Market } from '../../core/market/market';
import { TRADING_DAYS } from '../../core/market/year';
import { blackScholes } from '../../core/pricing';
import type { BidAsk, OptionChain } from '../../files/option-chain';

/** The smile's slope and curvature, and the volatility at the money as a share of the index. */
const [CORRELATION, CURVATURE, AT_THE_MONEY] = [-0.7, 0.8, 0.9];

/** Gatheral and Jacquier's (2014) surface, at a log strike and the total variance at the money. */
function totalVariance(logStrike: number, atTheMoney: number): number {
  const x = (CURVATURE * logStrike) / Math.sqrt(atTheMoney);
  return (atTheMoney / 2) * (1 + CORRELATION * x + Math.sqrt((x + CORRELATION) ** 2 + 1 - CORRELATION ** 2));
}

/** A made-up chain on a market's last day, with an expiry for each of its indices. No model of ours gives its smile. */
export function simulatedChain({ to: date, prices, rates, indices }: Market): OptionChain {
  const [spot, rate] = [prices[prices.length - 1], rates[rates.length - 1] / 100];
  const calendar = tradingDays(Number(date.slice(0, 4)), Number(date.slice(0, 4)) + 2);
  const rows = INDEX_NAMES.flatMap((name) => {
    const index = indices[name]?.at(-1);
    if (index === undefined) return [];
    const days = INDEX_DAYS[name];
    const years = days / TRADING_DAYS;
    const atTheMoney = ((AT_THE_MONEY * index) / 100) ** 2 * years;
    const forward = spot * Math.exp((rate - 0.015) * years);
    return Array.from({ length: 80 }, (_, at) => {
      const logStrike = (at - 54.5) * 0.12 * Math.sqrt(atTheMoney);
      const strike = forward * Math.exp(logStrike);
      const volatility = Math.sqrt(totalVariance(logStrike, atTheMoney) / years);
      const quoted = (type: 'call' | 'put'): BidAsk => {
        const price = blackScholes({ type, strike, days, forward, spot, rate, volatility });
        const halfSpread = 0.005 * price + 2e-5 * spot;
        return { bid: Math.max(0, price - halfSpread), ask: price + halfSpread };
      };
      const expiry = calendar[countUpTo(calendar, date) + days - 1];
      return { root: 'SIMULATED', expiry, strike, call: quoted('call'), put: quoted('put') };
    });
  });
  return { date, spot, rows };
}
