import { checkKeys, checkNumbers, InputError, oneOf } from '../input';
import { audit } from './audit';
import { natureOf } from './audit-measures';
import {
  checkedDate,
  countUpTo,
  dateOfDay,
  dayNumber,
  daysBetween,
  isIsoDate,
  typicalGap,
  weekdaysBetween,
} from './dates';
import { basename } from './file-names';
import {
  type Calendar,
  INDEX_NAMES,
  type IndexName,
  type Join,
  type Market,
  SERIES_NAMES,
  type Series,
  type SeriesName,
} from './market';
import { type OtherSeries, withOtherSeries } from './other-series';
import { withRealised } from './realised';
import {
  excessWarnings,
  logReturns,
  placeOf,
  pricesFrom,
  type Remarks,
  UNIT_OPTIONS,
  type UnitOptions,
  yearlyRate,
} from './units';
import { earlyCut, lateCut } from './window-cuts';

export interface WindowOptions {
  /** The first price's date. The default is the first on which the prices, the rate and the VIX (or else the other indices) have a value. */
  from?: string;
  /** The last price's date. The default is the last such date. */
  to?: string;
  /** `'trading'`, the default, uses the days that have a price. `'weekdays'` repeats the last close on holidays. */
  calendar?: Calendar;
}

/** Prices or dated returns, and if you like a rate, indices in points and realised variance. A rate may be a constant, in percent a year. */
export type MarketInputs = ({ prices: Series; returns?: undefined } | { returns: Series; prices?: undefined }) &
  Partial<Record<IndexName | 'realised', Series>> & { rate?: Series | number } & OtherSeries &
  WindowOptions &
  UnitOptions;

type Joinable = Market['series'] & { prices: Series };

export const OTHER_SERIES = ['regressors', 'dividendYield'];

export const WINDOW_OPTIONS = ['from', 'to', 'calendar'];

/** A value is never carried across more trading days than this. */
const LONGEST_CARRY = 5;

const described = (name: string, { source }: Series): string => (source ? `${name} (${source.path})` : name);

/** For how many days a value of a weekly, monthly or quarterly rate holds. 0 for a daily one. */
function periodOf({ dates }: Series): number {
  const gap = typicalGap(dates.slice(-60));
  return gap < 5 ? 0 : gap < 28 ? gap : Math.ceil(gap / 30.5 - 0.1) * 31;
}

