// What an option's symbol says. A spreadsheet may rewrite dates, but never this.
import { isoDate } from '../../core/market/dates';
import type { OptionQuote } from '../../core/market/quotes';

export type Named = Required<Pick<OptionQuote, 'root' | 'expiry' | 'type' | 'strike'>>;

/** The root, YYMMDD, C or P, and the strike in thousandths: SPXW230915C04500000. OptionMetrics drops the first zeros. */
const STANDARD = /^(?:O:|[.^])?([A-Z]{1,6}\d?)\s*(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)(?:-[A-Z])?$/;

/** Cboe's until 2019, with a letter for the month and the side: 11 Jan 1075.00 (SPXW1128A1075-E). */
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

function speltOutParts(cell: string): Named | undefined {
  const parts = SPELT_OUT.map((pattern) => pattern.exec(cell)?.groups).find(Boolean);
  if (!parts) return undefined;
  const month = Number(parts.month) || MONTHS.indexOf(parts.month) + 1;
  const expiry = isoDate(2000 + Number(parts.year), month, Number(parts.day));
  const strike = Number(parts.strike.replace('d', '.'));
  return expiry ? { root: parts.root, expiry, type: parts.side === 'C' ? 'call' : 'put', strike } : undefined;
}

export function symbolParts(cell = ''): Named | undefined {
  const standard = STANDARD.exec(cell);
  if (standard) {
    const { 1: root, 2: year, 3: month, 4: day, 5: side, 6: strike } = standard;
    const expiry = isoDate((+year < 73 ? 2000 : 1900) + +year, +month, +day);
    // Brokers write the strike as it is, after a point: .SPXW230915C4500.
    const scale = cell[0] === '.' || strike.includes('.') ? 1 : 1000;
    return expiry ? { root, expiry, type: side === 'C' ? 'call' : 'put', strike: +strike / scale } : undefined;
  }
  const [, root, year, day, letter, strike] = LETTERED.exec(cell) ?? [];
  if (!root) return speltOutParts(cell);
  const place = letter.charCodeAt(0) - 65;
  const expiry = isoDate(2000 + +year, (place % 12) + 1, +day);
  return expiry ? { root, expiry, type: place < 12 ? 'call' : 'put', strike: +strike } : undefined;
}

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
