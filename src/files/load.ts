import { isAbsolute, join } from 'node:path';
import { checkKeys, InputError } from '../core/input';
import { type MarketInputs, marketFrom, WINDOW_OPTIONS, type WindowOptions } from '../core/market/join';
import { type Market, SERIES_NAMES, type Series, type SeriesName } from '../core/market/market';
import { simulatedSeries } from '../core/market/simulated';
import { dataFolder, FILE_NAMES, findFile, requireFiles } from './folder';
import { type ReadOptions, readSeries } from './read';

/** A path, or a path with the options of `readSeries`. */
export type FileChoice = string | ({ path: string } & ReadOptions);

export interface LoadOptions extends WindowOptions {
  /** The folder of spx, dtb3, vix and the other indices. The default is `$GARCH_VIX_DATA`, then `data/`. */
  dir?: string;
  /** Your own files, instead of the folder's. Only `prices` is required. With `dir`, paths are relative to it. */
  files?: Partial<Record<SeriesName, FileChoice>>;
}

async function readAll(
  files: NonNullable<LoadOptions['files']>,
  dir?: string,
): Promise<Partial<Record<SeriesName, Series>>> {
  const series: Partial<Record<SeriesName, Series>> = {};
  for (const name of SERIES_NAMES) {
    const choice = files[name];
    if (choice === undefined) continue;
    const { path, ...options } = typeof choice === 'string' ? { path: choice } : { ...choice };
    series[name] = await readSeries(
      dir && typeof path === 'string' && !isAbsolute(path) ? join(dir, path) : path,
      options,
    );
  }
  return series;
}

/**
 * Reads prices, the risk-free rate and the volatility indices, and joins them by date. With no files, no named folder
 * and nothing in `data/`, it gives a simulated market, marked `simulated`.
 * @example await loadMarket({ from: '2011-01-04', to: '2023-12-29' })
 */
export async function loadMarket(options: LoadOptions = {}): Promise<Market> {
  checkKeys('option', options, ['dir', 'files', ...WINDOW_OPTIONS]);
  const { dir, files, ...window } = options;
  const joined = (series: Partial<Record<SeriesName, Series>>): Market =>
    marketFrom({ ...series, ...window } as MarketInputs);
  if (files !== undefined) {
    checkKeys('series in files', files, SERIES_NAMES);
    if (files.prices === undefined) throw new InputError("files needs prices, such as { prices: 'prices.csv' }.");
    return joined(await readAll(files, dir));
  }
  const folder = dataFolder(dir);
  if (folder === undefined) return { ...joined(simulatedSeries()), simulated: true };
  requireFiles(folder, ['prices', 'rate', 'vix']);
  return joined(
    await readAll(Object.fromEntries(SERIES_NAMES.map((name) => [name, findFile(folder, FILE_NAMES[name])]))),
  );
}
