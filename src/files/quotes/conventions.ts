// How a file writes its dates and numbers. The series reader's rules decide, from the first rows where those suffice.
import { median } from 'simple-statistics';
import { InputError } from '../../core/input';
import type { ReadOptions } from '../read';
import { END_OF_TRADING, type Time } from '../read/clock';
import { type DatedRow, readDates } from '../read/date-cells';
import { countReader, type DateReader, isCount } from '../read/date-counts';
import { dateParts } from '../read/date-parts';
import { excerpt } from '../read/limits';
import { type DecimalMark, decimalMarkOf, isMissing, parseNumber } from '../read/number-cells';
import { cellsOf, type Row } from '../read/row';
import { keyOf } from './columns';
import type { Layout } from './layout';
import type { RowStream } from './stream';
import { symbolParts } from './symbols';

export interface Stamp {
  date: string;
  /** After midnight, as written. */
  minutes: number;
}

export type StampReader = (row: Row, column: number) => Stamp;

const defined = (columns: (number | undefined)[]): number[] => columns.filter((column) => column !== undefined);

/** If the prices leave the decimal mark in doubt, every cell of this many rows is consulted. */
const ROWS_FOR_DECIMAL = 100;

/** The decimal mark of the file's strikes and prices. */
export function decimalOf(file: string, { sample, at, sides, delimiter }: Layout): DecimalMark {
  const priceColumns = sides.flatMap(({ bid, ask, mid }) => [bid, ask, mid]);
  const columns = defined([at.strike, at.spot, ...priceColumns]);
  const cells = sample.flatMap((row) => {
    return columns.map((column) => row.cells[column] ?? '');
  });
  const neighbours = (): string[] => sample.slice(0, ROWS_FOR_DECIMAL).flatMap((row) => row.cells);
  return decimalMarkOf(file, cells, neighbours, delimiter);
}

const THOUSANDTHS = 1000;
const OPTION_METRICS_HEADING = /^(?:secid|exdate|cpflag|bestoffer)$/;

/** A typical strike that is this many times the underlying's price is in thousandths. */
const LARGEST_STRIKE_TO_SPOT = 100;

/** With no price of the underlying, a typical strike of this size is in thousandths. */
const LARGEST_STRIKE = 1e5;

/** No option is expected to cost more than this many times the highest strike. */
const LARGEST_PRICE_TO_STRIKE = 3;

/** What the strikes must be divided by. OptionMetrics gives them in thousandths, unless someone has divided already. */
export function strikeScale({ sample, at, sides, headings }: Layout, decimal: DecimalMark): number {
  const isOptionMetrics = headings.some((heading) => OPTION_METRICS_HEADING.test(keyOf(heading)));
  if (!isOptionMetrics) return 1;
  const cellsIn = (column?: number): string[] => (column === undefined ? [] : cellsOf(sample, column));
  const positivesIn = (column?: number): number[] =>
    cellsIn(column)
      .map((cell) => parseNumber(cell, decimal))
      .filter((value) => value > 0);
  const strikes = positivesIn(at.strike);
  if (strikes.length === 0 || !strikes.every(Number.isInteger)) return 1;

  // The underlying's price shows how large a strike should be, and so do the strikes in the symbols.
  const [{ symbol, bid, mid }] = sides;
  const spots = positivesIn(at.spot ?? at.forward);
  const symbolStrikes = cellsIn(symbol).map((cell) => symbolParts(cell)?.strike ?? 0);
  const levels = spots.length > 0 ? spots : symbolStrikes.filter((strike) => strike > 0);
  if (levels.length > 0) return median(strikes) > LARGEST_STRIKE_TO_SPOT * median(levels) ? THOUSANDTHS : 1;

  const highestPrice = Math.max(...positivesIn(bid ?? mid));
  const areWholeCents = strikes.every((strike) => strike % 10 === 0);
  const pricesAgree = highestPrice < (LARGEST_PRICE_TO_STRIKE * Math.max(...strikes)) / THOUSANDTHS;
  return (areWholeCents && pricesAgree) || median(strikes) >= LARGEST_STRIKE ? THOUSANDTHS : 1;
}

