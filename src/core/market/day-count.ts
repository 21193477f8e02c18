// Trading days to expiry: by the market's own calendar as far as it reaches, and then by New York's.
import { countUpTo, daysBetween, weekdaysBetween } from './dates';
import { tradingDays } from './exchange-calendar';
import type { Market, Warning } from './market';
import { TRADING_DAYS, yearOf } from './year';

const newYorkDays = (from: string, to: string): string[] =>
  tradingDays(Number(from.slice(0, 4)), Number(to.slice(0, 4))).filter((day) => day >= from && day <= to);

const neverCloses = (market?: Market): boolean => yearOf(market).daysPerYear === 365;

/** The prices may run beyond the market's window, and then they show its calendar too. */
function knownDays(market?: Market): string[] {
  if (!market) return [];
  return market.calendar === 'weekdays' ? market.dates : (market.series.prices?.dates ?? market.dates);
}

/** Gives a function that counts the trading days after `date`, up to an expiry no later than `lastExpiry`. */
export function dayCounter(date: string, lastExpiry: string, market?: Market): (expiry: string) => number {
  if (neverCloses(market)) return (expiry) => daysBetween(date, expiry);
  const all = knownDays(market);
  const known = all[0] <= date ? all.slice(countUpTo(all, date)) : [];
  const end = known.at(-1) ?? date;
  const daysFrom = market?.calendar === 'weekdays' ? weekdaysBetween : newYorkDays;
  const assumed = lastExpiry > end ? daysFrom(end, lastExpiry).filter((day) => day > end) : [];
  const calendar = [...known, ...assumed];
  return (expiry) => countUpTo(calendar, expiry);
}

/** A file of American prices may lack a day or two in a year. */
const STRAY_DAYS = 2;

/** Whether the last year of these days is New York's. */
function keepsNewYorkHolidays(days: string[]): boolean {
  const own = days.slice(-TRADING_DAYS);
  const theirs = new Set(newYorkDays(own[0], own[own.length - 1]));
  const shared = own.filter((day) => theirs.has(day)).length;
  const differences = own.length - shared + (theirs.size - shared);
  return differences <= (STRAY_DAYS * own.length) / TRADING_DAYS;
}

/** Warns if New York's calendar stands in for that of a market with other holidays. */
export function calendarWarnings(lastExpiry: string, market?: Market): Warning[] {
  if (!market || market.calendar === 'weekdays' || neverCloses(market)) return [];
  const days = knownDays(market);
  const end = days[days.length - 1];
  if (lastExpiry <= end || keepsNewYorkHolidays(days)) return [];
  const message = `The market's prices end on ${end}, so later days to expiry follow New York's calendar, but this market keeps other holidays. An expiry beyond one of them has too many days. Give prices that reach ${lastExpiry}, or correct the contracts' days.`;
  return [{ code: 'assumed-calendar', message }];
}
