import { countUpTo } from '../../core/market/dates';
import type { IndexLevels } from '../../core/market/levels';
import type { Market } from '../../core/market/market';
import type { SourceRecord } from '../../present/records';

/** One day's market prices: implied volatilities or futures, in points. */
export interface QuotedDay {
  date: string;
  quoted: number[];
  /** Trading days to each one's expiry. */
  days: number[];
  /** The day's volatility indices. */
  indices: IndexLevels;
  simulated: boolean;
  source?: SourceRecord;
}

/** By method, then by day, then as `quoted`. A method with no prices for some day is left out of the tables. */
export type Prices = Record<string, (number[] | undefined)[]>;

/** A model needs a year of returns before it prices. */
const LEAST_HISTORY = 250;

/** The position of a day on which the market has a close, and enough returns to fit to. */
export function testablePosition({ dates }: Market, date: string): number | undefined {
  const count = countUpTo(dates, date);
  return count >= LEAST_HISTORY && dates[count - 1] === date ? count - 1 : undefined;
}

/**
 * Thins a list to `count` evenly spaced entries, each from the middle of an equal stretch. A list that is no longer than
 * that comes back whole, as it does with `'all'`.
 * @example evenly([1, 2, 3, 4, 5, 6], 2) // [2, 5]
 */
export function evenly<Entry>(entries: Entry[], count: number | 'all'): Entry[] {
  if (count === 'all' || count >= entries.length) return entries;
  return Array.from({ length: count }, (_, at) => entries[Math.floor(((at + 0.5) * entries.length) / count)]);
}
