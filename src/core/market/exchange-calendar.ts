import { dateOfDay, dayNumber, weekdayOf, weekdaysBetween } from './dates';

/** Funerals, the attacks of 2001 and a hurricane. */
const CLOSURES = [
  ...['1994-04-27', '2001-09-11', '2001-09-12', '2001-09-13', '2001-09-14', '2004-06-11', '2007-01-02'],
  ...['2012-10-29', '2012-10-30', '2018-12-05', '2025-01-09'],
];

const shifted = (date: string, days: number): string => dateOfDay(dayNumber(date) + days);
const onOrAfter = (date: string, weekday: number): string => shifted(date, (weekday - weekdayOf(date) + 7) % 7);

/** A holiday on a Saturday is kept on the Friday, and one on a Sunday on the Monday. */
const observed = (date: string): string => shifted(date, [1, 0, 0, 0, 0, 0, -1][weekdayOf(date)]);

/** Easter is the Sunday after the Paschal full moon. This form holds from 1900 to 2099. */
function goodFriday(year: number): string {
  const moon = (19 * (year % 19) + 24) % 30;
  return shifted(onOrAfter(shifted(`${year}-03-22`, moon - Number(moon >= 28)), 0), -2);
}

const holidays = (year: number): string[] => [
  onOrAfter(`${year}-01-01`, weekdayOf(`${year}-01-01`) || 1),
  ...(year >= 1998 ? [onOrAfter(`${year}-01-15`, 1)] : []),
  onOrAfter(`${year}-02-15`, 1),
  goodFriday(year),
  onOrAfter(`${year}-05-25`, 1),
  ...(year >= 2022 ? [observed(`${year}-06-19`)] : []),
  observed(`${year}-07-04`),
  onOrAfter(`${year}-09-01`, 1),
  onOrAfter(`${year}-11-22`, 4),
  observed(`${year}-12-25`),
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
  const nextMonth = new Date(Date.UTC(year, month)).toISOString().slice(0, 7);
  const thirdFriday = onOrAfter(`${nextMonth}-15`, 5);
  const wednesday = shifted(thirdFriday, -30);
  if (isHoliday(thirdFriday) || isHoliday(wednesday)) return shifted(wednesday, -1);
  return EARLY_EXPIRIES[wednesday] ?? wednesday;
}
