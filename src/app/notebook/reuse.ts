// Keeps the outputs of a run, for as long as the notebook's code, settings and files, and this package, stay the same.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { replaceFile } from '../../files/replace-file';
import { frontEndFolder } from '../lab/front-end';
import { PACKAGE_ROOT, packageVersion } from '../package';
import { sha256, stateOf } from './file-state';
import { joined, type Notebook, type NotebookCell, type Output } from './ipynb';
import type { Job, RunOptions } from './job';
import { isUnedited } from './stamps';
import type { FileUse, FileUses } from './watch-files';

interface KeptRun {
  uses: FileUse[];
  /** Those of each code cell. */
  outputs: Output[][];
}

/** The runs that were used last are kept: about seven reports of all the built-in notebooks. */
const MOST_RUNS = 100;

const OUR_MODULE = /^(?:garch-vix|\.\.\/dist)(?:\/replicate)?$/;
const IMPORT = /\b(?:import|export)\b(?:[^'"`;]*\bfrom)?\s*['"]([^'"]*)['"]/g;

/** Ways for a cell to depend on more than its code and the files that the library reads. */
const OUTSIDE_WORLD = [
  /\b(?:require|eval|Function|globalThis|__tslab__)\b(?!\s+\w)/,
  /\b(?:import|fetch|download)\s*\(/,
  /(?<![\w.])(?:process|global|module|crypto|performance)(?:\??\.\w|\[)/,
  /=\s*(?:process|Math|Date)\s*(?:;|$)/m,
  /\bMath\s*(?:\.\s*random|\[)/,
  /\bDate\s*\.\s*now\b|\bDate\(\s*\)|\bnew Date\b(?!\s*\()/,
];

export const cacheFolder = (): string => dirname(frontEndFolder());
const runsFolder = (): string => join(cacheFolder(), 'runs');

const codeCells = ({ cells }: Notebook): NotebookCell[] => cells.filter((cell) => cell.cell_type === 'code');
const codeOf = (notebook: Notebook): string[] => codeCells(notebook).map((cell) => joined(cell.source));

function isInDoubt(notebook: Notebook): boolean {
  const code = codeOf(notebook).join(';\n');
  if ([...code.matchAll(IMPORT)].some(([, name]) => !OUR_MODULE.test(name))) return true;
  return !isUnedited(notebook) && OUTSIDE_WORLD.some((pattern) => pattern.test(code));
}

let version: string | undefined;

/** By content, since a clone changes under one version number, and an install from git has no number of its own. */
function ourVersion(): string {
  const statesIn = (folder: string): string[] =>
    readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.js(?:on)?$/.test(file) && !file.includes('danfo'))
      .sort()
      .map((file) => stateOf(join(PACKAGE_ROOT, folder, file), 'content'));
  if (version === undefined) {
    const { dependencies } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
    const libraries = Object.keys(dependencies).map(packageVersion);
    version = sha256(
      [process.version, packageVersion(), libraries, statesIn('dist'), statesIn('data/published')].join(),
    );
  }
  return version;
}

function fileOf({ notebook, cwd }: Job, { data, settings }: RunOptions): string {
  const key = JSON.stringify([ourVersion(), codeOf(notebook), cwd, data, settings]);
  return join(runsFolder(), `${sha256(key)}.json`);
}

/** The notebook with the outputs of an earlier run, if they still hold. Its text may have changed since. */
export function reusedRun(job: Job, options: RunOptions): { notebook: Notebook; uses: FileUse[] } | undefined {
  const file = fileOf(job, options);
  if (!existsSync(file) || isInDoubt(job.notebook)) return undefined;
  try {
    const { uses, outputs }: KeptRun = JSON.parse(readFileSync(file, 'utf8'));
    if (uses.some(({ path, access, state }) => stateOf(path, access) !== state)) return undefined;
    const notebook = structuredClone(job.notebook);
    for (const [at, cell] of codeCells(notebook).entries()) {
      Object.assign(cell, { outputs: [...outputs[at]], execution_count: at + 1 });
    }
    utimesSync(file, new Date(), new Date());
    return { notebook, uses };
  } catch {
    // A damaged record is as good as none.
    return undefined;
  }
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => join(folder, name));
  const newestFirst = files.map((file) => ({ file, time: statSync(file).mtimeMs })).sort((a, b) => b.time - a.time);
  for (const { file } of newestFirst.slice(MOST_RUNS)) rmSync(file, { force: true });
}

export function keepRun(job: Job, options: RunOptions, ran: Notebook, { uses, writes }: FileUses): void {
  if (writes || isInDoubt(job.notebook)) return;
  const run: KeptRun = { uses, outputs: codeCells(ran).map(({ outputs = [] }) => outputs) };
  try {
    // The outputs hold the user's data.
    mkdirSync(runsFolder(), { recursive: true, mode: 0o700 });
    replaceFile(fileOf(job, options), JSON.stringify(run));
    removeOldest(runsFolder());
  } catch {
    // Without a cache that can be written, the notebook just runs again next time.
  }
}
