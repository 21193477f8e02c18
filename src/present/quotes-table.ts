import { basename } from '../core/market/file-names';
import { countsText, groupedBy, type Quotes } from '../core/market/quotes';
import { formatted } from './format';
import { type Table, table } from './table';

const MOST_ROWS = 15;

/** What a file of quotes holds, by expiry for one day and else by day, month or year, and what was dropped. */
export function quotesTable(quotes: Quotes): Table {
  const dates = [...groupedBy(quotes, ({ date }) => date).keys()];
  const periods = { Date: 10, Month: 7, Year: 4 };
  const [period, length] = Object.entries(periods).find(
    ([, size]) => new Set(dates.map((date) => date.slice(0, size))).size <= MOST_ROWS,
  ) ?? ['Year', 4];
  const isOneDay = dates.length === 1;
  const byMonth = isOneDay && new Set(quotes.map(({ expiry }) => expiry)).size > MOST_ROWS;
  const groups = groupedBy(quotes, ({ date, expiry }) =>
    isOneDay ? expiry.slice(0, byMonth ? 7 : 10) : date.slice(0, length),
  );
  const rows = [...groups.keys()].sort().map((key) => {
    const group = groups.get(key) ?? [];
    const calls = group.reduce((count, { type }) => count + Number(type === 'call'), 0);
    return {
      [isOneDay ? 'Expiry' : period]: key,
      Calls: calls,
      Puts: group.length - calls,
      'Lowest strike': group.reduce((least, { strike }) => Math.min(least, strike), Infinity),
      'Highest strike': group.reduce((most, { strike }) => Math.max(most, strike), 0),
    };
  });
  const file = basename(quotes.source.path);
  const when = isOneDay ? dates[0] : `${formatted(dates.length, 0)} days from ${dates[0]} to ${dates.at(-1)}`;
  const title = `${formatted(quotes.length, 0)} option quotes of ${when}, in ${file}`;
  const notes = [`Quotes dropped: ${countsText(quotes.dropped)}.`, ...quotes.notes];
  return { ...table(rows, { title, notes }), sources: [{ series: 'options', file, sha256: quotes.source.sha256 }] };
}
