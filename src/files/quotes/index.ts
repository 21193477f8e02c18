import { checkKeys, InputError, oneOf, wholeNumber } from '../../core/input';
import { checkedDate, dateOfDay } from '../../core/market/dates';
import { countsText, type Dropped, type OptionQuote, type Quotes } from '../../core/market/quotes';
import { checkReadOptions, READ_OPTIONS } from '../read';
import { grouped } from '../read/limits';
import { FIELDS } from './columns';
import { type ScanOptions, scanQuotes, UNDATED } from './scan';

export interface QuoteOptions extends ScanOptions {
  /** The days to keep. Those that the file lacks are named in `notes`. */
  dates?: readonly string[];
  /** The first and the last day to keep. */
  from?: string;
  to?: string;
  /** The unit of a column of rates. The default is percent if any is above 0.3. */
  rateUnit?: 'fraction' | 'percent';
}

const QUOTE_OPTIONS = [
  ...['dates', 'from', 'to', 'date', 'columns', 'staleAfter', 'rateUnit'],
  ...READ_OPTIONS.filter((option) => option !== 'column'),
];

/** About a gigabyte of memory, and a year of every SPX option. */
const MOST_QUOTES = 5_000_000;

/** In a file with times of day, a quote this many minutes older than the day's last is stale. */
const STALE_MINUTES = 60;

interface Day {
  quotes: OptionQuote[];
  times: number[];
  latest: number;
  /** The length at which repeats are next removed, so that a day of snapshots does not pile up. */
  tidyAt: number;
}

function checkOptions(options: QuoteOptions): void {
  checkReadOptions(options, QUOTE_OPTIONS);
  const { dates, columns, staleAfter, rateUnit } = options;
  if (dates !== undefined && !(Array.isArray(dates) && dates.length > 0))
    throw new InputError("dates must be a list with at least one date, such as ['2023-09-14'].");
  for (const date of dates ?? []) checkedDate('Each of dates', date);
  for (const name of ['from', 'to', 'date'] as const) if (options[name] !== undefined) checkedDate(name, options[name]);
  if (columns !== undefined) checkKeys('field of columns', columns, FIELDS);
  if (staleAfter !== undefined && staleAfter !== Infinity) wholeNumber('staleAfter', staleAfter, 0);
  if (rateUnit !== undefined) oneOf('rateUnit', rateUnit, ['fraction', 'percent']);
}

/** Keeps each option's latest quote. Two prices of one moment are both kept, since they may be of two options. */
function withoutRepeats(day: Day): { repeated: number; twins: number } {
  const places = new Map<string, Map<number, number>>();
  const [quotes, times]: [OptionQuote[], number[]] = [[], []];
  let twins = 0;
  for (const [at, quote] of day.quotes.entries()) {
    const series = quote.expiry + (quote.root ?? '') + (quote.settlement ?? '');
    const seen = places.get(series) ?? new Map<number, number>();
    places.set(series, seen);
    const key = quote.type === 'call' ? quote.strike : -quote.strike;
    let place = seen.get(key) ?? quotes.length;
    if (times[place] > day.times[at]) continue;
    if (times[place] === day.times[at] && quotes[place].mid !== quote.mid) [place, twins] = [quotes.length, twins + 1];
    [quotes[place], times[place]] = [quote, day.times[at]];
    seen.set(key, place);
  }
  const repeated = day.quotes.length - quotes.length;
  Object.assign(day, { quotes, times, tidyAt: 2 * quotes.length + 100_000 });
  return { repeated, twins };
}

const listed = (dates: string[]): string =>
  dates.length > 5 ? `${grouped(dates.length)} days from ${dates[0]} to ${dates.at(-1)}` : dates.join(', ');

/**
 * Reads option quotes of one day or many: Cboe's quote table, OptionMetrics, OptionsDX, Cboe DataShop, yfinance or a
 * plain table. A text file is streamed. Zero, crossed and stale quotes are left out, and counted in `dropped`.
 * @example const quotes = await readOptions('spx_options.csv', { from: '2015-01-01' })
 */
