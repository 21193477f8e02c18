// Which market data a run of notebooks gets. The network is used only when the user asks, or says yes.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { download, TERMS } from '../../files/download';
import {
  CORE_SERIES,
  dataFolder,
  defaultFolder,
  missingMaturities,
  requireFiles,
  unusedData,
} from '../../files/folder';
import { isBuiltIn } from '../package';
import type { NamedNotebook } from './run';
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

/** The data folder, as an absolute path. Undefined means the simulated market, or the user's own files. */
export async function chooseData(notebooks: NamedNotebook[], flags: DataFlags): Promise<string | undefined> {
  const needsFolder = (flags.prices ?? flags.returns) === undefined && notebooks.some(({ path }) => isBuiltIn(path));
  if (flags.download || (needsFolder && !dataFolder(flags.data) && (await acceptsDownload()))) {
    const dir = flags.data ?? defaultFolder();
    await download({ dir, onProgress: console.log });
    return dataFolder(dir);
  }
  const folder = dataFolder(flags.data);
  if (folder && needsFolder && (flags.data || process.env.GARCH_VIX_DATA)) {
    requireFiles(
      folder,
      CORE_SERIES.filter((name) => name !== 'rate' || flags.rate === undefined),
    );
    const missing = missingMaturities(folder);
    if (missing) console.log(missing);
  }
  if (!folder && needsFolder) {
    console.log('There is no market data, so the notebooks run on a SIMULATED market. --download gets the real data.');
    console.log('--no-execute gives the results on real data at once, from the outputs that come with the notebooks.');
    const unused = unusedData();
    if (unused) console.log(unused);
  }
  return folder;
}
