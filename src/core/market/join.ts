import { checkKeys, checkNumbers, InputError, oneOf } from '../input';
import { audit } from './audit';
import { checkedDate, countUpTo, dateOfDay, dayNumber, daysBetween, isIsoDate, weekdaysBetween } from './dates';
import {
  type Calendar,
  INDEX_NAMES,
  type Join,
  type Market,
  SERIES_NAMES,
  type Series,
  type SeriesName,
} from './market';

export interface WindowOptions {
  /** The first price's date. The default is the first on which the prices, the rate and the VIX (or else the other indices) have a value. */
  from?: string;
  /** The last price's date. The default is the last such date. */
  to?: string;
  /** `'trading'`, the default, uses the days that have a price. `'weekdays'` repeats the last close on holidays. */
  calendar?: Calendar;
}

/** Prices, a rate in percent a year, and indices in points. Only `prices` is required. */
export type MarketInputs = { prices: Series } & Partial<Record<SeriesName, Series>> & WindowOptions;

export const WINDOW_OPTIONS = ['from', 'to', 'calendar'];

/** A value is never carried across more trading days than this. */
const LONGEST_CARRY = 5;

const described = (name: string, { source }: Series): string => (source ? `${name} (${source.path})` : name);

function checkSeries(name: SeriesName, series: Series): void {
  const { dates, values } = series ?? {};
  if (!Array.isArray(dates) || values?.length === undefined) {
    const cure = series instanceof Promise ? 'Put await before readSeries.' : 'Use readSeries to read a file.';
    throw new InputError(`${name} must be a series, { dates, values }. ${cure}`);
  }
  if (dates.length !== values.length || dates.length === 0) {
    throw new InputError(
      `${described(name, series)} has ${dates.length} dates and ${values.length} values. Give each value a date.`,
    );
  }
  checkNumbers(name, values);
  for (let at = 0; at < dates.length; at++) {
    const date = dates[at];
    if (!isIsoDate(date)) checkedDate(`Date ${at} of ${name}`, date);
    if (at > 0 && date <= dates[at - 1]) {
      throw new InputError(
        `In ${name}, ${date} follows ${dates[at - 1]}. Sort the dates oldest first, with no duplicates.`,
      );
    }
  }
}

function checkPositive(name: SeriesName, series: Series, position: number): void {
  if (name === 'rate' || series.values[position] > 0) return;
  const place = series.source ? `${series.source.path}, line ${series.source.lines[position]}` : name;
  const what = name === 'prices' ? 'a price' : 'an index';
  throw new InputError(
    `${place}: the value on ${series.dates[position]} is ${series.values[position]}, but ${what} must be above zero. ` +
      'Correct it, or leave it out if the day is missing.',
  );
}

/**
 * Each day's value, or the last one before it. A price or an index counts only on trading days: Cboe's holiday rows
 * come from a session in which the stocks did not trade.
 */
function carry(name: SeriesName, series: Series, days: string[], trading: string[]): Join & { values: number[] } {
  const counts = (at: number): boolean =>
    name === 'rate' ||
    name === 'prices' ||
    series.dates[at] < trading[0] ||
    trading[countUpTo(trading, series.dates[at]) - 1] === series.dates[at];
  const join = { values: [] as number[], filled: [] as string[], dropped: [] as string[] };
  let next = countUpTo(series.dates, days[0]);
  let latest = next - 1;
  while (latest >= 0 && !counts(latest)) latest--;
  for (const day of days) {
    for (; next < series.dates.length && series.dates[next] <= day; next++) {
      const counted = counts(next);
      if (counted) latest = next;
      if (!counted || series.dates[next] !== day) join.dropped.push(series.dates[next]);
    }
    const since = series.dates[latest];
    if (since !== day) {
      // Before the first price there is no calendar, so weekdays stand in for it.
      const unseen = since < trading[0] ? Math.floor((5 * daysBetween(since, trading[0])) / 7) : 0;
      const age = latest < 0 ? Infinity : countUpTo(trading, day) - countUpTo(trading, since) + unseen;
      if (age > LONGEST_CARRY) {
        const range = `${described(name, series)} runs from ${series.dates[0]} to ${series.dates.at(-1)}`;
        const hole =
          latest >= 0 && next < series.dates.length
            ? ` but has nothing between ${since} and ${series.dates[next]}`
            : '';
        const unavailable = `${range}${hole}, so it does not cover ${days[0]} to ${days.at(-1)}. Set from and to within its dates.`;
        return { values: [], filled: [], dropped: [], unavailable };
      }
      join.filled.push(day);
    }
    checkPositive(name, series, latest);
    join.values.push(series.values[latest]);
  }
  return join;
}

