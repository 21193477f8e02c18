// Whether each series has one true value a trading day, on the day that it claims.
import { median } from 'simple-statistics';
import { FILLER_DAYS, laggedCorrelation, logChanges, longestRun } from './audit-measures';
import { countUpTo, dayNumber, daysBetween, isWeekend, weekdayCounts, weekdayOf } from './dates';
import { type IndexName, type Market, SERIES_NAMES, type SeriesName, type Warning } from './market';
import { TRADING_DAYS } from './year';

/** The series' own dates within the window, from the one on or before its first day. */
function datesInWindow({ series, from, to }: Market, name: SeriesName): string[] {
  const all = series[name]?.dates ?? [];
  return all.slice(Math.max(0, countUpTo(all, from) - 1), countUpTo(all, to));
}

export function repeatedValues(market: Market, name: SeriesName): Warning[] {
  const { dates, values } = market.series[name] ?? { dates: [], values: [] };
  const { start, length } = longestRun(values, countUpTo(dates, market.from), countUpTo(dates, market.to));
  if (length < FILLER_DAYS) return [];
  const message = `${name} repeats the value ${values[start]} on ${length} days, from ${dates[start]} to ${dates[start + length - 1]}. That looks like filler: leave those days out of the window.`;
  return [{ code: 'repeated-values', message }];
}

/** Weekends are padded if at least one day in this many, and two in all, is a Saturday or Sunday with no return. */
const DAYS_PER_PADDED_DAY = 10;

/** Friday's close again on Saturday and Sunday adds two zero returns a week. */
export function paddedWeekends({ dates, returns }: Market): Warning[] {
  const flat = dates.filter((date, t) => returns[t] === 0 && isWeekend(weekdayOf(date)));
  if (flat.length < Math.max(2, dates.length / DAYS_PER_PADDED_DAY)) return [];
  const message = `prices repeats the last close on ${flat.length} Saturdays and Sundays, the first being ${flat[0]}. That looks like filler: delete those rows.`;
  return [{ code: 'repeated-values', message }];
}

/** In calendar days. China's new year closes its exchanges for up to 12. */
const LONGEST_CLOSURE = 14;

/** Rows that are not daily, or prices with a gap longer than any holiday. */
export function notDaily(market: Market, name: SeriesName): Warning[] {
  const dates = datesInWindow(market, name);
  const gaps = dates.slice(1).map((date, at) => daysBetween(dates[at], date));
  const typicalGap = gaps.length > 2 ? median(gaps) : 1;
  if (typicalGap > 2) {
    const message = `${name} is not daily: its rows are typically ${typicalGap} days apart. The models take one step a trading day, so use daily data.`;
    return [{ code: 'not-daily', message }];
  }
  if (name !== 'prices') return [];
  const hole = gaps.findIndex((gap, at) => gap > LONGEST_CLOSURE && dates[at] >= market.from);
  if (hole < 0) return [];
  const message = `prices has nothing between ${dates[hole]} and ${dates[hole + 1]}, so that return is not daily. Fill the gap, or leave it out of the window.`;
  return [{ code: 'not-daily', message }];
}

/** The prices begin well after the `from` that was asked for, or end well before the `to`. */
export function shortWindow(market: Market, { from = market.from, to = market.to }): Warning[] {
  if (daysBetween(from, market.from) <= LONGEST_CLOSURE && daysBetween(market.to, to) <= LONGEST_CLOSURE) return [];
  const message = `The window asked for is ${from} to ${to}, but the prices fill only ${market.from} to ${market.to} of it.`;
  return [{ code: 'short-window', message }];
}

/** A weekday counts as absent if it has at most one row for this many on the weekend day that took its place. */
const ROWS_PER_STRAY_ROW = 20;

