// garch-vix lab
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../core/input';
import { dataFolder } from '../../files/folder';
import { isCheckout, localNotebooks } from '../notebook/choose';
import { copyNotebooks } from '../notebook/init';
import { NOTEBOOK_FOLDER } from '../package';
import { findProgram, isRoot } from '../programs';
import { KERNEL_TITLE, registerKernel } from './kernelspec';

export interface LabFlags {
  data?: string;
  port?: string;
  'no-browser'?: boolean;
  'register-only'?: boolean;
}

const NO_JUPYTER = `Jupyter was not found on the PATH. Either
  - install it (pip install jupyterlab, or your system's jupyter-notebook package) and run this again, or
  - open a notebook in VS Code with its Jupyter extension, and choose the Jupyter kernel "${KERNEL_TITLE}".
garch-vix report runs the notebooks with neither.`;

function folderToOpen(folders: string[]): string {
  if (folders.length > 1) throw new InputError('lab takes one folder, as in: garch-vix lab study');
  const [named] = folders;
  if (named !== undefined) {
    if (statSync(named, { throwIfNoEntry: false })?.isDirectory()) return resolve(named);
    throw new InputError(`${named} is not a folder. Name one that holds notebooks, or make one with garch-vix init.`);
  }
  const [local] = localNotebooks();
  if (local) return dirname(local);
  if (isCheckout()) return NOTEBOOK_FOLDER;
  // Jupyter saves as it goes, and an installed package's folder is not the place for that.
  console.log(copyNotebooks('notebooks'));
  return resolve('notebooks');
}

export async function lab(folders: string[], flags: LabFlags): Promise<void> {
  const data = dataFolder(flags.data);
  console.log(`Registered the kernel "${KERNEL_TITLE}" in ${registerKernel()}`);
  if (flags['register-only']) return;
  const jupyter = findProgram(['jupyter-lab', 'jupyter-notebook']);
  if (!jupyter) throw new InputError(NO_JUPYTER);
  const options = [
    '--ip=127.0.0.1',
    `--notebook-dir=${folderToOpen(folders)}`,
    ...(flags.port === undefined ? [] : [`--port=${flags.port}`]),
    ...(flags['no-browser'] ? ['--no-browser'] : []),
    ...(isRoot() ? ['--allow-root'] : []),
  ];
  const server = spawn(jupyter, options, { stdio: 'inherit', env: { ...process.env, GARCH_VIX_DATA: data } });
  // The terminal sends Ctrl-C to Jupyter too, which asks before it stops.
  process.on('SIGINT', () => process.stdin.isTTY || server.kill());
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill());
  const [code] = await once(server, 'exit');
  process.exitCode = code ?? 1;
}
