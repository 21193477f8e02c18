// From a workbook's sheets to the rows of the one that holds the series.
import { InputError, oneOf } from '../../core/input';
import { excerpt } from './limits';
import { looksNumeric } from './number-cells';
import type { Row } from './row';

export interface Sheet {
  sheet: string;
  data: unknown[][];
}

function textOf(cell: unknown): string {
  if (cell instanceof Date) {
    if (Number.isNaN(cell.getTime())) return 'an invalid date';
    // A stored midnight can be a hair short of a whole day.
    const stamp = new Date(1000 * Math.round(cell.getTime() / 1000)).toISOString();
    const form = stamp.includes('T00:00:00') ? 'YYYY-MM-DD' : 'YYYY-MM-DDThh:mm:ss';
    return stamp.slice(0, form.length);
  }
  // The exponent says that this is a stored number, whose point cannot be a thousands separator.
  if (typeof cell === 'number' && !Number.isInteger(cell) && /^-?\d{1,3}\.\d{3}$/.test(String(cell)))
    return `${cell}e0`;
  return String(cell ?? '').trim();
}

/** A sheet of notes has a number or two, and a series has one in at least this many rows. */
const LEAST_ROWS_OF_SERIES = 10;

function rowsOf({ data }: Sheet): Row[] {
  return Array.from(data, (cells = [], at) => ({ line: at + 1, cells: Array.from(cells, textOf) }));
}

const countNumericRows = (rows: Row[]): number => rows.filter(({ cells }) => cells.some(looksNumeric)).length;

/** The rows of the named sheet, or else of the only one that holds a series. */
export function rowsOfSheet(file: string, sheets: Sheet[], sheet?: string): Row[] {
  const names = sheets.map((entry) => entry.sheet);
  const grids = sheets.map(rowsOf);
  if (sheet !== undefined) return grids[names.indexOf(oneOf(`sheet of ${file}`, sheet, names))];
  const sizes = grids.map(countNumericRows);
  const largest = Math.max(0, ...sizes);
  if (largest === 0) throw new InputError(`${file}, line 1: the workbook is empty of numbers. Export it again.`);
  const chosen = names.filter((_, at) => sizes[at] >= Math.min(LEAST_ROWS_OF_SERIES, largest));
  if (chosen.length === 1) return grids[sizes.indexOf(largest)];
  throw new InputError(
    `${file} is ambiguous: it has numbers on the sheets ${chosen.map(excerpt).join(', ')}. Choose one with the option sheet.`,
  );
}
