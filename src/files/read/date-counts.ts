// Dates written as numbers. Each program counts from its own origin, and the right one gives a trading calendar.
import { InputError } from '../../core/input';
import { dateOfDay, dayNumber, isoDate } from '../../core/market/dates';
import { calendarGrade, IMPOSSIBLE, TRADING } from './calendar';
import { localDays, type Time } from './clock';
import { type DateParts, dateParts } from './date-parts';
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

/** The forms in which a number's digits spell the date, and do not count days. */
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

/** Whether a cell is a number that could count days or seconds. */
export const isCount = (cell: string): boolean =>
  GROUPED.test(cell) || /^-?\d{1,19}(?:[.,]\d{1,20})?(?:e\+?\d\d?)?$/i.test(cell);

function countIn(cell: string): number {
  return Number(GROUPED.test(cell) ? cell.replace(/[,. ]/, '') : cell.replace(',', '.'));
}

const SECONDS_A_MINUTE = 60;
const SECONDS_A_DAY = 86_400;

/** The size of a count tells its unit. Counts of days from 1900 or later have five digits for any recent date. */
const FIVE_DIGITS = 1e4;
const SIX_DIGITS = 1e5;
const LEAST_SECONDS = 3e6;

/** The sizes above which a count is in milliseconds, in microseconds and in nanoseconds. */
const FINER_UNITS_ABOVE = [2e10, 2e13, 2e16];

/** How many of a column's units make a day. */
function countsPerDay(largest: number): number {
  if (largest < LEAST_SECONDS) return 1;
  const refinements = FINER_UNITS_ABOVE.filter((bound) => largest > bound).length;
  return SECONDS_A_DAY * 1000 ** refinements;
}

/** A day more than about 550 years from 1970 is no date of a market. */
const FARTHEST_DAY = 200_000;
const isInRange = (day: number): boolean => Math.abs(day) < FARTHEST_DAY;

/** A day from 1970-01-01, which is NaN if there is no such date, and perhaps a time on it. */
type Stamp = { day: number; time?: Time };

function speltDate(count: number, form: (typeof SPELT)[number]): string | undefined {
  const firstPair = Math.floor(count / 10_000);
  const middlePair = Math.floor(count / 100) % 100;
  const lastPair = count % 100;
  if (form === 'yyyymm') return isoDate(100 * firstPair + middlePair, lastPair, 1);
  const nextYear = new Date().getUTCFullYear() + 1;
  const century = 2000 + firstPair > nextYear ? 1900 : 2000;
  return isoDate(century + firstPair, middlePair, lastPair);
}

function stampOf(count: number, origin: DateOrigin, perDay: number): Stamp {
  if (origin === 'yyyymm' || origin === 'yymmdd') {
    const date = speltDate(count, origin);
    return { day: date && Number.isInteger(count) ? dayNumber(date) : Number.NaN };
  }
  const countsDays = perDay === 1;
  // Days are rounded to the second, since a spreadsheet's midnight can be a hair short of a whole day.
  const seconds = countsDays ? Math.round(count * SECONDS_A_DAY) : Math.floor(count / (perDay / SECONDS_A_DAY));
  const day = Math.floor(seconds / SECONDS_A_DAY) + DAY_ZERO[origin];
  const secondsAfterMidnight = ((seconds % SECONDS_A_DAY) + SECONDS_A_DAY) % SECONDS_A_DAY;
  const minutes = Math.floor(secondsAfterMidnight / SECONDS_A_MINUTE);
  // Seconds are counted in UTC, whereas a fraction of a day names no zone.
  if (!countsDays) return { day, time: { minutes, offset: 0 } };
  return { day, time: minutes > 0 ? { minutes } : undefined };
}

function readerOf(origin: DateOrigin, perDay: number): DateReader {
  return (cell) => {
    if (!isCount(cell)) return dateParts(cell);
    const { day, time } = stampOf(countIn(cell), origin, perDay);
    if (!isInRange(day)) return undefined;
    return { numbers: dateOfDay(day).split('-').map(Number), orders: ['ymd'], shortYear: false, time };
  };
}

/** The origins that give counts of this size. A rare one is taken only if its calendar is better. */
function originsFor(largest: number, heading: string): { usual: DateOrigin[]; rare: DateOrigin[] } {
  if (largest >= LEAST_SECONDS) {
    const saysUnix = /unix|epoch|timestamp/i.test(heading);
    return { usual: ['unix'], rare: saysUnix ? [] : ['sas', 'spss'] };
  }
  if (largest >= SIX_DIGITS) return { usual: ['matlab', 'python', 'yyyymm', 'yymmdd'], rare: [] };
  return { usual: ['excel', 'r', 'sas'], rare: ['excel1904'] };
}

/** The share of the steps from row to row that must look like steps between dates. */
const NEARLY_ALL = 0.9;

/** Neighbouring dates are less than this many days apart, even in a quarterly series. */
const LONGEST_STEP = 100;

/** Fewer rows than this are taken for dates only on other evidence. */
const LEAST_ROWS = 20;

/** Whether nearly all steps go one way. Prices and volumes go both ways. */
function goesOneWay(counts: number[]): boolean {
  const steps = counts.slice(1).map((count, at) => count - counts[at]);
  const rises = steps.filter((step) => step > 0).length;
  const falls = steps.filter((step) => step < 0).length;
  return Math.max(rises, falls) >= NEARLY_ALL * steps.length;
}

