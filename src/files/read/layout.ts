// Finds the table inside a grid: its date column, its headings and its rows.
import { InputError } from '../../core/input';
import type { DatedRow } from './date-cells';
import type { DateColumn } from './date-column';
import { type DateParts, dateParts } from './date-parts';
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

/** The end of a heading with a date run on to it, such as Close2019-01-02. */
const HEADING_THEN_DATE = /^(.*\p{L})(\d[\d/.-]{5,9})$/u;
const LONGEST_JOINED_CELL = 100;

/** Separates a heading row from the first row of data when the line break between them was lost. */
function withLineBreakRestored(row: Row, width: number): Row[] {
  const { line, cells } = row;
  const lastCell = cells[width - 1]?.slice(0, LONGEST_JOINED_CELL) ?? '';
  const [, heading, date] = HEADING_THEN_DATE.exec(lastCell) ?? [];
  if (!date || filled(cells) <= width || !dateParts(date)) return [row];
  return [
    { line, cells: [...cells.slice(0, width - 1), heading] },
    { line, cells: [date, ...cells.slice(width)] },
  ];
}

/** The columns in which a row of data has numbers. Row numbers in the first column do not count, having no heading. */
function valueColumns({ cells }: Row, dateColumn: number): number[] {
  const columns = [...cells.keys()].filter((at) => at !== dateColumn && looksNumeric(cells[at]));
  return columns.length > 1 && columns[0] === 0 ? columns.slice(1) : columns;
}

/** Of the rows above the data, those that name its columns, the likeliest first. */
function headingsAmong(above: Row[], firstRow: Row, dateColumn: number): string[][] {
  const columns = valueColumns(firstRow, dateColumn);
  const headsDates = (cells: string[]): boolean => namesDate(cells[dateColumn] ?? '');
  const headsClose = (cells: string[]): boolean => cells.some((cell, at) => at !== dateColumn && closeRank(cell));
  const isTitled = (cells: string[]): boolean => headsDates(cells) || /^name$/i.test(cells[dateColumn]);
  const spansValues = (cells: string[]): boolean => columns.filter((at) => cells[at]).length > columns.length / 2;
  const isAllNumbers = (cells: string[]): boolean => columns.every((at) => looksNumeric(cells[at] ?? ''));

  const nearestFirst = above
    .slice(-MOST_HEADINGS)
    .map(({ cells }) => cells)
    .reverse();
  const surest = nearestFirst.find((cells) => headsDates(cells) && headsClose(cells));
  const spanning = nearestFirst.filter(spansValues);
  // A row of numbers under the headings holds codes, such as FRED-MD's transformations.
  const worded = spanning.filter((cells) => isTitled(cells) || !isAllNumbers(cells));
  const kept = worded.length > 0 ? worded : spanning;
  const ranked = [...kept.filter(isTitled), ...kept];
  return [...new Set(surest ? [surest, ...ranked] : ranked)];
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

/** The headings and the dated rows of a grid, without its titles and footers. A row with a damaged date is refused. */
export function layoutOf(file: string, { rows: grid, delimiter }: Grid, { column, read }: DateColumn): Layout {
  const dateOf = ({ cells }: Row): DateParts | undefined => read(cells[column] ?? '');
  const hasValue = ({ cells }: Row): boolean => cells.some((cell, at) => at !== column && looksNumeric(cell));
  const isData = (row: Row): boolean => dateOf(row) !== undefined && hasValue(row);
  const first = grid.find(isData);
  if (!first) throw new InputError(`${file} has dates but no numbers beside them. Check that the export holds values.`);
  const width = first.cells.length;
  const titles = grid.slice(0, grid.indexOf(first));
  const all = titles.flatMap((row) => withLineBreakRestored(row, width)).concat(grid.slice(titles.length));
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
  const rowBefore = Math.max(0, start - 1);
  const rowAfter = Math.min(end + 1, all.length - 1);
  const rows: DatedRow[] = [];
  for (let at = rowBefore; at <= rowAfter; at++) {
    const row = all[at];
    const date = dateOf(row);
    const isInside = at >= start && at <= end;
    if (date && isInside) {
      checkWidth(file, row, widest);
      rows.push({ line: row.line, cells: row.cells, date });
    }
    if (date) continue;
    const needsDate = isInside ? !isFiller(row, headings) : isDamaged(row);
    if (needsDate) {
      throw new InputError(
        `${file}, line ${row.line}: expected a date but found ${excerpt(row.cells[column] ?? '')}. Correct or delete the line.`,
      );
    }
  }
  return { dateColumn: column, headings, rows };
}
