// From returns and rates as people have them to a market's own: log returns as fractions, and rates in percent a year.
import { median } from 'simple-statistics';
import { finite, InputError, oneOf } from '../input';
import { natureOf, typicalSize } from './audit-returns';
import { dateOfDay, dayNumber, typicalGap, weekdayCounts } from './dates';
import type { Series, Source, Warning } from './market';
import { namesExcessReturn } from './names';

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

type ReturnUnit = keyof typeof RETURN_UNITS;
type RateUnit = keyof typeof RATE_UNITS;

export interface UnitOptions {
  /** `'simple'` is P₁/P₀ − 1 and `'gross'` is P₁/P₀. The default is what the heading or the values show, and else `'log'`. */
  returnKind?: (typeof RETURN_KINDS)[number];
  /** The default is what the file, the index or the size of the returns shows. */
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

export const placeOf = (name: string, { source }: Series, at: number): string =>
  source ? `${source.path}, line ${source.lines[at]}` : name;

/** The converted series still names its file, but no longer claims the file's unit. */
function withSource(series: Series, source: Source | undefined, lines = source?.lines): Series {
  if (!source) return series;
  return Object.defineProperty(series, 'source', {
    value: { path: source.path, column: source.column, sha256: source.sha256, lines },
  });
}

/** The unit of returns, and whether the evidence leaves a doubt. */
function unitOf(moves: number[], source?: Source, index?: Series): { unit: ReturnUnit; doubtful?: boolean } {
  const typical = typicalSize(moves);
  // A heading such as 'Change %' also stands over a spreadsheet's fractions.
  if (source?.unit && (source.unit === 'fraction' || typical > 0.05)) return { unit: source.unit };
  if (typical > 22) return { unit: 'basis-points' };
  if (typical < 0.08) return { unit: 'fraction' };
  // Between these sizes lie both a wild coin in fractions and a quiet currency in percent. An index tells which.
  const implied = index ? median(Array.from(index.values)) / Math.sqrt(252) : 0;
  if (implied > 0.05 && typical < 0.5) return { unit: typical > implied / 10 ? 'percent' : 'fraction' };
  return { unit: typical > 0.22 ? 'percent' : 'fraction', doubtful: typical <= 0.22 };
}

/** Log returns as fractions. `scale` is how many of the given unit make a whole. */
export function logReturns(
  returns: Series,
  options: UnitOptions,
  index?: Series,
): Remarks & { values: number[]; scale: number } {
  const { source } = returns;
  const given = Array.from(returns.values);
  const nature = natureOf(given);
  const name = source ? `${source.path}, under '${source.column}',` : 'returns';
  if ((nature === 'levels' || nature === 'positive') && given.every((value) => value > 0) && !options.returnKind) {
    throw new InputError(
      `${name} holds levels, such as ${given[0]} and ${given[1]}, and not returns. Give it as prices (--prices), or choose the returns with the option column.`,
    );
  }
  const evident = nature === 'ratios' ? 'gross' : source?.returnKind;
  const kind = oneOf('returnKind', options.returnKind ?? evident ?? 'log', RETURN_KINDS);
  const found = kind === 'gross' ? { unit: given[0] > 10 ? 'percent' : 'fraction' } : unitOf(given, source, index);
  const unit = oneOf('returnUnit', options.returnUnit ?? found.unit, keysOf(RETURN_UNITS));
  const scale = RETURN_UNITS[unit];
  const values = given.map((value, at) => {
    const share = value / scale;
    const log = kind === 'log' ? share : kind === 'simple' ? Math.log1p(share) : Math.log(share);
    if (Math.abs(log) < 20) return log;
    throw new InputError(
      `${placeOf('returns', returns, at)}: ${value}${returns.dates[at] ? ` on ${returns.dates[at]}` : ''} cannot be a ${kind} return with the unit '${unit}'. ` +
        'If it marks a missing day, leave it out. Otherwise set returnKind or returnUnit (--return-kind, --return-unit).',
    );
  });
  const inUnit = { fraction: 'as fractions', percent: 'in percent', 'basis-points': 'in basis points' }[unit];
  const otherwise =
    options.returnKind || evident ? '' : " If they are simple, set returnKind: 'simple' (--return-kind simple).";
  const warnings: Warning[] = [];
  if ('doubtful' in found && found.doubtful && !options.returnUnit) {
    const size = typicalSize(given);
    const message = `The returns were taken as fractions, so that a typical day moves ${(100 * size).toPrecision(2)}%. If it moves ${size.toPrecision(2)}%, set returnUnit: 'percent' (--return-unit percent), and otherwise 'fraction'.`;
    warnings.push({ code: 'wrong-unit', message, series: 'prices' });
  }
  return { values, scale, warnings, notes: [`The returns were read as ${kind} returns ${inUnit}.${otherwise}`] };
}

/** An index that earns the log returns. It stands at 100 on the trading day before the first. */
export function pricesFrom({ dates, source }: Series, logs: number[]): Series {
  const days = dates.map(dayNumber);
  const traded = weekdayCounts(days);
  const isTraded = (day: number): boolean => weekdayCounts([day]).some((count, at) => count * traded[at] > 0);
  const eve = [1, 2, 3].map((back) => days[0] - back).find(isTraded) ?? days[0] - 1;
  const values = [100];
  for (const value of logs) values.push(values[values.length - 1] * Math.exp(value));
  return withSource(
    { dates: [dateOfDay(eve), ...dates], values },
    source,
    source && [source.lines[0], ...source.lines],
  );
}

/** Duan's mean takes the rate off the returns, which must not be done twice. */
export function excessWarnings({ source }: Series): Warning[] {
  if (!source || !namesExcessReturn(source.column)) return [];
  const message = `The returns under '${source.column}' are already in excess of the rate, so it is taken off twice. Give no rate.`;
  return [{ code: 'wrong-series', message, series: 'rate' }];
}

/** A constant becomes a series on the given dates. */
export function yearlyRate(
  rate: Series | number,
  dates: string[],
  { rateUnit }: UnitOptions,
): Remarks & { series: Series } {
  const given = typeof rate === 'number' ? { dates, values: dates.map(() => finite('rate', rate)) } : rate;
  const { source } = given as Series;
  const gap = source?.perRow ? typicalGap(given.dates) : 0;
  const shown = source?.perRow ? `${source.unit}-a-${gap < 4 ? 'day' : gap < 15 ? 'week' : 'month'}` : 'percent';
  const unit = oneOf('rateUnit', rateUnit ?? shown, keysOf(RATE_UNITS));
  const values = unit === 'percent' ? given.values : Array.from(given.values, (value) => value * RATE_UNITS[unit]);
  const series = unit === 'percent' && !source?.perRow ? given : withSource({ dates: given.dates, values }, source);
  const notes =
    typeof rate === 'number' ? [`The rate is constant, at ${Number(values[0].toPrecision(10))}% a year.`] : [];
  if (unit === 'percent') return { series, notes, warnings: [] };
  const conversion = `The rate was read as ${unit.replaceAll('-', ' ')}, and multiplied by ${RATE_UNITS[unit]} to give percent a year.`;
  if (rateUnit) return { series, notes: [...notes, conversion], warnings: [] };
  const message = `${conversion} That is how files of factors give it. To confirm it, set rateUnit: '${unit}' (--rate-unit ${unit}).`;
  return { series, notes, warnings: [{ code: 'wrong-unit', message, series: 'rate' }] };
}
