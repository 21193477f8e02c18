// Terminals export several series side by side, each with dates of its own. Their rows do not line up.
import { InputError } from '../../core/input';
import { couldCountDays, isCount } from './date-counts';
import { dateParts } from './date-parts';
import { namesDate, plain } from './headings';
import type { Layout } from './layout';
import { looksNumeric } from './number-cells';
import { cellsOf, type Grid, hasContent } from './row';

/** The first rows are enough to show what a column holds. */
const ROWS_EXAMINED = 100;

/** A heading's letters alone, so that the Date.1 of R and pandas is the same as Date. */
function lettersOf({ headings }: Layout, column: number): string {
  return plain(headings[0]?.[column] ?? '').replace(/\P{L}/gu, '');
}

function holdsDates(layout: Layout, column: number): boolean {
  const letters = lettersOf(layout, column);
  const couldHeadDates =
    letters === '' || letters === lettersOf(layout, layout.dateColumn) || namesDate(layout.headings[0][column]);
  const cells = cellsOf(layout.rows.slice(0, ROWS_EXAMINED), column).filter((cell) => cell !== '');
  if (cells.length === 0 || !couldHeadDates) return false;
  if (cells.every(dateParts)) return true;
  return cells.every((cell) => isCount(cell) && /^\d{4}/.test(cell)) && couldCountDays(cells);
}

/** The grid with everything outside the columns from `first` to `last` left out. Each column keeps its number. */
function onlyColumns(grid: Grid, first: number, last: number): Grid {
  const rows = grid.rows.map(({ line, cells }) => {
    const kept = cells.slice(0, last + 1).fill('', 0, first);
    return { line, cells: kept };
  });
  return { ...grid, rows: rows.filter(hasContent) };
}

/** The grid without the other series, if the values in `column` have dates other than the layout's. */
export function ownTable(file: string, grid: Grid, layout: Layout, column: number): Grid | undefined {
  const { rows, dateColumn } = layout;
  const columnsBefore = Array.from({ length: column }, (_, at) => at);
  const nearestDates = columnsBefore.findLast((at) => at === dateColumn || holdsDates(layout, at));
  if (nearestDates === undefined) return undefined;
  if (rows.every(({ cells }) => cells[nearestDates] === cells[dateColumn])) return undefined;

  // Two dates with no number between them belong to one series, as a trading day and an expiry do.
  const left = Math.min(nearestDates, dateColumn);
  const right = Math.max(nearestDates, dateColumn);
  const between = rows.slice(0, ROWS_EXAMINED).flatMap(({ cells }) => cells.slice(left + 1, right));
  if (!between.some(looksNumeric)) return undefined;

  if (lettersOf(layout, nearestDates) !== lettersOf(layout, dateColumn)) {
    throw new InputError(
      `${file} is ambiguous: the values in column ${column + 1} could have their dates in column ${left + 1} or ${right + 1}. ` +
        'Delete the column of dates that is not meant.',
    );
  }
  return onlyColumns(grid, nearestDates, column);
}
