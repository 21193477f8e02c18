// Which column holds the dates.

import { type CountOptions, countReader, type DateReader, isCount } from './date-counts';
import { dateParts } from './date-parts';
import { closeRank, datePartNamed, namesDate } from './headings';
import { looksNumeric } from './number-cells';
import { cellsOf, MOST_HEADINGS, type Row, SAMPLED_ROWS, spread } from './row';

export interface DateColumn {
  column: number;
  read: DateReader;
}

/** In a wide file the dates are near one edge, so only this many columns are searched on the left and on the right. */
const LEFT_COLUMNS = 200;
const RIGHT_COLUMNS = 5;

/** Whether a row begins with a year, a month and a day, and has something after them. */
function beginsWithDateParts({ cells }: Row): boolean {
  const [year, month, day, value] = cells;
  return value !== undefined && /^(?:1[89]|20)\d\d,(?:0?[1-9]|1[0-2]),[0-3]?\d$/.test(`${year},${month},${day}`);
}

/** The columns of the year, the month and perhaps the day: by their headings, or else the first three by their values. */
function partColumns(rows: Row[]): number[] | undefined {
  for (const { cells } of rows.slice(0, MOST_HEADINGS)) {
    const parts = cells.slice(0, LEFT_COLUMNS).map(datePartNamed);
    const year = parts.indexOf('year');
    const month = parts.indexOf('month');
    const day = parts.indexOf('day');
    if (year >= 0 && month >= 0) return day >= 0 ? [year, month, day] : [year, month];
  }
  const numbered = spread(rows, SAMPLED_ROWS).filter(({ cells }) => looksNumeric(cells[0]));
  return numbered.length > 2 && numbered.every(beginsWithDateParts) ? [0, 1, 2] : undefined;
}

const ROWS_FOR_WHOLE_DATES = 40;
const LEAST_SHARE_DATED = 1 / 4;

function hasWholeDates(rows: Row[]): boolean {
  const sample = spread(rows, ROWS_FOR_WHOLE_DATES);
  const dated = sample.filter(({ cells }) => cells.slice(0, LEFT_COLUMNS).some(dateParts));
  return dated.length > LEAST_SHARE_DATED * Math.min(ROWS_FOR_WHOLE_DATES, rows.length);
}

/** Where the year, the month and the day have a column each, joins them in the year's column and empties the others. */
export function withDatesJoined(rows: Row[]): Row[] {
  const columns = partColumns(rows);
  if (!columns || hasWholeDates(rows)) return rows;
  const [yearColumn] = columns;
  return rows.map(({ line, cells }) => {
    const [year, month, day = '1'] = columns.map((column) => (cells[column] ?? '').replace(/\.0+$/, ''));
    const isHeading = datePartNamed(year) === 'year';
    if (!isHeading && !/^\d{4}$/.test(year)) return { line, cells };
    const joined = cells.map((cell, at) => (columns.includes(at) ? '' : cell));
    joined[yearColumn] = isHeading ? 'date' : `${year}-${month}-${day}`;
    return { line, cells: joined };
  });
}

/** The first column that has at least half as many different dates as any other. */
function columnOfWrittenDates(sample: Row[], columns: number[]): number | undefined {
  const counts = columns.map((column) => new Set(cellsOf(sample, column).filter(dateParts)).size);
  const most = Math.max(...counts);
  return columns.find((_, at) => counts[at] > 0 && counts[at] >= most / 2);
}

/** The first of some columns of numbers that reads as dates. Those headed as dates are tried first, and a close never. */
function countedDates(file: string, rows: Row[], columns: number[], options: CountOptions): DateColumn | undefined {
  const top = rows.slice(0, MOST_HEADINGS);
  const candidates = columns.map((column) => ({ column, heading: cellsOf(top, column).find(namesDate) }));
  const named = candidates.filter(({ heading }) => heading !== undefined);
  const unnamed = candidates.filter(({ column, heading }) => !heading && !cellsOf(top, column).some(closeRank));
  for (const { column, heading } of [...named, ...unnamed]) {
    const cells = cellsOf(rows, column).filter(isCount);
    // A monthly table may have a yearly one under it, whose rows are left out.
    const isYear = (cell: string): boolean => cell.length === 'yyyy'.length && cells[0].length === 'yyyymm'.length;
    const counts = cells.filter((cell) => !isYear(cell));
    const read = countReader(file, counts, heading, options);
    if (read) return { column, read: (cell) => (isYear(cell) ? undefined : read(cell)) };
  }
  return undefined;
}

/** Written dates are preferred to counts of days, since a price can look like one of those. */
export function findDates(file: string, rows: Row[], options: CountOptions): DateColumn | undefined {
  const sample = spread(rows, SAMPLED_ROWS);
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const isNearEdge = (column: number): boolean => column < LEFT_COLUMNS || column >= width - RIGHT_COLUMNS;
  const columns = Array.from({ length: width }, (_, column) => column).filter(isNearEdge);
  const halfOfData = sample.filter(({ cells }) => cells.some(looksNumeric)).length / 2;

  const column = columnOfWrittenDates(sample, columns);
  const written = column === undefined ? undefined : { column, read: dateParts };
  if (written && cellsOf(sample, written.column).filter(dateParts).length >= halfOfData) return written;

  const numeric = columns.filter((each) => cellsOf(sample, each).filter(isCount).length > halfOfData);
  return countedDates(file, rows, numeric, options) ?? written;
}
