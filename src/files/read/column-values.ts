// What a column's numbers say about it, where its heading misleads or is in a language that we do not know.
import { namesLaterValue, namesOpen } from './headings';
import { parseNumber } from './number-cells';

/** A column on some consecutive days, oldest first. A missing value is NaN. */
export interface Sample {
  column: number;
  heading: string;
  values: number[];
}

/** A pattern on fewer days than this could be chance. */
const LEAST_DAYS = 4;

/** A previous close is often adjusted on the day of a dividend, so a pattern need not hold on every day. */
const MOST_DAYS = 0.9;

/** A quick reading that is good enough to compare columns. The column that is chosen is read with more care. */
export function roughNumbers(cells: string[]): number[] {
  const withPoints = cells.map((cell) => parseNumber(cell, '.'));
  const withCommas = cells.map((cell) => parseNumber(cell, ','));
  const count = (values: number[]): number => values.filter(Number.isFinite).length;
  return count(withCommas) > count(withPoints) ? withCommas : withPoints;
}

/** Whether each value of `late` is that of `early` on the day before. A day with no change is no evidence. */
function repeats(late: number[], early: number[]): boolean {
  const hasMoved = (day: number): boolean => Math.abs(early[day] - early[day - 1]) > 0;
  const days = [...early.keys()].filter((day) => hasMoved(day) && Number.isFinite(late[day]));
  const repeated = days.filter((day) => late[day] === early[day - 1]);
  return days.length >= LEAST_DAYS && repeated.length >= MOST_DAYS * days.length;
}

/** A forecaster's table has tomorrow's close beside today's. That column says so, or lacks the last day. */
const looksAhead = ({ heading, values }: Sample): boolean =>
  namesLaterValue(heading) || Number.isNaN(values[values.length - 1]);

/** A day with a missing value does not count against it, since any comparison with NaN is false. */
function liesBetween(inner: Sample, low: Sample, high: Sample): boolean {
  return !inner.values.some((value, day) => value < low.values[day] || value > high.values[day]);
}

/** The day's range is seldom wider than this ratio, which tells a low and a high from a change and a volume. */
const WIDEST_RANGE = 1.5;

function isRange(low: Sample, high: Sample): boolean {
  const ratios = high.values.map((value, day) => value / low.values[day]).filter(Number.isFinite);
  const narrow = ratios.filter((ratio) => ratio > 1 && ratio < WIDEST_RANGE);
  return ratios.length >= LEAST_DAYS && narrow.length >= MOST_DAYS * ratios.length;
}

/** A price bar: the columns of the day's low and high, and those that lie between them on every day. */
interface Bar {
  low: Sample;
  high: Sample;
  inside: Sample[];
}

/** The bar with the most columns inside it, if any has one. */
function barOf(samples: Sample[]): Bar | undefined {
  let best: Bar | undefined;
  for (const low of samples) {
    for (const high of samples) {
      if (!isRange(low, high)) continue;
      const inside = samples.filter((each) => each !== low && each !== high && liesBetween(each, low, high));
      if (inside.length > (best?.inside.length ?? 0)) best = { low, high, inside };
    }
  }
  return best;
}

/** The columns that repeat another a day later, as a previous close does. */
export function lateColumns(samples: Sample[]): number[] {
  const isLate = (late: Sample, early: Sample): boolean => {
    if (!repeats(late.values, early.values) || looksAhead(early)) return false;
    // Only today's close always lies within today's range.
    const inside = barOf(samples)?.inside ?? [];
    return inside.includes(early) || !inside.includes(late);
  };
  const repeatsAnother = (late: Sample): boolean => samples.some((early) => isLate(late, early));
  return samples.filter(repeatsAnother).map(({ column }) => column);
}

/** How far `open` lies from the `close` of the day before, summed over the days that have both. */
function overnightMoves(open: Sample, close: Sample): number {
  const moves = open.values.map((value, day) => Math.abs(value - close.values[day - 1]) || 0);
  return moves.reduce((sum, move) => sum + move, 0);
}

/** An open follows the last close by a night, and a close follows the last open by two days, so it moves less. */
const OVERNIGHT_SHARE = 0.6;

const isEverAbove = (one: Sample, other: Sample): boolean => one.values.some((value, day) => value > other.values[day]);

/** Of the two columns between the low and the high, the one that is not the open. */
export function closeOfBar(samples: Sample[]): number | undefined {
  const bar = barOf(samples);
  if (bar?.inside.length !== 2) return undefined;
  const notOpen = bar.inside.filter(({ heading }) => !namesOpen(heading));
  if (notOpen.length === 1) return notOpen[0].column;

  const [first, second] = bar.inside;
  // Four series at different levels also lie in order, but an open is sometimes above its close and sometimes below.
  if (isEverAbove(first, second) && isEverAbove(second, first)) {
    const ratio = overnightMoves(first, second) / overnightMoves(second, first);
    if (ratio < OVERNIGHT_SHARE) return second.column;
    if (1 / ratio < OVERNIGHT_SHARE) return first.column;
  }
  const openHighLowClose = [first, bar.high, bar.low, second];
  const isUsualOrder = openHighLowClose.every(({ column }, at) => column === first.column + at);
  return isUsualOrder ? second.column : undefined;
}
