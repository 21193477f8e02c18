// Each method's errors against the market's prices, in all and by group.
import { mean, rootMeanSquare } from 'simple-statistics';
import { oneOf } from '../../core/input';
import { groupedBy } from '../../core/market/quotes';
import { formatted } from '../../present/format';
import { type Table, table } from '../../present/table';
import type { Chain } from './chains';
import type { Prices, QuotedDay } from './quoted-day';

type Grouping = (day: QuotedDay, at: number) => [rank: number, name: string];

const bandOf = (value: number, edges: number[], names: string[]): [number, string] => {
  const rank = edges.filter((edge) => value > edge).length;
  return [rank, names[rank]];
};

const GROUPINGS = {
  year: ({ date }) => [Number(date.slice(0, 4)), date.slice(0, 4)],
  maturity: ({ days }, at) => bandOf(days[at], [21, 63, 126], ['To 21 days', '22–63', '64–126', 'Longer']),
  moneyness: (day, at) => {
    const delta = (day as Chain).delta[at];
    const names = ['Far puts', 'Near puts', 'Near calls', 'Far calls'];
    const rank = (delta < 0 ? 0 : 2) + Number(delta < 0 ? delta <= -0.25 : delta < 0.25);
    return [rank, names[rank]];
  },
} satisfies Record<string, Grouping>;

export interface ErrorTableOptions {
  title: string;
  /** For the exported file, and for references. */
  name?: string;
  /** Columns of RMSEs by these groups. */
  by?: (keyof typeof GROUPINGS)[];
  /** Two columns: the years before this one, and the rest. */
  laterFrom?: number;
  notes?: string[];
}

const isComplete = (values: Prices[string]): values is number[][] => values.length > 0 && values.every(Boolean);

const gaps = (days: QuotedDay[], values: number[][]): number[] =>
  days.flatMap(({ quoted }, day) => quoted.map((market, at) => values[day][at] - market));

/** The RMSE and the mean of method less market, over all quotes, of each method that prices every day. */
export const priceErrors = (days: QuotedDay[], prices: Prices): Record<string, { rmse: number; mean: number }> =>
  Object.fromEntries(
    Object.entries(prices).flatMap(([method, values]) => {
      const errors = isComplete(values) && gaps(days, values);
      return errors ? [[method, { rmse: rootMeanSquare(errors), mean: mean(errors) }]] : [];
    }),
  );

/** Such as '5,120 quotes of 36 days from 2004-02-18 to 2015-11-04'. */
export function quotedText(days: QuotedDay[]): string {
  const count = days.reduce((sum, { quoted }) => sum + quoted.length, 0);
  const when = days.length === 1 ? days[0].date : `${days.length} days from ${days[0].date} to ${days.at(-1)?.date}`;
  return `${formatted(count, 0)} ${days[0].simulated ? 'simulated ' : ''}quotes of ${when}`;
}

/**
 * A row for each method, with its RMSE and mean error. No days give no table.
 * @example show(priceErrorTable(chains, { 'At the VIX': flat }, { title: 'Errors', by: ['maturity'] }))
 */
export function priceErrorTable(days: QuotedDay[], prices: Prices, options: ErrorTableOptions): Table[] {
  if (days.length === 0) return [];
  const { title, name, by = [], laterFrom, notes = [] } = options;
  const period: Grouping = ({ date }) =>
    date < String(laterFrom) ? [0, `Before ${laterFrom}`] : [1, `From ${laterFrom}`];
  const chosen = by.map((name): Grouping => GROUPINGS[oneOf('grouping', name, Object.keys(GROUPINGS) as typeof by)]);
  const groups = [...(laterFrom ? [period] : []), ...chosen].flatMap((grouping) => {
    const labels = days.flatMap((day) => day.quoted.map((_, at) => grouping(day, at)));
    const positions = [...groupedBy([...labels.keys()], (at) => labels[at][0])].sort(([a], [b]) => a - b);
    return positions.length > 1 ? positions.map(([, members]) => ({ name: labels[members[0]][1], members })) : [];
  });
  const rows = Object.entries(priceErrors(days, prices)).map(([method, { rmse, mean: bias }]) => {
    const errors = gaps(days, prices[method] as number[][]);
    // A year as a key would sort before the words.
    const parts = groups.map(({ name, members }) => [
      /^\d+$/.test(name) ? `’${name.slice(2)}` : name,
      rootMeanSquare(members.map((at) => errors[at])),
    ]);
    return { Method: method, RMSE: rmse, Mean: bias, ...Object.fromEntries(parts) };
  });
  const far = by.includes('moneyness') ? ' A far option has a delta under 0.25 in size.' : '';
  const note = `Method less market, on ${quotedText(days)}.${groups.length > 0 ? ' The columns after the mean are RMSEs.' : ''}${far}`;
  const sources = [...new Set(days.flatMap(({ source }) => source ?? []))];
  return [{ ...table(rows, { title, name, notes: [note, ...notes], digits: 2, source: days[0] }), sources }];
}
