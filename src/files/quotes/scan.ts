// From a file's rows to its quotes, sound or not, one at a time.
import { basename } from 'node:path';
import { InputError, quoted } from '../../core/input';
import { dayNumber, isoDate } from '../../core/market/dates';
import { type OptionQuote, settlementOf } from '../../core/market/quotes';
import type { ReadOptions } from '../read';
import { dateParts } from '../read/date-cells';
import { plain } from '../read/headings';
import { excerpt } from '../read/limits';
import { isMissing, looksNumeric, parseNumber } from '../read/number-cells';
import { filled, MOST_HEADINGS, type Row } from '../read/row';
import { columnNamed, type GivenColumns, keyOf, type Layout, layoutOf, looksLikeHeadings, type Side } from './columns';
import { decimalOf, stampReader, strikeScale } from './conventions';
import { rowStream } from './stream';
import { symbolParts, typeNamed } from './symbols';
import { titleDate, titleSpot } from './titles';

export interface ScanOptions extends Omit<ReadOptions, 'column'> {
  /** Headings, or numbers counting from 1, for columns that are not recognised: `{ strike: 'K' }`. */
  columns?: GivenColumns;
  /** The day of the quotes, for a file that has no column of dates. */
  date?: string;
}

/** The date of quotes whose day follows from their last trades. */
export const UNDATED = '';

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
}

function dateInName(path: string): string | undefined {
  const [, year, , month, day] = /(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?!\d)/.exec(basename(path)) ?? [];
  return isoDate(Number(year), Number(month), Number(day));
}

/** Titles, footers and headings that come again have no strike, symbol or expiry in its place. */
function isQuoteRow({ cells }: Row, { at, sides }: Layout): boolean {
  const strike = cells[at.strike ?? -1] ?? '';
  if (/^\d+(?:\.\d+)?$/.test(strike)) return true;
  if (sides.some(({ symbol = -1 }) => symbolParts(cells[symbol]))) return true;
  return looksNumeric(strike) || (filled(cells) > 1 && dateParts(cells[at.expiry ?? -1] ?? '') !== undefined);
}

function settlementIn(cell = ''): OptionQuote['settlement'] {
  if (/^(?:a|1|t)/i.test(cell)) return 'AM';
  return /^(?:p|0|f)/i.test(cell) ? 'PM' : undefined;
}

