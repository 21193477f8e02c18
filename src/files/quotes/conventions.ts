// How a file writes its dates and numbers. The series reader's rules decide, from the first rows where those suffice.
import { median } from 'simple-statistics';
import { InputError } from '../../core/input';
import type { ReadOptions } from '../read';
import type { Time } from '../read/clock';
import { type DatedRow, dateParts, readDates } from '../read/date-cells';
import { countReader, type DateReader, isCount } from '../read/date-counts';
import { excerpt } from '../read/limits';
import { type DecimalMark, decimalMarkOf, isMissing, parseNumber } from '../read/number-cells';
import type { Row } from '../read/row';
import { keyOf, type Layout } from './columns';
import type { RowStream } from './stream';
import { symbolParts } from './symbols';

export interface Stamp {
  date: string;
  /** After midnight, as written. */
  minutes: number;
}

export type StampReader = (row: Row, column: number) => Stamp;

const defined = (columns: (number | undefined)[]): number[] => columns.filter((column) => column !== undefined);

export function decimalOf(file: string, { sample, at, sides, delimiter }: Layout): DecimalMark {
  const columns = defined([at.strike, at.spot, ...sides.flatMap(({ bid, ask, mid }) => [bid, ask, mid])]);
  const cells = sample.flatMap((row) => columns.map((column) => row.cells[column] ?? ''));
  return decimalMarkOf(file, cells, () => sample.slice(0, 100).flatMap((row) => row.cells), delimiter);
}

/** OptionMetrics gives strikes in thousandths, unless someone has divided them already. */
export function strikeScale({ sample, at, sides, headings }: Layout, decimal: DecimalMark): number {
  const numbers = (column = -1): number[] =>
    sample.map(({ cells }) => parseNumber(cells[column] ?? '', decimal)).filter((value) => value > 0);
  const [strikes, spots] = [numbers(at.strike), numbers(at.spot ?? at.forward)];
  if (strikes.length === 0 || !strikes.every(Number.isInteger)) return 1;
  const named = sample.map(({ cells }) => symbolParts(cells[sides[0].symbol ?? -1])?.strike ?? 0).filter(Boolean);
  const levels = spots.length > 0 ? spots : named;
  const isVendors = headings.some((heading) => /^(?:secid|exdate|cpflag|bestoffer)$/.test(keyOf(heading)));
  if (levels.length > 0) return isVendors && median(strikes) > 100 * median(levels) ? 1000 : 1;
  const dearest = Math.max(...numbers(sides[0].bid ?? sides[0].mid));
  const couldBe = strikes.every((strike) => strike % 10 === 0) && dearest < (3 * Math.max(...strikes)) / 1000;
  return isVendors && (couldBe || median(strikes) >= 1e5) ? 1000 : 1;
}

/** Listed options date from 1973, so an earlier two-digit year is an expiry that was kept out of the future. */
const inOurTime = (date: string): string => (date < '1973' ? Number(date.slice(0, 4)) + 100 + date.slice(4) : date);

/** Midnight, or an hour of trading with no zone: not a midnight elsewhere that was written in UTC. */
const isLocal = (time?: Time): boolean => !time?.minutes || (time.offset === undefined && time.minutes < 21 * 60);

/** Whether a cell means the same day whatever the other rows hold. */
function standsAlone(cell: string): boolean {
  const parts = dateParts(cell);
  return parts ? parts.orders.length === 1 && isLocal(parts.time) : !isCount(cell);
}

/**
 * Reads the cells of some columns as dates. Where one like 01/02/2019 leaves doubt, the whole file is searched first.
 * The first column says whose count the dates are, if they are numbers.
 */
export async function stampReader(
  file: string,
  stream: RowStream,
  { sample, delimiter, heading }: Layout,
  wanted: (number | undefined)[],
  options: ReadOptions,
): Promise<StampReader> {
  const columns = defined(wanted);
  const lines = columns.map(() => new Map<string, number>());
  const gather = (rows: Row[]): void => {
    for (const { line, cells } of rows) {
      for (const [place, column] of columns.entries()) {
        const cell = cells[column] ?? '';
        if (line > heading.line && !lines[place].has(cell)) lines[place].set(cell, line);
      }
    }
  };
  gather(sample);
  if (!lines.every((seen) => [...seen.keys()].every(standsAlone)))
    for await (const rows of stream.batches(delimiter)) gather(rows);

  const counts = lines.map((seen) => [...seen.keys()].filter((cell) => isCount(cell) && !dateParts(cell)));
  const counted = counts.find((cells) => cells.length > 0);
  const counter = counted && countReader(file, counted, 'date', options);
  const read: DateReader = (cell) => dateParts(cell) ?? counter?.(cell);
  const stamps = new Map<string, Stamp>();
  const learn = (entries: [string, number][]): void => {
    const rows = entries
      .map(([cell, line]) => ({ line, cells: [cell], date: read(cell) }))
      .filter((row): row is DatedRow => row.date !== undefined);
    const asWritten = !options.timeZone && rows.every(({ date }) => isLocal(date.time));
    const column = asWritten ? rows.map((row) => ({ ...row, date: { ...row.date, time: undefined } })) : rows;
    for (const [place, date] of (rows.length > 0 ? readDates(file, column, 0, options) : []).entries()) {
      const { cells, date: parts } = rows[place];
      stamps.set(cells[0], { date: parts.shortYear ? inOurTime(date) : date, minutes: parts.time?.minutes ?? 0 });
    }
  };
  learn(lines.flatMap((seen) => [...seen]));
  return ({ line, cells }, column) => {
    const cell = cells[column] ?? '';
    const known = stamps.get(cell);
    if (known) return known;
    learn([[cell, line]]);
    const stamp = stamps.get(cell);
    if (stamp) return stamp;
    const cause = isMissing(cell) ? `column ${column + 1} has no date` : `${excerpt(cell)} is not a date`;
    throw new InputError(`${file}, line ${line}: ${cause}. Correct the row, or remove it.`);
  };
}