function daysOf(inputs: MarketInputs, calendar: Calendar): string[] {
  const indices = inputs.vix ? [inputs.vix] : INDEX_NAMES.map((name) => inputs[name]);
  const core = [inputs.prices, inputs.rate, ...indices].flatMap((series) => (series ? [series.dates] : []));
  const first = core
    .map((dates) => dates[0])
    .sort()
    .at(-1) as string;
  const last = core.map((dates) => dates[dates.length - 1]).sort()[0];
  const { dates } = inputs.prices;
  const [earliest, latest] = [dates[0], dates[dates.length - 1]];
  // The first price needs no rate or index beside it, since it has no return.
  const eve = dates[countUpTo(dates, dateOfDay(dayNumber(first) - 1)) - 1];
  const overlap = first < last;
  const from = checkedDate(
    'from',
    inputs.from ?? (overlap && !(first >= (inputs.to ?? last)) ? (eve ?? first) : earliest),
  );
  const to = checkedDate('to', inputs.to ?? (overlap && last > from ? last : latest));
  if (from >= to && inputs.from && inputs.to) throw new InputError(`from (${from}) must be before to (${to}).`);
  const days =
    calendar === 'trading'
      ? dates.filter((date) => date >= from && date <= to)
      : weekdaysBetween(from > earliest ? from : earliest, to < latest || daysBetween(latest, to) < 4 ? to : latest);
  if (days.length >= 2) return days;
  throw new InputError(
    `${described('prices', inputs.prices)} runs from ${earliest} to ${latest}, which is too short a sample between ${from} and ${to}. ` +
      'Set from and to within its dates.',
  );
}

/**
 * Joins series by date, on the calendar of the prices, and records what that dropped or filled.
 * @example marketFrom({ prices: await readSeries('ndx.csv'), vix: await readSeries('vxn.csv'), from: '2010-01-04' })
 */
export function marketFrom(inputs: MarketInputs): Market {
  checkKeys('input', inputs, [...SERIES_NAMES, ...WINDOW_OPTIONS]);
  const calendar = oneOf('calendar', inputs.calendar ?? 'trading', ['trading', 'weekdays'] as const);
  const series: Market['series'] = {};
  for (const name of SERIES_NAMES.filter((each) => each === 'prices' || inputs[each] !== undefined)) {
    series[name] = inputs[name] as Series;
    checkSeries(name, series[name]);
  }
  const days = daysOf(inputs, calendar);
  const joins: Market['joins'] = {};
  const column = (name: SeriesName, on: string[]): number[] | undefined => {
    if (!series[name]) return undefined;
    const { values, ...join } = carry(name, series[name], on, inputs.prices.dates);
    if (join.unavailable && (name === 'prices' || name === 'rate')) throw new InputError(join.unavailable);
    joins[name] = join;
    return join.unavailable ? undefined : values;
  };

  const prices = column('prices', days) as number[];
  const dates = days.slice(1);
  const market: Market = {
    from: days[0],
    to: days[days.length - 1],
    calendar,
    dates,
    prices: prices.slice(1),
    returns: dates.map((_, t) => Math.log(prices[t + 1] / prices[t])),
    rates: column('rate', dates) ?? dates.map(() => 0),
    indices: Object.fromEntries(INDEX_NAMES.map((name) => [name, column(name, dates)]).filter(([, values]) => values)),
    simulated: false,
    series,
    joins,
    warnings: [],
  };
  return { ...market, warnings: audit(market, inputs) };
}