export function checkSeries(name: string, series: Series): void {
  const { dates, values } = series ?? {};
  if (!Array.isArray(dates) || values?.length === undefined) {
    const cure = series instanceof Promise ? 'Put await before readSeries.' : 'Use readSeries to read a file.';
    throw new InputError(`${name} must be a series, { dates, values }. ${cure}`);
  }
  if (dates.length === 0 && values.length > 0) {
    const alone = name === 'returns' ? ' Returns with no dates can be fitted alone.' : '';
    throw new InputError(
      `${described(name, series)} has no dates, so it cannot be joined. Add a column of dates; if a column of numbers counts days, set the option dateOrigin.${alone}`,
    );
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
  const place = placeOf(name, series, position);
  const negatives = Array.from(series.values).filter((value) => value < 0).length;
  if (name === 'prices' && negatives > series.values.length / 5 && natureOf(series.values) !== 'levels') {
    throw new InputError(
      `${place}: the value on ${series.dates[position]} is ${series.values[position]}, and many are negative, so these look like returns. Give them as returns (--returns), not as prices.`,
    );
  }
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
  const period = name === 'rate' ? periodOf(series) : 0;
  let next = countUpTo(series.dates, days[0]);
  let latest = next - 1;
  while (latest >= 0 && !counts(latest)) latest--;
  for (const day of days) {
    for (; next < series.dates.length && series.dates[next] <= day; next++) {
      const counted = counts(next);
      if (counted) latest = next;
      if (!counted || (series.dates[next] !== day && !period)) join.dropped.push(series.dates[next]);
    }
    const since = series.dates[latest];
    if (since !== day) {
      // Before the first price there is no calendar, so weekdays stand in for it.
      const unseen = since < trading[0] ? Math.floor((5 * daysBetween(since, trading[0])) / 7) : 0;
      const age = latest < 0 ? Infinity : countUpTo(trading, day) - countUpTo(trading, since) + unseen;
      if (age > LONGEST_CARRY && !(latest >= 0 && daysBetween(since, day) < period + LONGEST_CARRY)) {
        const range = `${described(name, series)} runs from ${series.dates[0]} to ${series.dates.at(-1)}`;
        const hole =
          latest >= 0 && next < series.dates.length
            ? ` but has nothing between ${since} and ${series.dates[next]}`
            : '';
        const unavailable = `${range}${hole}, so it does not cover ${days[0]} to ${days.at(-1)}. Set from and to within its dates${hole && ', on one side of the gap'}${name === 'rate' ? ', or give a constant rate' : ''}.`;
        return { values: [], filled: [], dropped: [], unavailable };
      }
      join.filled.push(day);
    }
    checkPositive(name, series, latest);
    join.values.push(series.values[latest]);
  }
  return join;
}

function daysOf(inputs: Joinable & WindowOptions, calendar: Calendar): string[] {
  const indices = inputs.vix ? [inputs.vix] : INDEX_NAMES.map((name) => inputs[name]);
  const core = [inputs.prices, inputs.rate, ...indices].flatMap((series) => (series ? [series.dates] : []));
  const first = core
    .map((dates) => dates[0])
    .sort()
    .at(-1) as string;
  // A monthly rate that is dated on the first holds to the end of that month.
  const held = inputs.rate ? Math.max(0, periodOf(inputs.rate) - 1) : 0;
  const endOf = (dates: string[]): string =>
    dateOfDay(dayNumber(dates[dates.length - 1]) + (dates === inputs.rate?.dates ? held : 0));
  const last = core.map(endOf).sort()[0];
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

function readingNotes(series: Series | number | undefined): string[] {
  const source = typeof series === 'object' ? series.source : undefined;
  return source?.notes?.map((note) => `${basename(source.path)}: ${note}`) ?? [];
}

/** The series in the market's units, the log returns if those were given, and what there is to say of the conversion. */
function converted(inputs: MarketInputs): Remarks & { series: Joinable; logs?: number[] } {
  const { prices, returns, rate } = inputs;
  if (prices !== undefined && returns !== undefined) throw new InputError('Give prices or returns, but not both.');
  const stray = (['returnKind', 'returnUnit'] as const).find((option) => inputs[option] && !returns);
  if (stray) throw new InputError(`${stray} describes returns, but none were given. Leave it out, or give returns.`);
  checkSeries(returns ? 'returns' : 'prices', (returns ?? prices) as Series);
  if (rate !== undefined && typeof rate !== 'number') checkSeries('rate', rate);
  const indices = INDEX_NAMES.flatMap((name) => (inputs[name] === undefined ? [] : [[name, inputs[name]] as const]));
  for (const [name, index] of indices) checkSeries(name, index);

  const logs = returns && logReturns(returns, inputs, indices[0]?.[1]);
  const levels = returns && logs ? pricesFrom(returns, logs.values) : (prices as Series);
  const yearly = rate === undefined ? undefined : yearlyRate(rate, levels.dates, inputs);
  const period = yearly ? periodOf(yearly.series) : 0;
  const spacing = { 7: 'weekly', 31: 'monthly', 93: 'quarterly' }[period] ?? 'not daily';
  return {
    series: { prices: levels, ...(yearly && { rate: yearly.series }), ...Object.fromEntries(indices) },
    logs: logs?.values,
    notes: [
      ...[returns ?? prices, rate, ...indices.map(([, index]) => index)].flatMap(readingNotes),
      ...(logs ? [...logs.notes, 'The prices are an index of the returns, which starts at 100.'] : []),
      ...(yearly?.notes ?? []),
      ...(period ? [`The rate is ${spacing}, so each value is carried forward from its date to the next.`] : []),
    ],
    warnings: [
      ...(logs?.warnings ?? []),
      ...(yearly?.warnings ?? []),
      ...(returns && rate ? excessWarnings(returns) : []),
    ],
  };
}

export function checkRegressors(regressors: unknown): void {
  const isByName = typeof regressors === 'object' && regressors !== null && !Array.isArray(regressors);
  if (isByName && !('dates' in regressors && 'values' in regressors)) return;
  throw new InputError('regressors must have each series under its name, such as { range: series }.');
}

export function joinOtherSeries(market: Market, { regressors = {}, dividendYield }: OtherSeries): Market {
  checkRegressors(regressors);
  for (const [name, series] of Object.entries(regressors)) checkSeries(`regressors.${name}`, series);
  if (dividendYield !== undefined && typeof dividendYield !== 'number') checkSeries('dividendYield', dividendYield);
  return withOtherSeries(market, { regressors, dividendYield });
}

/**
 * Joins series by date, on the calendar of the prices or returns, and records what that dropped or filled.
 * @example marketFrom({ prices: await readSeries('ndx.csv'), vix: await readSeries('vxn.csv'), from: '2010-01-04' })
 */
export function marketFrom(inputs: MarketInputs): Market {
  checkKeys('input', inputs, [
    ...SERIES_NAMES,
    'returns',
    'realised',
    ...OTHER_SERIES,
    ...WINDOW_OPTIONS,
    ...UNIT_OPTIONS,
  ]);
  const calendar = oneOf('calendar', inputs.calendar ?? 'trading', ['trading', 'weekdays'] as const);
  const { series, logs, notes, warnings } = converted(inputs);
  const days = daysOf({ ...series, from: inputs.from, to: inputs.to }, calendar);
  const joins: Market['joins'] = {};
  const column = (name: SeriesName, on: string[]): number[] | undefined => {
    if (!series[name]) return undefined;
    const { values, ...join } = carry(name, series[name], on, series.prices.dates);
    if (join.unavailable && (name === 'prices' || name === 'rate')) throw new InputError(join.unavailable);
    joins[name] = join;
    return join.unavailable ? undefined : values;
  };

  const prices = column('prices', days) as number[];
  const dates = days.slice(1);
  // Returns that were given are kept to the last digit, which a round trip through prices would lose.
  const first = countUpTo(series.prices.dates, days[0]) - 1;
  const exact = calendar === 'trading' ? logs?.slice(first, first + dates.length) : undefined;
  const market: Market = {
    from: days[0],
    to: days[days.length - 1],
    calendar,
    dates,
    prices: prices.slice(1),
    returns: exact ?? dates.map((_, t) => Math.log(prices[t + 1] / prices[t])),
    rates: column('rate', dates) ?? dates.map(() => 0),
    indices: Object.fromEntries(INDEX_NAMES.map((name) => [name, column(name, dates)]).filter(([, values]) => values)),
    simulated: false,
    series,
    joins,
    warnings: [],
    ...(logs && { fromReturns: true }),
  };
  const cuts = [inputs.from === undefined && earlyCut(market), inputs.to === undefined && lateCut(market)];
  notes.push(...cuts.filter((cut) => typeof cut === 'string'));
  if (notes.length > 0) market.notes = notes;
  const isSettled = inputs.rateUnit !== undefined || warnings.some(({ series }) => series === 'rate');
  const audited = joinOtherSeries({ ...market, warnings: [...warnings, ...audit(market, inputs, isSettled)] }, inputs);
  if (inputs.realised === undefined) return audited;
  checkSeries('realised', inputs.realised);
  return withRealised(audited, inputs.realised);
}
