import { mean } from 'simple-statistics';
import { basename, withoutFolders } from '../core/market/file-names';
import { type Market, SERIES_NAMES, type SeriesName } from '../core/market/market';
import type { SourceRecord } from './bundle';
import { formatted } from './format';
import { type Table, table } from './table';

export { withoutFolders };

const MOST_DATES_LISTED = 12;

function listed(dates: string[]): string {
  const rest = dates.length - MOST_DATES_LISTED;
  return rest > 0 ? `${dates.slice(0, MOST_DATES_LISTED).join(', ')} and ${rest} more` : dates.join(', ');
}

const ALL_SERIES = [...SERIES_NAMES, 'realised'] as const;

export const sourcesOf = (market: Market): SourceRecord[] => [
  ...ALL_SERIES.flatMap((series) => {
    const source = market.series[series]?.source;
    return source ? [{ series, file: basename(source.path), sha256: source.sha256 }] : [];
  }),
  ...(market.otherSources ?? []).map(({ series, file, sha256 }) => ({ series, file, sha256 })),
];

/** A sentence for each regressor, and for the dividend yield. */
function otherSeriesNotes({ regressors = {}, dividendYields, otherSources = [] }: Market): string[] {
  const named = (name: string): string => {
    const source = otherSources.find(({ series }) => series === name);
    return source ? `${name} (${source.file}, column ${source.column})` : name;
  };
  const notes = Object.entries(regressors).map(
    ([name, values]) =>
      `${named(name)} has a value on ${formatted(values.filter(Number.isFinite).length, 0)} of these days.`,
  );
  if (dividendYields) notes.push(`${named('dividendYield')} averages ${formatted(mean(dividendYields), 2)}% a year.`);
  return notes;
}

type AnySeries = (typeof ALL_SERIES)[number];

/** A series' file, or what it came from if it has none. */
function originOf(market: Market, name: AnySeries): string {
  const { values = [], source } = market.series[name] ?? {};
  if (source) return basename(source.path);
  if (market.simulated) return 'simulated';
  const isConstantRate = name === 'rate' && values.every((value) => value === values[0]);
  return isConstantRate ? 'constant' : 'in memory';
}

function seriesRow(market: Market, name: AnySeries): object {
  const { dates = [], source } = market.series[name] ?? {};
  // Realised variance is never filled, and its note counts its days.
  const join = name === 'realised' ? undefined : market.joins[name];
  return {
    Series: name === 'prices' && market.fromReturns ? 'returns' : name,
    File: originOf(market, name),
    Column: source?.column,
    First: dates[0],
    Last: dates.at(-1),
    Filled: join?.unavailable ? 'unavailable' : join?.filled.length,
    Dropped: join?.unavailable ? '' : join?.dropped.length,
  };
}

/** The days that were filled or dropped when a series was joined to the prices. */
function joinNotes(market: Market, name: SeriesName): string[] {
  const { filled = [], dropped = [] } = market.joins[name] ?? {};
  // A monthly rate fills nearly every day, and has a note of its own.
  const isMonthlyRate = name === 'rate' && filled.length > market.dates.length / 2;
  const notes: string[] = [];
  if (filled.length > 0 && !isMonthlyRate) notes.push(`${name} took the previous value on ${listed(filled)}.`);
  if (dropped.length > 0)
    notes.push(`${name} has rows for days with no price, which were dropped: ${listed(dropped)}.`);
  return notes;
}

function marketNotes(market: Market): string[] {
  const notes = market.warnings.map(({ message }) => `Warning: ${withoutFolders(message, market)}`);
  const names = SERIES_NAMES.filter((name) => market.series[name]);
  const unavailable = names.filter((name) => market.joins[name]?.unavailable);
  if (unavailable.length > 0) notes.push(`Unavailable, since they do not cover the window: ${unavailable.join(', ')}.`);
  for (const name of names) notes.push(...joinNotes(market, name));
  if (market.series.realised) {
    const days = market.realised?.filter(Number.isFinite).length ?? 0;
    notes.push(`realised has a value on ${formatted(days, 0)} of these days.`);
  }
  return [...notes, ...otherSeriesNotes(market), ...(market.notes ?? [])];
}

/** Which file and column fed each series, which days were dropped or filled, and what looks wrong. */
export function marketTable(market: Market): Table {
  const rows = ALL_SERIES.filter((name) => market.series[name]).map((name) => seriesRow(market, name));
  const days = market.calendar === 'weekdays' ? ', on every weekday' : '';
  const title = `${formatted(market.returns.length, 0)} daily returns, from prices of ${market.from} to ${market.to}${days}`;
  return table(rows, { title, notes: marketNotes(market), source: market });
}
