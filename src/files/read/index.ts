import { createHash } from 'node:crypto';
import { checkKeys, InputError, oneOf, quoted } from '../../core/input';
import { typicalSize } from '../../core/market/audit-measures';
import type { Series, Source } from '../../core/market/market';
import { namesExcessReturn, returnKindNamed, returnRank } from '../../core/market/names';
import { zoneFormat } from './clock';
import { type ChosenColumn, type Columns, closingColumn, headingOf, namedColumn, type Role, vixColumn } from './column';
import { datesIn, readDates } from './date-cells';
import { findDates, withDatesJoined } from './date-column';
import { DATE_ORIGINS, type DateOrigin } from './date-counts';
import { DATE_ORDERS, type DateOrder, dateParts } from './date-parts';
import { readBytes } from './file';
import { gridOf } from './grid';
import { namesAdjustedClose, plain } from './headings';
import { type Layout, layoutOf } from './layout';
import { excerpt } from './limits';
import { type DecimalMark, decimalMarkOf, isMissing, looksNumeric, parseNumber } from './number-cells';
import { oneADay } from './one-a-day';
import { cellsOf, type Grid, hasContent, type Row, SAMPLED_ROWS, spread } from './row';
import { withRowNames } from './row-names';
import { ownTable } from './side-by-side';
import { isLoneColumn, undatedTable } from './undated';

/** Each of these settles one thing that a file can leave open. A clear file needs none. */
export interface ReadOptions {
  /** The heading of the values, or their column's number counting from 1. The default is the close. */
  column?: string | number;
  /** How to read a date such as 01/02/03. */
  dateOrder?: DateOrder;
  /** Whose count the dates are, where they are numbers such as 17898. */
  dateOrigin?: DateOrigin;
  /** The market's time zone, such as 'Europe/Berlin', where the dates are times in UTC. */
  timeZone?: string;
  /** The decimal mark, for numbers such as 1,234. */
  decimal?: DecimalMark;
  /** The sheet of a workbook that has several. */
  sheet?: string;
  /** Keeps the rows in which each named column has the given text, for a file that stacks several series. */
  where?: Record<string, string | number>;
}

export const READ_OPTIONS: (keyof ReadOptions)[] = [
  'column',
  'dateOrder',
  'dateOrigin',
  'timeZone',
  'decimal',
  'sheet',
  'where',
];

export function checkReadOptions(options: ReadOptions, known: readonly string[]): void {
  checkKeys('option', options, known);
  if (options.dateOrder !== undefined) oneOf('dateOrder', options.dateOrder, DATE_ORDERS);
  if (options.dateOrigin !== undefined) oneOf('dateOrigin', options.dateOrigin, DATE_ORIGINS);
  if (options.timeZone !== undefined) zoneFormat(options.timeZone);
  if (options.decimal !== undefined) oneOf('decimal', options.decimal, ['.', ',']);
  if (options.where !== undefined && (typeof options.where !== 'object' || Array.isArray(options.where))) {
    throw new InputError("where must give the text of each column that it names, such as { market: 'sp6m' }.");
  }
}

