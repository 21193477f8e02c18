// Cboe's delayed-quote table: title lines, then a row for each expiry and strike, calls to the left and puts to the right.
import { createHash } from 'node:crypto';
import { InputError } from '../core/input';
import { isoDate } from '../core/market/dates';
import type { Source } from '../core/market/market';
import { readBytes } from './read/file';
import { gridOf } from './read/grid';
import { excerpt } from './read/limits';
import { isMissing, parseNumber } from './read/number-cells';
import type { Row } from './read/row';

/** A side with no quote is 0. */
export interface BidAsk {
  bid: number;
  ask: number;
}

export interface ChainRow {
  /** The options' root symbol, such as SPX or SPXW. */
  root: string;
  expiry: string;
  strike: number;
  call: BidAsk;
  put: BidAsk;
}

export interface OptionChain {
  /** The day on which the table was saved. At a weekend its quotes are Friday's. */
  date: string;
  /** The underlying's last price. */
  spot: number;
  rows: ChainRow[];
  source?: Pick<Source, 'path' | 'sha256'>;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** The root, then the expiry as YYMMDD, then C and the strike. A spreadsheet may rewrite dates, but never this. */
const CALL_SYMBOL = /^([A-Z]+\d?)(\d\d)(\d\d)(\d\d)C\d{8}$/;

const notAChain = (path: string, lacks: string): InputError =>
  new InputError(
    `${path} has no ${lacks}. Save Cboe's delayed-quote table as CSV, and leave its first lines as they are.`,
  );

function titlesOf(path: string, rows: Row[]): Pick<OptionChain, 'date' | 'spot'> {
  const cells = rows.flatMap((row) => row.cells);
  const [, last = ''] = cells.map((cell) => /^Last:\s*(.+)/i.exec(cell)).find(Boolean) ?? [];
  const spot = parseNumber(last, '.');
  if (!(spot > 0)) throw notAChain(path, "last price, such as 'Last: 4505.10'");
  const [, month = '', day, year] = /Date:\s*([a-z]{3})[a-z.]*\s+(\d\d?),?\s+(\d{4})/i.exec(cells.join(' ')) ?? [];
  const date = isoDate(Number(year), MONTHS.indexOf(month.toLowerCase()) + 1, Number(day));
  if (!date) throw notAChain(path, "date line, such as 'Date: September 14, 2023'");
  return { date, spot };
}

/**
 * Reads an option chain as Cboe's quote page exports it. Every row is kept, zero and crossed quotes too.
 * @example (await readOptionChain('spx_chain_2023-09-14.csv')).rows[0].put.bid
 */
export async function readOptionChain(path: string): Promise<OptionChain> {
  const bytes = await readBytes(path);
  const grid = await gridOf(path, bytes);
  const rows = grid.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  const headerAt = rows.findIndex(({ cells }) => cells.some((cell) => /^strike$/i.test(cell)));
  const headings = rows[headerAt]?.cells.map((cell) => cell.toLowerCase()) ?? [];
  const [calls, puts, strike] = ['calls', 'puts', 'strike'].map((name) => headings.indexOf(name));
  // Both sides have the same headings, so each is looked for after its side's symbol.
  const [callBid, callAsk, putBid, putAsk] = [calls, puts].flatMap((side) =>
    ['bid', 'ask'].map((name) => headings.indexOf(name, side)),
  );
  if (Math.min(calls, callBid, callAsk, putBid, putAsk) < 0 || Math.max(callBid, callAsk) > puts) {
    throw notAChain(path, 'heading row with Calls, Bid, Ask, Strike, Puts, Bid and Ask');
  }
  const titles = titlesOf(path, rows.slice(0, headerAt));

  const chainRow = ({ line, cells }: Row): ChainRow => {
    const fault = (column: number, wanted: string): InputError =>
      new InputError(
        `${path}, line ${line}: ${excerpt(cells[column] ?? '')} is not ${wanted}. Correct the row, or remove it.`,
      );
    const price = (column: number): number => {
      const value = column < cells.length && isMissing(cells[column]) ? 0 : parseNumber(cells[column] ?? '', '.');
      if (value >= 0 && (value > 0 || column !== strike)) return value;
      throw fault(column, `a price for the column ${rows[headerAt].cells[column]}`);
    };
    const [, root, year, month, day] = CALL_SYMBOL.exec(cells[calls] ?? '') ?? [];
    const expiry = isoDate(2000 + Number(year), Number(month), Number(day));
    if (!expiry) throw fault(calls, "a call's symbol, such as SPXW230915C04500000");
    const [call, put] = [
      { bid: price(callBid), ask: price(callAsk) },
      { bid: price(putBid), ask: price(putAsk) },
    ];
    return { root, expiry, strike: price(strike), call, put };
  };
  if (headerAt === rows.length - 1) throw notAChain(path, 'quotes');
  const source = { path, sha256: createHash('sha256').update(bytes).digest('hex') };
  return { ...titles, rows: rows.slice(headerAt + 1).map(chainRow), source };
}
