import { checkKeys, InputError, oneOf, wholeNumber } from '../../core/input';
import { checkedDate, dateOfDay } from '../../core/market/dates';
import type { Warning } from '../../core/market/market';
import { countsText, type Dropped, type OptionQuote, type Quotes } from '../../core/market/quotes';
import { checkReadOptions, READ_OPTIONS } from '../read';
import { MINUTES_A_DAY } from '../read/clock';
import { grouped } from '../read/limits';
import { FIELDS } from './columns';
import { QuoteDay } from './day';
import { type Scanned, type ScanOptions, scanQuotes, UNDATED } from './scan';
import { convertCoinPrices, convertRates } from './units';

export interface QuoteOptions extends ScanOptions {
  /** The days to keep. Those that the file lacks are named in `notes`. */
  dates?: readonly string[];
  /** The first day to keep. */
  from?: string;
  /** The last day to keep. */
  to?: string;
  /** The unit of a column of rates. The default is percent if any is above 0.3. */
  rateUnit?: 'fraction' | 'percent';
}

const QUOTE_OPTIONS = [
  ...['dates', 'from', 'to', 'date', 'expiry', 'columns', 'staleAfter', 'rateUnit'],
  ...READ_OPTIONS.filter((option) => option !== 'column'),
];

/** About a gigabyte of memory, and a year of every SPX option. */
const MOST_QUOTES = 5_000_000;

/** In a file with times of day, a quote this many minutes older than the day's last is stale. */
const STALE_MINUTES = 60;

function checkOptions(options: QuoteOptions): void {
  checkReadOptions(options, QUOTE_OPTIONS);
  const { dates, columns, staleAfter, rateUnit } = options;
  if (dates !== undefined && !(Array.isArray(dates) && dates.length > 0))
    throw new InputError("dates must be a list with at least one date, such as ['2023-09-14'].");
  for (const date of dates ?? []) checkedDate('Each of dates', date);
  for (const name of ['from', 'to', 'date', 'expiry'] as const)
    if (options[name] !== undefined) checkedDate(name, options[name]);
  if (columns !== undefined) checkKeys('field of columns', columns, FIELDS);
  if (staleAfter !== undefined && staleAfter !== Infinity) wholeNumber('staleAfter', staleAfter, 0);
  if (rateUnit !== undefined) oneOf('rateUnit', rateUnit, ['fraction', 'percent']);
}

const listed = (dates: string[]): string =>
  dates.length > 5 ? `${grouped(dates.length)} days from ${dates[0]} to ${dates.at(-1)}` : dates.join(', ');

/** A file's quotes by day, and what has been dropped so far. */
class Collection {
  readonly days = new Map<string, QuoteDay>();
  readonly dropped: Dropped = { zero: 0, crossed: 0, stale: 0, expired: 0, repeated: 0 };
  /** Every date that the file has, wanted or not. */
  readonly seen = new Set<string>();
  private readonly asked?: Set<string>;
  private sound = 0;

  constructor(
    private readonly path: string,
    private readonly options: QuoteOptions,
  ) {
    this.asked = options.dates && new Set(options.dates);
  }

  wants(date: string): boolean {
    this.seen.add(date);
    const { from = date, to = date } = this.options;
    return date >= from && date <= to && (this.asked?.has(date) ?? true);
  }

  take(quote: OptionQuote, time: number): void {
    const day = this.days.get(quote.date) ?? new QuoteDay();
    if (day.quotes.length === 0) this.days.set(quote.date, day);
    day.countTime(time);
    const { bid = quote.mid, ask = quote.mid } = quote;
    if (bid === 0 || ask === 0) this.dropped.zero++;
    else if (bid > ask) this.dropped.crossed++;
    else {
      this.dropped.repeated += day.add(quote, time);
      this.sound++;
    }
    if (this.sound - this.dropped.repeated <= MOST_QUOTES) return;
    throw new InputError(
      `${this.path} has more than the limit of ${grouped(MOST_QUOTES)} quotes, which was reached at ${quote.date}. Pick days with the option dates, or from and to.`,
    );
  }
}

/** The day of a file that has only its options' last trades. */
function dateFromTrades(path: string, day: QuoteDay, notes: string[]): string {
  if (day.latest === 0) throw new InputError(`${path} has no dates. Give the day with the option date.`);
  const date = dateOfDay(day.lastSession() / MINUTES_A_DAY);
  const latest = dateOfDay(day.latest / MINUTES_A_DAY);
  notes.push(
    date === latest
      ? 'The date is that of the latest trade.'
      : `The date is ${date}, the last full day of trading. A few options also traded on ${latest}: if the quotes are of that day, set the option date.`,
  );
  return date;
}

