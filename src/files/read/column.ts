import { InputError } from '../../core/input';
import type { SeriesName } from '../../core/market/market';
import { realisedRank, returnRank, seriesNamed } from '../../core/market/names';
import { closeOfBar, lateColumns, roughNumbers, type Sample } from './column-values';
import {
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
import { type Row, spread } from './row';

/** A table, with or without dates. */
export interface Columns {
  dateColumn: number;
  headings: string[][];
  rows: Row[];
}

/** What a file was given as, which tells its columns apart where their headings name several series. */
export type Role = SeriesName | 'returns' | 'realised';

/** The heading that best describes a column, or its number if it has none. */
export function headingOf({ headings }: Columns, column: number): string {
  const own = headings.map((cells) => cells[column] ?? '').filter((heading) => heading !== '');
  return own.find(closeRank) ?? own[0] ?? `column ${column + 1}`;
}

function listed(layout: Columns, columns: number[]): string {
  const names = columns.slice(0, 30).map((column) => excerpt(headingOf(layout, column)));
  const repeated = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  const entries = names.map((name, at) => (repeated(name) ? `${name} (column ${columns[at] + 1})` : name));
  return entries.join(', ') + (columns.length > 30 ? ', …' : '');
}

function otherColumns(file: string, { rows, headings, dateColumn }: Columns): number[] {
  const width = Math.max(headings[0]?.length ?? 0, ...spread(rows, 400).map(({ cells }) => cells.length));
  checkLimit(file, 'columns', width);
  return Array.from({ length: width }, (_, column) => column).filter((column) => column !== dateColumn);
}

function onlyOne(file: string, layout: Columns, columns: number[]): number {
  const [first] = columns;
  if (
    columns.length === 1 ||
    layout.rows.every(({ cells }) => columns.every((column) => cells[column] === cells[first]))
  )
    return first;
  throw new InputError(
    `${file} is ambiguous: the values could be in ${listed(layout, columns)}. ` +
      'Choose one with the option column, by its heading or by its number counting from 1.',
  );
}

/** The column with the given heading, in any letter case, or with the given number. */
export function namedColumn(file: string, layout: Columns, name: string | number, option: string): number {
  const columns = otherColumns(file, layout);
  const wanted = plain(String(name));
  const named = columns.filter((column) => layout.headings.some((cells) => plain(cells[column] ?? '') === wanted));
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

/** Columns that hold another series than the one headed as a close: 'VIX Level' beside 'SPX Close'. */
function rivals({ headings }: Columns, cells: string[], chosen: number, numeric: number[]): number[] {
  const isWeak = closeRank(cells[chosen]) === 1;
  // A lower row that says only 'Price' leaves it to the first to say of what.
  const named = isWeak && !subjectOf(cells[chosen]) ? headings[0] : cells;
  const subject = subjectOf(named[chosen] ?? '');
  if (!subject) return [];
  return numeric.filter((column) => {
    const heading = named[column] ?? '';
    const other = subjectOf(heading);
    const isSame = namesLevel(heading) ? other === subject : other.includes(subject);
    if (!other || isSame || namesOtherField(heading)) return false;
    return isWeak || namesLevel(heading) || seriesNamed(heading) !== undefined;
  });
}

/** The columns whose headings say that they hold what the file was given as, if that tells them from the others. */
function columnsFor(role: Role | undefined, { headings }: Columns, numeric: number[]): number[] {
  const own = (column: number): string[] => headings.map((cells) => cells[column] ?? '');
  const rank = role === 'returns' ? returnRank : role === 'realised' && realisedRank;
  if (rank) return highest(numeric, (column) => Math.max(0, ...own(column).map(rank)));
  const holds = (heading: string): boolean =>
    !namesOtherField(heading) && returnRank(heading) === 0 && (seriesNamed(heading) ?? plain(heading)) === role;
  const named = role ? numeric.filter((column) => own(column).some(holds)) : [];
  // A bare 'Close' is the price, whatever benchmark stands beside it.
  const hasClose = numeric.some(
    (column) =>
      !own(column).some(seriesNamed) && own(column).some((heading) => closeRank(heading) && !subjectOf(heading)),
  );
  return role === 'prices' && hasClose ? [] : named;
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

/**
 * The index in a file that also holds its market, whose column is `taken`: the one headed as a volatility, or else the
 * only other one. Undefined if there is no other series.
 */
export function indexColumn(file: string, layout: Columns, taken: string): number | undefined {
  const others = withNumbers(otherColumns(file, layout), spread(layout.rows, 100)).filter(
    (column) => headingOf(layout, column) !== taken && !isLabel(layout, column),
  );
  const own = columnsFor('vix', layout, others);
  const named = others.filter((column) => namesVolatility(headingOf(layout, column)));
  const unknown = others.filter((column) => ![namesOtherField, closeRank].some((is) => is(headingOf(layout, column))));
  const found = own.length > 0 ? [] : named.length > 0 ? named : unknown;
  return found.length > 0 ? onlyOne(file, layout, found) : undefined;
}

/** Columns are compared pair by pair, so only in a table of one asset's width, and only on its last days. */
const MOST_COMPARED = 20;
const DAYS_COMPARED = 60;

function samplesOf(layout: Columns, columns: number[], oldestFirst: Row[]): Sample[] {
  const days = oldestFirst.slice(-DAYS_COMPARED);
  return columns.slice(0, MOST_COMPARED).map((column) => ({
    column,
    heading: headingOf(layout, column),
    values: roughNumbers(days.map(({ cells }) => cells[column] ?? '')),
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
  const numeric = withNumbers(all, spread(layout.rows, 100)).filter((column) => !isLabel(layout, column));
  const samples = numeric.length > 1 && oldestFirst.length > 0 ? samplesOf(layout, numeric, oldestFirst) : [];
  const late = lateColumns(samples);
  const isCurrent = (column: number): boolean => !late.includes(column);
  const headingsOf = (columns: number[]): string[] => columns.map((column) => headingOf(layout, column));

  const isUnnamed = !headingsOf(numeric.filter(isCurrent)).some(
    (heading) => closeRank(heading) || seriesNamed(heading),
  );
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
  for (const cells of layout.headings) {
    const closes = highest(own.length > 0 ? own : columns, (column) => closeRank(cells[column] ?? ''));
    if (closes.length === 0) continue;
    const others = rivals(layout, cells, closes[0], own.length > 0 ? own : likely);
    return onlyOne(
      file,
      layout,
      [...new Set([...closes, ...others])].sort((a, b) => a - b),
    );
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
