// Which folder holds the data, and which of its files is which series.
import { readdirSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { InputError } from '../core/input';
import type { SeriesName } from '../core/market/market';

/** The name that we give a series' file, then the names under which its publishers offer it. */
export const FILE_NAMES: Record<SeriesName, string[]> = {
  prices: ['spx', 'spx_history', '^gspc', 'gspc', '^spx_d', 'sp500'],
  rate: ['dtb3', 'fredgraph'],
  vix9d: ['vix9d', 'vix9d_history'],
  vix: ['vix', 'vix_history', '^vix', 'vixcls', 'vixcurrent'],
  vix3m: ['vix3m', 'vix3m_history', 'vxvcls'],
  vix6m: ['vix6m', 'vix6m_history'],
  vix1y: ['vix1y', 'vix1y_history'],
};

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

export const dataFiles = (folder: string): string[] =>
  readdirSync(folder)
    .filter((file) => /\.(?:csv|xlsx)$/i.test(file))
    .sort();

/** The file with the first of `names` that the folder has, in any letter case. */
export function findFile(folder: string, names: string[]): string | undefined {
  const files = dataFiles(folder);
  for (const name of names) {
    const found = files.filter((file) => parse(file).name.toLowerCase() === name);
    if (found.length > 1)
      throw new InputError(`${folder} has both ${found.join(' and ')}. Remove the one that is not meant.`);
    if (found.length === 1) return join(folder, found[0]);
  }
  return undefined;
}

/** `data/` in the working folder; from a folder of notebooks, the `data/` beside it. */
export function defaultFolder(): string {
  const [own, beside] = [resolve('data'), resolve('../data')];
  const amongNotebooks = (): boolean => readdirSync(process.cwd()).some((file) => file.endsWith('.ipynb'));
  return !isFolder(own) && isFolder(beside) && amongNotebooks() ? beside : own;
}

/** The folder that was named, else `$GARCH_VIX_DATA`, else `data/` if it has market data. Undefined means simulate. */
export function dataFolder(dir?: string): string | undefined {
  const named = dir ?? (process.env.GARCH_VIX_DATA || undefined);
  if (named !== undefined) {
    if (isFolder(named)) return resolve(named);
    const origin = dir === undefined ? ', named by GARCH_VIX_DATA,' : '';
    throw new InputError(
      `The data folder ${named}${origin} does not exist. Correct the path, or name none to use simulated data.`,
    );
  }
  const folder = defaultFolder();
  return isFolder(folder) && Object.values(FILE_NAMES).some((names) => findFile(folder, names)) ? folder : undefined;
}

export function requireFiles(folder: string, needed: SeriesName[]): void {
  const missing = needed
    .filter((name) => !findFile(folder, FILE_NAMES[name]))
    .map((name) => `${FILE_NAMES[name][0]}.csv`);
  if (missing.length === 0) return;
  throw new InputError(
    `The data folder ${folder} is incomplete: it lacks ${missing.join(', ')}. Add the files, or get them with garch-vix download.`,
  );
}
