// npm run pack:core [-- options of npm pack]: the core as a package of its own, garch-vix-core, with its types.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const core = join(root, 'dist', 'core');
const { version, license, engines, type, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const README = `# garch-vix-core

The GARCH models, estimators, option pricers and forecasts of garch-vix, for Node or a browser. It reads no files and
shows nothing: give it an array of daily log returns, or join dated series with \`marketFrom\`.

\`\`\`js
import { fit, marketFrom } from 'garch-vix-core';

const market = marketFrom({ prices, vix }); // each { dates, values }, oldest first
console.log(fit(market, { model: 'egarch' }).params);
\`\`\`

Models are compiled with \`new Function\`, so a page's content security policy must allow \`'unsafe-eval'\`.
Every function has hover text. The manual is in garch-vix's folder \`docs\`.
`;

/** The dependencies that the core's code or types name. */
function neededDependencies() {
  const files = readdirSync(core, { recursive: true }).filter((file) => /\.(?:js|d\.ts)$/.test(file));
  const code = files.map((file) => readFileSync(join(core, file), 'utf8')).join('\n');
  const imports = [...code.matchAll(/(?:require\(|import\(|from )["']([^"']+)["']/g)].map(([, name]) => `${name}/`);
  const isNeeded = ([name]) => imports.some((imported) => imported.startsWith(`${name}/`));
  return Object.fromEntries(Object.entries(dependencies).filter(isNeeded));
}

const manifest = {
  name: 'garch-vix-core',
  version,
  description: 'GARCH option-pricing models and their implied VIX, for Node or a browser',
  license,
  engines,
  type,
  main: 'dist/index.js',
  types: 'dist/index.d.ts',
  exports: {
    '.': { types: './dist/index.d.ts', browser: './dist/browser.mjs', default: './dist/index.js' },
    './package.json': './package.json',
  },
  dependencies: neededDependencies(),
};

const folder = mkdtempSync(join(tmpdir(), 'garch-vix-core-'));
try {
  cpSync(core, join(folder, 'dist'), { recursive: true });
  cpSync(join(root, 'dist', 'vendor', 'core.mjs'), join(folder, 'dist', 'browser.mjs'));
  cpSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  writeFileSync(join(folder, 'README.md'), README);
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  const args = ['pack', folder, '--loglevel=warn', ...process.argv.slice(2)];
  const npm = process.env.npm_execpath;
  const { status } = npm?.endsWith('npm-cli.js')
    ? spawnSync(process.execPath, [npm, ...args], { stdio: 'inherit' })
    : spawnSync('npm', args, { stdio: 'inherit', shell: process.platform === 'win32' });
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
