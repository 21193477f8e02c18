import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import type { Notebook, NotebookCell, Output } from '../../src/app/notebook/ipynb';
import { PACKAGE_ROOT } from '../../src/app/package';
import { findChromium } from '../../src/app/report/pdf';

export const CLI = join(PACKAGE_ROOT, 'dist', 'cli.js');

/** The environment of a user with no market data. */
export const plainEnv = { ...process.env, GARCH_VIX_DATA: undefined, GARCH_VIX_SETTINGS: undefined };

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** An empty folder with a space in its path. */
export function scratch(): string {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'garch vix '))));
  return folders[folders.length - 1];
}

export const prose = (source: string): NotebookCell => ({ cell_type: 'markdown', metadata: {}, source });

export const code = (source: string, ...outputs: object[]): NotebookCell => ({
  cell_type: 'code',
  execution_count: null,
  metadata: {},
  source,
  outputs: outputs.map((output) => ({ output_type: 'display_data', ...output }) as Output),
});

export const notebookOf = (...cells: NotebookCell[]) =>
  ({
    cells,
    metadata: { kernelspec: { name: 'garch-vix', display_name: 'garch-vix (TypeScript)', language: 'typescript' } },
    nbformat: 4,
    nbformat_minor: 4,
  }) as Notebook;

export function write(path: string, content: string | Buffer): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export const writeNotebook = (path: string, ...cells: NotebookCell[]) =>
  write(path, JSON.stringify(notebookOf(...cells)));

export function start(program: string, args: string[], cwd: string, env: object = {}) {
  const child = spawn(program, args, { cwd, env: { ...plainEnv, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const said = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].on('data', (chunk) => {
      said[stream] += chunk;
    });
  }
  return { child, said, ended: once(child, 'close').then(([status]) => ({ status, ...said })) };
}

/** The runs of tests must not push the user's own out of the cache. */
const TEST_CACHE = process.env.GARCH_VIX_CACHE ?? join(tmpdir(), 'garch-vix-test-cache');

export const cli = (args: string[], cwd: string, env: object = {}) =>
  start(process.execPath, [CLI, ...args], cwd, { GARCH_VIX_CACHE: TEST_CACHE, ...env }).ended;

export const WAIT = { timeout: 90_000, interval: 50 };

export const chromium = (() => {
  try {
    return findChromium();
  } catch {
    return undefined;
  }
})();

/** True, and says why, when a program that a suite needs is missing. */
export function lacks(programs: Record<string, string | undefined>): boolean {
  const missing = Object.keys(programs).filter((name) => !programs[name]);
  if (missing.length > 0) console.warn(`Skipped the tests that need ${missing.join(' and ')}: not on the PATH.`);
  return missing.length > 0;
}
