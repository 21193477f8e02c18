// A table with no dates: a lone column of numbers, or columns beside the row numbers that R and pandas write.
import { InputError } from '../../core/input';
import type { Columns } from './column';
import { namesDate } from './headings';
import { looksNumeric } from './number-cells';
import { countsUp, filled, type Grid } from './row';

export const isLoneColumn = ({ rows }: Grid): boolean =>
  rows.every(({ cells }) => cells.length === 1) &&
  rows.filter(({ cells }) => looksNumeric(cells[0])).length > rows.length / 2;

/** The table, with its row numbers in the place of dates. Without those, `isChosen` says that a column was asked for. */
export function undatedTable(file: string, grid: Grid, isChosen: boolean): Columns {
  const first = grid.rows.findIndex(({ cells }) => looksNumeric(cells[0]));
  if (first < 0 && grid.rows.length < 10) {
    throw new InputError(
      `${file}, line ${grid.rows[0].line}: the file has text but is empty of data. Download or export it again.`,
    );
  }
  const headings = first > 0 ? [grid.rows[first - 1].cells] : [];
  const end = isLoneColumn(grid) ? undefined : grid.rows.findLastIndex(({ cells }) => cells.some(looksNumeric)) + 1;
  const rows = grid.rows.slice(Math.max(0, first), end);
  const counts = rows.length > 1 && countsUp(rows.map(({ cells }) => cells[0]));
  const numbered = counts && rows.some(({ cells }) => filled(cells) > 1);
  if (counts && !numbered && rows.length >= 20) {
    throw new InputError(
      `${file} has dates or row numbers but no values beside them. Check that the export holds values.`,
    );
  }
  if (isLoneColumn(grid)) return { dateColumn: -1, headings, rows };
  // Dates that were not understood must not pass for none, since the rows could be newest first.
  const isOdd = (cell: string): boolean => /\d/.test(cell) && !looksNumeric(cell);
  const allNumbers = first >= 0 && rows.filter(({ cells }) => cells.some(isOdd)).length < rows.length / 2;
  const fits = headings.every((cells) => rows.every((row) => filled(row.cells) <= cells.length));
  const hidesDates = headings.some((cells) => cells.slice(Number(numbered)).some(namesDate));
  if ((numbered || isChosen) && allNumbers && fits && !hidesDates) {
    return { dateColumn: numbered ? 0 : -1, headings, rows };
  }
  const cure = allNumbers && fits && !hidesDates ? ' To read numbers that have no dates, use the option column.' : '';
  throw new InputError(`${file} has no column of dates. Give each row a date, such as 2011-01-04, and a value.${cure}`);
}
