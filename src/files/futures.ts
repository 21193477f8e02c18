// A plain table of futures' settlements: a row for each day and contract.
import { createHash } from 'node:crypto';
import { InputError } from '../core/input';
import { type DatedRow, dateParts, readDates } from './read/date-cells';
import { readBytes } from './read/file';
import { gridOf } from './read/grid';
import { plain } from './read/headings';
import { excerpt } from './read/limits';
import { decimalMarkOf, isMissing, parseNumber } from './read/number-cells';

export interface Settlement {
  date: string;
  expiry: string;
  /** In index points. */
  price: number;
}

const HEADINGS = {
  date: /^(?:trade[ _]?)?date$/,
  expiry: /^(?:expiry|expiration)(?:[ _]?date)?$/,
  settle: /^(?:settle|settlement)(?:[ _]?price)?$/,
};

/** Rows with no settlement, or one of zero, are left out. */
export async function readFutures(path: string): Promise<{ settlements: Settlement[]; sha256: string }> {
  const bytes = await readBytes(path);
  const grid = await gridOf(path, bytes);
  const [heading, ...body] = grid.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  const [date, expiry, settle] = Object.entries(HEADINGS).map(([name, pattern]) => {
    const column = heading?.cells.findIndex((cell) => pattern.test(plain(cell))) ?? -1;
    if (column >= 0) return column;
    throw new InputError(`${path} has no column ${name}. Its first row must name date, expiry and settle.`);
  });
  const rows = body.filter(({ cells }) => !isMissing(cells[settle] ?? ''));
  const refuse = (at: number, column: number, kind: string): never => {
    const { line, cells } = rows[at];
    throw new InputError(`${path}, line ${line}: ${excerpt(cells[column] ?? '')} is not ${kind}. Correct the row.`);
  };
  const [dates, expiries] = [date, expiry].map((column) => {
    const dated = rows.map(
      (row, at): DatedRow => ({ ...row, date: dateParts(row.cells[column] ?? '') ?? refuse(at, column, 'a date') }),
    );
    return rows.length > 0 ? readDates(path, dated, column, {}) : [];
  });
  const cells = rows.map((row) => row.cells[settle]);
  const decimal = decimalMarkOf(path, cells, () => [], grid.delimiter);
  const settlements = cells.map((cell, at) => {
    const price = parseNumber(cell, decimal);
    return {
      date: dates[at],
      expiry: expiries[at],
      price: Number.isNaN(price) ? refuse(at, settle, 'a number') : price,
    };
  });
  return {
    settlements: settlements.filter(({ price }) => price > 0),
    sha256: createHash('sha256').update(bytes).digest('hex'),
  };
}
