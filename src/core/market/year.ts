import { INDEX_DAYS, type IndexName, isMarket } from './market';

export const TRADING_DAYS = 252;

/** How many returns a market has in a year, and how many of them each index looks ahead. */
export interface Year {
  daysPerYear: number;
  indexDays: Record<IndexName, number>;
}

const EXCHANGE: Year = { daysPerYear: TRADING_DAYS, indexDays: INDEX_DAYS };
const EVERY_DAY: Year = { daysPerYear: 365, indexDays: { vix9d: 9, vix: 30, vix3m: 91, vix6m: 182, vix1y: 365 } };

/** The year of a model that has no dates. */
export const yearOfDays = (daysPerYear = TRADING_DAYS): Year => (daysPerYear >= 360 ? EVERY_DAY : EXCHANGE);

/** A market with a price on more than six days in seven never closes, as a coin's does. Data without dates is an exchange's. */
export function yearOf(data: unknown): Year {
  if (!isMarket(data) || data.dates.length < 15) return EXCHANGE;
  const span = (Date.parse(data.dates[data.dates.length - 1]) - Date.parse(data.dates[0])) / 86_400_000 + 1;
  return Math.abs(data.dates.length / span - 1) < 0.1 ? EVERY_DAY : EXCHANGE;
}
