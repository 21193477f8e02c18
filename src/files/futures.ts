// Settlements of VIX futures: a table with a row for each day and contract, or Cboe's files of one contract each.
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../core/input';
import { isIsoDate } from '../core/market/dates';
import { vixExpiry } from '../core/market/exchange-calendar';
import { hashOf } from './download-records';
import { dataFiles } from './folder';
import { type DatedRow, readDates } from './read/date-cells';
import { dateParts } from './read/date-parts';
import { readBytes } from './read/file';
import { gridOf } from './read/grid';
import { plain } from './read/headings';
import { excerpt } from './read/limits';
import { decimalMarkOf, isMissing, parseNumber } from './read/number-cells';
import { MOST_HEADINGS, type Row } from './read/row';
import { CONTRACT_FILE } from './survey';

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

/** The letters by which exchanges name the months of futures, from January on. */
export const MONTH_CODES = 'FGHJKMNQUVXZ';

/** Until this day Cboe quoted the futures at ten times the VIX. */
const RESCALED_ON = '2007-03-26';

/** The VIX was never this high before that day, and ten times the VIX never this low. */
const TENFOLD_ABOVE = 80;

/** From a name such as VX_2023-01-18.csv or CFE_F13_VX.csv. */
function expiryInName(path: string): string | undefined {
  const name = basename(path).toUpperCase();
  const [, code, year] = /^CFE_([A-Z])(\d\d)_VX/.exec(name) ?? [];
  if (code && MONTH_CODES.includes(code)) return vixExpiry(2000 + Number(year), MONTH_CODES.indexOf(code) + 1);
  const date = /^VX_(\d{4}-\d\d-\d\d)/.exec(name)?.[1];
  return isIsoDate(date) ? date : undefined;
}

const columnOf = (heading: Row | undefined, name: keyof typeof HEADINGS): number =>
  heading?.cells.findIndex((cell) => HEADINGS[name].test(plain(cell))) ?? -1;

function refuse(path: string, { line, cells }: Row, column: number, kind: string): never {
  throw new InputError(`${path}, line ${line}: ${excerpt(cells[column] ?? '')} is not ${kind}. Correct the row.`);
}

function datesOf(path: string, rows: Row[], column: number, dateOrder?: 'mdy'): string[] {
  const dated = rows.map(
    (row): DatedRow => ({ ...row, date: dateParts(row.cells[column] ?? '') ?? refuse(path, row, column, 'a date') }),
  );
  return rows.length > 0 ? readDates(path, dated, column, { dateOrder }) : [];
}

/** The settlements in one file. Rows with none are left out, as are the zeros of a contract that has not yet traded. */
export async function parseFutures(path: string, bytes: Uint8Array): Promise<Settlement[]> {
  const grid = await gridOf(path, bytes);
  const filled = grid.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  // Some of Cboe's files begin with a disclaimer.
  const start = Math.max(
    0,
    filled.slice(0, MOST_HEADINGS).findIndex((row) => columnOf(row, 'date') >= 0),
  );
  const [heading, ...body] = filled.slice(start);
  const namedExpiry = columnOf(heading, 'expiry') < 0 ? expiryInName(path) : undefined;
  const [date, expiry, settle] = (['date', 'expiry', 'settle'] as const).map((name) => {
    const column = columnOf(heading, name);
    if (column >= 0 || (name === 'expiry' && namedExpiry)) return column;
    const orName = name === 'expiry' ? ' The file of one contract may be named as VX_2023-01-18.csv instead.' : '';
    throw new InputError(`${path} has no column ${name}. Its first row must name date, expiry and settle.${orName}`);
  });
  const rows = body.filter(({ cells }) => !isMissing(cells[settle] ?? ''));
  const dates = datesOf(path, rows, date, namedExpiry ? 'mdy' : undefined);
  const expiries = namedExpiry ? rows.map(() => namedExpiry) : datesOf(path, rows, expiry);
  const cells = rows.map((row) => row.cells[settle]);
  const decimal = decimalMarkOf(path, cells, () => [], grid.delimiter);
  const settlements = rows.map((row, at) => {
    const price = parseNumber(cells[at], decimal);
    if (Number.isNaN(price)) refuse(path, row, settle, 'a number');
    const isTenfold = dates[at] < RESCALED_ON && price > TENFOLD_ABOVE;
    return { date: dates[at], expiry: expiries[at], price: isTenfold ? price / 10 : price };
  });
  return settlements.filter(({ price }) => price > 0);
}

/** Reads a file of settlements, or all of Cboe's files in a folder. A contract that comes twice counts once. */
export async function readFutures(path: string): Promise<{ settlements: Settlement[]; sha256: string }> {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const bytes = await readBytes(path);
    return { settlements: await parseFutures(path, bytes), sha256: hashOf(bytes) };
  }
  const files = dataFiles(path).filter((file) => CONTRACT_FILE.test(file));
  if (files.length === 0) throw new InputError(`${path} has no file of a future, named as VX_2023-01-18.csv.`);
  const settlements = new Map<string, Settlement>();
  const hashes: string[] = [];
  for (const file of files) {
    const read = await readFutures(join(path, file));
    for (const each of read.settlements) settlements.set(each.date + each.expiry, each);
    hashes.push(read.sha256);
  }
  return { settlements: [...settlements.values()], sha256: hashOf(Buffer.from(hashes.join())) };
}
