// Tells Jupyter and VS Code how to start our kernel.
import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { KERNEL_NAME, KERNEL_SCRIPT, plotlySource } from '../package';

export const KERNEL_TITLE = 'garch-vix (TypeScript)';

/** Where Jupyter looks for the user's own kernels. */
export function jupyterFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (process.platform === 'win32' && APPDATA) return join(APPDATA, 'jupyter');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}

/** Gives the folder that it wrote. plotly goes there too, so that Jupyter serves it and charts work offline. */
export function registerKernel(): string {
  const folder = join(jupyterFolder(), 'kernels', KERNEL_NAME);
  const argv = [process.execPath, KERNEL_SCRIPT, '{connection_file}'];
  // Windows has no signal that interrupts a process without ending it.
  const interrupts = process.platform === 'win32' && { interrupt_mode: 'message' };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'plotly.js'), plotlySource());
  writeFileSync(
    join(folder, 'kernel.json'),
    `${JSON.stringify({ argv, display_name: KERNEL_TITLE, language: 'typescript', ...interrupts }, null, 2)}\n`,
  );
  return folder;
}
