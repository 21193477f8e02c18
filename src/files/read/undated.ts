// A table with no dates: a lone column of numbers, or columns beside the row numbers that R and pandas write.
import { InputError } from '../../core/input';
import type { Columns } from './column';
import { namesDate } from './headings';
import { looksNumeric } from './number-cells';
import { countsUp, filled, type Grid, type Row } from './row';

/** A file with no numbers and fewer rows than this is probably a server's error message. */
const LEAST_ROWS_OF_TEXT = 10;

/** This many whole numbers that only rise are dates or row numbers, and not values. */
const LEAST_ROW_NUMBERS = 20;

const NO_COLUMN = -1;

export const isLoneColumn = ({ rows }: Grid): boolean =>
  rows.every(({ cells }) => cells.length === 1) &&
  rows.filter(({ cells }) => looksNumeric(cells[0])).length > rows.length / 2;

/** A cell that has digits and is no number may be a date in a form that we do not know. */
const couldBeDate = (cell: string): boolean => /\d/.test(cell) && !looksNumeric(cell);

/** Dates that were not understood must not be taken for no dates, since the rows could be newest first. */
function isSurelyUndated(rows: Row[], headings: string[][], isNumbered: boolean): boolean {
  const doubtful = rows.filter(({ cells }) => cells.some(couldBeDate));
  if (doubtful.length >= rows.length / 2) return false;
  return headings.every((heading) => {
    const coversEveryRow = rows.every(({ cells }) => filled(cells) <= heading.length);
    const overValues = isNumbered ? heading.slice(1) : heading;
    return coversEveryRow && !overValues.some(namesDate);
  });
}

/** The table, with its row numbers in the place of dates. If it has none, a column must have been chosen. */
export function undatedTable(file: string, grid: Grid, isChosen: boolean): Columns {
  const first = grid.rows.findIndex(({ cells }) => looksNumeric(cells[0]));
  if (first < 0 && grid.rows.length < LEAST_ROWS_OF_TEXT) {
    throw new InputError(
      `${file}, line ${grid.rows[0].line}: the file has text but is empty of data. Download or export it again.`,
    );
  }
  const isLone = isLoneColumn(grid);
  const headings = first > 0 ? [grid.rows[first - 1].cells] : [];
  const last = isLone ? grid.rows.length - 1 : grid.rows.findLastIndex(({ cells }) => cells.some(looksNumeric));
  const rows = grid.rows.slice(Math.max(0, first), last + 1);

  const firstColumnCounts = rows.length > 1 && countsUp(rows.map(({ cells }) => cells[0]));
  const isNumbered = firstColumnCounts && rows.some(({ cells }) => filled(cells) > 1);
  if (firstColumnCounts && !isNumbered && rows.length >= LEAST_ROW_NUMBERS) {
    throw new InputError(
      `${file} has dates or row numbers but no values beside them. Check that the export holds values.`,
    );
  }
  if (isLone) return { dateColumn: NO_COLUMN, headings, rows };

  const isUndated = first >= 0 && isSurelyUndated(rows, headings, isNumbered);
  if (isUndated && isNumbered) return { dateColumn: 0, headings, rows };
  if (isUndated && isChosen) return { dateColumn: NO_COLUMN, headings, rows };
  const cure = isUndated ? ' To read numbers that have no dates, use the option column.' : '';
  throw new InputError(`${file} has no column of dates. Give each row a date, such as 2011-01-04, and a value.${cure}`);
}
