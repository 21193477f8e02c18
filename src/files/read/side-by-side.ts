// Terminals export several series side by side, each with dates of its own. Their rows do not line up.
import { InputError } from '../../core/input';
import { dateParts } from './date-cells';
import { couldCountDays, isCount } from './date-counts';
import { namesDate, plain } from './headings';
import type { Layout } from './layout';
import { looksNumeric } from './number-cells';
import type { Grid } from './row';

/** The grid without the other series, if the values in `column` have dates other than the layout's. */
export function ownTable(
  file: string,
  grid: Grid,
  { rows, headings, dateColumn }: Layout,
  column: number,
): Grid | undefined {
  const top = rows.slice(0, 100);
  const heading = (at: number): string => plain(headings[0]?.[at] ?? '').replace(/\P{L}/gu, '');
  const holdsDates = (at: number): boolean => {
    const cells = top.map((row) => row.cells[at] ?? '').filter((cell) => cell !== '');
    const named = namesDate(heading(at) && headings[0][at]);
    if (cells.length === 0 || !(named || heading(at) === '' || heading(at) === heading(dateColumn))) return false;
    return (
      cells.every(dateParts) || (cells.every((cell) => isCount(cell) && /^\d{4}/.test(cell)) && couldCountDays(cells))
    );
  };
  const nearest = Array.from({ length: column }, (_, at) => at).findLast((at) => at === dateColumn || holdsDates(at));
  if (nearest === undefined || rows.every(({ cells }) => cells[nearest] === cells[dateColumn])) return undefined;
  // Two dates with no number between them belong to one series, as a trading day and an expiry do.
  const [left, right] = [Math.min(nearest, dateColumn), Math.max(nearest, dateColumn)];
  if (!top.some(({ cells }) => cells.slice(left + 1, right).some(looksNumeric))) return undefined;
  if (heading(nearest) !== heading(dateColumn)) {
    throw new InputError(
      `${file} is ambiguous: the values in column ${column + 1} could have their dates in column ${left + 1} or ${right + 1}. ` +
        'Delete the column of dates that is not meant.',
    );
  }
  const own = grid.rows.map(({ line, cells }) => ({
    line,
    cells: cells.slice(0, column + 1).map((cell, at) => (at < nearest ? '' : cell)),
  }));
  return { ...grid, rows: own.filter(({ cells }) => cells.some((cell) => cell !== '')) };
}
