// Each method's errors against the market's prices, in all and by group.
import { mean, rootMeanSquare } from 'simple-statistics';
import { oneOf } from '../../core/input';
import { groupedBy } from '../../core/market/quotes';
import { formatted } from '../../present/format';
import { type Table, table } from '../../present/table';
import type { Chain } from './chains';
import type { Prices, QuotedDay } from './quoted-day';

/** Gives the group of one of a day's quotes. `rank` orders the groups' columns. */
type Grouping = (day: QuotedDay, at: number) => { rank: number; name: string };

const byYear: Grouping = ({ date }) => {
  const [year] = date.split('-');
  return { rank: Number(year), name: year };
};

/** The trading days at which each group but the last ends. */
const MATURITY_EDGES = [21, 63, 126];
const MATURITY_NAMES = ['To 21 days', '22–63', '64–126', 'Longer'];

const byMaturity: Grouping = ({ days }, at) => {
  const rank = MATURITY_EDGES.filter((edge) => days[at] > edge).length;
  return { rank, name: MATURITY_NAMES[rank] };
};

/** An option whose delta is smaller than this in size is far from the money. */
const FAR_DELTA = 0.25;

/** The groups run from the lowest strikes to the highest. */
const byMoneyness: Grouping = (day, at) => {
  const delta = (day as Chain).delta[at];
  const isFar = Math.abs(delta) < FAR_DELTA;
  if (delta < 0) return isFar ? { rank: 0, name: 'Far puts' } : { rank: 1, name: 'Near puts' };
  return isFar ? { rank: 3, name: 'Far calls' } : { rank: 2, name: 'Near calls' };
};

function byPeriod(laterFrom: number): Grouping {
  const earlier = { rank: 0, name: `Before ${laterFrom}` };
  const later = { rank: 1, name: `From ${laterFrom}` };
  return ({ date }) => (date < String(laterFrom) ? earlier : later);
}

const GROUPINGS = { year: byYear, maturity: byMaturity, moneyness: byMoneyness };

/** A column of the table. `members` are the positions of its quotes among those of all days. */
interface Group {
  heading: string;
  members: number[];
}

/** The groups in order. A lone group is left out, since it would repeat the overall RMSE. */
function groupsOf(days: QuotedDay[], grouping: Grouping): Group[] {
  const labels = days.flatMap((day) => {
    return day.quoted.map((_, at) => grouping(day, at));
  });
  const byRank = groupedBy([...labels.keys()], (at) => labels[at].rank);
  if (byRank.size < 2) return [];
  const inOrder = [...byRank].sort(([rank], [otherRank]) => rank - otherRank);
  return inOrder.map(([, members]) => {
    const { name } = labels[members[0]];
    // JavaScript puts keys that are whole numbers first, so 2008 is written as ’08 to keep its place.
    const heading = /^\d+$/.test(name) ? `’${name.slice(2)}` : name;
    return { heading, members };
  });
}

export interface ErrorTableOptions {
  /** The caption above the table. */
  title: string;
  /** For the exported file, and for references. */
  name?: string;
  /** Columns of RMSEs by these groups. */
  by?: (keyof typeof GROUPINGS)[];
  /** Two columns: the years before this one, and the rest. */
  laterFrom?: number;
  /** More sentences to print under the table. */
  notes?: string[];
}

const isComplete = (values: Prices[string]): values is number[][] => values.length > 0 && values.every(Boolean);

/** A method's price less the market's, for every quote of every day. */
function errorsOf(days: QuotedDay[], values: number[][]): number[] {
  return days.flatMap(({ quoted }, day) => {
    return quoted.map((market, at) => values[day][at] - market);
  });
}

/**
 * The RMSE and the mean of each method's errors, which are its prices less the market's, over all quotes. A method that
 * lacks prices for some day is left out.
 * @example priceErrors(chains, { Polynomial: chains.map((chain) => polynomialSmile(chain)) }).Polynomial.rmse
 */
export function priceErrors(days: QuotedDay[], prices: Prices): Record<string, { rmse: number; mean: number }> {
  const summaries: Record<string, { rmse: number; mean: number }> = {};
  for (const [method, values] of Object.entries(prices)) {
    if (!isComplete(values)) continue;
    const errors = errorsOf(days, values);
    summaries[method] = { rmse: rootMeanSquare(errors), mean: mean(errors) };
  }
  return summaries;
}

/**
 * Says in words how many quotes there are and from when, for use in a finding.
 * @example quotedText(chains) // such as '5,120 quotes of 36 days from 2004-02-18 to 2015-11-04'
 */
export function quotedText(days: QuotedDay[]): string {
  const count = days.reduce((sum, { quoted }) => sum + quoted.length, 0);
  const when = days.length === 1 ? days[0].date : `${days.length} days from ${days[0].date} to ${days.at(-1)?.date}`;
  return `${formatted(count, 0)} ${days[0].simulated ? 'simulated ' : ''}quotes of ${when}`;
}

/**
 * Makes a table with a row for each method, giving its RMSE and its mean error. The result is a list that is empty if
 * there are no days, so that it can always be shown.
 * @example show(priceErrorTable(chains, { 'At the VIX': flat }, { title: 'Errors', by: ['maturity'] }))
 */
export function priceErrorTable(days: QuotedDay[], prices: Prices, options: ErrorTableOptions): Table[] {
  if (days.length === 0) return [];
  const { title, name, by = [], laterFrom, notes = [] } = options;
  const known = Object.keys(GROUPINGS) as typeof by;
  const groupings = by.map((each) => GROUPINGS[oneOf('grouping', each, known)]);
  if (laterFrom) groupings.unshift(byPeriod(laterFrom));
  const groups = groupings.flatMap((grouping) => groupsOf(days, grouping));

  const rows = Object.entries(priceErrors(days, prices)).map(([method, overall]) => {
    const errors = errorsOf(days, prices[method] as number[][]);
    const row: Record<string, string | number> = { Method: method, RMSE: overall.rmse, Mean: overall.mean };
    for (const { heading, members } of groups) row[heading] = rootMeanSquare(members.map((at) => errors[at]));
    return row;
  });

  let note = `Method less market, on ${quotedText(days)}.`;
  if (groups.length > 0) note += ' The columns after the mean are RMSEs.';
  if (by.includes('moneyness')) note += ` A far option has a delta under ${FAR_DELTA} in size.`;
  const sources = [...new Set(days.flatMap(({ source }) => source ?? []))];
  return [{ ...table(rows, { title, name, notes: [note, ...notes], digits: 2, source: days[0] }), sources }];
}
