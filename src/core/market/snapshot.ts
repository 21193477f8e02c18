import type { Market } from './market';

/** A copy for a result to keep, so that later edits to the market do not reach it. The source series are shared. */
export function snapshot(market: Market): Market {
  const copied = <Value>(values: Value[]): Value[] => values?.slice();
  const copiedByName = (lists: Record<string, number[]>): Record<string, number[]> =>
    Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, copied(values)]));
  return {
    ...market,
    dates: copied(market.dates),
    prices: copied(market.prices),
    returns: copied(market.returns),
    rates: copied(market.rates),
    indices: copiedByName(market.indices),
    ...(market.realised && { realised: copied(market.realised) }),
    ...(market.regressors && { regressors: copiedByName(market.regressors) }),
    ...(market.dividendYields && { dividendYields: copied(market.dividendYields) }),
    warnings: copied(market.warnings),
  };
}
