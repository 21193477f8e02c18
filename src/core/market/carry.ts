// Puts a series on the market's days. A day that the series lacks takes its last value, unless that is too old.
import { InputError } from '../input';
import { natureOf } from './audit-measures';
import { countUpTo, daysBetween, typicalGap } from './dates';
import type { Join, Series, SeriesName } from './market';
import { placeOf } from './units';

/** A value is never carried across more trading days than this. A rate that is not daily gets its period as well. */
const LONGEST_CARRY = 5;

/** A rate's frequency is judged from this many of its latest rows. */
const RECENT_ROWS = 60;

/** In calendar days. */
const SHORTEST_WEEKLY_GAP = 5;
const SHORTEST_MONTH = 28;
const AVERAGE_MONTH = 30.5;
const LONGEST_MONTH = 31;

/** In months. It keeps a gap of 31 days, which is just over an average month, from being rounded up to two. */
const MONTH_TOLERANCE = 0.1;

/** The frequency of a rate in words, by its `periodOf`. */
export const PERIOD_NAMES: Record<number, string> = {
  7: 'weekly',
  [LONGEST_MONTH]: 'monthly',
  [3 * LONGEST_MONTH]: 'quarterly',
};

/** A series' name for a message, with its file if it has one. */
export const described = (name: string, { source }: Series): string => (source ? `${name} (${source.path})` : name);

/** For how many calendar days a value of a weekly, monthly or quarterly rate holds. It is 0 for a daily rate. */
export function periodOf({ dates }: Series): number {
  const gap = typicalGap(dates.slice(-RECENT_ROWS));
  if (gap < SHORTEST_WEEKLY_GAP) return 0;
  if (gap < SHORTEST_MONTH) return gap;
  const months = Math.ceil(gap / AVERAGE_MONTH - MONTH_TOLERANCE);
  return months * LONGEST_MONTH;
}

/** Prices of which more than one in this many is negative may be returns. */
const VALUES_PER_NEGATIVE = 5;

function checkPositive(name: SeriesName, series: Series, position: number): void {
  if (name === 'rate' || series.values[position] > 0) return;
  const place = placeOf(name, series, position);
  const negatives = Array.from(series.values).filter((value) => value < 0).length;
  if (
    name === 'prices' &&
    negatives > series.values.length / VALUES_PER_NEGATIVE &&
    natureOf(series.values) !== 'levels'
  ) {
    throw new InputError(
      `${place}: the value on ${series.dates[position]} is ${series.values[position]}, and many are negative, so these look like returns. Give them as returns (--returns), not as prices.`,
    );
  }
  const what = name === 'prices' ? 'a price' : 'an index';
  throw new InputError(
    `${place}: the value on ${series.dates[position]} is ${series.values[position]}, but ${what} must be above zero. ` +
      'Correct it, or leave it out if the day is missing.',
  );
}

/** Whether a value dated `since` may still stand for `day`. `period` is that of a rate, or else 0. */
function isRecent(since: string, day: string, tradingDays: string[], period: number): boolean {
  // Before the first price there is no calendar, so five days in seven are counted.
  const daysBeforePrices = since < tradingDays[0] ? Math.floor((5 * daysBetween(since, tradingDays[0])) / 7) : 0;
  const age = countUpTo(tradingDays, day) - countUpTo(tradingDays, since) + daysBeforePrices;
  return age <= LONGEST_CARRY || daysBetween(since, day) < period + LONGEST_CARRY;
}

/** Says that a series does not cover `days`. It has nothing to use between the rows `latest` and `next`, which may not exist. */
function uncoveredMessage(name: SeriesName, series: Series, days: string[], latest: number, next: number): string {
  const { dates } = series;
  const range = `${described(name, series)} runs from ${dates[0]} to ${dates.at(-1)}`;
  const hasHole = latest >= 0 && next < dates.length;
  const hole = hasHole ? ` but has nothing between ${dates[latest]} and ${dates[next]}` : '';
  const side = hasHole ? ', on one side of the gap' : '';
  const alternative = name === 'rate' ? ', or give a constant rate' : '';
  return `${range}${hole}, so it does not cover ${days[0]} to ${days.at(-1)}. Set from and to within its dates${side}${alternative}.`;
}

/**
 * The series' value on each of `days`, or else the last one before it. `tradingDays` are all the dates of the prices.
 * The VIX is used only from trading days, since Cboe's holiday rows come from a session in which stocks did not trade.
 */
export function carry(
  name: SeriesName,
  series: Series,
  days: string[],
  tradingDays: string[],
): Join & { values: number[] } {
  const { dates } = series;
  const isTradingDay = (date: string): boolean => tradingDays[countUpTo(tradingDays, date) - 1] === date;
  const isUsable = (row: number): boolean =>
    name === 'rate' || name === 'prices' || dates[row] < tradingDays[0] || isTradingDay(dates[row]);
  const period = name === 'rate' ? periodOf(series) : 0;
  const join = { values: [] as number[], filled: [] as string[], dropped: [] as string[] };

  // `next` is the first row not yet read. `latest` is the last usable row before it, or -1 if there is none.
  let next = countUpTo(dates, days[0]);
  let latest = next - 1;
  while (latest >= 0 && !isUsable(latest)) latest--;
  for (const day of days) {
    for (; next < dates.length && dates[next] <= day; next++) {
      const usable = isUsable(next);
      if (usable) latest = next;
      // A weekly or monthly rate may well be dated on a day with no price, so its rows are not listed as dropped.
      const isOffCalendar = dates[next] !== day && period === 0;
      if (!usable || isOffCalendar) join.dropped.push(dates[next]);
    }
    if (dates[latest] !== day) {
      if (latest < 0 || !isRecent(dates[latest], day, tradingDays, period)) {
        const unavailable = uncoveredMessage(name, series, days, latest, next);
        return { values: [], filled: [], dropped: [], unavailable };
      }
      join.filled.push(day);
    }
    checkPositive(name, series, latest);
    join.values.push(series.values[latest]);
  }
  return join;
}
