// Installs and bundles JupyterLab's own packages, once, into the user's cache.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../core/input';
import { renamePatiently } from '../../files/staging';
import { PACKAGE_ROOT } from '../package';

const SOURCE = join(PACKAGE_ROOT, 'lab');
const PRODUCTS = ['lab.json', 'static/lab.js', 'static/lab.css', 'themes'];
// The last four undo what the user's settings, or an outer npm command, may pass down.
const INSTALL =
  'ci --ignore-scripts --no-audit --no-fund --prefer-offline --prefix=. --include=optional --global=false --dry-run=false'.split(
    ' ',
  );

function cacheFolder(): string {
  const { GARCH_VIX_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (GARCH_VIX_CACHE) return resolve(GARCH_VIX_CACHE);
  if (XDG_CACHE_HOME) return resolve(XDG_CACHE_HOME, 'garch-vix');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'garch-vix');
  return join(process.platform === 'win32' && LOCALAPPDATA ? LOCALAPPDATA : join(homedir(), '.cache'), 'garch-vix');
}

const sourceFiles = (): string[] =>
  readdirSync(SOURCE)
    .filter((file) => /\.(?:json|mjs|ts)$/.test(file))
    .sort();

/** Named after its sources, so that a change to them is built afresh and two versions can share a cache. */
export function frontEndFolder(cache = cacheFolder()): string {
  const hash = createHash('sha256');
  for (const file of sourceFiles()) hash.update(file).update(readFileSync(join(SOURCE, file)));
  return join(cache, `lab-${hash.digest('hex').slice(0, 16)}`);
}

const isBuilt = (folder: string): boolean => PRODUCTS.every((file) => existsSync(join(folder, file)));
const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 5 });

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** A build that was killed outright leaves its packages behind. */
async function removeAbandoned(cache: string): Promise<void> {
  for (const name of readdirSync(cache)) {
    const [, pid] = /^building-(\d+)-/.exec(name) ?? [];
    if (pid && !isRunning(Number(pid))) await remove(join(cache, name)).catch(() => {});
  }
}

/** Runs a program under a line that counts the seconds. Gives what it said if it failed. */
async function step(
  label: string,
  [program, ...args]: string[],
  cwd: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  signal.throwIfAborted();
  const started = Date.now();
  const show = (): unknown =>
    process.stdout.write(`\r\x1b[K  ${label}... ${Math.round((Date.now() - started) / 1000)} s`);
  const timer = process.stdout.isTTY ? setInterval(show, 250) : undefined;
  if (!timer) console.log(`  ${label}...`);
  const child = spawn(program, args, {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
    shell: program === 'npm' && process.platform === 'win32',
  });
  const kill = (): unknown => child.kill('SIGKILL');
  signal.addEventListener('abort', kill);
  let said = '';
  child.stderr.on('data', (chunk) => {
    said = `${said}${chunk}`.slice(-2000);
  });
  const [code] = await once(child, 'close').catch((error: Error) => [error.message]);
  signal.removeEventListener('abort', kill);
  clearInterval(timer);
  if (timer) console.log();
  signal.throwIfAborted();
  return code === 0 ? undefined : said.trim() || String(code);
}

async function buildIn(staging: string, signal: AbortSignal): Promise<void> {
  for (const file of sourceFiles()) copyFileSync(join(SOURCE, file), join(staging, file));
  const { npm_execpath: script } = process.env;
  const npm = script?.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
  const notInstalled = await step('1 of 2: installing its packages', [...npm, ...INSTALL], staging, signal);
  if (notInstalled) {
    const needs = 'It needs npm, a way to the npm registry and 1 GB of free space. Check them, and run this again.';
    throw new InputError(`${notInstalled}\nJupyterLab could not be installed. ${needs}`);
  }
  const notBuilt = await step('2 of 2: bundling them', [process.execPath, 'build.mjs', 'out'], staging, signal);
  if (notBuilt) throw new InputError(`${notBuilt}\nJupyterLab could not be bundled, for the reason above.`);
}

function stagingIn(cache: string): string {
  try {
    mkdirSync(cache, { recursive: true });
    return mkdtempSync(join(cache, `building-${process.pid}-`));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`The cache ${cache} cannot be written (${code}). Name another folder in GARCH_VIX_CACHE.`);
  }
}

/**
 * Gives the folder of the built front end. Each build works aside and ends with one rename, so one that is interrupted
 * leaves nothing half made, and of two at once the first to finish serves both.
 */
export async function frontEnd(signal: AbortSignal): Promise<string> {
  const cache = cacheFolder();
  const folder = frontEndFolder(cache);
  if (existsSync(cache)) await removeAbandoned(cache).catch(() => {});
  if (isBuilt(folder)) return folder;
  const staging = stagingIn(cache);
  console.log(`Setting up JupyterLab from npm in ${cache}. This happens once, and takes about a minute.`);
  try {
    await buildIn(staging, signal);
    // A cache cleaner may have left part of an earlier build.
    if (existsSync(folder) && !isBuilt(folder)) await remove(folder);
    renamePatiently(join(staging, 'out'), folder);
  } catch (error) {
    if (signal.aborted || !isBuilt(folder)) throw error;
  } finally {
    await remove(staging);
  }
  return folder;
}
