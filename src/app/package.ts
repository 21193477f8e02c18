// Where this package is, and what it holds besides code.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { PLOT_CONFIG } from '../present/plot';

export const PACKAGE_ROOT = resolve(__dirname, '..', '..');
export const KERNEL_NAME = 'garch-vix';
export const NOTEBOOK_FOLDER = join(PACKAGE_ROOT, 'notebooks');
export const KERNEL_SCRIPT = join(PACKAGE_ROOT, 'dist', 'app', 'kernel', 'main.js');

/** The version of this package, or of one that it depends on. Not all of them let their package.json be required. */
export function packageVersion(dependency?: string): string {
  const searched = (name: string): string[] => createRequire(__filename).resolve.paths(name) ?? [];
  const folders = dependency ? searched(dependency).map((folder) => join(folder, dependency)) : [PACKAGE_ROOT];
  const file = folders.map((folder) => join(folder, 'package.json')).find(existsSync);
  return file ? JSON.parse(readFileSync(file, 'utf8')).version : 'of unknown version';
}

/** What the kernel says of its language. A front end writes it into a notebook, which counts as a change if it differs. */
export const languageInfo = (): object => ({
  name: 'typescript',
  version: packageVersion('@tslab/typescript-for-tslab'),
  mimetype: 'text/typescript',
  file_extension: '.ts',
  // JupyterLab reads `mode`, and Notebook 6 the other two.
  codemirror_mode: { mode: 'typescript', name: 'javascript', typescript: true },
});

export const notebooksIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.ipynb') && !file.startsWith('.'))
    .sort()
    .map((file) => join(folder, file));

export const isBuiltIn = (path: string): boolean => dirname(path) === NOTEBOOK_FOLDER;

export const plotlyFile = (): string => require.resolve('plotly.js-cartesian-dist-min');

/** plotly for a page. Figures that were saved earlier do not ask for the upload button to be off, so it is by default. */
export const plotlySource = (): string => `${readFileSync(plotlyFile(), 'utf8')}
;(typeof module === 'object' && module.exports?.setPlotConfig ? module.exports : Plotly).setPlotConfig(${JSON.stringify(PLOT_CONFIG)});`;
