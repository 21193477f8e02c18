// Dates are ISO strings and all arithmetic is in UTC, so that nothing depends on the time zone.
import { InputError, quoted } from '../input';

export const MILLISECONDS_A_DAY = 86_400_000;

/** The days of the week, as `weekdayOf` numbers them. */
export const SUNDAY = 0;
export const MONDAY = 1;
export const THURSDAY = 4;
export const FRIDAY = 5;
export const SATURDAY = 6;

/** The character code of '0'. */
const ZERO = 48;

/** The days since 1970-01-01. Reading the digits of YYYY-MM-DD is several times quicker than Date.parse. */
export function dayNumber(date: string): number {
  const twoDigitsAt = (at: number): number => 10 * (date.charCodeAt(at) - ZERO) + date.charCodeAt(at + 1) - ZERO;
  const year = 100 * twoDigitsAt(0) + twoDigitsAt(2);
  return Date.UTC(year, twoDigitsAt(5) - 1, twoDigitsAt(8)) / MILLISECONDS_A_DAY;
}

export const addDays = (date: string, days: number): string => dateOfDay(dayNumber(date) + days);

export const daysBetween = (from: string, to: string): number => dayNumber(to) - dayNumber(from);

/** 0 is Sunday. */
export const weekdayOf = (date: string): number => new Date(date).getUTCDay();

/** Day 0 was a Thursday. The remainder is taken twice, since days before 1970 are negative. */
export const weekdayOfDay = (day: number): number => (((day + THURSDAY) % 7) + 7) % 7;

export const isWeekend = (weekday: number): boolean => weekday === SATURDAY || weekday === SUNDAY;

/** How many of the day numbers fall on each day of the week, from Sunday on. */
export function weekdayCounts(days: number[]): number[] {
  const counts = [0, 0, 0, 0, 0, 0, 0];
  for (const day of days) counts[weekdayOfDay(day)]++;
  return counts;
}

/** The median number of days from one date to the next, or 0 for fewer than two. */
export function typicalGap(dates: readonly string[]): number {
  const gaps = new Int32Array(Math.max(0, dates.length - 1)).map((_, at) =>
    Math.abs(daysBetween(dates[at], dates[at + 1])),
  );
  return gaps.sort()[Math.floor(gaps.length / 2)] ?? 0;
}

const TWO_DIGITS = Array.from({ length: 32 }, (_, value) => String(value).padStart(2, '0'));
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** The ISO date, or undefined if the calendar has no such day. */
export function isoDate(year: number, month: number, day: number): string | undefined {
  const leap = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const exists = year >= 1000 && year <= 9999 && day >= 1 && day <= MONTH_LENGTHS[month - 1] + Number(leap);
  return exists ? `${year}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}` : undefined;
}

/** The inverse of `dayNumber`. */
export function dateOfDay(day: number): string {
  const date = new Date(day * MILLISECONDS_A_DAY);
  return `${date.getUTCFullYear()}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
}

export const isIsoDate = (date: unknown): date is string =>
  typeof date === 'string' &&
  // Every month has 28 days, which spares most dates the calendar.
  (/^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/.test(date) ||
    isoDate(+date.slice(0, 4), +date.slice(5, 7), +date.slice(8)) === date);

export function checkedDate(what: string, date: unknown): string {
  if (isIsoDate(date)) return date;
  throw new InputError(`${what} must be a date written as text, such as '2011-01-04', but is ${quoted(date)}.`);
}

/** Every Monday to Friday from `from` to `to`, both included. */
export function weekdaysBetween(from: string, to: string): string[] {
  const dates: string[] = [];
  for (let day = dayNumber(from), last = dayNumber(to); day <= last; day++) {
    if (!isWeekend(weekdayOfDay(day))) dates.push(dateOfDay(day));
  }
  return dates;
}

/** How many of the sorted `dates` are on or before `date`. */
export function countUpTo(dates: readonly string[], date: string): number {
  let [low, high] = [0, dates.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (dates[middle] <= date) low = middle + 1;
    else high = middle;
  }
  return low;
}