/** 'early' for a week of Sunday to Thursday, and 'late' for one of Tuesday to Saturday. */
function weekShift(market: Market, name: SeriesName): 'early' | 'late' | undefined {
  const counts = weekdayCounts(datesInWindow(market, name).map(dayNumber));
  const [sundays, mondays, , wednesdays, , fridays, saturdays] = counts;
  // Wednesdays are in every kind of week, so they count the weeks.
  const isUsual = (count: number): boolean => wednesdays > 2 && count > Math.max(2, wednesdays / 2);
  const replaces = (weekend: number, weekday: number): boolean =>
    isUsual(weekend) && weekday <= weekend / ROWS_PER_STRAY_ROW;
  if (replaces(sundays, fridays)) return 'early';
  return replaces(saturdays, mondays) ? 'late' : undefined;
}

/** Some markets do trade from Sunday to Thursday, so series that all agree on that draw no warning. */
export function shiftedWeeks(market: Market): Warning[] {
  const names = SERIES_NAMES.filter((name) => market.series[name] && name !== 'rate');
  const shifts = names.map((name) => weekShift(market, name));
  if (names.length > 1 && shifts.every((shift) => shift === 'early')) return [];
  return names.flatMap((name, at) => {
    const shift = shifts[at];
    if (!shift) return [];
    const days = shift === 'early' ? 'Sunday to Thursday' : 'Tuesday to Saturday';
    const message = `The rows of ${name} fall on ${days}. Unless its market trades on those days, its dates are a day ${shift}, as when local times are written in UTC: export it with local dates.`;
    return [{ code: 'shifted-dates', message, series: name }];
  });
}

/** 1, -1, 2, -2 and so on, up to 30 days. */
const LAGS = Array.from({ length: 30 }, (_, at) => [at + 1, -(at + 1)]).flat();

/** A same-day correlation more negative than this shows that the dates are aligned, so no other lag is tried. */
const CLEARLY_ALIGNED = -0.5;

/** So many lags and stretches are tried that a correlation must be this many standard errors from zero. */
const STANDARD_ERRORS = 4.5;

/** Signed square roots keep one wild day from making a correlation. */
const signedRoots = (changes: number[]): number[] =>
  changes.map((change) => Math.sign(change) * Math.sqrt(Math.abs(change)));

/** Stretches of `length` days, earliest first. They are counted back from the last day, and overlap by half. */
function stretchesOf(days: number, length: number): [from: number, to: number][] {
  const stretches: [number, number][] = [];
  for (let end = days; end >= length; end -= length / 2) stretches.push([end - length, end]);
  return stretches.reverse();
}

/** The VIX moves against the same day's return. Stretches are checked too, since a series can slip part of the way in. */
export function misalignment({ returns, dates }: Market, name: IndexName, values: number[]): Warning[] {
  const vixMoves = signedRoots(logChanges(values));
  const priceMoves = signedRoots(returns);
  const days = dates.length;
  const stretches = [[0, days], ...stretchesOf(days, TRADING_DAYS / 2), ...stretchesOf(days, TRADING_DAYS)];
  for (const [from, to] of stretches) {
    const sameDay = laggedCorrelation(vixMoves, priceMoves, from, to, 0);
    if (sameDay < CLEARLY_ALIGNED) continue;
    const correlations = LAGS.map((lag) => laggedCorrelation(vixMoves, priceMoves, from, to, lag));
    const strongest = Math.min(...correlations);
    const significant = STANDARD_ERRORS / Math.sqrt(to - from);
    if (-strongest < Math.max(Math.abs(sameDay), significant)) continue;

    const lag = LAGS[correlations.indexOf(strongest)];
    const shift = `${Math.abs(lag)} day${Math.abs(lag) > 1 ? 's' : ''} ${lag > 0 ? 'late' : 'early'}`;
    const message = `${name} looks ${shift} between ${dates[from]} and ${dates[to - 1]}: its changes correlate ${strongest.toFixed(2)} with the shifted returns and ${sameDay.toFixed(2)} with the same day's. Check that its dates are aligned with the prices'.`;
    return [{ code: 'misaligned', message }];
  }
  return [];
}
