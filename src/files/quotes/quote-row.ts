// From one row to its quote, or to its call and its put.
import { InputError } from '../../core/input';
import { type OptionQuote, settlementOf } from '../../core/market/quotes';
import { dateParts } from '../read/date-parts';
import { excerpt } from '../read/limits';
import { type DecimalMark, isMissing, looksNumeric, parseNumber } from '../read/number-cells';
import { filled, type Row } from '../read/row';
import type { StampReader } from './conventions';
import type { Layout } from './layout';
import type { Side } from './sides';
import { settlementNamed, symbolParts, typeNamed } from './symbols';

/** Titles, footers and headings that come again have no strike, symbol or expiry in its place. */
export function isQuoteRow({ cells }: Row, { at, sides }: Layout): boolean {
  const strike = cells[at.strike as number] ?? '';
  // A spreadsheet's row of totals adds up the strikes too.
  const isTotal = /^(?:grand |sub)?totals?\b|^(?:sum|summe|mean|average)$/i.test(cells[0]);
  if (!isTotal && (/^\d+(?:\.\d+)?$/.test(strike) || looksNumeric(strike))) return true;
  if (sides.some(({ symbol }) => symbolParts(cells[symbol as number]))) return true;
  return filled(cells) > 1 && dateParts(cells[at.expiry as number] ?? '') !== undefined;
}

export class QuoteReader {
  /** Millions of quotes share a few texts. */
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly file: string,
    private readonly layout: Layout,
    private readonly decimal: DecimalMark,
    private readonly strikeScale: number,
    private readonly stampOf: StampReader,
    /** For a file that has none. */
    private readonly givenExpiry?: string,
  ) {}

  private fault({ line, cells }: Row, column: number, wanted: string): InputError {
    const cell = excerpt(cells[column] ?? '');
    return new InputError(`${this.file}, line ${line}: ${cell} is not ${wanted}. Correct the row, or remove it.`);
  }

  private shared(text: string): string {
    const known = this.texts.get(text);
    if (known === undefined) this.texts.set(text, text);
    return known ?? text;
  }

  number(row: Row, column: number | undefined, what = 'a price'): number | undefined {
    if (column === undefined) return undefined;
    const value = parseNumber(row.cells[column] ?? '', this.decimal);
    if (!Number.isNaN(value)) return value;
    if (column < row.cells.length && isMissing(row.cells[column])) return undefined;
    throw this.fault(row, column, `${what} for the column ${excerpt(this.layout.headings[column]).slice(1, -1)}`);
  }

  /** Vendors write 0 or -99.99 for a price that they do not have. */
  private price(row: Row, column?: number): number {
    return Math.max(0, this.number(row, column) ?? 0);
  }

  private spot(row: Row): number {
    const { at } = this.layout;
    const bid = this.price(row, at.spotBid);
    const ask = this.price(row, at.spotAsk);
    return this.price(row, at.spot) || (bid && ask && (bid + ask) / 2) || this.price(row, at.activeSpot);
  }

  /** Which option the row is of: by its symbol, and else by its columns. */
  option(row: Row, side: Side): Pick<OptionQuote, 'expiry' | 'type' | 'strike' | 'root'> {
    const { at } = this.layout;
    const named = side.symbol === undefined ? undefined : symbolParts(row.cells[side.symbol]);
    const type = named?.type ?? side.type ?? typeNamed(row.cells[at.type as number]);
    if (!named && side.symbol !== undefined && (!type || at.expiry === undefined || at.strike === undefined))
      throw this.fault(row, side.symbol, "an option's symbol, such as SPXW230915C04500000");
    if (!type) throw this.fault(row, at.type as number, 'call or put');
    const strike = this.price(row, at.strike) / this.strikeScale || named?.strike;
    if (!strike) throw this.fault(row, at.strike ?? (side.symbol as number), 'a strike');
    const expiry = named
      ? this.shared(named.expiry)
      : (this.givenExpiry ?? this.stampOf(row, at.expiry as number).date);
    return { expiry, type, strike, root: (at.root !== undefined && row.cells[at.root]) || named?.root };
  }

  quote(row: Row, side: Side, date: string, titleSpot?: number): OptionQuote {
    const { at } = this.layout;
    const { expiry, type, strike, root } = this.option(row, side);
    const bid = this.price(row, side.bid);
    const ask = this.price(row, side.ask);
    const quote: OptionQuote =
      side.mid === undefined
        ? { date, expiry, type, strike, bid, ask, mid: (bid + ask) / 2 }
        : { date, expiry, type, strike, mid: this.price(row, side.mid) };
    const spot = this.spot(row) || titleSpot;
    if (spot) quote.spot = spot;
    const stated = at.settlement === undefined ? undefined : settlementNamed(row.cells[at.settlement]);
    const settlement = stated ?? (root ? settlementOf(root) : undefined);
    if (settlement) quote.settlement = settlement;
    if (root) quote.root = this.shared(root);
    const forward = this.price(row, at.forward);
    if (forward) quote.forward = forward;
    return quote;
  }
}
