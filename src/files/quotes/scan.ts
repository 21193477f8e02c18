// From a file's rows to its quotes, sound or not, one at a time.
import { InputError, quoted } from '../../core/input';
import { dayNumber } from '../../core/market/dates';
import type { OptionQuote } from '../../core/market/quotes';
import type { ReadOptions } from '../read';
import { MINUTES_A_DAY } from '../read/clock';
import { dateParts } from '../read/date-parts';
import { excerpt } from '../read/limits';
import { isMissing, looksNumeric } from '../read/number-cells';
import { filled, MOST_HEADINGS, type Row } from '../read/row';
import { type GivenColumns, keyOf, looksLikeHeadings } from './columns';
import { decimalOf, type StampReader, stampReader, strikeScale } from './conventions';
import { dateColumnByContent, dateInName, orderFromExpiries, savedDay } from './dating';
import { type Layout, layoutOf } from './layout';
import { isQuoteRow, QuoteReader } from './quote-row';
import { type RowStream, rowStream } from './stream';
import { titleDate, titleSpot } from './titles';
import { assetCheck, rowFilter } from './underlyings';

export interface ScanOptions extends Omit<ReadOptions, 'column'> {
  /** Headings, or numbers counting from 1, for columns that are not recognised: `{ strike: 'K' }`. */
  columns?: GivenColumns;
  /** The day of the quotes, for a file that has no column of dates. */
  date?: string;
  /** The expiry of all the options, for a file that has no column of expiries. */
  expiry?: string;
  /** How many days before the file's latest trade an option may last have traded, where the file says. The default is 0. */
  staleAfter?: number;
}

/** The date of quotes whose day follows from their last trades. */
export const UNDATED = '';

/** A rate above this is in percent. */
const LARGEST_FRACTION = 0.3;

export interface Visitor {
  wants(date: string): boolean;
  /** `time` is in minutes: of the last trade's day since 1970 where the file has that, and else since midnight. */
  take(quote: OptionQuote, time: number): void;
}

export interface Scanned {
  sha256: string;
  notes: string[];
  hasLastTrades: boolean;
  /** Whether the rates, which are passed on as written, look like percent. */
  inPercent: boolean;
  /** The date in the file's name, if the quotes took it. */
  namedDate?: string;
}

/** Calls `visit` with each row of quotes and the titles over its table. Joined files repeat titles and headings. */
async function eachRow(
  file: string,
  stream: RowStream,
  layout: Layout,
  visit: (row: Row, titles: Row[]) => void,
): Promise<void> {
  const { heading, headings } = layout;
  const keysOf = ({ cells }: Row): string => cells.slice(0, filled(cells)).map(keyOf).join();
  let titles = layout.titles;
  // Rows that are not quotes become the next table's titles if the headings come again.
  let skipped: Row[] = [];
  let count = 0;
  for await (const batch of stream.batches(layout.delimiter)) {
    for (const row of batch) {
      const { line, cells } = row;
      const width = filled(cells);
      if (line <= heading.line || width === 0) continue;
      if (isQuoteRow(row, layout)) {
        if (width > headings.length) {
          throw new InputError(
            `${file}, line ${line}: the row has ${width} fields, and there are ${headings.length} headings. Put quotes around a number with a comma in it.`,
          );
        }
        count++;
        visit(row, titles);
      } else if (keysOf(row) === keysOf(heading)) {
        if (skipped.length > 0) titles = skipped;
        skipped = [];
      } else if (width >= headings.length / 2 && looksLikeHeadings(cells) && !cells.some(looksNumeric)) {
        throw new InputError(`${file}, line ${line}: the headings change. Keep each table in a file of its own.`);
      } else {
        skipped = [...skipped.slice(-MOST_HEADINGS), row];
      }
    }
  }
  if (count === 0) throw new InputError(`${file} has no quotes under its headings. Export it again.`);
}

/** Gives a row's last trade as `Visitor` takes it, if the file has a column of those. */
async function tradeReader(
  file: string,
  stream: RowStream,
  layout: Layout,
  options: ScanOptions,
): Promise<((row: Row) => number) | undefined> {
  const { at, sample, sides } = layout;
  // OptionMetrics' quotes are of the close however old the last trade, so that counts only if asked.
  const column = at.lastTrade ?? (options.staleAfter === undefined ? undefined : at.lastDate);
  if (column === undefined) return undefined;
  // Options with these symbols trade in America, and Yahoo stamps their trades in UTC.
  const hasOffsets = sample.some(({ cells }) => dateParts(cells[column] ?? '')?.time?.offset !== undefined);
  const timeZone = options.timeZone ?? (hasOffsets && sides[0].symbol !== undefined ? 'America/New_York' : undefined);
  const stampOf = await stampReader(file, stream, layout, [column], { ...options, timeZone });
  return (row) => (isMissing(row.cells[column] ?? '') ? 0 : MINUTES_A_DAY * dayNumber(stampOf(row, column).date));
}

/** Reads the columns of the date and the expiry. Where they leave the order of day and month open, the expiries may show it. */
async function dateReader(file: string, stream: RowStream, layout: Layout, options: ScanOptions): Promise<StampReader> {
  const { at, sides } = layout;
  // With no column of dates, the symbol's expiry is enough.
  const columns = at.date === undefined && sides[0].symbol !== undefined ? [] : [at.date, at.expiry];
  try {
    return await stampReader(file, stream, layout, columns, options);
  } catch (error) {
    const dateOrder = error instanceof InputError && !options.dateOrder && orderFromExpiries(layout, options.expiry);
    if (!dateOrder) throw error;
    return stampReader(file, stream, layout, columns, { ...options, dateOrder });
  }
}

