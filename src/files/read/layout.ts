// Finds the table inside a grid: its date column, its headings and its rows.
import { InputError } from '../../core/input';
import { type DatedRow, type DateParts, dateParts } from './date-cells';
import type { DateColumn } from './date-column';
import { closeRank, namesDate, plain } from './headings';
import { excerpt } from './limits';
import { isMissing, looksNumeric } from './number-cells';
import { filled, type Grid, MOST_HEADINGS, type Row } from './row';

export interface Layout {
  dateColumn: number;
  /** The rows above the data that span its columns, with the one that names them best first. */
  headings: string[][];
  rows: DatedRow[];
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

/** Of the rows above the data, those that name its columns. */
function headingsAmong(above: Row[], { cells: firstRow }: Row, dateColumn: number): string[][] {
  const nearest = above
    .slice(-MOST_HEADINGS)
    .map(({ cells }) => cells)
    .reverse();
  const numbers = firstRow.flatMap((cell, at) => (at !== dateColumn && looksNumeric(cell) ? [at] : []));
  // Row numbers before the dates have no heading.
  const numeric = numbers.length > 1 && numbers[0] === 0 ? numbers.slice(1) : numbers;
  const spanning = nearest.filter((cells) => numeric.filter((at) => cells[at]).length > numeric.length / 2);
  const named = nearest.find(
    (cells) => namesDate(cells[dateColumn] ?? '') && cells.some((cell, at) => at !== dateColumn && closeRank(cell)),
  );
  const isTitled = (cells: string[]): boolean =>
    namesDate(cells[dateColumn] ?? '') || /^name$/i.test(cells[dateColumn]);
  // A row of numbers under the headings holds codes, such as FRED-MD's transformations.
  const worded = spanning.filter((cells) => isTitled(cells) || !numeric.every((at) => looksNumeric(cells[at] ?? '')));
  const kept = worded.length > 0 ? worded : spanning;
  return [...new Set([...(named ? [named] : []), ...kept.filter(isTitled), ...kept])];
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

export function layoutOf(file: string, { rows: grid, delimiter }: Grid, { column, read }: DateColumn): Layout {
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
