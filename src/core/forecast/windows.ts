import type { Market } from '../market/market';

/** One refit, by position in the market's arrays. It learns from `first` to `origin`, both included. */
export interface Window {
  first: number;
  origin: number;
  /** The position of the next refit. This one forecasts on every day from `origin` until then. */
  end: number;
}

/** A month's refit falls on its first trading day, which is known to be the first without a look at later dates. */
export function windowsOf(
  dates: string[],
  firstOrigin: number,
  window: number | 'expanding',
  refitEvery: number | 'month',
): Window[] {
  const isDue = (t: number): boolean =>
    refitEvery === 'month' ? dates[t].slice(0, 7) !== dates[t - 1].slice(0, 7) : (t - firstOrigin) % refitEvery === 0;
  const origins = [...dates.keys()].filter((t) => t === firstOrigin || (t > firstOrigin && isDue(t)));
  return origins.map((origin, at) => ({
    first: window === 'expanding' ? 0 : origin + 1 - window,
    origin,
    end: origins[at + 1] ?? dates.length,
  }));
}

/** The market from position `first` up to, but not including, `end`. It keeps only what an estimator reads. */
export function slice(market: Market, first: number, end: number): Market {
  const part = <Value>(values: Value[]): Value[] => values.slice(first, end);
  return {
    ...market,
    from: market.dates[first - 1] ?? market.from,
    to: market.dates[end - 1],
    dates: part(market.dates),
    prices: part(market.prices),
    returns: part(market.returns),
    rates: part(market.rates),
    indices: Object.fromEntries(Object.entries(market.indices).map(([name, values]) => [name, part(values)])),
    ...(market.realised && { realised: part(market.realised) }),
    series: {},
    joins: {},
    warnings: [],
  };
}