/** An option never overrules what the file says. */
function checkNotInFile(file: string, { at, sides }: Layout, { date, expiry }: ScanOptions): void {
  if (at.date !== undefined && date !== undefined)
    throw new InputError(`${file} has dates of its own, so leave out date. Pick days with the option dates.`);
  if ((at.expiry ?? sides[0].symbol) !== undefined && expiry !== undefined)
    throw new InputError(`${file} has expiries of its own, so leave out expiry. To keep one, filter the quotes.`);
}

/** What the titles over a table say. A file may have several tables, for several days or expiries. */
interface Table {
  titles: Row[];
  date: string;
  spot?: number;
}

/** Reads a file from start to end, and hands each quote of the days that it wants to `visitor`. */
export async function scanQuotes(file: string, options: ScanOptions, visitor: Visitor): Promise<Scanned> {
  const stream = await rowStream(file, options.sheet);
  const layout = layoutOf(file, stream.heads, options);
  const { at, headings } = layout;
  checkNotInFile(file, layout, options);
  const notes = new Set<string>();
  if (at.date === undefined && options.date === undefined) {
    at.date = dateColumnByContent(layout);
    if (at.date !== undefined) notes.add(`The dates are those of the column ${excerpt(headings[at.date])}.`);
  }
  // A row's call is read before its put, whichever stands on the left.
  const sides = layout.sides[0].type === 'put' ? layout.sides.toReversed() : layout.sides;
  const decimal = options.decimal ?? decimalOf(file, layout);
  const scale = strikeScale(layout, decimal);
  const stampOf = await dateReader(file, stream, layout, options);
  const tradeOf = await tradeReader(file, stream, layout, options);
  const reader = new QuoteReader(file, layout, decimal, scale, stampOf, options.expiry);
  const isChosen = rowFilter(file, layout, options.where);
  const checkAsset = assetCheck(file, layout);
  if (scale > 1) notes.add('The strikes were in thousandths, as OptionMetrics gives them.');
  const priced = headings[sides[0].mid ?? -1];
  if (priced !== undefined && keyOf(priced) !== 'mid')
    notes.add(`The prices are those of the column ${excerpt(priced)}.`);

  let namedDate: string | undefined;
  let saved: ReturnType<typeof savedDay>;
  // Without a column of dates, a table's day comes from the first of these that gives one: the option `date`, a date
  // line among its titles, its last trades, the time at which the file was saved, and the file's name.
  const dateOver = (row: Row, titles: Row[]): string => {
    if (at.date !== undefined) return UNDATED;
    const { expiry } = reader.option(row, sides[0]);
    const stated = options.date ?? titleDate(file, titles, expiry, options.dateOrder);
    if (stated) return stated;
    if (tradeOf) return UNDATED;
    // The file's one title also holds for the tables of its later expiries.
    saved = savedDay(file, titles, expiry, options.dateOrder) ?? saved;
    if (saved?.note) notes.add(saved.note);
    if (saved) return saved.date;
    namedDate = dateInName(file);
    // A file of one expiry is named after that.
    if (!namedDate || namedDate === options.expiry) {
      throw new InputError(
        `${file} has no date line, such as 'Date: September 14, 2023', and no column of dates. Give the day with the option date.`,
      );
    }
    notes.add("The date is the one in the file's name.");
    return namedDate;
  };

  let table: Table | undefined;
  const tableOf = (row: Row, titles: Row[]): Table => {
    const date = dateOver(row, titles);
    const earlierSpot = date !== UNDATED && date === table?.date ? table.spot : undefined;
    return { titles, date, spot: titleSpot(file, titles, decimal) ?? earlierSpot };
  };
  let inPercent = /%|percent|pct/i.test(headings[at.rate ?? -1] ?? '');
  await eachRow(file, stream, layout, (row, titles) => {
    if (!isChosen(row)) return;
    if (table?.titles !== titles) table = tableOf(row, titles);
    const stamp = at.date === undefined ? undefined : stampOf(row, at.date);
    // Every row's rate is looked at, so that the unit does not depend on the days that were picked.
    const rate = reader.number(row, at.rate, 'a rate');
    if (rate !== undefined)
      inPercent ||= Math.abs(rate) > LARGEST_FRACTION || row.cells[at.rate as number].endsWith('%');
    const date = stamp?.date ?? table.date;
    if (date !== UNDATED && !visitor.wants(date)) return;
    const time = tradeOf?.(row) ?? stamp?.minutes ?? 0;
    for (const side of sides) {
      const quote = reader.quote(row, side, date, table.spot);
      if (rate !== undefined) quote.rate = rate;
      checkAsset(row, quote.root);
      visitor.take(quote, time);
    }
  });
  if (!table) {
    const wanted = Object.entries(options.where ?? {}).map(([name, text]) => `whose ${name} is ${quoted(text)}`);
    throw new InputError(`${file} has no row ${wanted.join(' and ')}. Check the option where.`);
  }
  return { sha256: stream.sha256(), notes: [...notes], hasLastTrades: tradeOf !== undefined, inPercent, namedDate };
}