/** The quotes that are not repeated, expired or stale, oldest day first. It adds to the counts and the notes. */
function liveQuotes(
  path: string,
  collection: Collection,
  { hasLastTrades, notes }: Scanned,
  staleAfter = 0,
): OptionQuote[] {
  const { days, dropped } = collection;
  const quotes: OptionQuote[] = [];
  let twins = 0;
  for (const key of [...days.keys()].sort()) {
    const day = days.get(key) as QuoteDay;
    const date = key === UNDATED ? dateFromTrades(path, day, notes) : key;
    if (!collection.wants(date)) continue;
    dropped.repeated += day.removeRepeats();
    twins += day.twins;
    const oldest = hasLastTrades
      ? day.lastSession(date) - MINUTES_A_DAY * staleAfter
      : day.lastSnapshot() - STALE_MINUTES;
    for (const [at, quote] of day.quotes.entries()) {
      quote.date = date;
      if (quote.expiry < date) dropped.expired++;
      else if (day.times[at] < oldest) dropped.stale++;
      else quotes.push(quote);
    }
  }
  if (twins > 0)
    notes.push(
      `Quotes that repeat another's date, expiry, type and strike at another price, and were kept: ${grouped(twins)}.`,
    );
  return quotes;
}

function checkSomeAreLeft(path: string, collection: Collection, quotes: OptionQuote[]): void {
  const all = [...collection.seen].sort();
  if (!all.some((date) => collection.wants(date)))
    throw new InputError(
      `${path} has no quotes on the days asked for. It has ${listed(all)}. Check dates, from and to.`,
    );
  if (quotes.length > 0) return;
  throw new InputError(
    `${path} has no usable quote: ${countsText(collection.dropped)}. Get quotes from trading hours or the close, or name a column of prices with the option columns, such as { mid: 'lastPrice' }.`,
  );
}

/** What to do about each cause, if it takes most of a file. */
const CURES: Record<keyof Dropped, string> = {
  zero: "Get quotes from trading hours or the close, or name a column of prices in columns, such as { mid: 'lastPrice' }.",
  crossed: 'Check that the columns of the bid and the ask are not swapped.',
  stale: 'To keep options whose last trade is older, set staleAfter (--stale-after) to a number of days.',
  expired: 'Check the date of the quotes, and the order of day and month.',
  repeated: 'Only each option’s last quote of a day is kept.',
};

function warningsOf(quotes: OptionQuote[], dropped: Dropped, { namedDate }: Scanned): Warning[] {
  const warnings: Warning[] = [];
  const causes = (Object.keys(dropped) as (keyof Dropped)[]).sort((a, b) => dropped[b] - dropped[a]);
  const lost = causes.reduce((sum, cause) => sum + dropped[cause], 0);
  if (lost > quotes.length) {
    const message = `Most of the file was dropped: ${grouped(lost)} of ${grouped(lost + quotes.length)} quotes (${countsText(dropped)}). ${CURES[causes[0]]}`;
    warnings.push({ code: 'mostly-dropped', message });
  }
  if (quotes.every(({ expiry }) => expiry === namedDate)) {
    const message = `Every option expires on ${namedDate}, so the file's name may give the expiry and not the day of the quotes. If so, set the option date.`;
    warnings.push({ code: 'doubtful-date', message });
  }
  return warnings;
}

/**
 * Reads option quotes of one day or many: Cboe's quote table, OptionMetrics, OptionsDX, Cboe DataShop, yfinance or a
 * plain table. A text file is streamed. Zero, crossed and stale quotes are left out, and counted in `dropped`.
 * @example const quotes = await readOptions('spx_options.csv', { from: '2015-01-01' })
 */
export async function readOptions(path: string, options: QuoteOptions = {}): Promise<Quotes> {
  checkOptions(options);
  const collection = new Collection(path, options);
  const scanned = await scanQuotes(path, options, collection);
  const quotes = liveQuotes(path, collection, scanned, options.staleAfter);
  checkSomeAreLeft(path, collection, quotes);

  const { notes, sha256 } = scanned;
  notes.push(...convertRates(quotes, options.rateUnit, scanned.inPercent), ...convertCoinPrices(quotes));
  const lacking = [...new Set(options.dates)].filter((date) => !collection.seen.has(date)).sort();
  if (lacking.length > 0) notes.push(`Asked for, but not in the file: ${listed(lacking)}.`);
  const warnings = warningsOf(quotes, collection.dropped, scanned);
  notes.push(...warnings.map(({ message }) => `Warning: ${message}`));
  return Object.defineProperties(quotes, {
    dropped: { value: collection.dropped },
    notes: { value: notes },
    warnings: { value: warnings },
    source: { value: { path, sha256 } },
  }) as Quotes;
}
