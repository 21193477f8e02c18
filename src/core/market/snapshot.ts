import type { Market } from './market';

/** A copy for a result to keep, so that later edits to the market do not reach it. The source series are shared. */
export function snapshot(market: Market): Market {
  const copied = <Value>(values: Value[]): Value[] => values?.slice();
  return {
    ...market,
    dates: copied(market.dates),
    prices: copied(market.prices),
    returns: copied(market.returns),
    rates: copied(market.rates),
    indices: Object.fromEntries(Object.entries(market.indices).map(([name, values]) => [name, copied(values)])),
    ...(market.realised && { realised: copied(market.realised) }),
    warnings: copied(market.warnings),
  };
}
