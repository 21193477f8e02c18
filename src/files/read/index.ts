import { createHash } from 'node:crypto';
import { checkKeys, InputError, oneOf, quoted } from '../../core/input';
import type { Series, Source } from '../../core/market/market';
import { closingColumn, headingOf, namedColumn } from './column';
import { DATE_ORDERS, type DateOrder, dateParts, readDates } from './date-cells';
import { readBytes } from './file';
import { type Grid, gridOf, type Row } from './grid';
import { plain } from './headings';
import { layoutOf, spread } from './layout';
import { excerpt } from './limits';
import { type DecimalMark, decimalMarkOf, isMissing, looksNumeric, parseNumber } from './number-cells';
import { ownTable } from './side-by-side';

/** Each of these settles one thing that a file can leave open. A clear file needs none. */
export interface ReadOptions {
  /** The heading of the values, or their column's number counting from 1. The default is the close. */
  column?: string | number;
  /** How to read a date such as 01/02/03. */
  dateOrder?: DateOrder;
  /** The decimal mark, for numbers such as 1,234. */
  decimal?: DecimalMark;
  /** The sheet of a workbook that has several. */
  sheet?: string;
  /** Keeps the rows in which each named column has the given text, for a file that stacks several series. */
  where?: Record<string, string | number>;
}

export const READ_OPTIONS: (keyof ReadOptions)[] = ['column', 'dateOrder', 'decimal', 'sheet', 'where'];

/** Each row's value in `column`, or NaN where it is missing. Anything else is refused. */
function numbersIn(file: string, rows: Row[], column: number, { delimiter }: Grid, given?: DecimalMark): number[] {
  const cells = rows.map((row) => row.cells[column] ?? '');
  if (cells.every(isMissing))
    throw new InputError(`${file} has no values in column ${column + 1}. Choose another with the option column.`);
  const neighbours = (): string[] => spread(rows, 400).flatMap((row) => row.cells.filter((cell) => !dateParts(cell)));
  const decimal = given ?? decimalMarkOf(file, cells, neighbours, delimiter);
  return cells.map((cell, at) => {
    const value = parseNumber(cell, decimal);
    if (!Number.isNaN(value) || isMissing(cell)) return value;
    const cause = looksNumeric(cell) ? `is not a number with the decimal mark '${decimal}'` : 'is text among numbers';
    throw new InputError(
      `${file}, line ${rows[at].line}: ${excerpt(cell)} ${cause}. Correct it, or leave the cell empty.`,
    );
  });
}

type Reading = Series & Pick<Source, 'column' | 'lines'>;

/** A lone column of numbers, such as a benchmark's returns. */
function undated(file: string, grid: Grid, options: ReadOptions): Reading {
  const { rows } = grid;
  const first = rows.findIndex(({ cells }) => looksNumeric(cells[0]));
  const values = numbersIn(file, rows.slice(first), 0, grid, options.decimal);
  const present = (_: unknown, at: number): boolean => !Number.isNaN(values[at]);
  const lines = rows.slice(first).map(({ line }) => line);
  const column = rows[first - 1]?.cells[0] ?? 'column 1';
  return { dates: [], values: values.filter(present), column, lines: lines.filter(present) };
}

function dated(file: string, grid: Grid, options: ReadOptions): Reading {
  const layout = layoutOf(file, grid);
  for (const [name, wanted] of Object.entries(options.where ?? {})) {
    const column = namedColumn(file, layout, name, 'where');
    layout.rows = layout.rows.filter(({ cells }) => plain(cells[column] ?? '') === plain(String(wanted)));
    if (layout.rows.length === 0)
      throw new InputError(`${file} has no row whose ${name} is ${quoted(wanted)}. Check the option where.`);
  }
  const column =
    options.column === undefined ? closingColumn(file, layout) : namedColumn(file, layout, options.column, 'column');
  const own = ownTable(file, grid, layout, column);
  if (own) return dated(file, own, { ...options, column: column + 1 });
  const dates = readDates(file, layout.rows, layout.dateColumn, options.dateOrder);
  const values = numbersIn(file, layout.rows, column, grid, options.decimal);
  const oldestFirst = values
    .map((_, at) => at)
    .filter((at) => !Number.isNaN(values[at]))
    .sort((a, b) => (dates[a] < dates[b] ? -1 : Number(dates[a] > dates[b])));
  const distinct = oldestFirst.filter((at, rank) => {
    const previous = oldestFirst[rank - 1];
    if (dates[previous] !== dates[at]) return true;
    if (values[previous] === values[at]) return false;
    throw new InputError(
      `${file}, line ${layout.rows[at].line}: ${dates[at]} is a duplicate date, with ${values[at]} here and ${values[previous]} on line ${layout.rows[previous].line}. ` +
        'Keep one row a day; if the file stacks several series, pick one with the option where.',
    );
  });
  return {
    dates: distinct.map((at) => dates[at]),
    values: distinct.map((at) => values[at]),
    column: headingOf(layout, column),
    lines: distinct.map((at) => layout.rows[at].line),
  };
}

async function readingOf(path: string, bytes: Uint8Array, options: ReadOptions): Promise<Reading> {
  const grid = await gridOf(path, bytes, options.sheet);
  const rows = grid.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (rows.length === 0)
    throw new InputError(`${path}, line 1: the file is empty of values. Download or export it again.`);
  const lone =
    rows.every(({ cells }) => cells.length === 1) &&
    rows.filter(({ cells }) => looksNumeric(cells[0])).length > rows.length / 2;
  return (lone ? undated : dated)(path, { ...grid, rows }, options);
}

/** The latest readings, by content and options, since a notebook loads the same files for each of its windows. */
const remembered = new Map<string, Reading>();
const MOST_REMEMBERED = 32;

/** `readSeries` for bytes that are already in memory. `path` is the name that messages use. */
export async function parseSeries(path: string, bytes: Uint8Array, options: ReadOptions = {}): Promise<Series> {
  checkKeys('option', options, READ_OPTIONS);
  if (options.dateOrder !== undefined) oneOf('dateOrder', options.dateOrder, DATE_ORDERS);
  if (options.decimal !== undefined) oneOf('decimal', options.decimal, ['.', ',']);
  if (options.where !== undefined && (typeof options.where !== 'object' || Array.isArray(options.where))) {
    throw new InputError("where must give the text of each column that it names, such as { market: 'sp6m' }.");
  }
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const key = sha256 + JSON.stringify(options);
  const reading = remembered.get(key) ?? (await readingOf(path, bytes, options));
  remembered.set(key, reading);
  if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  const source: Source = { path, column: reading.column, lines: reading.lines.slice(), sha256 };
  return Object.defineProperty({ dates: reading.dates.slice(), values: reading.values.slice() }, 'source', {
    value: source,
  });
}

/**
 * Reads one daily series from a CSV or .xlsx file as it was downloaded. Dates come back as ISO strings, oldest first,
 * with missing days left out. A file that is a lone column of numbers gives values and no dates.
 * @example await readSeries('VIX_History.csv', { column: 'LOW' })
 */
export async function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  return parseSeries(path, await readBytes(path), options);
}
