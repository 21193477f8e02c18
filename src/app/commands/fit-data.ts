// The data that the flags of garch-vix fit name.
import { isAbsolute, join } from 'node:path';
import { InputError } from '../../core/input';
import { type MarketInputs, marketFrom, WINDOW_OPTIONS } from '../../core/market/join';
import type { Market, Series } from '../../core/market/market';
import { logReturns, type Remarks, UNIT_OPTIONS } from '../../core/market/units';
import { loadFit } from '../../files/fit-file';
import { loadMarket, ROLES } from '../../files/load';
import { READ_OPTIONS, type ReadOptions, readSeriesAs } from '../../files/read';
import type { Role } from '../../files/read/column';
import { constantRate, flagOf, onlyValue, pairIn, text, texts } from './flags';

type Values = Record<string, unknown>;

const MARKET_OPTIONS = [...WINDOW_OPTIONS, ...UNIT_OPTIONS];

export const DATA_FLAGS = Object.fromEntries([
  ...['dir', ...ROLES, ...MARKET_OPTIONS].map((option) => [flagOf(option), text]),
  ...READ_OPTIONS.map((option) => [flagOf(option), texts]),
]);

/** A reader's flag applies to every file, or with a prefix such as vix: to one. That one prevails. */
function givenFor(name: string, flag: string, values: Values): string[] {
  const entries = ((values[flag] ?? []) as string[]).map((entry) => {
    const owner = ROLES.find((each) => entry.startsWith(`${each}:`));
    if (owner && values[owner] === undefined) throw new InputError(`--${flag} ${entry} needs a file: add --${owner}.`);
    return { owner, value: owner ? entry.slice(owner.length + 1) : entry };
  });
  const valuesFor = (wanted: string | undefined): string[] => {
    const given = entries.filter(({ owner }) => owner === wanted).map(({ value }) => value);
    if (flag !== 'where') onlyValue(flag, given);
    return given;
  };
  const forEveryFile = valuesFor(undefined);
  return [...forEveryFile, ...valuesFor(name)];
}

/** The reader's options, from the entries that each flag has for a file. */
export const readerOptions = (entriesOf: (flag: string) => string[]): ReadOptions =>
  Object.fromEntries(
    READ_OPTIONS.map((option) => {
      const given = entriesOf(flagOf(option));
      if (option !== 'where') return [option, given.at(-1)];
      return [option, Object.fromEntries(given.map((entry) => pairIn(option, entry, 'market=sp6m')))];
    }),
  );

async function read(name: Role, values: Values, market?: Series): Promise<Series> {
  const options = readerOptions((flag) => givenFor(name, flag, values));
  const [path, dir = ''] = [values[name], values.dir] as string[];
  try {
    return await readSeriesAs(name, isAbsolute(path) || !dir ? path : join(dir, path), options, market?.source);
  } catch (error) {
    const option = READ_OPTIONS.findLast((each) => (error as Error).message.includes(`the option ${each}`));
    if (!(error instanceof InputError && option)) throw error;
    const value = option === 'where' ? 'HEADING=TEXT' : 'VALUE';
    throw new InputError(`${error.message}\nOn the command line, that is --${flagOf(option)} ${name}:${value}`);
  }
}

interface Data {
  data: Market | number[];
  /** How plain returns were read. A market carries its own. */
  reading?: Remarks & { unit?: 'fraction' | 'percent' };
}

/**
 * What returns on their own are multiplied by. Under a constant mean they are fitted in the file's unit, as other GARCH
 * packages fit them, and a saved fit gets the unit that it was made in.
 */
function factorFor({ mean, load }: Values, fileScale: number): number {
  if (load === undefined) {
    const chosenMean = [mean].flat().at(-1) ?? 'duan';
    return chosenMean === 'duan' ? 1 : fileScale;
  }
  const { spec, sample } = loadFit(load as string);
  if (spec.unit) return spec.unit === 'percent' ? 100 : 1;
  return spec.mean !== 'duan' && !sample.to ? fileScale : 1;
}

const UNIT_OF_FACTOR: Record<number, 'fraction' | 'percent' | undefined> = { 1: 'fraction', 100: 'percent' };

/** Returns that nothing is joined to. The result is undefined if they can be a market, having dates and no other unit. */
function plainReturns(returns: Series, settings: Values, values: Values): Data | undefined {
  const { values: logs, scale, ...remarks } = logReturns(returns, settings);
  const factor = factorFor(values, scale);
  if (returns.dates.length > 0 && factor === 1) return undefined;
  // Where nothing was converted, the file's own numbers are used, since dividing and multiplying would round them.
  const isAsGiven = factor === scale && logs.every((value, day) => value === returns.values[day] / scale);
  const data = isAsGiven ? returns.values : logs.map((value) => value * factor);
  return { data, reading: { ...remarks, unit: UNIT_OF_FACTOR[factor] } };
}

/** The market or the plain returns that the flags name: single files if there are any, and otherwise a data folder. */
export async function dataNamed(values: Values): Promise<Data> {
  const given = <Option extends string>(options: Option[]): Option[] =>
    options.filter((option) => values[flagOf(option)] !== undefined);
  const settings: Values = Object.fromEntries(given(MARKET_OPTIONS).map((option) => [option, values[flagOf(option)]]));
  const rate = constantRate(values.rate);
  if (rate !== undefined) settings.rate = rate;
  if (rate !== undefined && String(values.rate).endsWith('%')) settings.rateUnit ??= 'percent';
  const files = given(ROLES).filter((role) => !(role in settings));
  if (values.prices === undefined && values.returns === undefined) {
    const [stray] = [...files, ...given(READ_OPTIONS)];
    if (stray) throw new InputError(`--${flagOf(stray)} needs --prices FILE or --returns FILE too.`);
    return { data: await loadMarket({ dir: values.dir as string | undefined, ...settings }) };
  }
  const series: Partial<Record<Role, Series>> = {};
  for (const name of files) series[name] = await read(name, values, series.prices ?? series.returns);
  const other = given([...ROLES, ...WINDOW_OPTIONS]).find((option) => option !== 'returns');
  if (other && series.returns?.dates.length === 0) {
    throw new InputError(
      `${values.returns} has no dates, so it cannot go with --${other}. Add a column of dates, or fit the returns alone.`,
    );
  }
  const plain = series.returns && !other ? plainReturns(series.returns, settings, values) : undefined;
  return plain ?? { data: marketFrom({ ...series, ...settings } as MarketInputs) };
}
