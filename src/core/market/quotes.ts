import { median } from 'simple-statistics';
import type { Warning } from './market';

/** One option's price on one day. Dates are ISO strings. */
export interface OptionQuote {
  date: string;
  expiry: string;
  type: 'call' | 'put';
  strike: number;
  /** Absent, as `ask` is, where the file has one price a quote. */
  bid?: number;
  ask?: number;
  mid: number;
  /** The underlying's price. */
  spot?: number;
  /** Whether the option settles at the opening of its last day or at the close. */
  settlement?: 'AM' | 'PM';
  /** The options' root symbol, such as SPX or SPXW. */
  root?: string;
  forward?: number;
  /** Annual, as a fraction. */
  rate?: number;
  /** Set by `readOptions` where the file's rate could also be a low one in percent. It is not enumerable. */
  readonly rateUnitAssumed?: true;
}

/** How many quotes were left out, by cause. */
export type Dropped = Record<'zero' | 'crossed' | 'stale' | 'expired' | 'repeated', number>;

/** What `readOptions` gives: a list, oldest day first. Its other fields are not enumerable, and a filtered copy has none. */
export interface Quotes extends Array<OptionQuote> {
  /** Of the dates that were asked for. */
  readonly dropped: Dropped;
  /** How the file was understood, and then the warnings as text. */
  readonly notes: string[];
  /** What looks wrong, such as that most of the file was dropped. */
  readonly warnings: Warning[];
  readonly source: { path: string; sha256: string };
}

export const isQuotes = (value: unknown): value is Quotes =>
  Array.isArray(value) && 'dropped' in value && 'source' in value;

/** Such as '12 zero, 1 crossed', or 'none'. */
export const countsText = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([cause, count]) => `${count.toLocaleString('en-US')} ${cause}`)
    .join(', ') || 'none';

/** The median over the quotes that have the field. */
export function medianOf(quotes: readonly OptionQuote[], field: 'spot' | 'rate' | 'forward'): number | undefined {
  const values = quotes.map((quote) => quote[field]).filter((value) => value !== undefined);
  return values.length > 0 ? median(values) : undefined;
}

/** The entries that share each key, in the order of first appearance. */
export function groupedBy<Entry, Key>(entries: readonly Entry[], keyOf: (entry: Entry) => Key): Map<Key, Entry[]> {
  const groups = new Map<Key, Entry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    const group = groups.get(key);
    if (group) group.push(entry);
    else groups.set(key, [entry]);
  }
  return groups;
}

/** Cboe's index options: the monthly ones settle at the opening, and their weekly twins at the close. */
export function settlementOf(root: string): OptionQuote['settlement'] {
  if (/^(?:SPX|NDX|RUT|DJX|VIXW?)$/.test(root)) return 'AM';
  return /^(?:SPX(?:W|Q|PM)|NDXP|RUTW|XSP)$/.test(root) ? 'PM' : undefined;
}
