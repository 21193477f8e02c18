import { type Market, marketFrom } from '../../../src/core/market';
import { simulatedSeries } from '../../../src/core/market/simulated';
import { Random } from '../../../src/core/stats/random';

export const series = simulatedSeries();

export const simulatedMarket = (from: string, to: string) => marketFrom({ ...series, from, to });

/** Trading hours that hold 60% of a variance which follows the returns, measured with noise. */
export function realisedOf({ dates, returns }: Market) {
  const random = new Random(3);
  let variance = 1e-4;
  const values = returns.map((value) => {
    variance = 0.8 * variance + 0.2 * value * value;
    return 0.6 * variance * Math.exp(0.3 * random.normal());
  });
  return { dates, values };
}

export const withRealisedVariance = (market: Market, realised = realisedOf(market)) =>
  marketFrom({ ...series, realised, from: market.from, to: market.to });

/** The market with other returns, rates, indices and realised variance on every day after `date`. */
export function changedAfter(market: Market, date: string): Market {
  const changed = (values: number[]) => values.map((value, t) => (market.dates[t] > date ? 1.5 * value : value));
  return {
    ...market,
    returns: changed(market.returns),
    rates: changed(market.rates),
    indices: { vix: changed(market.indices.vix) },
    realised: changed(market.realised),
  };
}
