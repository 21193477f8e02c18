import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { checkKeys, InputError, quoted } from '../core/input';
import {
  checkRegressors,
  checkSeries,
  joinOtherSeries,
  type MarketInputs,
  marketFrom,
  OTHER_SERIES,
  WINDOW_OPTIONS,
  type WindowOptions,
} from '../core/market/join';
import { INDEX_NAMES, type Market, SERIES_NAMES, type Series, type SeriesName } from '../core/market/market';
import { withoutRealised, withRealised } from '../core/market/realised';
import { simulatedSeries } from '../core/market/simulated';
import { UNIT_OPTIONS, type UnitOptions } from '../core/market/units';
import {
  CORE_SERIES,
  dataFiles,
  dataFolder,
  downloadGaps,
  passedOverNote,
  reasonOr,
  requireFiles,
  unusedData,
} from './folder';
import { noteLoaded } from './loaded';
import { type ReadOptions, readSeries, readSeriesAs } from './read';
import type { Role } from './read/column';
import { REALISED_FILE, survey } from './survey';

/** A path, or a path with the options of `readSeries`. */
export type FileChoice = string | ({ path: string } & ReadOptions);

export interface LoadOptions extends WindowOptions, UnitOptions {
  /** The folder of spx, dtb3, vix and the other indices. The default is `$GARCH_VIX_DATA`, then `data/`. */
  dir?: string;
  /** Your own files, instead of the folder's. Only `prices` or `returns` is required. With `dir`, paths are relative to it. */
  files?: Partial<Record<Exclude<Role, 'rate'>, FileChoice>> & { rate?: FileChoice | number };
  /** A constant rate, in percent a year, instead of a file's. */
  rate?: number;
  /** Files or series by name, for the equations of `defineModel` to read. A path may be relative to the data folder. */
  regressors?: Record<string, FileChoice | Series>;
  /** In percent a year: a constant, a file or a series. */
  dividendYield?: number | FileChoice | Series;
}

/** The market's own series come before the indices. */
export const ROLES: Role[] = ['returns', ...SERIES_NAMES];

const FILE_ROLES: Role[] = [...ROLES, 'realised'];

type Inputs = Partial<Record<Role, Series | number>>;

const joined = (series: Inputs, settings: object): Market => marketFrom({ ...series, ...settings } as MarketInputs);

const withNotes = (market: Market, notes: string[]): Market =>
  notes.length > 0 ? { ...market, notes: [...(market.notes ?? []), ...notes] } : market;

function located(choice: FileChoice, dir: string | undefined): { path: string } & ReadOptions {
  const { path, ...options } = typeof choice === 'object' ? { ...choice } : { path: choice };
  return { ...options, path: dir && typeof path === 'string' && !isAbsolute(path) ? join(dir, path) : path };
}

/** Realised variance is optional, so a file that cannot be read is left out, and the market says why. */
async function withRealisedFile(market: Market, { path, ...options }: ReturnType<typeof located>): Promise<Market> {
  const series = await reasonOr(dirname(String(path)), async () => {
    const read = await readSeriesAs('realised', path, options);
    checkSeries('realised', read);
    return read;
  });
  return typeof series === 'string' ? withoutRealised(market, series) : withRealised(market, series);
}

function withRealisedIn(folder: string, market: Market): Market | Promise<Market> {
  const found = dataFiles(folder).filter((file) => REALISED_FILE.test(file));
  if (found.length === 1) return withRealisedFile(market, { path: join(folder, found[0]) });
  const clash = `The data folder has both ${found.join(' and ')}. Remove the one that is not meant.`;
  return found.length === 0 ? market : withoutRealised(market, clash);
}

async function fromFiles(
  files: NonNullable<LoadOptions['files']>,
  dir: string | undefined,
  settings: object,
): Promise<Market> {
  if (typeof files === 'string')
    throw new InputError(`files must say what each file holds, as in { files: { prices: ${quoted(files)} } }.`);
  checkKeys('series in files', files, FILE_ROLES);
  if (files.prices === undefined && files.returns === undefined) {
    throw new InputError("files needs prices or returns, such as { prices: 'prices.csv' }.");
  }
  if (files.rate !== undefined && 'rate' in settings) throw new InputError('Give rate or files.rate, but not both.');
  const series: Inputs = {};
  for (const role of ROLES) {
    const choice = files[role];
    if (typeof choice === 'number' && role === 'rate') series.rate = choice;
    else if (choice !== undefined) {
      const { path, ...options } = located(choice as FileChoice, dir);
      series[role] = await readSeriesAs(role, path, options, ((series.prices ?? series.returns) as Series)?.source);
    }
  }
  const market = joined(series, settings);
  return files.realised === undefined ? market : withRealisedFile(market, located(files.realised, dir));
}

