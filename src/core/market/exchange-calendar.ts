// The holidays of the New York Stock Exchange, and the days on which VIX futures settle.
import { addDays, FRIDAY, MONDAY, SATURDAY, SUNDAY, THURSDAY, weekdayOf, weekdaysBetween } from './dates';

/** Funerals, the attacks of 2001 and a hurricane. */
const CLOSURES = [
  ...['1994-04-27', '2001-09-11', '2001-09-12', '2001-09-13', '2001-09-14', '2004-06-11', '2007-01-02'],
  ...['2012-10-29', '2012-10-30', '2018-12-05', '2025-01-09'],
];

/** The first day on or after `date` that falls on this day of the week. */
const onOrAfter = (date: string, weekday: number): string => addDays(date, (weekday - weekdayOf(date) + 7) % 7);

/** A holiday on a Saturday is kept on the Friday, and one on a Sunday on the Monday. */
function observed(date: string): string {
  if (weekdayOf(date) === SATURDAY) return addDays(date, -1);
  return weekdayOf(date) === SUNDAY ? addDays(date, 1) : date;
}

/** The exchange does not close on the Friday before a New Year's Day that falls on a Saturday. */
function newYearsDay(year: number): string {
  const date = `${year}-01-01`;
  return weekdayOf(date) === SUNDAY ? addDays(date, 1) : date;
}

/** Easter is the Sunday after the Paschal full moon. This is Gauss's rule, with its constants for 1900 to 2099. */
function goodFriday(year: number): string {
  // The moon's phases repeat every 19 years. The full moon is this many days after 21 March.
  const daysToFullMoon = (19 * (year % 19) + 24) % 30;
  // The rule moves its two latest full moons a day earlier.
  const correction = daysToFullMoon >= 28 ? 1 : 0;
  const dayAfterFullMoon = addDays(`${year}-03-22`, daysToFullMoon - correction);
  const easter = onOrAfter(dayAfterFullMoon, SUNDAY);
  return addDays(easter, -2);
}

const holidays = (year: number): string[] => [
  newYearsDay(year),
  ...(year >= 1998 ? [onOrAfter(`${year}-01-15`, MONDAY)] : []), // Martin Luther King Day, the third Monday
  onOrAfter(`${year}-02-15`, MONDAY), // Washington's Birthday, the third Monday
  goodFriday(year),
  onOrAfter(`${year}-05-25`, MONDAY), // Memorial Day, the last Monday
  ...(year >= 2022 ? [observed(`${year}-06-19`)] : []), // Juneteenth
  observed(`${year}-07-04`), // Independence Day
  onOrAfter(`${year}-09-01`, MONDAY), // Labor Day, the first Monday
  onOrAfter(`${year}-11-22`, THURSDAY), // Thanksgiving, the fourth Thursday
  observed(`${year}-12-25`), // Christmas
];

/** The New York Stock Exchange's trading days in whole years from 1990 on. */
export function tradingDays(firstYear: number, lastYear: number): string[] {
  const years = Array.from({ length: lastYear - firstYear + 1 }, (_, at) => firstYear + at);
  const closed = new Set([...CLOSURES, ...years.flatMap(holidays)]);
  return weekdaysBetween(`${firstYear}-01-01`, `${lastYear}-12-31`).filter((date) => !closed.has(date));
}

/** In their first year, two futures settled a week before the day that the later rule gives. */
const EARLY_EXPIRIES: Record<string, string> = { '2004-07-21': '2004-07-14', '2004-10-20': '2004-10-13' };

const isHoliday = (date: string): boolean => holidays(Number(date.slice(0, 4))).includes(date);

/**
 * The day on which a month's VIX future settles: the Wednesday 30 days before the third Friday of the next month, or
 * the day before if either is a holiday. `month` counts from 1.
 */
export function vixExpiry(year: number, month: number): string {
  // Date.UTC counts months from 0, so this is the month after.
  const nextMonth = new Date(Date.UTC(year, month)).toISOString().slice(0, 7);
  const thirdFriday = onOrAfter(`${nextMonth}-15`, FRIDAY);
  const wednesday = addDays(thirdFriday, -30);
  if (isHoliday(thirdFriday) || isHoliday(wednesday)) return addDays(wednesday, -1);
  return EARLY_EXPIRIES[wednesday] ?? wednesday;
}
