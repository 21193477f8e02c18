import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { checkKeys, InputError, oneOf, quoted } from '../../input';
import type { Series, Source } from '../market';
import { closingColumn, headingOf, namedColumn } from './column';
import { DATE_ORDERS, type DateOrder, dateParts, readDates } from './date-cells';
import { type Grid, gridOf, type Row } from './grid';
import { plain } from './headings';
import { layoutOf, spread } from './layout';
import { checkLimit, excerpt } from './limits';
import { type DecimalMark, decimalMarkOf, isMissing, looksNumeric, parseNumber } from './number-cells';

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

export async function readBytes(path: string): Promise<Uint8Array> {
  if (typeof path !== 'string') throw new InputError(`The path of a file must be text, but is ${quoted(path)}.`);
  try {
    const status = await stat(path);
    if (!status.isFile()) throw new InputError(`${path} is not a file. Name a CSV or .xlsx file.`);
    checkLimit(path, 'fileBytes', status.size);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'ENOENT'
        ? `${path} does not exist. Check the path.`
        : `${path} cannot be read (${code}). Check the path and its permissions.`,
    );
  }
}

/** The rows that have a value in `column`. Anything that is neither a number nor a mark for missing is refused. */
function numbersIn<Kind extends Row>(
  file: string,
  rows: Kind[],
  column: number,
  { delimiter }: Grid,
  given?: DecimalMark,
): { row: Kind; value: number }[] {
  const present = rows.filter(({ cells }) => !isMissing(cells[column] ?? ''));
  if (present.length === 0)
    throw new InputError(`${file} has no values in column ${column + 1}. Choose another with the option column.`);
  const neighbours = (): string[] => spread(rows, 400).flatMap(({ cells }) => cells.filter((cell) => !dateParts(cell)));
  const decimal =
    given ??
    decimalMarkOf(
      file,
      present.map(({ cells }) => cells[column]),
      neighbours,
      delimiter,
    );
  return present.map((row) => {
    const cell = row.cells[column];
    const value = parseNumber(cell, decimal);
    if (!Number.isNaN(value)) return { row, value };
    const cause = looksNumeric(cell) ? `is not a number with the decimal mark '${decimal}'` : 'is text among numbers';
    throw new InputError(`${file}, line ${row.line}: ${excerpt(cell)} ${cause}. Correct it, or leave the cell empty.`);
  });
}

type Reading = Series & Pick<Source, 'column' | 'lines'>;

/** A lone column of numbers, such as a benchmark's returns. */
function undated(file: string, grid: Grid, rows: Row[], options: ReadOptions): Reading {
  const first = rows.findIndex(({ cells }) => looksNumeric(cells[0]));
  const found = numbersIn(file, rows.slice(first), 0, grid, options.decimal);
  const column = rows[first - 1]?.cells[0] ?? 'column 1';
  return { dates: [], values: found.map(({ value }) => value), column, lines: found.map(({ row }) => row.line) };
}

function dated(file: string, grid: Grid, rows: Row[], options: ReadOptions): Reading {
  const layout = layoutOf(file, rows);
  for (const [name, wanted] of Object.entries(options.where ?? {})) {
    const column = namedColumn(file, layout, name);
    layout.rows = layout.rows.filter(({ cells }) => plain(cells[column] ?? '') === plain(String(wanted)));
    if (layout.rows.length === 0)
      throw new InputError(`${file} has no row whose ${name} is ${quoted(wanted)}. Check the option where.`);
  }
  const column = options.column === undefined ? closingColumn(file, layout) : namedColumn(file, layout, options.column);
  const dates = readDates(
    file,
    layout.rows.map(({ date }) => date),
    options.dateOrder,
  );
  const found = numbersIn(
    file,
    layout.rows.map(({ line, cells }, at) => ({ line, cells, date: dates[at] })),
    column,
    grid,
    options.decimal,
  );
  found.sort((a, b) => (a.row.date < b.row.date ? -1 : Number(a.row.date > b.row.date)));
  const distinct = found.filter(({ row, value }, at) => {
    const previous = found[at - 1];
    if (previous?.row.date !== row.date) return true;
    if (previous.value === value) return false;
    throw new InputError(
      `${file}, line ${row.line}: ${row.date} is a duplicate date, with ${value} here and ${previous.value} on line ${previous.row.line}. ` +
        'Keep one row a day; if the file stacks several series, pick one with the option where.',
    );
  });
  return {
    dates: distinct.map(({ row }) => row.date),
    values: distinct.map(({ value }) => value),
    column: headingOf(layout, column),
    lines: distinct.map(({ row }) => row.line),
  };
}

/** `readSeries` for bytes that are already in memory. `path` is the name that messages use. */
export async function parseSeries(path: string, bytes: Uint8Array, options: ReadOptions = {}): Promise<Series> {
  checkKeys('option', options, READ_OPTIONS);
  if (options.dateOrder !== undefined) oneOf('dateOrder', options.dateOrder, DATE_ORDERS);
  if (options.decimal !== undefined) oneOf('decimal', options.decimal, ['.', ',']);
  const grid = await gridOf(path, bytes, options.sheet);
  const rows = grid.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (rows.length === 0)
    throw new InputError(`${path}, line 1: the file is empty of values. Download or export it again.`);
  const lone =
    rows.every(({ cells }) => cells.length === 1) &&
    rows.filter(({ cells }) => looksNumeric(cells[0])).length > rows.length / 2;
  const { dates, values, column, lines } = (lone ? undated : dated)(path, grid, rows, options);
  const source: Source = { path, column, lines, sha256: createHash('sha256').update(bytes).digest('hex') };
  return Object.defineProperty({ dates, values }, 'source', { value: source });
}

/**
 * Reads one daily series from a CSV or .xlsx file as it was downloaded. Dates come back as ISO strings, oldest first,
 * with missing days left out. A file that is a lone column of numbers gives values and no dates.
 * @example await readSeries('VIX_History.csv', { column: 'LOW' })
 */
export async function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  return parseSeries(path, await readBytes(path), options);
}
