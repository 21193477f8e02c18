import { basename } from '../core/market/file-names';
import { countsText, groupedBy, type OptionQuote, type Quotes } from '../core/market/quotes';
import { formatted } from './format';
import { type Table, table } from './table';

const MOST_ROWS = 15;

const dayOf = (date: string): string => date.slice(0, 'YYYY-MM-DD'.length);
const monthOf = (date: string): string => date.slice(0, 'YYYY-MM'.length);
const yearOf = (date: string): string => date.slice(0, 'YYYY'.length);

/** What the table's rows stand for: the heading of the first column, and the row to which a quote belongs. */
interface Grouping {
  heading: string;
  keyOf: (quote: OptionQuote) => string;
}

/** The finest grouping that keeps the table short. */
function groupingOf(quotes: Quotes, dates: string[]): Grouping {
  const fits = (keys: string[]): boolean => new Set(keys).size <= MOST_ROWS;
  if (dates.length === 1) {
    const periodOf = fits(quotes.map(({ expiry }) => expiry)) ? dayOf : monthOf;
    return { heading: 'Expiry', keyOf: ({ expiry }) => periodOf(expiry) };
  }
  if (fits(dates.map(dayOf))) return { heading: 'Date', keyOf: ({ date }) => dayOf(date) };
  if (fits(dates.map(monthOf))) return { heading: 'Month', keyOf: ({ date }) => monthOf(date) };
  return { heading: 'Year', keyOf: ({ date }) => yearOf(date) };
}

/** What a file of quotes holds, by expiry for one day and else by day, month or year, and what was dropped. */
export function quotesTable(quotes: Quotes): Table {
  const dates = [...groupedBy(quotes, ({ date }) => date).keys()];
  const { heading, keyOf } = groupingOf(quotes, dates);
  const groups = groupedBy(quotes, keyOf);
  const rows = [...groups.keys()].sort().map((key) => {
    const group = groups.get(key) ?? [];
    const calls = group.reduce((count, { type }) => count + Number(type === 'call'), 0);
    return {
      [heading]: key,
      Calls: calls,
      Puts: group.length - calls,
      'Lowest strike': group.reduce((least, { strike }) => Math.min(least, strike), Infinity),
      'Highest strike': group.reduce((most, { strike }) => Math.max(most, strike), 0),
    };
  });
  const file = basename(quotes.source.path);
  const when = dates.length === 1 ? dates[0] : `${formatted(dates.length, 0)} days from ${dates[0]} to ${dates.at(-1)}`;
  const title = `${formatted(quotes.length, 0)} option quotes of ${when}, in ${file}`;
  const notes = [`Quotes dropped: ${countsText(quotes.dropped)}.`, ...quotes.notes];
  return { ...table(rows, { title, notes }), sources: [{ series: 'options', file, sha256: quotes.source.sha256 }] };
}