/** A fault in the file of one of the other maturities leaves that index out, and stops nothing else. */
async function fromFolder(folder: string, settings: object): Promise<Market> {
  const gaps = 'rate' in settings ? undefined : downloadGaps(folder);
  if (gaps?.hasMarket) {
    const market = await fromFolder(folder, { ...settings, rate: 0 });
    market.warnings.push({ code: 'unreadable', message: gaps.message, series: 'rate' });
    return market;
  }
  const needed = CORE_SERIES.filter((name) => !(name in settings));
  requireFiles(folder, needed);
  const { files, clashes, passedOver } = survey(folder);
  const read = (name: SeriesName): Promise<Series> => readSeriesAs(name, join(folder, files[name] as string));
  const core: Inputs = {};
  for (const name of needed) core[name] = await read(name);
  const [optional, faults] = [{} as Inputs, { ...clashes }];
  for (const name of INDEX_NAMES.filter((each) => files[each] && !core[each])) {
    const series = await reasonOr(folder, () => read(name));
    if (typeof series === 'string') faults[name] = series;
    else optional[name] = series;
  }
  let market = await reasonOr(folder, () => joined({ ...core, ...optional }, settings));
  if (typeof market === 'string') {
    joined(core, settings);
    for (const name of INDEX_NAMES.filter((each) => optional[each])) {
      const fault = await reasonOr(folder, () => joined({ ...core, [name]: optional[name] }, settings));
      if (typeof fault === 'string') [faults[name], optional[name]] = [fault, undefined];
    }
    market = joined({ ...core, ...optional }, settings);
  }
  for (const name of INDEX_NAMES.filter((each) => faults[each])) {
    const unavailable = `${name} is left out. ${faults[name]}`;
    market.joins[name] = { filled: [], dropped: [], unavailable };
    market.warnings.push({ code: 'unreadable', message: unavailable, series: name });
  }
  return withNotes(await withRealisedIn(folder, market), passedOverNote(passedOver));
}

/** A regressor or a yield. With no `dir`, a file that is not in the working directory is looked for in the data folder. */
async function otherSeries(choice: FileChoice | Series, dir: string | undefined): Promise<Series> {
  const isFile = typeof choice === 'string' || (typeof choice === 'object' && choice !== null && 'path' in choice);
  if (!isFile) return choice;
  const isHere = existsSync(located(choice, undefined).path);
  const { path, ...options } = located(choice, dir ?? (isHere ? undefined : dataFolder(undefined)));
  return readSeries(path, options);
}

async function withOtherFiles(market: Market, { dir, regressors = {}, dividendYield }: LoadOptions): Promise<Market> {
  checkRegressors(regressors);
  const read: Record<string, Series> = {};
  for (const [name, choice] of Object.entries(regressors)) read[name] = await otherSeries(choice, dir);
  const isConstant = dividendYield === undefined || typeof dividendYield === 'number';
  const yields = isConstant ? dividendYield : await otherSeries(dividendYield, dir);
  return joinOtherSeries(market, { regressors: read, dividendYield: yields });
}

/**
 * Reads prices or returns, the risk-free rate and the volatility indices, and joins them by date. With no files, no named
 * folder and nothing in `data/`, it gives a simulated market, marked `simulated`.
 * @example await loadMarket({ from: '2011-01-04', to: '2023-12-29' })
 */
export async function loadMarket(options: LoadOptions = {}): Promise<Market> {
  if (typeof options === 'string') {
    throw new InputError(
      `loadMarket takes options, and not a path. For a file write loadMarket({ files: { prices: ${quoted(options)} } }), ` +
        `and for a data folder loadMarket({ dir: ${quoted(options)} }).`,
    );
  }
  const stray = FILE_ROLES.find((role) => role !== 'rate' && Object.hasOwn(options ?? {}, role));
  if (stray) throw new InputError(`${stray} goes in files, as in { files: { ${stray}: '${stray}.csv' } }.`);
  checkKeys('option', options, ['dir', 'files', 'rate', ...OTHER_SERIES, ...WINDOW_OPTIONS, ...UNIT_OPTIONS]);
  const { dir, files, rate, regressors, dividendYield, ...rest } = options;
  if (rate !== undefined && typeof rate !== 'number') {
    throw new InputError('rate must be a number, such as 2.5 for 2.5% a year. A file of rates goes in files.');
  }
  const settings = { ...rest, ...(rate !== undefined && { rate }) };
  const completed = async (market: Market): Promise<Market> =>
    noteLoaded(await withOtherFiles(market, { dir, regressors, dividendYield }));
  if (files !== undefined) return completed(await fromFiles(files, dir, settings));
  const folder = dataFolder(dir);
  if (folder !== undefined) return completed(await fromFolder(folder, settings));
  const market = { ...joined(simulatedSeries(), settings), simulated: true };
  const message = unusedData();
  if (message) market.warnings.push({ code: 'passed-over', message });
  return completed(market);
}
