// Which column holds the values: the one that the user names, or else the close.
import { InputError } from '../../core/input';
import type { SeriesName } from '../../core/market/market';
import { realisedRank, returnRank, seriesNamed } from '../../core/market/names';
import { closeOfBar, lateColumns, roughNumbers, type Sample } from './column-values';
import {
  CLOSE_RANK,
  closeRank,
  namesLevel,
  namesOtherField,
  namesSomethingElse,
  namesVolatility,
  plain,
  subjectOf,
} from './headings';
import { checkLimit, excerpt } from './limits';
import { looksNumeric } from './number-cells';
import { cellsOf, type Row, SAMPLED_ROWS, spread } from './row';

/** A table, with or without dates. */
export interface Columns {
  dateColumn: number;
  headings: string[][];
  rows: Row[];
}

/** What a file was given as, which tells its columns apart where their headings name several series. */
export type Role = SeriesName | 'returns' | 'realised';

/** A message names at most this many columns. */
const MOST_LISTED = 30;

/** A column of values is expected to have a number in this many rows, spread over the table. */
const ROWS_FOR_NUMBERS = 100;

/** A column's cell in each row of headings. */
const headingsOver = ({ headings }: Columns, column: number): string[] => headings.map((cells) => cells[column] ?? '');

/** The heading that best describes a column, or its number if it has none. */
export function headingOf(layout: Columns, column: number): string {
  const own = headingsOver(layout, column).filter((heading) => heading !== '');
  return own.find(closeRank) ?? own[0] ?? `column ${column + 1}`;
}

/** The columns' headings for a message, each with its number if another has the same heading. */
function listed(layout: Columns, columns: number[]): string {
  const names = columns.slice(0, MOST_LISTED).map((column) => excerpt(headingOf(layout, column)));
  const isRepeated = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  const entries = names.map((name, at) => (isRepeated(name) ? `${name} (column ${columns[at] + 1})` : name));
  if (columns.length > MOST_LISTED) entries.push('…');
  return entries.join(', ');
}

/** Every column but that of the dates. */
function otherColumns(file: string, { rows, headings, dateColumn }: Columns): number[] {
  const rowWidths = spread(rows, SAMPLED_ROWS).map(({ cells }) => cells.length);
  const width = Math.max(headings[0]?.length ?? 0, ...rowWidths);
  checkLimit(file, 'columns', width);
  return Array.from({ length: width }, (_, column) => column).filter((column) => column !== dateColumn);
}

/** The one candidate. Several are refused, unless they are copies of each other. */
function onlyOne(file: string, layout: Columns, columns: number[]): number {
  const [first] = columns;
  const agreeIn = ({ cells }: Row): boolean => columns.every((column) => cells[column] === cells[first]);
  if (columns.length === 1 || layout.rows.every(agreeIn)) return first;
  throw new InputError(
    `${file} is ambiguous: the values could be in ${listed(layout, columns)}. ` +
      'Choose one with the option column, by its heading or by its number counting from 1.',
  );
}

/** The column with the given heading, in any letter case, or with the given number. */
export function namedColumn(file: string, layout: Columns, name: string | number, option: string): number {
  const columns = otherColumns(file, layout);
  const wanted = plain(String(name));
  const named = columns.filter((column) => headingsOver(layout, column).map(plain).includes(wanted));
  if (typeof name === 'string' && named.length > 0) return onlyOne(file, layout, named);
  if (columns.includes(Number(name) - 1)) return Number(name) - 1;
  throw new InputError(
    `${file} has no column ${excerpt(String(name))}. In the option ${option}, name one of ${listed(layout, columns)}.`,
  );
}

/** The columns of the highest rank above 0. */
function highest(columns: number[], rank: (column: number) => number): number[] {
  const ranks = columns.map(rank);
  const best = ranks.reduce((most, each) => Math.max(most, each), 0);
  return best > 0 ? columns.filter((_, at) => ranks[at] === best) : [];
}

