// Which market data a run of notebooks gets. The network is used only when the user asks, or says yes.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DownloadFailed, download, TERMS } from '../../files/download';
import {
  CORE_SERIES,
  dataFiles,
  dataFolder,
  defaultFolder,
  downloadGaps,
  missingMaturities,
  requireFiles,
  unusedData,
} from '../../files/folder';
import { printable } from '../../present/html';
import { isBuiltIn } from '../package';
import type { NamedNotebook } from './job';
import { confirms, hasUser } from './terminal';

export interface DataFlags {
  data?: string;
  download?: boolean;
  prices?: string;
  returns?: string;
  rate?: string;
}

/** Asks a person at a terminal, and remembers a no. */
async function acceptsDownload(): Promise<boolean> {
  const refusal = join(defaultFolder(), '.download-declined');
  if (!hasUser() || existsSync(refusal)) return false;
  console.log(`Replicating the papers needs market data, which is not in this package. ${TERMS}`);
  if (await confirms('Download it now?')) return true;
  try {
    mkdirSync(defaultFolder(), { recursive: true });
    writeFileSync(refusal, '');
  } catch {
    // In a folder that cannot be written, the question is asked again.
  }
  return false;
}

/** A download that partly fails is told, and the run goes on with what there is. One that gets nothing stops it. */
async function downloadInto(dir: string): Promise<void> {
  try {
    await download({ dir, onProgress: console.log });
  } catch (error) {
    if (!(error instanceof DownloadFailed) || dataFiles(dir).length === 0) throw error;
    console.warn(error.message.split('\n').map(printable).join('\n'));
  }
}

/** The folder, if the notebooks can run on it. Says what it lacks. */
function usable(folder: string, flags: DataFlags, isNamed: boolean): string | undefined {
  const gaps = downloadGaps(folder);
  if (gaps && !(gaps.hasMarket && flags.rate !== undefined) && !flags.download) console.warn(gaps.message);
  if (gaps?.hasMarket === false) return undefined;
  const needed = CORE_SERIES.filter((name) => name !== 'rate' || flags.rate === undefined);
  if (isNamed && !gaps) requireFiles(folder, needed);
  const missing = missingMaturities(folder);
  if (missing) console.log(missing);
  return folder;
}

/** The data folder, as an absolute path. Undefined means the simulated market, or the user's own files. */
export async function chooseData(notebooks: NamedNotebook[], flags: DataFlags): Promise<string | undefined> {
  const needsFolder = (flags.prices ?? flags.returns) === undefined && notebooks.some(({ path }) => isBuiltIn(path));
  const downloads = flags.download || (needsFolder && !dataFolder(flags.data) && (await acceptsDownload()));
  const dir = downloads ? (flags.data ?? defaultFolder()) : flags.data;
  if (downloads) await downloadInto(dir as string);
  const found = dataFolder(dir);
  const isNamed = Boolean(dir || process.env.GARCH_VIX_DATA);
  const folder = found && (needsFolder || downloadGaps(found)) ? usable(found, flags, isNamed && needsFolder) : found;
  if (!found && !needsFolder && (flags.prices ?? flags.returns) === undefined) {
    const gaps = downloadGaps(defaultFolder());
    if (gaps) console.warn(gaps.message);
  }
  if (!folder && needsFolder) {
    console.log('There is no market data, so the notebooks run on a SIMULATED market. --download gets the real data.');
    console.log('--no-execute gives the results on real data at once, from the outputs that come with the notebooks.');
    const unused = unusedData();
    if (unused) console.log(unused);
  }
  return folder;
}
