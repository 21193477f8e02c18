import { checkKeys, checkNumbers, InputError, oneOf } from '../input';
import { audit } from './audit';
import { carry, described, PERIOD_NAMES, periodOf } from './carry';
import { addDays, checkedDate, countUpTo, daysBetween, isIsoDate, weekdaysBetween } from './dates';
import { basename } from './file-names';
import {
  type Calendar,
  INDEX_NAMES,
  type IndexName,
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
  pricesFrom,
  type Remarks,
  UNIT_OPTIONS,
  type UnitOptions,
  yearlyRate,
} from './units';
import { windowEndNote, windowStartNote } from './window-cuts';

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

/** On a calendar of weekdays, the window may end this many calendar days after the last price, as over a long weekend. */
const LONGEST_OVERHANG = 3;

/** Refuses anything but finite values, each with an ISO date, oldest first. */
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

/** The first and last dates that the prices, the rate and the VIX (or else its other maturities) all cover. */
function sharedSpan(inputs: Joinable): { start: string; end: string } {
  const { prices, rate, vix } = inputs;
  const maturities = vix ? [vix] : INDEX_NAMES.map((name) => inputs[name]);
  const required = [prices, rate, ...maturities].flatMap((series) => (series ? [series.dates] : []));
  // A monthly rate that is dated on the first holds to the end of that month.
  const extraRateDays = rate ? Math.max(0, periodOf(rate) - 1) : 0;
  const endOf = (dates: string[]): string =>
    addDays(dates[dates.length - 1], dates === rate?.dates ? extraRateDays : 0);
  const starts = required.map((dates) => dates[0]).sort();
  const ends = required.map(endOf).sort();
  return { start: starts[starts.length - 1], end: ends[0] };
}

/**
 * The dates of the window's prices. An end that the user left open is that of the span which the series share. Where
 * that would leave no days it is the prices' own, so that `carry` goes on to name the series that falls short.
 */
function daysOf(inputs: Joinable & WindowOptions, calendar: Calendar): string[] {
  const { dates } = inputs.prices;
  const earliest = dates[0];
  const latest = dates[dates.length - 1];
  const shared = sharedSpan(inputs);
  const overlaps = shared.start < shared.end;

  // The first price needs no rate or VIX beside it, since it has no return.
  const priceBeforeShared = dates[countUpTo(dates, addDays(shared.start, -1)) - 1];
  const startsTooLate = shared.start >= (inputs.to ?? shared.end);
  const defaultFrom = overlaps && !startsTooLate ? (priceBeforeShared ?? shared.start) : earliest;
  const from = checkedDate('from', inputs.from ?? defaultFrom);
  const defaultTo = overlaps && shared.end > from ? shared.end : latest;
  const to = checkedDate('to', inputs.to ?? defaultTo);
  if (from >= to && inputs.from && inputs.to) throw new InputError(`from (${from}) must be before to (${to}).`);

  const firstWeekday = from > earliest ? from : earliest;
  const lastWeekday = daysBetween(latest, to) <= LONGEST_OVERHANG ? to : latest;
  const days =
    calendar === 'trading'
      ? dates.filter((date) => date >= from && date <= to)
      : weekdaysBetween(firstWeekday, lastWeekday);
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
  const idleOption = (['returnKind', 'returnUnit'] as const).find((option) => inputs[option] && !returns);
  if (idleOption)
    throw new InputError(`${idleOption} describes returns, but none were given. Leave it out, or give returns.`);
  checkSeries(returns ? 'returns' : 'prices', (returns ?? prices) as Series);
  if (rate !== undefined && typeof rate !== 'number') checkSeries('rate', rate);
  const indices = INDEX_NAMES.flatMap((name) => (inputs[name] === undefined ? [] : [[name, inputs[name]] as const]));
  for (const [name, index] of indices) checkSeries(name, index);

  const logs = returns && logReturns(returns, inputs, indices[0]?.[1]);
  const levels = returns && logs ? pricesFrom(returns, logs.values) : (prices as Series);
  const yearly = rate === undefined ? undefined : yearlyRate(rate, levels.dates, inputs);
  const period = yearly ? periodOf(yearly.series) : 0;
  const spacing = PERIOD_NAMES[period] ?? 'not daily';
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

/** The prices, the rate and the VIX on one calendar, before the audit. Its warnings are those of the units alone. */
export function unauditedMarket(inputs: MarketInputs): Market {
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
    warnings,
    ...(logs && { fromReturns: true }),
  };
  const windowNotes = [
    inputs.from === undefined && windowStartNote(market),
    inputs.to === undefined && windowEndNote(market),
  ];
  notes.push(...windowNotes.filter((note) => typeof note === 'string'));
  if (notes.length > 0) market.notes = notes;
  return market;
}

/**
 * Joins series by date, on the calendar of the prices or returns, and records what that dropped or filled.
 * Read the result's `warnings` for what looks wrong in the data, and its `notes` for how the inputs were understood.
 * @param inputs Either `prices` or `returns`, each as `{ dates, values }`. The rest is optional:
 * - `rate`: the risk-free rate in percent a year, as a series or a constant. It is 0 if left out.
 * - `vix`, `vix9d`, `vix3m`, `vix6m` and `vix1y`: the VIX at each maturity, in points.
 * - `realised`, `regressors` and `dividendYield`: realised variance, other series by name, and a yield in percent a year.
 * - `from`, `to` and `calendar`: the window and its days.
 * - `returnKind`, `returnUnit` and `rateUnit`: how to read the returns and the rate, where the data does not show it.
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
  const market = unauditedMarket(inputs);
  const { warnings } = market;
  // If the user stated the rate's unit, or the conversion has warned of it, the audit need not.
  const isRateUnitKnown = inputs.rateUnit !== undefined || warnings.some(({ series }) => series === 'rate');
  const allWarnings = [...warnings, ...audit(market, inputs, isRateUnitKnown)];
  const audited = joinOtherSeries({ ...market, warnings: allWarnings }, inputs);
  if (inputs.realised === undefined) return audited;
  checkSeries('realised', inputs.realised);
  return withRealised(audited, inputs.realised);
}
