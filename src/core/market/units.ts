// From returns and rates as people have them to a market's own: log returns as fractions, and rates in percent a year.
import { median } from 'simple-statistics';
import { finite, InputError, oneOf } from '../input';
import { natureOf, typicalSize } from './audit-measures';
import { addDays, typicalGap, weekdayOf } from './dates';
import type { Series, Source, Warning } from './market';
import { namesExcessReturn } from './names';
import { TRADING_DAYS } from './year';

const RETURN_KINDS = ['log', 'simple', 'gross'] as const;

/** How many of each unit make a whole. */
const RETURN_UNITS = { fraction: 1, percent: 100, 'basis-points': 10_000 };

/** What one of each unit is in percent a year. */
export const RATE_UNITS = {
  percent: 1,
  fraction: 100,
  'basis-points': 0.01,
  'percent-a-day': 252,
  'fraction-a-day': 25_200,
  'percent-a-week': 52,
  'fraction-a-week': 5200,
  'percent-a-month': 12,
  'fraction-a-month': 1200,
};

type ReturnKind = (typeof RETURN_KINDS)[number];
type ReturnUnit = keyof typeof RETURN_UNITS;
type RateUnit = keyof typeof RATE_UNITS;

export interface UnitOptions {
  /** `'simple'` is P₁/P₀ − 1 and `'gross'` is P₁/P₀. The default is what the heading or the values show, and else `'log'`. */
  returnKind?: ReturnKind;
  /** The default is what the file, the VIX or the size of the returns shows. */
  returnUnit?: ReturnUnit;
  /** The default is `'percent'`, a year, unless the file is one of factors. */
  rateUnit?: RateUnit;
}

export const UNIT_OPTIONS = ['returnKind', 'returnUnit', 'rateUnit'];

/** What a conversion has to say. */
export interface Remarks {
  notes: string[];
  warnings: Warning[];
}

const keysOf = <Key extends string>(table: Record<Key, number>): Key[] => Object.keys(table) as Key[];

/** For a message: the file and line of the value at position `at`, or `name` if the series is from no file. */
export const placeOf = (name: string, { source }: Series, at: number): string =>
  source ? `${source.path}, line ${source.lines[at]}` : name;

/** The converted series still names its file, but no longer claims the file's unit. */
function withSource(series: Series, source: Source | undefined, lines = source?.lines): Series {
  if (!source) return series;
  return Object.defineProperty(series, 'source', {
    value: { path: source.path, column: source.column, sha256: source.sha256, lines },
  });
}

/** Returns whose typical size is below this are fractions. */
export const LARGEST_DAY_AS_FRACTION = 0.08;

/** Returns whose typical size lies between these two are in percent, and larger ones are in basis points. */
const SMALLEST_DAY_IN_PERCENT = 0.22;
const LARGEST_DAY_IN_PERCENT = 22;

/** A heading such as 'Change %' also stands over a spreadsheet's fractions, so it counts only above this size. */
const SMALLEST_LABELLED_PERCENT = 0.05;

/** A typical day above this is in percent, whatever the VIX says. */
const LARGEST_DOUBTFUL_DAY = 0.5;

interface FoundUnit {
  unit: ReturnUnit;
  isDoubtful?: boolean;
}

/** The unit of log or simple returns. */
function unitOf(returns: number[], source?: Source, vix?: Series): FoundUnit {
  const typical = typicalSize(returns);
  if (source?.unit === 'fraction') return { unit: 'fraction' };
  if (source?.unit === 'percent' && typical > SMALLEST_LABELLED_PERCENT) return { unit: 'percent' };
  if (typical > LARGEST_DAY_IN_PERCENT) return { unit: 'basis-points' };
  if (typical < LARGEST_DAY_AS_FRACTION) return { unit: 'fraction' };

  // What is left may be a wild cryptocurrency in fractions, or a quiet currency in percent. A VIX tells which.
  const impliedPercent = vix ? median(Array.from(vix.values)) / Math.sqrt(TRADING_DAYS) : 0;
  if (impliedPercent > SMALLEST_LABELLED_PERCENT && typical < LARGEST_DOUBTFUL_DAY) {
    // On a log scale, a tenth lies halfway between the two units.
    return { unit: typical > impliedPercent / 10 ? 'percent' : 'fraction' };
  }
  return typical > SMALLEST_DAY_IN_PERCENT ? { unit: 'percent' } : { unit: 'fraction', isDoubtful: true };
}

/** Gross returns lie around 1, or around 100. */
const unitOfGross = (first: number): FoundUnit => ({ unit: first > 10 ? 'percent' : 'fraction' });

const TO_LOG: Record<ReturnKind, (fraction: number) => number> = {
  log: (fraction) => fraction,
  simple: Math.log1p,
  gross: Math.log,
};

/** A log return beyond this is a code for a missing day, or in another unit. */
const LARGEST_LOG_RETURN = 20;

const UNIT_WORDS: Record<ReturnUnit, string> = {
  fraction: 'as fractions',
  percent: 'in percent',
  'basis-points': 'in basis points',
};

function doubtfulUnitWarning(returns: number[]): Warning {
  const size = typicalSize(returns);
  const message = `The returns were taken as fractions, so that a typical day moves ${(100 * size).toPrecision(2)}%. If it moves ${size.toPrecision(2)}%, set returnUnit: 'percent' (--return-unit percent), and otherwise 'fraction'.`;
  return { code: 'wrong-unit', message, series: 'prices' };
}

