// Runs pandoc: the user's own, or else pandoc's WebAssembly build, which is fetched from npm on first use.
// Pandoc is under the GPL and 57 MB large, so it is a program that we start, and no part of this package.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../core/input';
import { renamePatiently, stagingFolder } from '../../files/staging';
import { RunError } from '../notebook/execute';
import { cacheFolder } from '../notebook/reuse';
import { findProgram } from '../programs';

export interface Pandoc {
  /** A program and its first arguments, to which the format is added. It reads HTML, and writes the result. */
  command: string[];
  cwd?: string;
}

/** The extension reads footnotes. */
const FROM = 'html+epub_html_exts-auto_identifiers';
const OLDEST_MAJOR_VERSION = 3;

const PACKAGES = {
  'node_modules/pandoc-wasm': {
    version: '1.1.0',
    integrity: 'sha512-IoWBsC/cbSZe71rcRtxXUxG+Auf8aGDHKYOQZA6OdwmUL2xdpQaqrSGhPa+6zfLdSar7cnyAmTWt6KU9n5kBjQ==',
    dependencies: { '@bjorn3/browser_wasi_shim': '^0.4.2' },
  },
  'node_modules/@bjorn3/browser_wasi_shim': {
    version: '0.4.2',
    integrity: 'sha512-/iHkCVUG3VbcbmEHn5iIUpIrh7a7WPiwZ3sHy4HZKZzBdSadwdddYDZAII2zBvQYV0Lfi8naZngPCN7WPHI/hA==',
  },
};
const { version: VERSION } = PACKAGES['node_modules/pandoc-wasm'];

const RUN_WASM = `
  import { text } from 'node:stream/consumers';
  import { convert } from 'pandoc-wasm';
  const options = { from: '${FROM}', to: process.argv[1], wrap: 'preserve', 'output-file': 'out' };
  const { files, stderr, warnings } = await convert(options, await text(process.stdin), {});
  for (const { verbosity, pretty } of warnings) if (verbosity === 'WARNING') console.error('[WARNING] ' + pretty);
  if (/^ERROR/m.test(stderr)) throw stderr;
  process.stdout.write(new Uint8Array(await files.out.arrayBuffer()));`;

function ownPandoc(): string | undefined {
  const named = process.env.GARCH_VIX_PANDOC;
  const found = findProgram([named || 'pandoc']);
  const version =
    found && /\d+/.exec(spawnSync(found, ['--version'], { encoding: 'utf8' }).stdout?.replace(/^\S+/, '') ?? '');
  if (Number(version?.[0]) >= OLDEST_MAJOR_VERSION) return found;
  if (named)
    throw new InputError(
      `GARCH_VIX_PANDOC names ${named}, which is not pandoc ${OLDEST_MAJOR_VERSION} or later. Correct it, or unset it.`,
    );
  return undefined;
}

/** It works aside and ends with one rename, so an install that is cut short leaves nothing half made. */
async function install(folder: string, signal: AbortSignal): Promise<void> {
  console.log(`Fetching pandoc from npm into ${folder}. This happens once.`);
  let staging: string | undefined;
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    staging = stagingFolder(cacheFolder());
    const root = { dependencies: { 'pandoc-wasm': VERSION } };
    writeFileSync(join(staging, 'package.json'), JSON.stringify(root));
    writeFileSync(
      join(staging, 'package-lock.json'),
      JSON.stringify({ lockfileVersion: 3, packages: { '': root, ...PACKAGES } }),
    );
    // The last three undo what an outer npm command may pass down.
    const args =
      'ci --ignore-scripts --no-audit --no-fund --prefer-offline --prefix=. --global=false --dry-run=false'.split(' ');
    await promisify(execFile)('npm', args, { cwd: staging, signal, shell: process.platform === 'win32' });
    // A cache cleaner may have left part of an earlier install.
    if (!isInstalled(folder)) rmSync(folder, { recursive: true, force: true });
    renamePatiently(staging, folder);
  } catch (error) {
    if (isInstalled(folder)) return;
    const cure = `Check your way to the npm registry, or put pandoc ${OLDEST_MAJOR_VERSION} or later on the PATH.`;
    throw new InputError(
      `${(error as Error).message.trim()}\nLaTeX and Word need pandoc, which could not be fetched. ${cure}`,
    );
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}

const isInstalled = (folder: string): boolean =>
  existsSync(join(folder, 'node_modules', 'pandoc-wasm', 'src', 'pandoc.wasm'));

export async function findPandoc(signal: AbortSignal): Promise<Pandoc> {
  const own = ownPandoc();
  if (own) return { command: [own, '--from', FROM, '--wrap', 'preserve', '--output', '-', '--to'] };
  const folder = join(cacheFolder(), `pandoc-${VERSION}`);
  if (!isInstalled(folder)) await install(folder, signal);
  return { command: [process.execPath, '--input-type=module', '--eval', RUN_WASM], cwd: folder };
}

export async function convert(
  { command: [program, ...args], cwd }: Pandoc,
  html: string,
  to: 'latex' | 'docx',
  signal: AbortSignal,
): Promise<{ content: Buffer; warnings: string[] }> {
  const running = promisify(execFile)(program, [...args, to], { cwd, signal, encoding: 'buffer', maxBuffer: 2 ** 30 });
  // If pandoc ends early, its own message says why.
  running.child.stdin?.on('error', () => {}).end(html);
  const { stdout, stderr } = await running.catch((error) => {
    throw new RunError(
      `Pandoc could not write ${to}. ${String(error.stderr || error.message)
        .trim()
        .slice(-1000)}`,
    );
  });
  const warnings = String(stderr).split('[WARNING]').slice(1);
  return { content: stdout, warnings: warnings.map((warning) => warning.replace(/\s+/g, ' ').trim().slice(0, 200)) };
}
