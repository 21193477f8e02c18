// Installs and builds whatever is missing or out of date, so that every command works on a fresh clone.
// It needs only Node, and it writes to stderr, since `npm pack --json` owns stdout.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const at = (...path) => join(root, ...path);
const textOf = (path) => (existsSync(at(path)) ? readFileSync(at(path), 'utf8') : undefined);
const jsonOf = (path) => JSON.parse(textOf(path) ?? '{}');
const filesIn = (folder, ending) =>
  existsSync(at(folder)) ? readdirSync(at(folder), { recursive: true }).filter((file) => ending.test(file)) : [];

function run(what, command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`${what} failed, for the reason above.`);
  process.exit(status ?? 1);
}

function isInstalled() {
  const { packages } = jsonOf('package-lock.json');
  const { dependencies, devDependencies } = jsonOf('package.json');
  const folders = Object.keys({ ...dependencies, ...devDependencies }).map((name) => `node_modules/${name}`);
  // npm writes its own record last, so an install that was cut short has none.
  return (
    existsSync(at('node_modules/.package-lock.json')) &&
    folders.every((folder) => {
      const { version } = jsonOf(`${folder}/package.json`);
      return version !== undefined && version === (packages?.[folder]?.version ?? version);
    })
  );
}

function install() {
  console.error('Installing the dependencies...');
  // The last two undo what an outer npm command passes down. No dependency needs its install script.
  const args = ['install', '--no-save', '--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false'];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) run('npm install', process.execPath, [npm, ...args]);
  else run('npm install', 'npm', args, { shell: process.platform === 'win32' });
}

async function build() {
  const sources = filesIn('src', /\.ts$/).sort();
  const inputs = [...sources.map((file) => join('src', file)), 'tsconfig.json', 'package-lock.json'];
  const stamp = createHash('sha256')
    .update(JSON.stringify(inputs.map((file) => [file, textOf(file)])))
    .digest('hex');
  const outputs = sources.filter((file) => !file.endsWith('.d.ts')).map((file) => file.replace(/ts$/, 'js'));
  const whole = [...outputs, 'vendor/explorer.json', 'vendor/core.mjs'].every((file) => existsSync(at('dist', file)));
  if (whole && textOf('dist/.stamp') === stamp) return;

  console.error('Building...');
  rmSync(at('dist/.stamp'), { force: true });
  // tsc neither writes again an output that was deleted, nor deletes one whose source has gone.
  if (!whole) rmSync(at('dist/.tsbuildinfo'), { force: true });
  for (const file of filesIn('dist', /^(?!vendor).*\.(?:js|d\.ts)$/)) {
    if (!outputs.includes(file.replace(/d\.ts$/, 'js'))) rmSync(at('dist', file));
  }
  // By path: the `tsc` that npm links is tslab's older compiler.
  run('The build', process.execPath, [at('node_modules/typescript/bin/tsc')]);
  await import('./bundle-explorer.mjs');
  await import('./bundle-core.mjs');
  writeFileSync(at('dist/.stamp'), stamp);
}

if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`garch-vix needs Node 20 or later, and this is ${process.version}. Get one from https://nodejs.org.`);
  process.exit(1);
}
if (!isInstalled()) install();
await build();
await import('./bundle-danfo.mjs');