/** Whether a column could count days, though no heading says so: its numbers go one way in modest steps. */
export function couldCountDays(cells: string[]): boolean {
  const counts = cells.filter((cell) => isCount(cell) && !GROUPED.test(cell)).map(countIn);
  if (counts.length === 0) return false;
  const longestStep = LONGEST_STEP * countsPerDay(Math.abs(counts[0]));
  const modest = counts.filter((count, at) => at === 0 || Math.abs(count - counts[at - 1]) < longestStep);
  const isEnough = counts.length >= LEAST_ROWS || counts.every((count) => count >= FIVE_DIGITS);
  return isEnough && goesOneWay(counts) && modest.length >= NEARLY_ALL * counts.length;
}

/** A column of counts read from one origin. */
interface Reading {
  origin: DateOrigin;
  /** Absent if some count gives no date. */
  firstDate?: string;
  grade: number;
  /** The grade, less a penalty for a rare origin. */
  score: number;
}

/** Half a grade, so that a rare origin loses a tie and nothing more. */
const RARE_PENALTY = 0.5;

function readingsOf(counts: number[], largest: number, heading: string, timeZone?: string): Reading[] {
  const { usual, rare } = originsFor(largest, heading);
  const perDay = countsPerDay(largest);
  return [...usual, ...rare].map((origin) => {
    const stamps = counts.map((count) => stampOf(count, origin, perDay));
    const days = stamps.map(({ day }) => day);
    if (!days.every(isInRange)) return { origin, grade: IMPOSSIBLE, score: IMPOSSIBLE };
    const times = stamps.map(({ time }) => time);
    const grade = calendarGrade(localDays(days, times, timeZone) ?? days);
    const penalty = grade !== IMPOSSIBLE && rare.includes(origin) ? RARE_PENALTY : 0;
    return { origin, firstDate: dateOfDay(days[0]), grade, score: grade - penalty };
  });
}

/** Row numbers begin below this. */
const LOWEST_DAY_COUNT = 1000;

/** Trading days span 7/5 of their number. Row numbers span less than this, even after a few rows were dropped. */
const WIDEST_SPAN_OF_ROWS = 1.25;

const YEAR_AND_MONTH = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])$/;

function stepsByOne(counts: number[]): boolean {
  return counts.length > 1 && counts.every((count, at) => at === 0 || Math.abs(count - counts[at - 1]) === 1);
}

function ambiguousOrigin(file: string, firstCell: string, choices: Reading[], isAnyPossible: boolean): InputError {
  const cause = isAnyPossible
    ? 'and programs count from different days'
    : 'but no way of counting gives a trading calendar, from Monday to Friday and not in the future';
  const dates = choices.map(({ origin, firstDate }) => `${firstDate} ('${origin}')`);
  return new InputError(
    `${file} has ambiguous dates: they are numbers, ${cause}. ${excerpt(firstCell)} could be ` +
      `${dates.join(' or ')}. Say which with the option dateOrigin.`,
  );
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
  const isUnnamed = heading === undefined;
  if (isUnnamed && !couldCountDays(written)) return undefined;
  const counts = written.map(countIn);
  const largest = counts.reduce((most, count) => Math.max(most, Math.abs(count)), 0);
  const perDay = countsPerDay(largest);
  if (dateOrigin) return readerOf(dateOrigin, perDay);

  const firstCount = counts[0];
  const lastCount = counts[counts.length - 1];
  const areMonths = written.every((cell) => YEAR_AND_MONTH.test(cell));
  const startsLow = Math.min(firstCount, lastCount) < LOWEST_DAY_COUNT;
  const areRowNumbers = !areMonths && stepsByOne(counts) && (isUnnamed || startsLow);
  if (areRowNumbers) return undefined;

  const readings = readingsOf(counts, largest, heading ?? '', timeZone);
  const bestScore = Math.max(...readings.map(({ score }) => score));
  const best = readings.filter(({ score }) => score === bestScore);
  const isAnyPossible = bestScore > IMPOSSIBLE;
  const isTradingCalendar = best[0].grade === TRADING;
  if (isUnnamed) {
    const hasFewGaps = Math.abs(firstCount - lastCount) < WIDEST_SPAN_OF_ROWS * counts.length;
    const areThinnedRowNumbers = perDay === 1 && !areMonths && !isTradingCalendar && hasFewGaps;
    const isUnlikeDates = !isAnyPossible && (counts.length < LEAST_ROWS || largest < FIVE_DIGITS);
    if (areThinnedRowNumbers || isUnlikeDates) return undefined;
  }

  // A spreadsheet that counts from 1904 is too rare to be believed without a trading calendar.
  const isBelievable = isAnyPossible && (best[0].origin !== 'excel1904' || isTradingCalendar);
  if (isBelievable && best.length === 1) return readerOf(best[0].origin, perDay);
  const choices = (isBelievable ? best : readings).filter(({ firstDate }) => firstDate);
  if (choices.length === 0) return undefined;
  throw ambiguousOrigin(file, written[0], choices, isAnyPossible);
}
