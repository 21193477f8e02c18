// Whether a list of days could be a market's calendar. This tells a right reading of numbers as dates from a wrong one.
import { dateOfDay, dayNumber, weekdayCounts } from '../../core/market/dates';

/** The grades of a calendar, from worst to best. */
export const IMPOSSIBLE = 0;
const POSSIBLE = 1;
export const TRADING = 2;

const EARLIEST_DATE = '1789-01-01';
const DAYS_A_WEEK = 7;
const WEEKDAYS = 5;

/** Day 0, which is 1970-01-01, fell three days after a Monday. */
const DAY_ZERO_AFTER_MONDAY = 3;

/** A shorter calendar may include neither New Year's Day nor Christmas. */
const LEAST_SPAN_FOR_HOLIDAYS = 300;

/** A calendar that lacks fewer weekdays than this keeps no holidays at all. */
const LEAST_HOLIDAYS = 3;

/** A day of the week is rare if at most one date in this many falls on it. */
const RARE_ONE_IN = 50;

/** A calendar is daily if at least one date in this many is next to the date before it. */
const DAILY_ONE_IN = 3;

/** Fewer days than this show no weekly pattern. */
const LEAST_DAYS_FOR_PATTERN = 8;

function isWeekday(day: number): boolean {
  const remainder = (day + DAY_ZERO_AFTER_MONDAY) % DAYS_A_WEEK;
  const daysAfterMonday = (remainder + DAYS_A_WEEK) % DAYS_A_WEEK;
  return daysAfterMonday < WEEKDAYS;
}

/**
 * A market that keeps any holiday closes on New Year's Day or at Christmas. A calendar that has holidays, and is open on
 * both of those days, has been shifted by a wrong origin.
 */
function hasMisplacedHolidays(days: number[]): boolean {
  const openDays = new Set(days);
  const ends = [days[0], days[days.length - 1]];
  const first = Math.min(...ends);
  const span = Math.max(...ends) - first;
  const weekdaysInSpan = (WEEKDAYS / DAYS_A_WEEK) * span;
  if (span < LEAST_SPAN_FOR_HOLIDAYS || openDays.size > weekdaysInSpan - LEAST_HOLIDAYS) return false;

  const weekdays = Array.from({ length: span + 1 }, (_, offset) => first + offset).filter(isWeekday);
  const isUsuallyOpenOn = (monthAndDay: string): boolean => {
    const holidays = weekdays.filter((day) => dateOfDay(day).endsWith(monthAndDay));
    const traded = holidays.filter((day) => openDays.has(day));
    return traded.length > holidays.length / 2;
  };
  return isUsuallyOpenOn('01-01') && isUsuallyOpenOn('12-25');
}

/** `TRADING` for a market's week, `IMPOSSIBLE` for days that no market keeps, and `POSSIBLE` if one cannot tell. */
export function calendarGrade(days: number[]): number {
  const earliest = dayNumber(EARLIEST_DATE);
  const latest = dayNumber(`${new Date().getUTCFullYear() + 1}-12-31`);
  if (!days.every((day) => day >= earliest && day <= latest)) return IMPOSSIBLE;

  const distinct = [...new Set(days)];
  const adjacent = distinct.filter((day, at) => Math.abs(day - distinct[at - 1]) === 1);
  const isDaily = adjacent.length >= distinct.length / DAILY_ONE_IN;
  if (!isDaily) return POSSIBLE;

  const [sundays, ...mondayToSaturday] = weekdayCounts(distinct);
  const mondayToFriday = mondayToSaturday.slice(0, WEEKDAYS);
  const saturdays = mondayToSaturday[WEEKDAYS];
  const busiest = Math.max(...mondayToSaturday);
  const hasEveryWeekday = mondayToFriday.every((count) => count > busiest / 2);
  const isRare = (count: number): boolean => count <= distinct.length / RARE_ONE_IN;
  // Saturdays are allowed in a full week, because New York traded on them until 1952.
  const isTradingWeek = isRare(sundays) && (isRare(saturdays) || hasEveryWeekday);
  if (isTradingWeek) return hasMisplacedHolidays(distinct) ? IMPOSSIBLE : TRADING;
  return hasEveryWeekday || distinct.length < LEAST_DAYS_FOR_PATTERN ? POSSIBLE : IMPOSSIBLE;
}
