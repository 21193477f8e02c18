// Which column holds the dates.
import { dateParts } from './date-cells';
import { type CountOptions, countReader, type DateReader, isCount } from './date-counts';
import { closeRank, datePartNamed, namesDate } from './headings';
import { looksNumeric } from './number-cells';
import { MOST_HEADINGS, type Row, spread } from './row';

export interface DateColumn {
  column: number;
  read: DateReader;
}

/** The columns of the year, the month and perhaps the day: by their headings, or else the first three by their values. */
function partColumns(rows: Row[]): number[] | undefined {
  for (const { cells } of rows.slice(0, MOST_HEADINGS)) {
    const parts = cells.slice(0, 200).map(datePartNamed);
    const columns = (['year', 'month', 'day'] as const).map((part) => parts.indexOf(part));
    if (columns[0] >= 0 && columns[1] >= 0) return columns.filter((column) => column >= 0);
  }
  const numbered = spread(rows, 400).filter(({ cells }) => looksNumeric(cells[0]));
  const spellsDate = ({ cells }: Row): boolean =>
    cells.length > 3 && /^(?:1[89]|20)\d\d,(?:0?[1-9]|1[0-2]),[0-3]?\d$/.test(cells.slice(0, 3).join());
  return numbered.length > 2 && numbered.every(spellsDate) ? [0, 1, 2] : undefined;
}

/** The rows with a date that is spread over several columns put together in the year's. The others are left empty. */
export function withDatesJoined(rows: Row[]): Row[] {
  const columns = partColumns(rows);
  const hasWholeDates = (): boolean =>
    spread(rows, 40).filter(({ cells }) => cells.slice(0, 200).some(dateParts)).length > Math.min(40, rows.length) / 4;
  if (!columns || hasWholeDates()) return rows;
  return rows.map(({ line, cells }) => {
    const parts = columns.map((column) => (cells[column] ?? '').replace(/\.0+$/, ''));
    const isHeading = datePartNamed(parts[0]) === 'year';
    if (!isHeading && !/^\d{4}$/.test(parts[0])) return { line, cells };
    const date = isHeading ? 'date' : [...parts, '1'].slice(0, 3).join('-');
    return { line, cells: cells.map((cell, at) => (at === columns[0] ? date : columns.includes(at) ? '' : cell)) };
  });
}

/** Written dates are preferred to counts of days, since a price can look like one of those. */
export function findDates(file: string, rows: Row[], options: CountOptions): DateColumn | undefined {
  const some = spread(rows, 400);
  const width = Math.max(...some.map(({ cells }) => cells.length));
  // In a wide file the dates are near one edge.
  const places = Array.from({ length: width }, (_, column) => column).filter((at) => at < 200 || at >= width - 5);
  const columns = places.map((column) => some.map(({ cells }) => cells[column] ?? ''));
  const numericRows = some.filter(({ cells }) => cells.some(looksNumeric)).length;
  const counts = columns.map((cells) => new Set(cells.filter(dateParts)).size);
  const written = counts.findIndex((count) => count > 0 && count >= Math.max(...counts) / 2);
  const asWritten = written < 0 ? undefined : { column: places[written], read: dateParts };
  if (asWritten && columns[written].filter(dateParts).length >= numericRows / 2) return asWritten;

  const titles = (column: number): string[] => rows.slice(0, MOST_HEADINGS).map((row) => row.cells[column] ?? '');
  const candidates = places
    .filter((_, at) => columns[at].filter(isCount).length > numericRows / 2)
    .map((column) => ({ column, heading: titles(column).find(namesDate) }));
  const named = candidates.filter(({ heading }) => heading !== undefined);
  const unnamed = candidates.filter(({ column, heading }) => !heading && !titles(column).some(closeRank));
  for (const { column, heading } of [...named, ...unnamed]) {
    // Footers and the yearly table under a monthly one have numbers of another length.
    const cells = rows.map((row) => row.cells[column] ?? '').filter(isCount);
    const isYear = (cell: string): boolean => cell.length === 4 && cells[0].length === 6;
    const read = countReader(
      file,
      cells.filter((cell) => !isYear(cell)),
      heading,
      options,
    );
    if (read) return { column, read: (cell) => (isYear(cell) ? undefined : read(cell)) };
  }
  return asWritten;
}
