/** The cells of one row as text, and the line of the file on which it begins. */
export interface Row {
  line: number;
  cells: string[];
}

export interface Grid {
  rows: Row[];
  /** Absent for a workbook. */
  delimiter?: string;
}

/** How many cells there are up to the last that holds something. */
export const filled = (cells: string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** Whether a row holds anything. */
export const hasContent = ({ cells }: Row): boolean => cells.some((cell) => cell !== '');

/** One column's cell in each row, which is empty where a row is too short. */
export const cellsOf = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? '');

/** A table's shape is judged from this many rows, spread over its length. */
export const SAMPLED_ROWS = 400;

/** At most `count` entries, spread evenly. */
export function spread<Entry>(entries: Entry[], count: number): Entry[] {
  if (entries.length === 0) return [];
  const step = Math.ceil(entries.length / count);
  return Array.from({ length: Math.ceil(entries.length / step) }, (_, at) => entries[at * step]);
}

/** Whole numbers that only rise, as row numbers do even after rows were dropped. */
export const countsUp = (cells: string[]): boolean =>
  cells.every((cell, at) => /^\d+(?:\.0)?$/.test(cell) && (at === 0 || Number(cell) > Number(cells[at - 1])));

/** Titles and headings are looked for in this many rows, which is more than any export has. */
export const MOST_HEADINGS = 30;
