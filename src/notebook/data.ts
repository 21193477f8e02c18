// Which market data a run of notebooks gets.
import { dataFolder, requireFiles } from '../market/folder';
import { SERIES_NAMES } from '../market/market';
import { isBuiltIn } from './package';
import type { NamedNotebook } from './run';

export interface DataFlags {
  data?: string;
  download?: boolean;
  prices?: string;
}

/** The data folder, as an absolute path. Undefined means the simulated market, or the user's own files. */
export async function chooseData(notebooks: NamedNotebook[], flags: DataFlags): Promise<string | undefined> {
  const needsAll = flags.prices === undefined && notebooks.some(({ path }) => isBuiltIn(path));
  const folder = dataFolder(flags.data);
  if (folder && needsAll) requireFiles(folder, [...SERIES_NAMES]);
  if (!folder && needsAll) {
    console.log('There is no market data, so the notebooks run on a SIMULATED market. --download gets the real data.');
  }
  return folder;
}
