// A table with no dates: a lone column of numbers, or columns beside the row numbers that R and pandas write.
import { InputError } from '../../core/input';
import type { Columns } from './column';
import { namesDate } from './headings';
import { isMissing, looksNumeric } from './number-cells';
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
  const rows = grid.rows.slice(Math.max(0, first));
  const headings = first > 0 ? [grid.rows[first - 1].cells] : [];
  if (isLoneColumn(grid)) return { dateColumn: -1, headings, rows };
  const numbered = rows.length > 1 && filled(rows[1].cells) > 1 && countsUp(rows.map(({ cells }) => cells[0]));
  // Dates that were not understood must not pass for none, since the rows could be newest first.
  const allNumbers = rows.every(({ cells }) => cells.every((cell) => looksNumeric(cell) || isMissing(cell)));
  const fits = headings.every((cells) => rows.every((row) => filled(row.cells) <= cells.length));
  const hidesDates = headings.some((cells) => cells.slice(Number(numbered)).some(namesDate));
  if ((numbered || isChosen) && allNumbers && fits && !hidesDates) {
    return { dateColumn: numbered ? 0 : -1, headings, rows };
  }
  const cure = allNumbers && fits && !hidesDates ? ' To read numbers that have no dates, use the option column.' : '';
  throw new InputError(`${file} has no column of dates. Give each row a date, such as 2011-01-04, and a value.${cure}`);
}