export async function readOptions(path: string, options: QuoteOptions = {}): Promise<Quotes> {
  checkOptions(options);
  const { from = '0', to = '9', staleAfter = 0 } = options;
  const [asked, seen] = [options.dates && new Set(options.dates), new Set<string>()];
  const wants = (date: string): boolean => seen.add(date) && date >= from && date <= to && (asked?.has(date) ?? true);
  const dropped: Dropped = { zero: 0, crossed: 0, stale: 0, expired: 0, repeated: 0 };
  const days = new Map<string, Day>();
  let sound = 0;
  const take = (quote: OptionQuote, time: number): void => {
    const day = days.get(quote.date) ?? { quotes: [], times: [], latest: 0, tidyAt: 100_000 };
    if (day.quotes.length === 0) days.set(quote.date, day);
    day.latest = Math.max(day.latest, time);
    const { bid = quote.mid, ask = quote.mid } = quote;
    if (bid === 0 || ask === 0) dropped.zero++;
    else if (bid > ask) dropped.crossed++;
    else {
      day.quotes.push(quote);
      day.times.push(time);
      if (day.quotes.length >= day.tidyAt) dropped.repeated += withoutRepeats(day).repeated;
      if (++sound - dropped.repeated <= MOST_QUOTES) return;
      throw new InputError(
        `${path} has more than the limit of ${grouped(MOST_QUOTES)} quotes, which was reached at ${quote.date}. Pick days with the option dates, or from and to.`,
      );
    }
  };
  const { sha256, notes, hasLastTrades, inPercent } = await scanQuotes(path, options, { wants, take });

  const isPercent = options.rateUnit ? options.rateUnit === 'percent' : inPercent;
  if (isPercent && !options.rateUnit) notes.push('The rates were read as percent.');
  const oldest = hasLastTrades ? 1440 * staleAfter : STALE_MINUTES;
  const quotes: OptionQuote[] = [];
  let twins = 0;
  for (const key of [...days.keys()].sort()) {
    const day = days.get(key) as Day;
    const date = key === UNDATED ? dateOfDay(day.latest / 1440) : key;
    if (key === UNDATED && day.latest === 0)
      throw new InputError(`${path} has no dates. Give the day with the option date.`);
    if (key === UNDATED) notes.push('The date is that of the latest trade.');
    if (!wants(date)) continue;
    const repeats = withoutRepeats(day);
    dropped.repeated += repeats.repeated;
    twins += repeats.twins;
    for (const [at, quote] of day.quotes.entries()) {
      quote.date = date;
      if (isPercent && quote.rate !== undefined) quote.rate /= 100;
      if (quote.expiry < date) dropped.expired++;
      else if (day.latest - day.times[at] > oldest) dropped.stale++;
      else quotes.push(quote);
    }
  }
  const all = [...seen].sort();
  if (!all.some(wants))
    throw new InputError(
      `${path} has no quotes on the days asked for. It has ${listed(all)}. Check dates, from and to.`,
    );
  if (quotes.length === 0) {
    throw new InputError(
      `${path} has no usable quote: ${countsText(dropped)}. Get quotes from trading hours or the close, or name a column of prices with the option columns, such as { mid: 'lastPrice' }.`,
    );
  }
  const lacking = [...(asked ?? [])].filter((date) => !seen.has(date)).sort();
  if (lacking.length > 0) notes.push(`Asked for, but not in the file: ${listed(lacking)}.`);
  if (twins > 0)
    notes.push(
      `Quotes that repeat another's date, expiry, type and strike at another price, and were kept: ${grouped(twins)}.`,
    );
  const about = { dropped: { value: dropped }, notes: { value: notes }, source: { value: { path, sha256 } } };
  return Object.defineProperties(quotes, about) as Quotes;
}
