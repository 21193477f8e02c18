import { checkKeys, InputError } from '../core/input';
import { type Format, formatted } from './format';
import type { Score, SourceRecord, Verdict } from './records';

export type { Verdict };

export interface Cell {
  /** What is displayed, at the precision that means something. */
  text: string;
  /** The number behind the text. */
  value?: number;
  /** A footnote mark, set as a superscript. */
  mark?: string;
  verdict?: Verdict;
}

export interface Row {
  cells: Cell[];
  /** A `heading` has one cell, which spans the table. A `detail` belongs to the row above, as standard errors do. */
  kind?: 'heading' | 'detail' | 'printed';
}

/** A table, ready to be set as HTML, text, LaTeX or CSV. All of its text is plain text. */
export interface Table {
  kind: 'table';
  title: string;
  /** Names its exported files, and lets a report refer to it as `@tbl-NAME`. */
  name?: string;
  columns: string[];
  rows: Row[];
  /** Sets each panel as a table with only the columns that it fills, or the last panel beside the rest in a notebook. */
  layout?: 'panels-apart' | 'last-panel-beside';
  notes: string[];
  /** Notes for someone at the keyboard, which a notebook and a terminal show, and a report does not. */
  hints?: string[];
  /** True when the numbers come from simulated data, which every display then says. */
  simulated: boolean;
  /** For the report's scorecard, on a table that sets printed numbers beside ours. */
  score?: Score;
  /** For the report's list of data, on a table that describes files. */
  sources?: SourceRecord[];
}

/** A cell as an article sets it. */
export interface SetCell extends Cell {
  /** Errors that had rows of their own, and go on lines under the estimate. */
  below?: Cell[];
  /** Errors that had columns of their own, and follow the estimate. */
  beside?: Cell[];
}

export interface SetRow extends Row {
  cells: SetCell[];
}

export interface SetTable extends Table {
  rows: SetRow[];
}

export interface TableOptions {
  /** The caption above the table. */
  title?: string;
  /** Names its exported files, and lets a report refer to it as `@tbl-NAME`. */
  name?: string;
  /** Decimals for all numbers, or by column. The default is four significant digits in each column's largest. */
  digits?: Format | Record<string, Format>;
  /** Sentences to print under the table. */
  notes?: string[];
  /** The market or the result behind the numbers, so that simulated data is labelled. */
  source?: Sourced;
}

export type Sourced = { simulated: boolean } | { market?: { simulated: boolean } };

export const isSimulated = (source: Sourced | undefined): boolean =>
  source !== undefined && ('simulated' in source ? source.simulated : source.market?.simulated === true);

export const isTable = (value: unknown): value is Table => (value as Table | undefined)?.kind === 'table';

export const textCell = (text: string): Cell => ({ text });

/** The row that opens a panel of a table. */
export const headingRow = (text: string): Row => ({ kind: 'heading', cells: [textCell(text)] });

export const numberCell = (value: number | undefined, format: Format): Cell =>
  value === undefined ? { text: '' } : { text: formatted(value, format), value };

/** A column's largest number keeps this many significant digits, if that takes no more decimals than the most. */
const SIGNIFICANT_DIGITS = 4;
const MOST_DECIMALS = 4;

/** Those decimals would hide a column whose largest number, or any number but zero, is smaller than these. */
const LEAST_LARGEST = 1e-3;
const LEAST_VISIBLE = 1e-4;

/** One number of decimals for a whole column, so that its points line up. */
function formatOf(column: string, values: unknown[]): Format {
  if (/^p.?value$/i.test(column)) return 'p';
  const numbers = values.filter((value): value is number => Number.isFinite(value));
  if (numbers.every(Number.isInteger)) return 0;
  const sizes = numbers.map(Math.abs);
  const largest = Math.max(...sizes);
  if (largest < LEAST_LARGEST || sizes.some((size) => size > 0 && size < LEAST_VISIBLE)) return 'auto';
  const wholeDigits = Math.floor(Math.log10(largest)) + 1;
  return Math.max(0, Math.min(MOST_DECIMALS, SIGNIFICANT_DIGITS - wholeDigits));
}

/**
 * Makes a table from rows whose keys are the column headings.
 * @example show(table([{ Model: 'GARCH', RMSE: 3.21 }], { title: 'Pricing errors', digits: 2, source: market }))
 */
export function table(records: readonly object[], options: TableOptions = {}): Table {
  checkKeys('option', options, ['title', 'name', 'digits', 'notes', 'source']);
  if (!Array.isArray(records) || records.some((record) => typeof record !== 'object' || record === null)) {
    throw new InputError("table takes a list of rows, such as [{ Model: 'GARCH', RMSE: 3.21 }].");
  }
  const rows = records as Record<string, unknown>[];
  const { title = '', name, digits, notes = [], source } = options;
  if (name !== undefined && (typeof name !== 'string' || name.trim() === '')) {
    throw new InputError("The name of a table is a word or a few joined by hyphens, such as 'pricing-errors'.");
  }
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const formats = columns.map(
    (column) =>
      (typeof digits === 'object' ? digits[column] : digits) ??
      formatOf(
        column,
        rows.map((row) => row[column]),
      ),
  );
  const cell = (value: unknown, at: number): Cell => {
    if (typeof value === 'number') return numberCell(value, formats[at]);
    return textCell(typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value ?? ''));
  };
  return {
    kind: 'table',
    title,
    ...(name && { name }),
    columns,
    rows: rows.map((row) => ({ cells: columns.map((column, at) => cell(row[column], at)) })),
    notes,
    simulated: isSimulated(source),
  };
}