/** Columns that hold another series than the one headed as a close, such as 'VIX Level' beside 'SPX Close'. */
function rivals({ headings }: Columns, headingRow: string[], chosen: number, numeric: number[]): number[] {
  const saysOnlyPrice = closeRank(headingRow[chosen]) === CLOSE_RANK.price;
  // If this row does not say whose price it is, the first row of headings may.
  const subjectRow = saysOnlyPrice && !subjectOf(headingRow[chosen]) ? headings[0] : headingRow;
  const subject = subjectOf(subjectRow[chosen] ?? '');
  if (!subject) return [];
  return numeric.filter((column) => {
    const heading = subjectRow[column] ?? '';
    const otherSubject = subjectOf(heading);
    const isSameSeries = namesLevel(heading) ? otherSubject === subject : otherSubject.includes(subject);
    if (!otherSubject || isSameSeries || namesOtherField(heading)) return false;
    return saysOnlyPrice || namesLevel(heading) || seriesNamed(heading) !== undefined;
  });
}

/** Whether a heading names the level of a series, and not its return or another field. */
function namesSeries(heading: string, series: SeriesName): boolean {
  if (namesOtherField(heading) || returnRank(heading) !== 0) return false;
  return (seriesNamed(heading) ?? plain(heading)) === series;
}

/** Whether a column is headed as a close without saying of what. */
function isBareClose(layout: Columns, column: number): boolean {
  const headings = headingsOver(layout, column);
  return !headings.some(seriesNamed) && headings.some((heading) => closeRank(heading) && !subjectOf(heading));
}

/** The columns whose headings say that they hold what the file was given as, if that tells them from the others. */
function columnsFor(role: Role | undefined, layout: Columns, numeric: number[]): number[] {
  if (!role) return [];
  if (role === 'returns' || role === 'realised') {
    const rank = role === 'returns' ? returnRank : realisedRank;
    return highest(numeric, (column) => Math.max(0, ...headingsOver(layout, column).map(rank)));
  }
  // A bare 'Close' is the price, whatever benchmark stands beside it.
  if (role === 'prices' && numeric.some((column) => isBareClose(layout, column))) return [];
  const namesRole = (heading: string): boolean => namesSeries(heading, role);
  return numeric.filter((column) => headingsOver(layout, column).some(namesRole));
}

/** Those of `columns` that have a number in one of `rows`. */
function withNumbers(columns: number[], rows: Row[]): number[] {
  const seen = new Set<number>();
  for (const { cells } of rows) {
    for (let at = 0; at < cells.length; at++) if (!seen.has(at) && looksNumeric(cells[at])) seen.add(at);
  }
  return columns.filter((column) => seen.has(column));
}

/** An identifier or a row count, to the left of the dates. */
function isLabel({ rows, dateColumn }: Columns, column: number): boolean {
  if (column > dateColumn || rows.length <= 2) return false;
  const values = rows.map(({ cells }) => (/^\d+$/.test(cells[column]) ? Number(cells[column]) : Number.NaN));
  const step = values[1] - values[0];
  return Math.abs(step) <= 1 && values.every((value, at) => value === values[0] + at * step);
}

/** The columns that could hold a series: those with numbers that are not identifiers or row numbers. */
function seriesColumns(layout: Columns, columns: number[]): number[] {
  const numeric = withNumbers(columns, spread(layout.rows, ROWS_FOR_NUMBERS));
  return numeric.filter((column) => !isLabel(layout, column));
}

/**
 * The column of the VIX in a file that also holds the prices or returns, under the heading `taken`. It is the one
 * headed as a volatility, or else the only other series. The result is undefined if there is none, and also if a column
 * is headed as the VIX, since `closingColumn` finds that one.
 */
export function vixColumn(file: string, layout: Columns, taken: string): number | undefined {
  const series = seriesColumns(layout, otherColumns(file, layout));
  const others = series.filter((column) => headingOf(layout, column) !== taken);
  if (columnsFor('vix', layout, others).length > 0) return undefined;

  const volatilities = others.filter((column) => namesVolatility(headingOf(layout, column)));
  if (volatilities.length > 0) return onlyOne(file, layout, volatilities);
  const unknown = others.filter((column) => {
    const heading = headingOf(layout, column);
    return !namesOtherField(heading) && !closeRank(heading);
  });
  return unknown.length > 0 ? onlyOne(file, layout, unknown) : undefined;
}

