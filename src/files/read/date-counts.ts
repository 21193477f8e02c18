// Dates written as numbers. Each program counts from a day of its own, and the calendar that results tells which.
import { InputError } from '../../core/input';
import { dateOfDay, dayNumber, isoDate, weekdayCounts } from '../../core/market/dates';
import { localDays, type Time } from './clock';
import { type DateParts, dateParts } from './date-cells';
import { excerpt } from './limits';

/** Each program's day 0, in days from 1970-01-01. */
const DAY_ZERO = {
  excel: -25_569,
  excel1904: -24_107,
  r: 0,
  unix: 0,
  sas: -3653,
  stata: -3653,
  matlab: -719_529,
  python: -719_163,
  spss: -141_428,
};

/** Digits that spell a date, where the others count days. */
const SPELT = ['yyyymm', 'yymmdd'] as const;

export type DateOrigin = keyof typeof DAY_ZERO | (typeof SPELT)[number];
export const DATE_ORIGINS = [...Object.keys(DAY_ZERO), ...SPELT] as DateOrigin[];

export type DateReader = (cell: string) => DateParts | undefined;

export interface CountOptions {
  dateOrigin?: DateOrigin;
  timeZone?: string;
}

/** A spreadsheet may group the thousands of a day's number. */
const GROUPED = /^\d\d[,. ]\d{3}$/;

export const isCount = (cell: string): boolean =>
  GROUPED.test(cell) || /^-?\d{1,19}(?:[.,]\d{1,20})?(?:e\+?\d\d?)?$/i.test(cell);

const countIn = (cell: string): number =>
  Number(GROUPED.test(cell) ? cell.slice(0, 2) + cell.slice(3) : cell.replace(',', '.'));

/** Days, seconds, and thousandths of those down to nanoseconds, told apart by the size of the largest count. */
const countsPerDay = (largest: number): number =>
  largest < 3e6 ? 1 : 86_400 * 1000 ** [2e10, 2e13, 2e16].filter((bound) => largest > bound).length;

type Stamp = { day: number; time?: Time };

function stampOf(count: number, origin: DateOrigin, perDay: number): Stamp {
  if (origin === 'yyyymm' || origin === 'yymmdd') {
    const [high, middle, low] = [Math.floor(count / 1e4), Math.floor(count / 100) % 100, count % 100];
    const century = 2000 + high > new Date().getUTCFullYear() + 1 ? 1900 : 2000;
    const date = origin === 'yyyymm' ? isoDate(100 * high + middle, low, 1) : isoDate(century + high, middle, low);
    return { day: date && Number.isInteger(count) ? dayNumber(date) : Number.NaN };
  }
  // Days are rounded to the second, since a spreadsheet's midnight can be a hair short of a whole day.
  const seconds = perDay > 1 ? Math.floor(count / (perDay / 86_400)) : Math.round(count * 86_400);
  const [whole, minutes] = [Math.floor(seconds / 86_400), Math.floor((((seconds % 86_400) + 86_400) % 86_400) / 60)];
  const time = perDay > 1 ? { minutes, offset: 0 } : minutes > 0 ? { minutes } : undefined;
  return { day: whole + DAY_ZERO[origin], time };
}

const readerOf =
  (origin: DateOrigin, perDay: number): DateReader =>
  (cell) => {
    if (!isCount(cell)) return dateParts(cell);
    const { day, time } = stampOf(countIn(cell), origin, perDay);
    if (!(Math.abs(day) < 200_000)) return undefined;
    return { numbers: dateOfDay(day).split('-').map(Number), orders: ['ymd'], shortYear: false, time };
  };

/** The origins to try. One of a later group is taken only if it gives a better calendar. */
function originsFor(largest: number, heading: string): DateOrigin[][] {
  if (largest >= 3e6) return /unix|epoch|timestamp/i.test(heading) ? [['unix']] : [['unix'], ['sas', 'spss']];
  if (largest >= 1e5) return [['matlab', 'python', 'yyyymm', 'yymmdd']];
  return [['excel', 'r', 'sas'], ['excel1904']];
}

/** A market that keeps any holiday keeps New Year's Day or Christmas. A calendar that is years out has them elsewhere. */
function missesHolidays(days: number[]): boolean {
  const open = new Set(days);
  const [first, last] = [Math.min(days[0], days[days.length - 1]), Math.max(days[0], days[days.length - 1])];
  if (last - first < 300 || open.size > (5 / 7) * (last - first) - 3) return false;
  const feasts = Array.from({ length: last - first + 1 }, (_, at) => first + at).filter(
    (day) => (((day + 3) % 7) + 7) % 7 < 5 && /-(?:01-01|12-25)$/.test(dateOfDay(day)),
  );
  const isTraded = (feast: string): boolean => {
    const own = feasts.filter((day) => dateOfDay(day).endsWith(feast));
    return own.filter((day) => open.has(day)).length > own.length / 2;
  };
  return isTraded('01-01') && isTraded('12-25');
}

