import { MILLISECONDS_A_DAY } from './dates';
import { INDEX_DAYS, type IndexName, isMarket } from './market';

export const TRADING_DAYS = 252;

/** How many returns a market has in a year, and how many of them each index looks ahead. */
export interface Year {
  daysPerYear: number;
  indexDays: Record<IndexName, number>;
}

const EXCHANGE: Year = { daysPerYear: TRADING_DAYS, indexDays: INDEX_DAYS };
const EVERY_DAY: Year = { daysPerYear: 365, indexDays: { vix9d: 9, vix: 30, vix3m: 91, vix6m: 182, vix1y: 365 } };

/** A year of at least this many days is that of a market which never closes. */
const SHORTEST_FULL_YEAR = 360;

/** The year of a model that has no dates. */
export const yearOfDays = (daysPerYear = TRADING_DAYS): Year =>
  daysPerYear >= SHORTEST_FULL_YEAR ? EVERY_DAY : EXCHANGE;

/** Fewer dates than this do not show whether a market closes at weekends. */
const LEAST_DATES = 15;

/** A market that never closes, such as a cryptocurrency's, lacks a price on less than this share of calendar days. */
const MOST_MISSING = 0.1;

/** The year of a market, judged by its dates. Data without dates is taken for an exchange's. */
export function yearOf(data: unknown): Year {
  if (!isMarket(data) || data.dates.length < LEAST_DATES) return EXCHANGE;
  const { dates } = data;
  const calendarDays = (Date.parse(dates[dates.length - 1]) - Date.parse(dates[0])) / MILLISECONDS_A_DAY + 1;
  return Math.abs(dates.length / calendarDays - 1) < MOST_MISSING ? EVERY_DAY : EXCHANGE;
}