/** Each row's value in `column`, or NaN where it is missing. Anything else is refused. */
function numbersIn(file: string, table: Columns, column: number, { delimiter }: Grid, given?: DecimalMark): number[] {
  const { rows } = table;
  // CRSP marks a missing return with a letter.
  const isCrspReturn = /^(?:dly)?retx?$/i.test(headingOf(table, column));
  const cells = cellsOf(rows, column).map((cell) => (isCrspReturn && /^[A-E]$/.test(cell) ? '' : cell));
  if (cells.every(isMissing))
    throw new InputError(`${file} has no values in column ${column + 1}. Choose another with the option column.`);
  const neighbours = (): string[] => {
    const sampled = spread(rows, SAMPLED_ROWS).flatMap((row) => row.cells);
    return sampled.filter((cell) => !dateParts(cell));
  };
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

type Reading = Series & Omit<Source, 'path' | 'sha256'>;

/** A market return whose typical size is above this is in percent. */
const LARGEST_TYPICAL_FRACTION = 0.15;

/** A percent sign is looked for in this many rows. */
const ROWS_FOR_UNIT = 20;

/** What the file says of a column besides its values. */
function described(table: Columns, column: number): Pick<Source, 'column' | 'unit' | 'perRow' | 'returnKind'> {
  const { headings, rows } = table;
  const heading = headingOf(table, column);
  const names = headings[0] ?? [];
  // In a file of factors every column is a simple return over one row, the rate too, in the unit of the market's.
  const marketColumn = names.findIndex(namesExcessReturn);
  const isFactorFile = marketColumn >= 0 && names.some((name) => /^rf$/i.test(name));
  if (isFactorFile) {
    const returns = cellsOf(rows, marketColumn).map((cell) => parseNumber(cell.replace(',', '.'), '.') || 0);
    const unit = typicalSize(returns) > LARGEST_TYPICAL_FRACTION ? 'percent' : 'fraction';
    return { column: heading, unit, perRow: true, returnKind: 'simple' };
  }
  const isCrsp = /^ret$/i.test(heading) && names.some((name) => /^(?:permno|prc)$/i.test(name));
  const returnKind = isCrsp ? 'simple' : returnKindNamed(heading);
  const sampled = cellsOf(spread(rows, ROWS_FOR_UNIT), column);
  const inPercent = heading.includes('%') || sampled.some((cell) => cell.endsWith('%'));
  return { column: heading, ...(inPercent && { unit: 'percent' }), ...(returnKind && { returnKind }) };
}

/** `taken` is the heading of the prices or returns, where the file is given for the VIX too. */
type Choice = ReadOptions & { taken?: string };

function keepRowsWhere(file: string, table: Columns, where: ReadOptions['where'] = {}): void {
  for (const [name, wanted] of Object.entries(where)) {
    const at = namedColumn(file, table, name, 'where');
    table.rows = table.rows.filter(({ cells }) => plain(cells[at] ?? '') === plain(String(wanted)));
    if (table.rows.length === 0)
      throw new InputError(`${file} has no row whose ${name} is ${quoted(wanted)}. Check the option where.`);
  }
}

function chooseColumn(file: string, table: Columns, oldestFirst: Row[], choice: Choice, role?: Role): ChosenColumn {
  if (choice.column !== undefined) return { column: namedColumn(file, table, choice.column, 'column') };
  const vix = choice.taken === undefined ? undefined : vixColumn(file, table, choice.taken);
  return vix === undefined ? closingColumn(file, table, oldestFirst, role) : { column: vix };
}

function undated(file: string, grid: Grid, options: ReadOptions, role?: Role): Reading {
  const table = undatedTable(file, grid, options.column !== undefined || role === 'returns');
  if (!isLoneColumn(grid)) keepRowsWhere(file, table, options.where);
  const column = isLoneColumn(grid) ? 0 : chooseColumn(file, table, [], options, role).column;
  const values = numbersIn(file, table, column, grid, options.decimal);
  const present = (_: unknown, at: number): boolean => !Number.isNaN(values[at]);
  const lines = table.rows.map(({ line }) => line).filter(present);
  return { dates: [], values: values.filter(present), lines, ...described(table, column) };
}

const ROWS_FOR_DIRECTION = 40;

/** Whether the file runs forwards or backwards shows in its first rows, under any order of day and month that fits. */
function inOrderOfTime({ rows }: Layout): Row[] {
  const first = rows.slice(0, ROWS_FOR_DIRECTION).map(({ date }) => date);
  const readings = DATE_ORDERS.map((order) => datesIn(order, first));
  const dates = readings.find((each): each is string[] => each.every(Boolean)) ?? [];
  const steps = dates.slice(1).map((date, at) => Math.sign(date.localeCompare(dates[at])));
  const direction = steps.reduce((sum, step) => sum + step, 0);
  if (direction === 0) return [];
  return direction > 0 ? rows : rows.toReversed();
}

function readTable(file: string, grid: Grid, options: ReadOptions, role?: Role): Reading {
  const found = isLoneColumn(grid) ? undefined : findDates(file, grid.rows, options);
  if (!found) return undated(file, grid, options, role);
  const layout = layoutOf(file, grid, found);
  keepRowsWhere(file, layout, options.where);
  const { column, note: columnNote } = chooseColumn(file, layout, inOrderOfTime(layout), options, role);
  const own = ownTable(file, grid, layout, column);
  if (own) return readTable(file, own, { ...options, column: column + 1 });

  const dates = readDates(file, layout.rows, layout.dateColumn, options);
  const values = numbersIn(file, layout, column, grid, options.decimal);
  const entries = values
    .map((value, row) => ({ date: dates[row], value, row }))
    .filter(({ value }) => !Number.isNaN(value));
  const about = described(layout, column);
  const isReturn = role === 'returns' || role === 'realised' || returnRank(about.column) > 0;
  const isLevel = !isReturn && (role === 'rate' || !values.some((value) => value < 0));
  const { days, note } = oneADay(file, layout, entries, { dateOrder: options.dateOrder, isLevel });
  const notes = [columnNote, note].filter((each) => each !== undefined);
  const adjusted = namesAdjustedClose(about.column) ? undefined : layout.headings.flat().find(namesAdjustedClose);
  return {
    dates: days.map(({ date }) => date),
    values: days.map(({ value }) => value),
    lines: days.map(({ row }) => layout.rows[row].line),
    ...about,
    ...(adjusted && { adjusted }),
    ...(notes.length > 0 && { notes }),
  };
}

async function readingOf(path: string, bytes: Uint8Array, options: ReadOptions, role?: Role): Promise<Reading> {
  const grid = await gridOf(path, bytes, options.sheet);
  const rows = grid.rows.filter(hasContent);
  if (rows.length === 0)
    throw new InputError(`${path}, line 1: the file is empty of values. Download or export it again.`);
  const aligned = withRowNames({ ...grid, rows });
  return readTable(path, { ...grid, rows: withDatesJoined(aligned) }, options, role);
}

/** The latest readings, by content and options, since a notebook loads the same files for each of its windows. */
const remembered = new Map<string, Reading>();
const MOST_REMEMBERED = 32;

/** `readSeries` for bytes that are already in memory. `path` is the name that messages use. */
export async function parseSeries(
  path: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  role?: Role,
  market?: Source,
): Promise<Series> {
  checkReadOptions(options, READ_OPTIONS);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const isSameTable = market?.sha256 === sha256 && !options.sheet && Object.keys(options.where ?? {}).length === 0;
  const choice: Choice = role === 'vix' && isSameTable ? { ...options, taken: market.column } : options;
  const key = sha256 + JSON.stringify([choice, role]);
  const reading = remembered.get(key) ?? (await readingOf(path, bytes, choice, role));
  remembered.set(key, reading);
  const [oldestKey] = remembered.keys();
  if (remembered.size > MOST_REMEMBERED) remembered.delete(oldestKey);

  // The arrays are copied, so that a caller cannot change what is remembered. The source is left out of printouts.
  const { dates, values, lines, ...about } = reading;
  const source: Source = { path, ...about, lines: lines.slice(), sha256 };
  return Object.defineProperty({ dates: dates.slice(), values: values.slice() }, 'source', {
    value: source,
  });
}

/**
 * Reads one daily series from a CSV or Excel file as it was downloaded. Dates come back as ISO strings, oldest first,
 * with missing days left out. A lone column of numbers, or one beside row numbers, gives values and no dates.
 * @example await readSeries('VIX_History.csv', { column: 'LOW' })
 */
export async function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  return parseSeries(path, await readBytes(path), options);
}

/**
 * `readSeries` for a file whose part is known, which picks the column where the headings name several series. `market`
 * is where the prices or returns came from, so that one file can give the VIX too.
 */
export async function readSeriesAs(
  role: Role,
  path: string,
  options: ReadOptions = {},
  market?: Source,
): Promise<Series> {
  return parseSeries(path, await readBytes(path), options, role, market);
}
