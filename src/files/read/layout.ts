// Finds the table inside a grid: its date column, its headings and its rows.
import { InputError } from '../../core/input';
import { type DatedRow, type DateParts, dateParts, serialParts } from './date-cells';
import type { Grid, Row } from './grid';
import { closeRank, namesDate, plain } from './headings';
import { excerpt } from './limits';
import { isMissing, looksNumeric } from './number-cells';

export interface Layout {
  dateColumn: number;
  /** The rows above the data that span its columns, nearest first. */
  headings: string[][];
  rows: DatedRow[];
}

type DateReader = (cell: string) => DateParts | undefined;

const filled = (cells: string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** At most `count` entries, spread evenly. */
export function spread<Entry>(entries: Entry[], count: number): Entry[] {
  const step = Math.ceil(entries.length / count);
  return Array.from({ length: Math.ceil(entries.length / step) || 0 }, (_, at) => entries[at * step]);
}

/** Day numbers go one way, in steps of a month at most. Prices and volumes do not. */
export function countsDays(rows: Row[], column: number): boolean {
  const days = rows.slice(0, 400).flatMap(({ cells }) => {
    const [year, month, day] = serialParts(cells[column] ?? '')?.numbers ?? [];
    return year ? [Date.UTC(year, month - 1, day) / 86_400_000] : [];
  });
  const steps = days.slice(1).map((day, at) => day - days[at]);
  return [1, -1].some((way) => steps.filter((step) => way * step > 0 && way * step < 35).length >= 0.9 * steps.length);
}

/** Written dates are preferred to Excel's day numbers, since a price can look like one of those. */
function findDates(file: string, rows: Row[]): { column: number; read: DateReader } {
  const some = spread(rows, 400);
  const width = Math.min(200, Math.max(...some.map(({ cells }) => cells.length)));
  const columns = Array.from({ length: width }, (_, column) => some.map(({ cells }) => cells[column] ?? ''));
  const numericRows = some.filter(({ cells }) => cells.some(looksNumeric)).length;
  const counts = columns.map((cells) => new Set(cells.filter(dateParts)).size);
  const written = counts.findIndex((count) => count > 0 && count >= Math.max(...counts) / 2);
  if (written >= 0 && columns[written].filter(dateParts).length >= numericRows / 2)
    return { column: written, read: dateParts };
  const titles = (column: number): string[] => rows.slice(0, MOST_HEADINGS).map((row) => row.cells[column] ?? '');
  const candidates = columns.flatMap((cells, column) =>
    cells.filter(serialParts).length > numericRows / 2 ? [column] : [],
  );
  const serial =
    candidates.find((column) => titles(column).some(namesDate)) ??
    candidates.find((column) => !titles(column).some(closeRank) && countsDays(rows, column)) ??
    -1;
  if (serial >= 0) return { column: serial, read: (cell) => serialParts(cell) ?? dateParts(cell) };
  if (written >= 0) return { column: written, read: dateParts };
  if (numericRows === 0 && rows.length < 10)
    throw new InputError(
      `${file}, line ${rows[0].line}: the file has text but is empty of data. Download or export it again.`,
    );
  throw new InputError(`${file} has no column of dates. Give each row a date, such as 2011-01-04, and a value.`);
}

/** Parts a heading row from the first row of data when the line break between them was lost. */
function unglued(row: Row, width: number): Row[] {
  const glued = /^(.*\p{L})(\d[\d/.-]{5,9})$/u.exec(row.cells[width - 1]?.slice(0, 100) ?? '');
  if (!glued || filled(row.cells) <= width || !dateParts(glued[2])) return [row];
  return [
    { line: row.line, cells: [...row.cells.slice(0, width - 1), glued[1]] },
    { line: row.line, cells: [glued[2], ...row.cells.slice(width)] },
  ];
}

/** No export has more rows of titles and headings than this that matter. */
const MOST_HEADINGS = 30;

/** Of the rows above the data, nearest first, those that name its columns. */
function headingsAmong(above: Row[], { cells: firstRow }: Row, dateColumn: number): string[][] {
  const nearest = above
    .slice(-MOST_HEADINGS)
    .map(({ cells }) => cells)
    .reverse();
  const numeric = firstRow.flatMap((cell, at) => (at !== dateColumn && looksNumeric(cell) ? [at] : []));
  const spanning = nearest.filter((cells) => numeric.filter((at) => cells[at]).length > numeric.length / 2);
  const named = nearest.find(
    (cells) => namesDate(cells[dateColumn] ?? '') && cells.some((cell, at) => at !== dateColumn && closeRank(cell)),
  );
  return named && !spanning.includes(named) ? [named, ...spanning] : spanning;
}

/** A row among the data that holds none: a comment, missing marks, or the headings again. */
const isFiller = ({ cells }: Row, headings: string[][]): boolean =>
  cells.every(isMissing) ||
  cells[0].startsWith('#') ||
  headings.some((heading) => plain(heading.join()) === plain(cells.join()));

function checkWidth(file: string, { line, cells }: Row, width: number): void {
  if (width === 0 || cells.length <= width || filled(cells) <= width) return;
  throw new InputError(
    `${file}, line ${line}: the row has ${filled(cells)} fields but the heading has ${width}. ` +
      'Put quotes around numbers that hold a comma, or give every column a heading.',
  );
}

export function layoutOf(file: string, { rows: grid, delimiter }: Grid): Layout {
  const { column, read } = findDates(file, grid);
  const dateOf = ({ cells }: Row): DateParts | undefined => read(cells[column] ?? '');
  const hasValue = ({ cells }: Row): boolean => cells.some((cell, at) => at !== column && looksNumeric(cell));
  const isData = (row: Row): boolean => dateOf(row) !== undefined && hasValue(row);
  const first = grid.find(isData);
  if (!first) throw new InputError(`${file} has dates but no numbers beside them. Check that the export holds values.`);
  const width = first.cells.length;
  const titles = grid.slice(0, grid.indexOf(first));
  const all = titles.flatMap((row) => unglued(row, width)).concat(grid.slice(titles.length));
  // Leading rows with a date and nothing else are data that is missing, unless headings follow them.
  const isBare = (row: Row): boolean => dateOf(row) !== undefined && row.cells.length > 1;
  let start = all.findIndex(isData);
  while (start > 0 && isBare(all[start - 1])) start--;
  const end = all.findLastIndex((row) => isData(row) || (isBare(row) && row.cells.length === width));

  // Where spaces part the fields, a heading of two words would shift those after it.
  const headings = headingsAmong(all.slice(0, start), first, column).filter(
    (cells) => delimiter !== ' ' || filled(cells) === filled(first.cells),
  );
  const widest = Math.max(0, ...headings.map((cells) => cells.length));
  // Next to the data, a row that has values and begins like a date is a damaged row, not a title or a footer.
  const isDamaged = (row: Row): boolean => /^\S?\d/.test(row.cells[column] ?? '') && hasValue(row);
  const rows: DatedRow[] = [];
  for (let at = Math.max(0, start - 1); at <= Math.min(end + 1, all.length - 1); at++) {
    const row = all[at];
    const date = dateOf(row);
    const inside = at >= start && at <= end;
    if (date && inside) {
      checkWidth(file, row, widest);
      rows.push({ line: row.line, cells: row.cells, date });
    } else if (!date && (inside ? !isFiller(row, headings) : isDamaged(row))) {
      throw new InputError(
        `${file}, line ${row.line}: expected a date but found ${excerpt(row.cells[column] ?? '')}. Correct or delete the line.`,
      );
    }
  }
  return { dateColumn: column, headings, rows };
}