export async function scanQuotes(file: string, options: ScanOptions, visitor: Visitor): Promise<Scanned> {
  const stream = await rowStream(file, options.sheet);
  const layout = layoutOf(file, stream.heads, options.columns);
  const { at, sides, headings } = layout;
  const decimal = options.decimal ?? decimalOf(file, layout);
  const scale = strikeScale(layout, decimal);
  const hasSymbols = sides[0].symbol !== undefined;
  // An expiry can settle the order of the quotes' dates. Without those, the symbol's expiry is enough.
  const dated = [at.date, hasSymbols && at.date === undefined ? undefined : at.expiry];
  const stampOf = await stampReader(
    file,
    stream,
    layout,
    dated.filter((column) => column !== undefined),
    options,
  );
  // Yahoo stamps New York's trades in UTC.
  const inUtc = layout.sample.some(({ cells }) => dateParts(cells[at.lastTrade ?? -1] ?? '')?.time?.offset === 0);
  const timeZone = options.timeZone ?? (inUtc ? 'America/New_York' : undefined);
  const tradeOf =
    at.lastTrade === undefined
      ? undefined
      : await stampReader(file, stream, layout, [at.lastTrade], { ...options, timeZone });
  const notes = new Set(scale > 1 ? ['The strikes were in thousandths, as OptionMetrics gives them.'] : []);
  if (sides[0].mid !== undefined) notes.add(`The prices are those of the column ${excerpt(headings[sides[0].mid])}.`);

  const fault = ({ line, cells }: Row, column: number, wanted: string): InputError =>
    new InputError(
      `${file}, line ${line}: ${excerpt(cells[column] ?? '')} is not ${wanted}. Correct the row, or remove it.`,
    );
  const numberIn = (row: Row, column?: number): number | undefined => {
    if (column === undefined) return undefined;
    const value = parseNumber(row.cells[column] ?? '', decimal);
    if (!Number.isNaN(value)) return value;
    if (column < row.cells.length && isMissing(row.cells[column])) return undefined;
    throw fault(
      row,
      column,
      `${column === at.rate ? 'a rate' : 'a price'} for the column ${excerpt(headings[column]).slice(1, -1)}`,
    );
  };
  /** Vendors write 0 or -99.99 for a price that they do not have. */
  const priceIn = (row: Row, column?: number): number => Math.max(0, numberIn(row, column) ?? 0);

  let [titles, skipped] = [layout.titles, [] as Row[]];
  let table: { date: string; spot?: number } | undefined;
  const tableOf = (row: Row): NonNullable<typeof table> => {
    const spot = titleSpot(file, titles, decimal);
    if (at.date !== undefined) return { date: UNDATED, spot };
    const expiry = symbolParts(row.cells[sides[0].symbol ?? -1])?.expiry ?? stampOf(row, at.expiry ?? 0).date;
    const date = options.date ?? titleDate(file, titles, expiry, options.dateOrder);
    if (date || tradeOf) return { date: date ?? UNDATED, spot };
    const named = dateInName(file);
    if (!named) {
      throw new InputError(
        `${file} has no date line, such as 'Date: September 14, 2023', and no column of dates. Give the day with the option date.`,
      );
    }
    notes.add("The date is the one in the file's name.");
    return { date: named, spot };
  };

  const conditions = Object.entries(options.where ?? {}).map(([name, wanted]) => ({
    column:
      name === 'root' && at.root === undefined && hasSymbols ? undefined : columnNamed(file, headings, name, 'where'),
    wanted: plain(String(wanted)),
  }));
  const isChosen = ({ cells }: Row): boolean =>
    conditions.every(
      ({ column, wanted }) =>
        plain((column === undefined ? symbolParts(cells[sides[0].symbol ?? -1])?.root : cells[column]) ?? '') ===
        wanted,
    );

  let underlying: string | undefined;
  const checkUnderlying = ({ line, cells }: Row, root?: string): void => {
    const name =
      at.underlying === undefined ? (sides.length === 1 && hasSymbols ? root : undefined) : cells[at.underlying];
    underlying ||= name;
    const stem = (text: string): string => text.replace(/^\^|(?<=^\^?[A-Z]{3})(?:W|Q|PM?)$|(?<=[A-Z])\d$/g, '');
    if (!name || !underlying || name === underlying || stem(name) === stem(underlying)) return;
    const heading = at.underlying === undefined ? 'root' : headings[at.underlying];
    throw new InputError(
      `${file}, line ${line}: the file has options on both ${excerpt(underlying)} and ${excerpt(name)}. ` +
        `Pick one with the option where, such as { ${excerpt(heading)}: ${excerpt(underlying)} }.`,
    );
  };

  // Millions of quotes share a few texts.
  const texts = new Map<string, string>();
  const shared = (text: string): string => texts.get(text) ?? (texts.set(text, text) && text);

  const quoteIn = (row: Row, side: Side, date: string): OptionQuote => {
    const { cells } = row;
    const named = side.symbol === undefined ? undefined : symbolParts(cells[side.symbol]);
    const type = named?.type ?? side.type ?? typeNamed(cells[at.type ?? -1]);
    if (!named && side.symbol !== undefined && (!type || at.expiry === undefined || at.strike === undefined))
      throw fault(row, side.symbol, "an option's symbol, such as SPXW230915C04500000");
    if (!type) throw fault(row, at.type as number, 'call or put');
    const strike = at.strike === undefined ? (named?.strike ?? 0) : priceIn(row, at.strike) / scale;
    if (!(strike > 0)) throw fault(row, at.strike ?? (side.symbol as number), 'a strike');
    const expiry = named ? shared(named.expiry) : stampOf(row, at.expiry as number).date;
    const [bid, ask] = [priceIn(row, side.bid), priceIn(row, side.ask)];
    const quote: OptionQuote =
      side.mid === undefined
        ? { date, expiry, type, strike, bid, ask, mid: (bid + ask) / 2 }
        : { date, expiry, type, strike, mid: priceIn(row, side.mid) };
    const [spotBid, spotAsk] = [priceIn(row, at.spotBid), priceIn(row, at.spotAsk)];
    const spot =
      priceIn(row, at.spot) ||
      (spotBid && spotAsk && (spotBid + spotAsk) / 2) ||
      priceIn(row, at.activeSpot) ||
      table?.spot;
    if (spot) quote.spot = spot;
    const root = (at.root !== undefined && cells[at.root]) || named?.root;
    const settlement =
      (at.settlement !== undefined && settlementIn(cells[at.settlement])) || (root && settlementOf(root));
    if (settlement) quote.settlement = settlement;
    if (root) quote.root = shared(root);
    const forward = priceIn(row, at.forward);
    if (forward) quote.forward = forward;
    checkUnderlying(row, root);
    return quote;
  };

  /** Files that were joined repeat their headings, and Cboe's their titles too. */
  const skip = (row: Row): void => {
    const isHeading = row.cells.map(keyOf).join() === layout.heading.cells.map(keyOf).join();
    if (isHeading && skipped.length > 0) [titles, table] = [skipped, undefined];
    else if (
      !isHeading &&
      filled(row.cells) >= headings.length / 2 &&
      looksLikeHeadings(row.cells) &&
      !row.cells.some(looksNumeric)
    )
      throw new InputError(`${file}, line ${row.line}: the headings change. Keep each table in a file of its own.`);
    skipped = isHeading ? [] : [...skipped.slice(-MOST_HEADINGS), row];
  };

  let [rows, chosen, inPercent] = [0, 0, headings[at.rate ?? -1]?.includes('%') ?? false];
  for await (const batch of stream.batches(layout.delimiter)) {
    for (const row of batch) {
      const { line, cells } = row;
      if (line <= layout.heading.line) continue;
      if (!isQuoteRow(row, layout)) {
        if (filled(cells) > 0) skip(row);
        continue;
      }
      if (cells.length > headings.length && filled(cells) > headings.length) {
        throw new InputError(
          `${file}, line ${line}: the row has ${filled(cells)} fields, and there are ${headings.length} headings. Put quotes around a number with a comma in it.`,
        );
      }
      rows++;
      if (conditions.length > 0 && !isChosen(row)) continue;
      chosen++;
      table ??= tableOf(row);
      const stamp = at.date === undefined ? undefined : stampOf(row, at.date);
      const rate = numberIn(row, at.rate);
      if (rate !== undefined) inPercent ||= Math.abs(rate) > 0.3 || cells[at.rate as number].endsWith('%');
      const date = stamp?.date ?? table.date;
      if (date !== UNDATED && !visitor.wants(date)) continue;
      const isTraded = tradeOf && !isMissing(cells[at.lastTrade as number] ?? '');
      const time = isTraded
        ? 1440 * dayNumber(tradeOf(row, at.lastTrade as number).date)
        : tradeOf
          ? 0
          : (stamp?.minutes ?? 0);
      for (const side of sides) {
        const quote = quoteIn(row, side, date);
        if (rate !== undefined) quote.rate = rate;
        visitor.take(quote, time);
      }
    }
  }
  if (rows === 0) throw new InputError(`${file} has no quotes under its headings. Export it again.`);
  if (chosen === 0) {
    const wanted = Object.entries(options.where ?? {}).map(([name, text]) => `whose ${name} is ${quoted(text)}`);
    throw new InputError(`${file} has no row ${wanted.join(' and ')}. Check the option where.`);
  }
  return { sha256: stream.sha256(), notes: [...notes], hasLastTrades: tradeOf !== undefined, inPercent };
}