/**
 * A two-digit year is read as one in the past, which puts a distant expiry a century too early. Listed options date from
 * 1973, so any earlier year is moved on.
 */
function inListedEra(date: string): string {
  if (date >= '1973') return date;
  return date.replace(/^\d{4}/, (year) => String(Number(year) + 100));
}

/** True of midnight, and of an hour of trading with no zone. Any other time may be a midnight elsewhere, in UTC. */
function isLocal(time?: Time): boolean {
  return !time?.minutes || (time.offset === undefined && time.minutes < END_OF_TRADING);
}

/** Whether a cell means the same day whatever the other rows hold. */
function standsAlone(cell: string): boolean {
  const parts = dateParts(cell);
  return parts ? parts.orders.length === 1 && isLocal(parts.time) : !isCount(cell);
}

/** The different cells of one column, each with the line on which it first appears. */
type FirstLines = Map<string, number>;

/** The cells of each column of dates: from the first rows if those leave no doubt, and otherwise from the whole file. */
async function dateCells(stream: RowStream, layout: Layout, columns: number[]): Promise<FirstLines[]> {
  const found: FirstLines[] = columns.map(() => new Map());
  const gather = (rows: Row[]): void => {
    for (const { line, cells } of rows) {
      if (line <= layout.heading.line) continue;
      for (const [place, column] of columns.entries()) {
        const cell = cells[column] ?? '';
        if (!found[place].has(cell)) found[place].set(cell, line);
      }
    }
  };
  gather(layout.sample);
  if (found.every((lines) => [...lines.keys()].every(standsAlone))) return found;
  for await (const rows of stream.batches(layout.delimiter)) gather(rows);
  return found;
}

/** Reads dates that are written out or are numbers. The first column that has numbers decides their origin. */
function dateReader(file: string, columns: FirstLines[], options: ReadOptions): DateReader {
  const isOnlyCount = (cell: string): boolean => isCount(cell) && !dateParts(cell);
  const countsByColumn = columns.map((lines) => [...lines.keys()].filter(isOnlyCount));
  const counts = countsByColumn.find((cells) => cells.length > 0);
  const readCount = counts && countReader(file, counts, 'date', options);
  return (cell) => dateParts(cell) ?? readCount?.(cell);
}

const withoutTime = (row: DatedRow): DatedRow => ({ ...row, date: { ...row.date, time: undefined } });

/**
 * Reads the cells of some columns as dates. Where one like 01/02/2019 leaves doubt, the whole file is searched first.
 * Each different cell is read once, since a file of quotes repeats a few dates many times.
 */
export async function stampReader(
  file: string,
  stream: RowStream,
  layout: Layout,
  wanted: (number | undefined)[],
  options: ReadOptions,
): Promise<StampReader> {
  const columns = await dateCells(stream, layout, defined(wanted));
  const read = dateReader(file, columns, options);
  const stamps = new Map<string, Stamp>();

  // The cells are read together, as one column, so that they all get the same order of day and month.
  const remember = (entries: [cell: string, line: number][]): void => {
    const rows = entries
      .map(([cell, line]) => ({ line, cells: [cell], date: read(cell) }))
      .filter((row): row is DatedRow => row.date !== undefined);
    if (rows.length === 0) return;
    const areLocal = !options.timeZone && rows.every(({ date }) => isLocal(date.time));
    const dates = readDates(file, areLocal ? rows.map(withoutTime) : rows, 0, options);
    for (const [place, { cells, date: parts }] of rows.entries()) {
      const date = parts.shortYear ? inListedEra(dates[place]) : dates[place];
      stamps.set(cells[0], { date, minutes: parts.time?.minutes ?? 0 });
    }
  };
  remember(columns.flatMap((lines) => [...lines]));

  return ({ line, cells }, column) => {
    const cell = cells[column] ?? '';
    if (!stamps.has(cell)) remember([[cell, line]]);
    const stamp = stamps.get(cell);
    if (stamp) return stamp;
    const cause = isMissing(cell) ? `column ${column + 1} has no date` : `${excerpt(cell)} is not a date`;
    throw new InputError(`${file}, line ${line}: ${cause}. Correct the row, or remove it.`);
  };
}
