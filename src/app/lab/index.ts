// garch-vix lab
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, wholeNumber } from '../../core/input';
import { dataFolder } from '../../files/folder';
import { numberIn } from '../commands/flags';
import { chooseNotebooks, isCheckout, localNotebooks } from '../notebook/choose';
import { chooseData } from '../notebook/data';
import { copyNotebooks } from '../notebook/init';
import { NOTEBOOK_FOLDER } from '../package';
import { findProgram, isRoot } from '../programs';
import { runBuiltIn } from './builtin';
import { KERNEL_TITLE, registerKernel } from './kernelspec';

export interface LabFlags {
  data?: string;
  download?: boolean;
  builtin?: boolean;
  port?: string;
  'no-browser'?: boolean;
  'register-only'?: boolean;
}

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

async function runJupyter(jupyter: string, folder: string, env: NodeJS.ProcessEnv, flags: LabFlags): Promise<void> {
  const options = [
    '--ip=127.0.0.1',
    `--notebook-dir=${folder}`,
    ...(flags.port === undefined ? [] : [`--port=${flags.port}`]),
    ...(flags['no-browser'] ? ['--no-browser'] : []),
    ...(isRoot() ? ['--allow-root'] : []),
  ];
  const server = spawn(jupyter, options, { stdio: 'inherit', env });
  // The terminal sends Ctrl-C to Jupyter too, which asks before it stops.
  process.on('SIGINT', () => process.stdin.isTTY || server.kill());
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill());
  const [code] = await once(server, 'exit');
  process.exitCode = code ?? 1;
}

export async function lab(folders: string[], flags: LabFlags): Promise<void> {
  const port = flags.port === undefined ? undefined : wholeNumber('--port', numberIn('port', flags.port), 0, 65535);
  // A folder that lacks some series will do here: the user may not open the notebooks that need them.
  const present = flags.download ? undefined : dataFolder(flags.data);
  const kernelFolder = registerKernel();
  console.log(`Registered the kernel "${KERNEL_TITLE}" in ${kernelFolder}`);
  const folder = flags['register-only'] ? undefined : folderToOpen(folders);
  const data = present ?? (await chooseData(folder ? chooseNotebooks([NOTEBOOK_FOLDER]) : [], flags));
  if (!folder) return;
  const env = { ...process.env, GARCH_VIX_DATA: data };
  const jupyter = flags.builtin ? undefined : findProgram(['jupyter-lab', 'jupyter-notebook']);
  if (jupyter) return runJupyter(jupyter, folder, env, flags);
  return runBuiltIn({ folder, env, port, kernelFolder }, !flags['no-browser']);
}
