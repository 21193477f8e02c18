// Finds the table inside a grid: its date column, its headings and its rows.
import { InputError } from '../../input';
import { type DatedRow, type DateParts, dateParts, serialParts } from './date-cells';
import type { Row } from './grid';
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
  const serial = columns.findIndex((cells) => {
    const days = cells.filter(serialParts).map((cell) => Number.parseInt(cell, 10));
    const rises = days.filter((day, at) => day > days[at - 1]).length;
    const ordered = Math.max(rises, days.filter((day, at) => day < days[at - 1]).length) >= 0.9 * (days.length - 1);
    return days.length > numericRows / 2 && (ordered || cells.some(namesDate));
  });
  if (serial >= 0) return { column: serial, read: (cell) => serialParts(cell) ?? dateParts(cell) };
  if (written >= 0) return { column: written, read: dateParts };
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

export function layoutOf(file: string, grid: Row[]): Layout {
  const { column, read } = findDates(file, grid);
  const dateOf = ({ cells }: Row): DateParts | undefined => read(cells[column] ?? '');
  const hasValue = ({ cells }: Row): boolean => cells.some((cell, at) => at !== column && looksNumeric(cell));
  const isData = (row: Row): boolean => dateOf(row) !== undefined && hasValue(row);
  const first = grid.findIndex(isData);
  if (first < 0)
    throw new InputError(`${file} has dates but no numbers beside them. Check that the export holds values.`);
  const width = grid[first].cells.length;
  const all = grid
    .slice(0, first)
    .flatMap((row) => unglued(row, width))
    .concat(grid.slice(first));
  // Leading rows with a date and nothing else are data that is missing, unless headings follow them.
  let start = all.findIndex(isData);
  const isBare = (row: Row): boolean => dateOf(row) !== undefined && row.cells.length > 1;
  while (start > 0 && isBare(all[start - 1])) start--;
  const end = all.findLastIndex(
    (row) => isData(row) || (isBare(row) && filled(row.cells) <= width && row.cells.length === width),
  );

  const above = all
    .slice(0, start)
    .map(({ cells }) => cells)
    .reverse();
  const numeric = all[all.findIndex(isData)].cells.flatMap((cell, at) =>
    at !== column && looksNumeric(cell) ? [at] : [],
  );
  const spanning = above.filter((cells) => numeric.filter((at) => cells[at]).length > numeric.length / 2);
  const named = above.find(
    (cells) => namesDate(cells[column] ?? '') && cells.some((cell, at) => at !== column && closeRank(cell)),
  );
  const headings = named && !spanning.includes(named) ? [named, ...spanning] : spanning;
  const widest = Math.max(0, ...headings.slice(0, 20).map((cells) => cells.length));

  const rows: DatedRow[] = [];
  for (let at = 0; at < all.length; at++) {
    const row = all[at];
    const date = dateOf(row);
    const cell = row.cells[column] ?? '';
    const inside = at >= start && at <= end;
    if (date && inside) {
      if (headings.length > 0 && row.cells.length > widest && filled(row.cells) > widest) {
        throw new InputError(
          `${file}, line ${row.line}: the row has ${filled(row.cells)} fields but the heading has ${widest}. ` +
            'Put quotes around numbers that hold a comma, or give every column a heading.',
        );
      }
      rows.push({ line: row.line, cells: row.cells, date });
    } else if (
      !date &&
      (inside ? !isFiller(row, headings) : /^\d/.test(cell) && hasValue(row) && (at === start - 1 || at === end + 1))
    ) {
      throw new InputError(
        `${file}, line ${row.line}: expected a date but found ${excerpt(cell)}. Correct or delete the line.`,
      );
    }
  }
  return { dateColumn: column, headings, rows };
}

/** A row among the data that holds none: a comment, missing marks, or the headings again. */
const isFiller = ({ cells }: Row, headings: string[][]): boolean =>
  cells.every(isMissing) ||
  cells[0].startsWith('#') ||
  headings.some((heading) => plain(heading.join()) === plain(cells.join()));
