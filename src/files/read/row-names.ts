// R's write.table gives the row names no heading, which leaves each heading one place to the left of its column.
import { dateParts } from './date-cells';
import { namesDate } from './headings';
import { looksNumeric } from './number-cells';
import { countsUp, type Grid, type Row, spread } from './row';

/** A row is also one field too long when a number in it has a comma and no quotes. */
const hasCutNumber = (cells: string[]): boolean =>
  cells.some((cell, at) => at > 0 && /^-?\d+$/.test(cell) && /^(?:\d{3}\.)?\d+$/.test(cells[at + 1] ?? ''));

function lacksFirstHeading(heading: string[], rows: string[][], delimiter: string): boolean {
  if (rows.length === 0 || heading[0] === '' || looksNumeric(heading[0]) || dateParts(heading[0])) return false;
  if (rows.some((cells) => cells.length !== heading.length + 1) || rows.every((cells) => cells.at(-1) === ''))
    return false;
  const names = rows.map(([first]) => first);
  const areNumbers = countsUp(names) && Number(names[0]) < 1e4;
  // Headings such as GSPC.Close are R's for certain.
  const isOfR = heading.some((cell) => /\p{L}\.\p{L}/u.test(cell));
  if (delimiter === ',' && !isOfR && rows.every(hasCutNumber)) return false;
  return (
    areNumbers || (names.every(dateParts) && (!namesDate(heading[0]) || rows.every((cells) => dateParts(cells[1]))))
  );
}

/** The rows, with an empty heading over the row names if they had none. */
export function withRowNames({ rows, delimiter }: Grid): Row[] {
  const [{ line, cells }] = rows;
  const below = spread(rows.slice(1), 50).map((row) => row.cells);
  return delimiter && lacksFirstHeading(cells, below, delimiter) ? rows.with(0, { line, cells: ['', ...cells] }) : rows;
}
