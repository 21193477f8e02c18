// R's write.table gives the row names no heading, which leaves each heading one place to the left of its column.

import { isCount } from './date-counts';
import { dateParts } from './date-parts';
import { closeRank, namesDate } from './headings';
import { looksNumeric } from './number-cells';
import { countsUp, filled, type Grid, MOST_HEADINGS, type Row, spread } from './row';

/** A row is also one field too long when a number in it has a comma and no quotes. */
const hasCutNumber = (cells: string[]): boolean =>
  cells.some((cell, at) => at > 0 && /^-?\d+$/.test(cell) && /^(?:\d{3}\.)?\d+$/.test(cells[at + 1] ?? ''));

function lacksFirstHeading(heading: string[], rows: string[][], delimiter?: string): boolean {
  if (heading[0] === '' || heading[0].startsWith('#')) return false;
  const names = rows.map(([first]) => first);
  const width = Math.max(...rows.map(filled));
  // Dates are never headed Open or Close, even where a spreadsheet has padded the headings to the rows' length.
  const isOfValues =
    /(?:^|\.)(?:open|high|low)$/i.test(heading[0]) || (closeRank(heading[0]) > 1 && !namesDate(heading[0]));
  const isShort = rows.every((cells) => cells.length === heading.length + 1);
  const areDates = names.every(dateParts);
  const fits = width === filled(heading) + 1;
  if (isOfValues && (isShort || fits) && (areDates || countsUp(names))) return true;
  if (!isShort || !fits || (delimiter === ',' && rows.every(hasCutNumber))) return false;
  if (areDates) return !namesDate(heading[0]) || rows.every((cells) => dateParts(cells[1]));
  return countsUp(names) && (Number(names[0]) < 1e4 || !namesDate(heading[0]));
}

/** The rows, with an empty heading over the row names if they had none. */
export function withRowNames({ rows, delimiter }: Grid): Row[] {
  const isNamed = ({ cells }: Row): boolean =>
    (isCount(cells[0]) || dateParts(cells[0]) !== undefined) && cells.slice(1, 50).some(looksNumeric);
  const at = rows.slice(0, MOST_HEADINGS).findIndex(isNamed) - 1;
  if (at < 0 || dateParts(rows[at].cells[0]) || isCount(rows[at].cells[0])) return rows;
  const { line, cells } = rows[at];
  const below = spread(rows.slice(at + 1), 50)
    .filter(isNamed)
    .map((row) => row.cells);
  return lacksFirstHeading(cells, below, delimiter) ? rows.with(at, { line, cells: ['', ...cells] }) : rows;
}