/** 2 for a trading calendar, 1 for one that could be anything, and 0 for one that no market keeps. */
function plausibility(days: number[]): number {
  const [earliest, latest] = [dayNumber('1789-01-01'), dayNumber(`${new Date().getUTCFullYear() + 1}-12-31`)];
  if (!days.every((day) => day >= earliest && day <= latest)) return 0;
  const distinct = [...new Set(days)];
  const [sundays, ...others] = weekdayCounts(distinct);
  const isRare = (count: number): boolean => count <= distinct.length / 50;
  const isDaily = distinct.filter((day, at) => Math.abs(day - distinct[at - 1]) === 1).length >= distinct.length / 3;
  if (!isDaily) return 1;
  const hasEveryWeekday = others.slice(0, 5).every((count) => count > Math.max(...others) / 2);
  // New York traded on Saturdays until 1952.
  if (isRare(sundays) && (isRare(others[5]) || hasEveryWeekday)) return missesHolidays(distinct) ? 0 : 2;
  return Number(hasEveryWeekday || distinct.length < 8);
}

/** Whether nearly all steps go one way. Prices and volumes go both ways. */
function oneWay(counts: number[]): boolean {
  const steps = counts.slice(1).map((count, at) => count - counts[at]);
  return [1, -1].some((way) => steps.filter((step) => way * step > 0).length >= 0.9 * steps.length);
}

/** Whether a column with no heading to say so could count days: five digits or more, going one way in modest steps. */
export function couldCountDays(cells: string[]): boolean {
  const counts = cells.filter((cell) => isCount(cell) && !GROUPED.test(cell)).map(countIn);
  const perDay = countsPerDay(Math.abs(counts[0]));
  const modest = counts.filter((count, at) => at === 0 || Math.abs(count - counts[at - 1]) < 100 * perDay);
  const large = counts.length >= 20 || counts.every((count) => count >= 1e4);
  return counts.length > 0 && large && oneWay(counts) && modest.length >= 0.9 * counts.length;
}

/**
 * How to read a column of numbers as dates, or undefined if they are row numbers or something else. `heading` is given
 * if it calls them dates, and then a calendar that makes no sense is an error.
 */
export function countReader(
  file: string,
  cells: string[],
  heading: string | undefined,
  { dateOrigin, timeZone }: CountOptions,
): DateReader | undefined {
  const written = cells.filter(isCount);
  const counts = written.map(countIn);
  const largest = counts.reduce((most, count) => Math.max(most, Math.abs(count)), 0);
  const perDay = countsPerDay(largest);
  if (heading === undefined && !couldCountDays(written)) return undefined;
  if (dateOrigin) return readerOf(dateOrigin, perDay);
  const areMonths = written.every((cell) => /^(?:19|20)\d\d(?:0[1-9]|1[0-2])$/.test(cell));
  const unbroken =
    !areMonths && counts.length > 1 && counts.every((count, at) => at === 0 || Math.abs(count - counts[at - 1]) === 1);
  if (unbroken && (heading === undefined || Math.min(counts[0], counts[counts.length - 1]) < 1000)) return undefined;

  const readings = originsFor(largest, heading ?? '').flatMap((origins, group) =>
    origins.map((origin) => {
      const stamps = counts.map((count) => stampOf(count, origin, perDay));
      const [days, times] = [stamps.map(({ day }) => day), stamps.map(({ time }) => time)];
      const valid = days.every((day) => Math.abs(day) < 200_000);
      const rank = valid ? plausibility(localDays(days, times, timeZone) ?? days) : 0;
      return { origin, first: valid ? dateOfDay(days[0]) : undefined, days, rank, score: rank && rank - group / 2 };
    }),
  );
  const top = Math.max(...readings.map(({ score }) => score));
  const best = readings.filter(({ score }) => score === top);
  // Row numbers from which a few rows were dropped still fall on every day of the week.
  const isRowNumber =
    perDay === 1 &&
    !areMonths &&
    best[0].rank < 2 &&
    Math.abs(counts[0] - counts[counts.length - 1]) < 1.25 * counts.length;
  if (heading === undefined && (isRowNumber || (top === 0 && counts.length < 20))) return undefined;
  // A spreadsheet that counts from 1904 is too rare to be believed without a trading calendar.
  const isWeak = best[0].origin === 'excel1904' && best[0].rank < 2;
  if (top > 0 && best.length === 1 && !isWeak) return readerOf(best[0].origin, perDay);
  if (heading === undefined && top === 0 && largest < 1e4) return undefined;

  const choices = (top > 0 && !isWeak ? best : readings).filter(({ first }) => first);
  if (choices.length === 0) return undefined;
  const cause =
    top > 0
      ? 'and programs count from different days'
      : 'but no way of counting gives a trading calendar, from Monday to Friday and not in the future';
  throw new InputError(
    `${file} has ambiguous dates: they are numbers, ${cause}. ${excerpt(written[0])} could be ` +
      `${choices.map(({ origin, first }) => `${first} ('${origin}')`).join(' or ')}. Say which with the option dateOrigin.`,
  );
}
