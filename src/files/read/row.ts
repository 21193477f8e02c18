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

/** At most `count` entries, spread evenly. */
export function spread<Entry>(entries: Entry[], count: number): Entry[] {
  const step = Math.ceil(entries.length / count);
  return Array.from({ length: Math.ceil(entries.length / step) || 0 }, (_, at) => entries[at * step]);
}

/** Whole numbers that only rise, as row numbers do even after rows were dropped. */
export const countsUp = (cells: string[]): boolean =>
  cells.every((cell, at) => /^\d+(?:\.0)?$/.test(cell) && (at === 0 || Number(cell) > Number(cells[at - 1])));

/** No export has more rows of titles and headings than this that matter. */
export const MOST_HEADINGS = 30;
