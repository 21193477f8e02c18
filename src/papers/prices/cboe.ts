// Cboe's VIX futures and SKEW index, from the data folder. Both belong to the S&P 500 alone.
import { basename } from 'node:path';
import { dayCounter } from '../../core/market/contracts';
import { levelsOn } from '../../core/market/levels';
import type { Market } from '../../core/market/market';
import { groupedBy } from '../../core/market/quotes';
import { dataFolder, findFile, reasonOr } from '../../files/folder';
import { readFutures } from '../../files/futures';
import type { LoadOptions } from '../../files/load';
import { readSeries } from '../../files/read';
import { seriesOfName } from '../../files/survey';
import { notice } from '../../present/notice';
import { show } from '../../present/show';
import { type QuotedDay, testablePosition } from './quoted-day';

/** In its last week a future is nearly the VIX itself, and beyond eight months it hardly trades. */
const LEAST_DAYS = 5;
const MOST_DAYS = 168;

const FUTURES = { name: 'vix_futures', what: 'quoted futures' };
const SKEW = { name: 'skew', what: 'Cboe’s SKEW' };

/**
 * Reads the data folder's file of that `name`. If there is none, or `read` gives a reason in place of a value, a notice
 * says that there is no comparison with `what`.
 */
async function fromFile<Value extends object>(
  market: Market,
  { dir }: LoadOptions,
  { name, what }: { name: string; what: string },
  read: (path: string) => Promise<Value | string>,
): Promise<Value | undefined> {
  const find = async (): Promise<Value | string> => {
    if (market.simulated) return 'The market is simulated.';
    if (seriesOfName(market.series.vix?.source?.path ?? '') !== 'vix')
      return 'This market’s volatility index is not Cboe’s VIX.';
    const folder = dataFolder(dir);
    const path = folder && findFile(folder, name);
    return path ? reasonOr(folder, () => read(path)) : `The data folder has no ${name}.csv.`;
  };
  const found = await reasonOr(dir ?? '.', find);
  if (typeof found !== 'string') return found;
  show(notice(`There is no comparison with ${what}. ${found}`));
}

/**
 * Each day's settlements of 5 to 168 trading days, from vix_futures.csv, with the columns date, expiry and settle.
 * @example const curves = await loadFuturesCurves(market, settings.sample)
 */
export async function loadFuturesCurves(market: Market, options: LoadOptions = {}): Promise<QuotedDay[]> {
  const curves = await fromFile(market, options, FUTURES, async (path) => {
    const { settlements, sha256 } = await readFutures(path);
    const source = { series: 'futures', file: basename(path), sha256 };
    const sorted = settlements.toSorted((a, b) => (a.date + a.expiry < b.date + b.expiry ? -1 : 1));
    const days = [...groupedBy(sorted, ({ date }) => date)].flatMap(([date, rows]): QuotedDay[] => {
      const position = testablePosition(market, date);
      if (position === undefined) return [];
      const daysTo = dayCounter(date, rows[rows.length - 1].expiry, market);
      const kept = rows.filter(({ expiry }) => daysTo(expiry) >= LEAST_DAYS && daysTo(expiry) <= MOST_DAYS);
      const indices = levelsOn(market, position);
      if (kept.length === 0 || !indices.vix) return [];
      const quoted = kept.map(({ price }) => price);
      const maturities = kept.map(({ expiry }) => daysTo(expiry));
      return [{ date, quoted, days: maturities, indices, simulated: false, source }];
    });
    return days.length > 0 ? days : `${source.file} has no day in the sample after its first year.`;
  });
  return curves ?? [];
}

/**
 * Cboe's SKEW by date, from skew.csv, as the skewness of a month's log return: (100 - SKEW) / 10.
 * @example const skewness = await loadSkewness(market, settings.sample)
 */
export async function loadSkewness(market: Market, options: LoadOptions = {}): Promise<Map<string, number>> {
  const series = await fromFile(market, options, SKEW, readSeries);
  return new Map(series?.dates.map((date, at) => [date, (100 - series.values[at]) / 10]));
}
