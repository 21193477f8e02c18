// When a model is fitted again, and to which days. Backtests, rolling fits and yearly refits all follow this.
import { countUpTo } from './dates';

/** One refit, by position in the market's lists. It learns from `first` to `origin`, both included. */
export interface Window {
  first: number;
  origin: number;
  /** The position of the next refit. This one serves on every day from `origin` until then. */
  end: number;
}

export interface Schedule {
  /** The position of the first refit. */
  firstOrigin: number;
  /** All returns so far, a number of returns, or so many whole calendar years. */
  window: 'expanding' | number | { years: number };
  /** A number of trading days, the first day of each month, or the last day of each year. */
  refitEvery: number | 'month' | 'year';
}

const monthOf = (date: string): string => date.slice(0, 7);

const calendarYear = (date: string): number => Number(date.slice(0, 4));

/** A month's refit falls on its first trading day, which is known to be the first without a look at later dates. */
function isDue(dates: string[], day: number, { firstOrigin, refitEvery }: Schedule): boolean {
  if (refitEvery === 'month') return monthOf(dates[day]) !== monthOf(dates[day - 1]);
  if (refitEvery === 'year') return day + 1 < dates.length && calendarYear(dates[day]) !== calendarYear(dates[day + 1]);
  return (day - firstOrigin) % refitEvery === 0;
}

function firstOf(dates: string[], origin: number, { window }: Schedule): number {
  if (window === 'expanding') return 0;
  if (typeof window === 'number') return origin + 1 - window;
  // The first trading day of the first year gives the first price, so the first return comes a day later.
  const firstPrice = countUpTo(dates, `${calendarYear(dates[origin]) + 1 - window.years}-01-01`);
  return firstPrice === 0 ? 0 : firstPrice + 1;
}

export function windowsOf(dates: string[], schedule: Schedule): Window[] {
  const { firstOrigin } = schedule;
  const later = [...dates.keys()].filter((day) => day > firstOrigin && isDue(dates, day, schedule));
  const origins = [firstOrigin, ...later];
  return origins.map((origin, at) => ({
    first: firstOf(dates, origin, schedule),
    origin,
    end: origins[at + 1] ?? dates.length,
  }));
}
