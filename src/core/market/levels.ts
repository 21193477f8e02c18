// The VIX of one day, at each maturity.
import { countUpTo } from './dates';
import { INDEX_NAMES, type IndexName, type Market, type Series } from './market';

/** The VIX in points by maturity, such as `{ vix: 18.2, vix3m: 19.5 }`. */
export type IndexLevels = Partial<Record<IndexName, number>>;

function valueOn(series: Series | undefined, date: string): number | undefined {
  const at = series ? countUpTo(series.dates, date) - 1 : -1;
  return series?.dates[at] === date ? series.values[at] : undefined;
}

/** Every maturity that has a value on the market's day at `position`, even one that does not cover the whole sample. */
export function levelsOn({ dates, indices, series }: Market, position: number): IndexLevels {
  const levels: IndexLevels = {};
  for (const name of INDEX_NAMES) {
    const level = indices[name]?.[position] ?? valueOn(series?.[name], dates[position]);
    if (level && level > 0) levels[name] = level;
  }
  return levels;
}
