// Which market data a run of notebooks gets. The network is used only when the user asks, or says yes.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline/promises';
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
import { Stopped } from './signals';

export interface DataFlags {
  data?: string;
  download?: boolean;
  prices?: string;
  returns?: string;
  rate?: string;
}

async function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  return new Promise<string>((resolve, reject) => {
    terminal.on('close', () => reject(new Stopped('SIGINT')));
    terminal.question(question).then(resolve, reject);
  }).finally(() => terminal.close());
}

/** Asks a person at a terminal, and remembers a no. */
async function acceptsDownload(): Promise<boolean> {
  const refusal = join(defaultFolder(), '.download-declined');
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.CI || existsSync(refusal)) return false;
  console.log(`Replicating the papers needs market data, which is not in this package. ${TERMS}`);
  if (/^y(?:es)?$/i.test((await ask('Download it now? [y/N] ')).trim())) return true;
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
    const unused = unusedData();
    if (unused) console.log(unused);
  }
  return folder;
}