/** Log returns as fractions. `scale` is how many of the given unit make a whole. */
export function logReturns(
  returns: Series,
  options: UnitOptions,
  vix?: Series,
): Remarks & { values: number[]; scale: number } {
  const { source } = returns;
  const given = Array.from(returns.values);
  const nature = natureOf(given);
  const areLevels = (nature === 'levels' || nature === 'positive') && given.every((value) => value > 0);
  if (areLevels && !options.returnKind) {
    const name = source ? `${source.path}, under '${source.column}',` : 'returns';
    throw new InputError(
      `${name} holds levels, such as ${given[0]} and ${given[1]}, and not returns. Give it as prices (--prices), or choose the returns with the option column.`,
    );
  }
  const knownKind = options.returnKind ?? (nature === 'ratios' ? 'gross' : source?.returnKind);
  const kind = oneOf('returnKind', knownKind ?? 'log', RETURN_KINDS);
  const found = kind === 'gross' ? unitOfGross(given[0]) : unitOf(given, source, vix);
  const unit = oneOf('returnUnit', options.returnUnit ?? found.unit, keysOf(RETURN_UNITS));
  const scale = RETURN_UNITS[unit];

  const values = given.map((value) => TO_LOG[kind](value / scale));
  const wrong = values.findIndex((value) => !(Math.abs(value) < LARGEST_LOG_RETURN));
  if (wrong >= 0) {
    const when = returns.dates[wrong] ? ` on ${returns.dates[wrong]}` : '';
    throw new InputError(
      `${placeOf('returns', returns, wrong)}: ${given[wrong]}${when} cannot be a ${kind} return with the unit '${unit}'. ` +
        'If it marks a missing day, leave it out. Otherwise set returnKind or returnUnit (--return-kind, --return-unit).',
    );
  }
  const otherwise = knownKind ? '' : " If they are simple, set returnKind: 'simple' (--return-kind simple).";
  const notes = [`The returns were read as ${kind} returns ${UNIT_WORDS[unit]}.${otherwise}`];
  const warnings = found.isDoubtful && !options.returnUnit ? [doubtfulUnitWarning(given)] : [];
  return { values, scale, warnings, notes };
}

/** The last day before the first date that falls on a day of the week on which this market trades. */
function dayBefore(dates: string[]): string {
  const weekdays = new Set(dates.map(weekdayOf));
  const earlier = [1, 2, 3].map((back) => addDays(dates[0], -back));
  return earlier.find((date) => weekdays.has(weekdayOf(date))) ?? earlier[0];
}

/** Prices that earn the log returns. They stand at 100 on the trading day before the first. */
export function pricesFrom({ dates, source }: Series, logs: number[]): Series {
  const values = [100];
  for (const value of logs) values.push(values[values.length - 1] * Math.exp(value));
  // The added price has no line of its own.
  const lines = source && [source.lines[0], ...source.lines];
  return withSource({ dates: [dayBefore(dates), ...dates], values }, source, lines);
}

/** Duan's mean takes the rate off the returns, which must not be done twice. */
export function excessWarnings({ source }: Series): Warning[] {
  if (!source || !namesExcessReturn(source.column)) return [];
  const message = `The returns under '${source.column}' are already in excess of the rate, so it is taken off twice. Give no rate.`;
  return [{ code: 'wrong-series', message, series: 'rate' }];
}

/** Rows that are typically this many calendar days apart are no longer daily, or no longer weekly. */
const WEEKLY_FROM = 4;
const MONTHLY_FROM = 15;

/** A file of Fama and French's factors gives the rate from one row to the next. Any other gives percent a year. */
function rateUnitShown({ dates, source }: Series): string {
  if (!source?.perRow) return 'percent';
  const daysApart = typicalGap(dates);
  if (daysApart < WEEKLY_FROM) return `${source.unit}-a-day`;
  return daysApart < MONTHLY_FROM ? `${source.unit}-a-week` : `${source.unit}-a-month`;
}

/** The rate in percent a year. A constant becomes a series on the given dates. */
export function yearlyRate(
  rate: Series | number,
  dates: string[],
  { rateUnit }: UnitOptions,
): Remarks & { series: Series } {
  const isConstant = typeof rate === 'number';
  const given: Series = isConstant ? { dates, values: dates.map(() => finite('rate', rate)) } : rate;
  const unit = oneOf('rateUnit', rateUnit ?? rateUnitShown(given), keysOf(RATE_UNITS));
  const values = Array.from(given.values, (value) => value * RATE_UNITS[unit]);
  const isAsGiven = unit === 'percent' && !given.source?.perRow;
  const series = isAsGiven ? given : withSource({ dates: given.dates, values }, given.source);
  const notes = isConstant ? [`The rate is constant, at ${Number(values[0].toPrecision(10))}% a year.`] : [];
  if (unit === 'percent') return { series, notes, warnings: [] };

  const conversion = `The rate was read as ${unit.replaceAll('-', ' ')}, and multiplied by ${RATE_UNITS[unit]} to give percent a year.`;
  if (rateUnit) return { series, notes: [...notes, conversion], warnings: [] };
  const message = `${conversion} That is how files of factors give it. To confirm it, set rateUnit: '${unit}' (--rate-unit ${unit}).`;
  return { series, notes, warnings: [{ code: 'wrong-unit', message, series: 'rate' }] };
}
