// What an option's symbol says. A spreadsheet may rewrite dates, but never this.
import { isoDate } from '../../core/market/dates';
import type { OptionQuote } from '../../core/market/quotes';

/** The contract that a symbol names. */
export type Named = Required<Pick<OptionQuote, 'root' | 'expiry' | 'type' | 'strike'>>;

/** The root, YYMMDD, C or P, and the strike in thousandths: SPXW230915C04500000. OptionMetrics drops the first zeros. */
const STANDARD = /^(?:O:|[.^])?([A-Z]{1,6}\d?)\s*(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)(?:-[A-Z])?$/;

/** Cboe's form until 2019, with one letter for the month and the type: 11 Jan 1075.00 (SPXW1128A1075-E). */
const LETTERED = /\(([A-Z]{1,6})(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-[A-Z\d]+)?\)$/;

/** The symbols of other exchanges and vendors, whose strikes are written as they are. */
const SPELT_OUT = [
  // Deribit and Bybit: BTC-26JUL24-50000-C, and XRP_USDC-5JUL24-0d625-P with a d for the point.
  /^(?<root>[A-Z]{2,6}(?:_[A-Z]{3,4})?)-(?<day>\d\d?)(?<month>[A-Z]{3})(?<year>\d\d)-(?<strike>\d+(?:[.d]\d+)?)-(?<side>[CP])(?:-[A-Z]{3,4})?$/,
  // Binance and OKX: BTC-240726-50000-C, BTC-USD-240726-50000-C.
  /^(?<root>[A-Z]{2,6})(?:-[A-Z]{3,4})?-(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)-(?<strike>\d+(?:\.\d+)?)-(?<side>[CP])$/,
  // Bloomberg: SPX US 09/15/23 C4500 Index.
  /^(?<root>[A-Z\d]{1,6})(?: [A-Z]{2})? (?<month>\d\d?)\/(?<day>\d\d?)\/(?<year>\d\d) (?<side>[CP])(?<strike>\d+(?:\.\d+)?)(?: Index| Equity)?$/,
];

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/** Listed options date from 1973, so an earlier two-digit year is in this century. */
const FIRST_LISTED_YEAR = 73;

/** The letters A to L are the calls of January to December, and M to X the puts. */
const CALL_LETTERS = 'ABCDEFGHIJKL';
const PUT_LETTERS = 'MNOPQRSTUVWX';

const typeOfSide = (side: string): Named['type'] => (side === 'C' ? 'call' : 'put');

function standardParts(match: RegExpExecArray): Named | undefined {
  const [symbol, root, year, month, day, side, strike] = match;
  const century = Number(year) < FIRST_LISTED_YEAR ? 2000 : 1900;
  const expiry = isoDate(century + Number(year), Number(month), Number(day));
  if (!expiry) return undefined;
  // Brokers begin a symbol with a point and write the strike as it is: .SPXW230915C4500.
  const isInThousandths = !symbol.startsWith('.') && !strike.includes('.');
  return { root, expiry, type: typeOfSide(side), strike: Number(strike) / (isInThousandths ? 1000 : 1) };
}

function letteredParts(match: RegExpExecArray): Named | undefined {
  const [, root, year, day, letter, strike] = match;
  const isCall = CALL_LETTERS.includes(letter);
  const month = (isCall ? CALL_LETTERS : PUT_LETTERS).indexOf(letter) + 1;
  const expiry = isoDate(2000 + Number(year), month, Number(day));
  if (!expiry) return undefined;
  return { root, expiry, type: isCall ? 'call' : 'put', strike: Number(strike) };
}

function speltOutParts(cell: string): Named | undefined {
  const parts = SPELT_OUT.map((pattern) => pattern.exec(cell)?.groups).find(Boolean);
  if (!parts) return undefined;
  const month = Number(parts.month) || MONTHS.indexOf(parts.month) + 1;
  const expiry = isoDate(2000 + Number(parts.year), month, Number(parts.day));
  if (!expiry) return undefined;
  return { root: parts.root, expiry, type: typeOfSide(parts.side), strike: Number(parts.strike.replace('d', '.')) };
}

/** The contract that a cell names, or undefined if the cell is no option's symbol. */
export function symbolParts(cell = ''): Named | undefined {
  const standard = STANDARD.exec(cell);
  if (standard) return standardParts(standard);
  const lettered = LETTERED.exec(cell);
  return lettered ? letteredParts(lettered) : speltOutParts(cell);
}

/** Call or put, as exchanges in America, India and China write it. */
export function typeNamed(cell = ''): OptionQuote['type'] | undefined {
  if (/^(?:c|ce|calls?|call option|认购|看涨)$/i.test(cell)) return 'call';
  return /^(?:p|pe|puts?|put option|认沽|看跌)$/i.test(cell) ? 'put' : undefined;
}

/** AM or PM, or a flag that is set for the morning. */
export function settlementNamed(cell = ''): OptionQuote['settlement'] {
  const text = cell.normalize('NFKC');
  if (/^(?:a\.?m\.?|1(?:[.,]0+)?|true)$/i.test(text)) return 'AM';
  return /^(?:p\.?m\.?|0(?:[.,]0+)?|false)$/i.test(text) ? 'PM' : undefined;
}
