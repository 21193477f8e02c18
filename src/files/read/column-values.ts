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

/** Good enough to compare columns with each other. The column that is chosen is read with more care. */
export function roughNumbers(cells: string[]): number[] {
  const [pointed, withCommas] = (['.', ','] as const).map((mark) => cells.map((cell) => parseNumber(cell, mark)));
  const count = (values: number[]): number => values.filter(Number.isFinite).length;
  return count(withCommas) > count(pointed) ? withCommas : pointed;
}

/** Whether each value of `late` is that of `early` on the day before. Days with no change show nothing. */
function repeats(late: number[], early: number[]): boolean {
  const days = [...early.keys()].filter((t) => Math.abs(early[t] - early[t - 1]) > 0 && Number.isFinite(late[t]));
  const repeated = days.filter((t) => late[t] === early[t - 1]);
  return days.length >= LEAST_DAYS && repeated.length >= MOST_DAYS * days.length;
}

/** A forecaster's table has tomorrow's close beside today's. That column says so, or lacks the last day. */
const looksAhead = ({ heading, values }: Sample): boolean =>
  namesLaterValue(heading) || Number.isNaN(values[values.length - 1]);

const liesBetween = (inner: Sample, low: Sample, high: Sample): boolean =>
  inner.values.every((value, t) => !(value < low.values[t] || value > high.values[t]));

/** The day's range is seldom wider than this ratio, which tells a low and a high from a change and a volume. */
const WIDEST_RANGE = 1.5;

function isRange(low: Sample, high: Sample): boolean {
  const ratios = high.values.map((value, t) => value / low.values[t]).filter(Number.isFinite);
  const narrow = ratios.filter((ratio) => ratio > 1 && ratio < WIDEST_RANGE);
  return ratios.length >= LEAST_DAYS && narrow.length >= MOST_DAYS * ratios.length;
}

/** The columns that lie between a low and a high on every day, and where those two stand. */
function barOf(samples: Sample[]): { inside: Sample[]; range: number[] } | undefined {
  const ranges = samples.flatMap((low) =>
    samples.filter((high) => isRange(low, high)).map((high) => [low, high] as const),
  );
  const bars = ranges.map(([low, high]) => ({
    inside: samples.filter((each) => each !== low && each !== high && liesBetween(each, low, high)),
    range: [low.column, high.column],
  }));
  return bars.filter(({ inside }) => inside.length > 0).sort((a, b) => b.inside.length - a.inside.length)[0];
}

/** The columns that repeat another a day later, as a previous close does. */
export function lateColumns(samples: Sample[]): number[] {
  const isLate = (late: Sample, early: Sample): boolean => {
    if (!repeats(late.values, early.values) || looksAhead(early)) return false;
    // Only today's close always lies within today's range.
    const inside = barOf(samples)?.inside ?? [];
    return inside.includes(early) || !inside.includes(late);
  };
  return samples.filter((late) => samples.some((early) => isLate(late, early))).map(({ column }) => column);
}

/** How far `open` lies from the `close` of the day before, summed over the days. */
const overnightMoves = (open: Sample, close: Sample): number =>
  open.values.reduce((sum, value, t) => sum + (Math.abs(value - close.values[t - 1]) || 0), 0);

/** Of the two columns between the low and the high, the one that is not the open. */
export function closeOfBar(samples: Sample[]): number | undefined {
  const bar = barOf(samples);
  if (!bar) return undefined;
  const named = bar.inside.filter(({ heading }) => namesOpen(heading));
  const others = bar.inside.filter((sample) => !named.includes(sample));
  if (named.length === 1 && others.length === 1) return others[0].column;
  if (bar.inside.length !== 2) return undefined;
  const [first, second] = bar.inside;
  // Four series at different levels also lie in order, but an open is now above its close and now below.
  const crosses = [1, -1].every((sign) => first.values.some((value, t) => sign * (value - second.values[t]) > 0));
  // An open follows the last close by a night, and a close follows the last open by two days.
  const ratio = overnightMoves(first, second) / overnightMoves(second, first);
  if (crosses && ratio < 0.6) return second.column;
  if (crosses && 1 / ratio < 0.6) return first.column;
  const [low, high] = bar.range;
  const isUsualOrder = [first.column, high, low, second.column].every((column, at) => column === first.column + at);
  return isUsualOrder ? second.column : undefined;
}
