import type { Market } from '../../../core/market/market';
import { simulatedDay } from '../../prices/simulated-quotes';
import type { BidAsk, OptionChain } from './option-chain';

/** A made-up chain on a market's last day, as Cboe's quote table. */
export function simulatedChain(market: Market): OptionChain {
  const spot = market.prices[market.prices.length - 1];
  const quoted = (mid: number): BidAsk => {
    const halfSpread = 0.005 * mid + 2e-5 * spot;
    return { bid: Math.max(0, mid - halfSpread), ask: mid + halfSpread };
  };
  const quotes = simulatedDay(market, market.dates.length - 1);
  const rows = quotes.flatMap(({ type, expiry, strike, mid }, at) =>
    type === 'call' ? [{ root: 'SIMULATED', expiry, strike, call: quoted(mid), put: quoted(quotes[at + 1].mid) }] : [],
  );
  return { date: market.to, spot, rows };
}