/** Columns are compared pair by pair, so only in a table of one asset's width, and only on its last days. */
const MOST_COMPARED = 20;
const DAYS_COMPARED = 60;

function samplesOf(layout: Columns, columns: number[], oldestFirst: Row[]): Sample[] {
  const days = oldestFirst.slice(-DAYS_COMPARED);
  return columns.slice(0, MOST_COMPARED).map((column) => ({
    column,
    heading: headingOf(layout, column),
    values: roughNumbers(cellsOf(days, column)),
  }));
}

export interface ChosenColumn {
  column: number;
  /** Why, if the heading did not decide. */
  note?: string;
}

/**
 * The column of the close. One that repeats another a day later is passed over, whatever its heading. `oldestFirst`
 * has the rows in the order of time, and is empty if that is not known.
 */
export function closingColumn(file: string, layout: Columns, oldestFirst: Row[], role?: Role): ChosenColumn {
  const all = otherColumns(file, layout);
  const numeric = seriesColumns(layout, all);
  const samples = numeric.length > 1 && oldestFirst.length > 0 ? samplesOf(layout, numeric, oldestFirst) : [];
  const late = lateColumns(samples);
  const isCurrent = (column: number): boolean => !late.includes(column);

  // Where no heading is known, the numbers themselves may show which column is the close.
  const headings = numeric.filter(isCurrent).map((column) => headingOf(layout, column));
  const isUnnamed = !headings.some((heading) => closeRank(heading) || seriesNamed(heading));
  const isPrice = role !== 'returns' && role !== 'realised';
  const ofBar = isUnnamed && isPrice ? closeOfBar(samples) : undefined;
  if (ofBar !== undefined) {
    const note = `${listed(layout, [ofBar])} was taken as the close, since it lies between a low and a high and is not the open.`;
    return { column: ofBar, note };
  }
  const column = columnByHeading(file, layout, all.filter(isCurrent), numeric.filter(isCurrent), role);
  const misnamed = late.filter((each) => closeRank(headingOf(layout, each)) > 0);
  if (misnamed.length === 0) return { column };
  return { column, note: `${listed(layout, misnamed)} was passed over, since it repeats another column a day later.` };
}

/** The column headed as the close, or else the only one whose numbers are not an identifier or a row count. */
function columnByHeading(file: string, layout: Columns, columns: number[], likely: number[], role?: Role): number {
  const own = columnsFor(role, layout, likely);
  if (own.length === 1 || (own.length > 1 && role === 'returns')) return onlyOne(file, layout, own);
  const candidates = own.length > 0 ? own : columns;
  for (const headingRow of layout.headings) {
    const closes = highest(candidates, (column) => closeRank(headingRow[column] ?? ''));
    if (closes.length === 0) continue;
    const others = rivals(layout, headingRow, closes[0], own.length > 0 ? own : likely);
    const leftToRight = [...new Set([...closes, ...others])].sort((one, other) => one - other);
    return onlyOne(file, layout, leftToRight);
  }
  const numeric = withNumbers(columns, layout.rows);
  const varying = numeric.filter((column) => !isLabel(layout, column));
  if (numeric.length === 0) throw new InputError(`${file} has no numbers. Check that the export holds values.`);
  const column = onlyOne(file, layout, varying.length > 0 ? varying : numeric);
  // The column meant for the values may be empty, or all text, which leaves a volume or a change as the only numbers.
  if (columns.length === 1 || !namesSomethingElse(headingOf(layout, column))) return column;
  throw new InputError(
    `${file} is ambiguous: its only numbers are under ${listed(layout, [column])}, which is not a close. ` +
      'To use them, say so with the option column.',
  );
}
