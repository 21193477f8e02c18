// What an option's symbol says. A spreadsheet may rewrite dates, but never this.
import { isoDate } from '../../core/market/dates';
import type { OptionQuote } from '../../core/market/quotes';

export type Named = Required<Pick<OptionQuote, 'root' | 'expiry' | 'type' | 'strike'>>;

/** The root, YYMMDD, C or P, and the strike in thousandths: SPXW230915C04500000. OptionMetrics drops the first zeros. */
const STANDARD = /^(?:O:|[.^])?([A-Z]{1,6}\d?)\s*(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)(?:-[A-Z])?$/;

/** Cboe's until 2019, with a letter for the month and the side: 11 Jan 1075.00 (SPXW1128A1075-E). */
const LETTERED = /\(([A-Z]{1,6})(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-[A-Z\d]+)?\)$/;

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
  if (!root) return undefined;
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
