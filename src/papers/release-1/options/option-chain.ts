// One day's quotes as Cboe's table sets them out: a row for each expiry and strike, with its call and its put.
import { InputError } from '../../../core/input';
import type { Source } from '../../../core/market/market';
import type { OptionQuote } from '../../../core/market/quotes';
import { scanQuotes } from '../../../files/quotes/scan';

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

/**
 * Reads an option chain as Cboe's quote page exports it. Every row is kept, zero and crossed quotes too. `readOptions`
 * reads panels as well, and leaves out the bad quotes.
 * @example (await readOptionChain('spx_chain_2023-09-14.csv')).rows[0].put.bid
 */
export async function readOptionChain(path: string): Promise<OptionChain> {
  const [rows, open] = [[] as ChainRow[], new Map<string, ChainRow>()];
  let first: OptionQuote | undefined;
  const take = (quote: OptionQuote): void => {
    const { date, root = '', expiry, strike, type, mid, bid = mid, ask = mid } = quote;
    first ??= quote;
    if (date !== first.date) throw new InputError(`${path} has quotes of several days. Read it with readOptions.`);
    const key = `${root} ${expiry} ${strike}`;
    const row = open.get(key) ?? { root, expiry, strike, call: { bid: 0, ask: 0 }, put: { bid: 0, ask: 0 } };
    if (!open.delete(key)) {
      open.set(key, row);
      rows.push(row);
    }
    row[type] = { bid, ask };
  };
  const { sha256 } = await scanQuotes(path, {}, { wants: () => true, take });
  if (!first?.spot || !first.date) {
    const lacks = first?.spot ? 'date' : "last price, such as 'Last: 4505.10'";
    throw new InputError(
      `${path} has no ${lacks}. Save Cboe's delayed-quote table as CSV, and leave its first lines as they are.`,
    );
  }
  return { date: first.date, spot: first.spot, rows, source: { path, sha256 } };
}
