// Where this package is, and what it holds besides code.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const PACKAGE_ROOT = resolve(__dirname, '..', '..');
export const KERNEL_NAME = 'garch-vix';
export const NOTEBOOK_FOLDER = join(PACKAGE_ROOT, 'notebooks');
export const KERNEL_SCRIPT = join(PACKAGE_ROOT, 'dist', 'notebook', 'kernel', 'main.js');

export const packageVersion = (): string =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;

export const notebooksIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.ipynb') && !file.startsWith('.'))
    .sort()
    .map((file) => join(folder, file));

export const plotlyFile = (): string => require.resolve('plotly.js-cartesian-dist-min');
