// Which day a time stamp means. Midnight in Frankfurt, written in UTC, is 23:00 on the day before.
import { InputError, quoted } from '../../core/input';
import { weekdayCounts } from '../../core/market/dates';

export interface Time {
  /** Minutes after midnight, as written. */
  minutes: number;
  /** Minutes ahead of UTC, if the stamp says. */
  offset?: number;
}

type Times = (Time | undefined)[];

export const MINUTES_AN_HOUR = 60;
export const MINUTES_A_DAY = 24 * MINUTES_AN_HOUR;
const MILLISECONDS_A_MINUTE = 60_000;

/** Midnight east of Greenwich falls at 10:00 UTC or later, and on a quarter of an hour. */
const EARLIEST_MIDNIGHT = 10 * MINUTES_AN_HOUR;
const QUARTER_HOUR = 15;

/** Midnight in central Europe, in UTC, in summer and in winter. */
const EUROPEAN_MIDNIGHTS = [22 * MINUTES_AN_HOUR, 23 * MINUTES_AN_HOUR];

/** A time before this, with no zone, may be an hour of trading. */
export const END_OF_TRADING = 21 * MINUTES_AN_HOUR;

/** The markets that trade from Sunday to Thursday are two hours or more ahead of UTC. */
const LEAST_SUNDAY_MARKET_OFFSET = 2 * MINUTES_AN_HOUR;

/** A week runs from Sunday to Thursday if it has this many Sundays for each Friday or Saturday. */
const SUNDAYS_PER_STRAY_DAY = 20;

/** Gives the day of the month in a time zone. A zone that does not exist is refused. */
export function zoneFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, day: 'numeric' });
  } catch {
    throw new InputError(`timeZone must be a name such as 'Europe/Berlin' or 'UTC', but is ${quoted(timeZone)}.`);
  }
}

const dayOfMonth = (day: number): number => new Date(MILLISECONDS_A_MINUTE * MINUTES_A_DAY * day).getUTCDate();

/** The days in a time zone. A time with no offset is taken in UTC. */
function daysIn(timeZone: string, days: number[], times: Times): number[] {
  const format = zoneFormat(timeZone);
  return days.map((day, at) => {
    const time = times[at];
    if (!time) return day;
    const utcMinute = day * MINUTES_A_DAY + time.minutes - (time.offset ?? 0);
    const utcDay = Math.floor(utcMinute / MINUTES_A_DAY);
    const localDayOfMonth = Number(format.format(MILLISECONDS_A_MINUTE * utcMinute));
    const neighbours = [utcDay + 1, utcDay - 1];
    return neighbours.find((neighbour) => dayOfMonth(neighbour) === localDayOfMonth) ?? utcDay;
  });
}

function daysOfWeek(days: number[]): Record<'sundays' | 'mondays' | 'fridays' | 'saturdays', number> {
  const [sundays, mondays, _tuesdays, _wednesdays, _thursdays, fridays, saturdays] = weekdayCounts(days);
  return { sundays, mondays, fridays, saturdays };
}

/** Whether a time is late enough to be the next day's midnight somewhere. */
const isLate = (time?: Time): time is Time => time !== undefined && time.minutes >= EARLIEST_MIDNIGHT;

function couldBeMidnight({ minutes, offset }: Time): boolean {
  return offset ? minutes - offset === MINUTES_A_DAY : minutes % QUARTER_HOUR === 0;
}

const isEuropeanMidnight = ({ minutes, offset }: Time): boolean => offset === 0 && EUROPEAN_MIDNIGHTS.includes(minutes);
const couldBeTradingHour = ({ minutes, offset }: Time): boolean => offset === undefined && minutes < END_OF_TRADING;
const isWestOfSundayMarkets = ({ offset }: Time): boolean =>
  offset !== undefined && offset < LEAST_SUNDAY_MARKET_OFFSET;

/** An evening in America is the small hours of the next day in UTC, so the week then runs from Tuesday to Saturday. */
function looksLikeAmericanEvenings(days: number[], stamps: Time[]): boolean {
  const { mondays, saturdays } = daysOfWeek(days);
  const isInUtc = stamps.length > 0 && stamps.every(({ minutes, offset }) => minutes > 0 && offset === 0);
  return isInUtc && saturdays > 1 && mondays === 0;
}

/**
 * The trading days that stamps stand for, as day numbers. Stamps that run from Sunday to Thursday at an hour that is
 * midnight elsewhere belong to the next day. The result is undefined if only the time zone can tell.
 */
export function localDays(days: number[], times: Times, timeZone?: string): number[] | undefined {
  if (timeZone !== undefined) return daysIn(timeZone, days, times);
  const stamps = times.filter((time) => time !== undefined);
  const late = stamps.filter(isLate);
  if (late.length === 0) return looksLikeAmericanEvenings(days, stamps) ? undefined : days;

  const lateDays = days.filter((_, at) => isLate(times[at]));
  const { sundays, fridays, saturdays } = daysOfWeek(lateDays);
  const startsOnSunday = sundays > 0 && fridays + saturdays <= sundays / SUNDAYS_PER_STRAY_DAY;
  if (!late.every(couldBeMidnight)) {
    return startsOnSunday && late.every(isWestOfSundayMarkets) ? undefined : days;
  }
  if (startsOnSunday) {
    // With no zone, an afternoon may be the close of a market that trades on Sundays.
    if (late.some(couldBeTradingHour)) return undefined;
    return days.map((day, at) => (isLate(times[at]) ? day + 1 : day));
  }
  // A coin trades every day, and a monthly rate falls on any, so their days of the week cannot settle the question.
  const hasNoTradingWeek = fridays === 0 || saturdays > fridays / 2;
  return hasNoTradingWeek && late.every(isEuropeanMidnight) ? undefined : days;
}
