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

export const MINUTES_A_DAY = 1440;

export function zoneFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, day: 'numeric' });
  } catch {
    throw new InputError(`timeZone must be a name such as 'Europe/Berlin' or 'UTC', but is ${quoted(timeZone)}.`);
  }
}

/** The days in a time zone. A time with no offset is taken in UTC. */
function daysIn(timeZone: string, days: number[], times: Times): number[] {
  const format = zoneFormat(timeZone);
  return days.map((day, at) => {
    const time = times[at];
    if (!time) return day;
    const minute = day * MINUTES_A_DAY + time.minutes - (time.offset ?? 0);
    const [utcDay, local] = [Math.floor(minute / MINUTES_A_DAY), Number(format.format(60_000 * minute))];
    return (
      [utcDay + 1, utcDay - 1].find((each) => new Date(60_000 * MINUTES_A_DAY * each).getUTCDate() === local) ?? utcDay
    );
  });
}

/** Midnight east of Greenwich falls at 10:00 UTC or later, and on a quarter of an hour. */
const isLate = (time?: Time): time is Time => time !== undefined && time.minutes >= 600;

/**
 * The trading days that stamps stand for, as day numbers. Stamps that run from Sunday to Thursday at an hour that is
 * midnight elsewhere belong to the next day. Undefined if only the time zone can tell.
 */
export function localDays(days: number[], times: Times, timeZone?: string): number[] | undefined {
  if (timeZone !== undefined) return daysIn(timeZone, days, times);
  const stamps = times.filter((time) => time !== undefined);
  const late = stamps.filter(isLate);
  if (late.length === 0) {
    // An evening in America is the small hours of the next day in UTC.
    const [, mondays, , , , , saturdays] = weekdayCounts(days);
    const inUtc = stamps.length > 0 && stamps.every(({ minutes, offset }) => minutes > 0 && offset === 0);
    return inUtc && saturdays > 1 && mondays === 0 ? undefined : days;
  }
  const [sundays, , , , , fridays, saturdays] = weekdayCounts(days.filter((_, at) => isLate(times[at])));
  const couldBeMidnight = late.every(({ minutes, offset }) =>
    offset ? minutes - offset === MINUTES_A_DAY : minutes % 15 === 0,
  );
  const startsOnSunday = sundays > 0 && fridays + saturdays <= sundays / 20;
  // The markets that trade from Sunday to Thursday are two hours or more ahead of UTC.
  if (!couldBeMidnight) return startsOnSunday && late.every(({ offset = 120 }) => offset < 120) ? undefined : days;
  if (startsOnSunday) {
    // With no zone, an afternoon may be the close of a market that trades on Sundays.
    if (late.some(({ minutes, offset }) => offset === undefined && minutes < 21 * 60)) return undefined;
    return days.map((day, at) => day + Number(isLate(times[at])));
  }
  // A coin trades every day, and a monthly rate on any, so their calendars say nothing.
  const european = late.every(({ minutes, offset }) => offset === 0 && (minutes === 22 * 60 || minutes === 23 * 60));
  return european && (fridays === 0 || saturdays > fridays / 2) ? undefined : days;
}
