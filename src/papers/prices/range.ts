// The day's high-low range as a measure of its variance. Most files of prices have it, so it costs nothing.
import type { Market, Series } from '../../core/market/market';
import { reasonOr } from '../../files/folder';
import { readSeries } from '../../files/read';

/** The squared log range of a Brownian motion has this many times its variance as its mean (Parkinson 1980). */
const PARKINSON = 4 * Math.LN2;

/**
 * Each day's ln(high / low)² / (4 ln 2), from the columns High and Low in the market's file of prices. A day whose
 * high is not above its low is left out. It is undefined if the file has no such columns, or no range on the market's days.
 * @example loadMarket({ regressors: { range: await loadRange(market) } })
 */
export async function loadRange(market: Market): Promise<Series | undefined> {
  const path = market.series.prices?.source?.path;
  if (path === undefined) return undefined;
  const [high, low] = await Promise.all(
    ['High', 'Low'].map((column) => reasonOr('.', () => readSeries(path, { column }))),
  );
  if (typeof high === 'string' || typeof low === 'string') return undefined;

  const lows = new Map(low.dates.map((date, at) => [date, low.values[at]]));
  const range: Series = { dates: [], values: [] };
  for (const [at, date] of high.dates.entries()) {
    const logRange = Math.log(high.values[at] / (lows.get(date) ?? Number.NaN));
    if (!(logRange > 0 && logRange < Infinity)) continue;
    range.dates.push(date);
    range.values.push(logRange ** 2 / PARKINSON);
  }
  return range.dates.some((date) => date > market.from && date <= market.to) ? range : undefined;
}
