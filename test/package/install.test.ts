// Slow, and it needs the npm registry: npm run test:install. The git URL and the clone are of the last commit.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, it } from 'vitest';
import { NOTEBOOK_FOLDER, notebooksIn, PACKAGE_ROOT } from '../../src/app/package';
import { addressOf } from '../app/lab/support';
import { code, scratch, start, write, writeNotebook } from '../app/support';

const SLOW = 900_000;
const wanted = process.env.MODE === 'install';
if (!wanted) console.warn('Skipped the tests of the installed package: npm run test:install runs them.');

async function run(program: string, args: string[], cwd: string) {
  const { status, stdout, stderr } = await start(program, args, cwd).ended;
  expect(status, `${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}
const npm = (args: string[], cwd: string) => run(process.execPath, [process.env.npm_execpath as string, ...args], cwd);
const npx = (args: string[], cwd: string) => npm(['exec', '--offline', '--', 'garch-vix', ...args], cwd);

const snapshot = (folder: string) =>
  (readdirSync(folder, { recursive: true }) as string[]).map((file) => [file, statSync(join(folder, file)).mtimeMs]);

async function tarball() {
  const folder = scratch();
  await npm(['pack', '--pack-destination', folder], PACKAGE_ROOT);
  return join(folder, readdirSync(folder)[0]);
}

const USE = `const model: ModelName = 'garch';
loadMarket({ from: '2015-01-02', to: '2016-12-30' }).then((market) => {
  const converged: boolean = fit(market, { model }).converged;
  console.log(converged, toDataFrame(market).shape[0] === market.dates.length, typeof published);
  const mine = defineModel({ name: 'mine', equations: ["h' = w + a * e^2 + b * h"], start: { w: 2e-6, a: 0.1, b: 0.85 } });
  console.log(fit(market, { model: mine }).converged, typeof explore(market, { model: mine }));
  // @ts-expect-error
  () => fit(market, { model: 'gargle' });
});`;

/** Both installs have the same front end, so the second finds it built. */
const cache = scratch();

describe.skipIf(!wanted).each([
  { from: 'a tarball', source: tarball, notebooks: [] },
  { from: 'a git URL', source: async () => `git+${pathToFileURL(PACKAGE_ROOT)}`, notebooks: ['00'] },
])('installed from $from', { timeout: SLOW }, ({ source, notebooks }) => {
  const folder = scratch();
  const installed = join(folder, 'node_modules', 'garch-vix');
  let before: unknown;
  beforeAll(async () => {
    write(join(folder, 'package.json'), '{}');
    await npm(['install', '--prefer-offline', await source()], folder);
    before = snapshot(installed);
  }, SLOW);

  it('writes the report', async () => {
    await npx(['report', ...notebooks], folder);
    const html = readFileSync(join(folder, 'report', 'report.html'), 'utf8');
    expect(html).toContain('gv-explorer');
    expect(html.match(/>Notebook: /g)).toHaveLength(notebooks.length || notebooksIn(NOTEBOOK_FOLDER).length);
  });

  it('gives notebooks that run where they are put, even out of reach of node_modules', async () => {
    await npx(['init', 'study'], folder);
    await npx(['report', '02'], join(folder, 'study'));
    const far = join(scratch(), 'far');
    await npx(['init', far], folder);
    await npx(['report', notebooksIn(far).find((path) => path.includes('02-')) as string], folder);
  });

  it.each(['mts', 'cts'])('works with its types in a .%s file', async (extension) => {
    const imports = `import { defineModel, explore, fit, loadMarket, type ModelName, toDataFrame } from 'garch-vix';
      import { published } from 'garch-vix/replicate';
      import type { Market } from 'garch-vix/core';`;
    write(join(folder, `use.${extension}`), `${imports}\n${USE}`);
    const tsc = join(PACKAGE_ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    await run(process.execPath, [tsc, '--strict', '--module', 'node16', `use.${extension}`], folder);
    expect(await run(process.execPath, [`use.${extension.replace('t', 'j')}`], folder)).toBe(
      'true true function\ntrue object\n',
    );
  });

  it('builds and serves JupyterLab', async () => {
    const env = { GARCH_VIX_CACHE: cache, JUPYTER_DATA_DIR: scratch() };
    const args = [join(installed, 'dist', 'cli.js'), 'lab', '--builtin', '--no-browser', '--port=0'];
    const lab = start(process.execPath, args, scratch(), env);
    try {
      const { origin, search } = await addressOf(lab, SLOW);
      expect(await (await fetch(`${origin}/static/lab.js${search}`)).text()).toContain('garch-vix:export-notebook');
    } finally {
      lab.child.kill();
      await lab.ended;
    }
  });

  it('writes nothing into its own folder, and ships no market data', () => {
    expect(snapshot(installed)).toEqual(before);
    expect(readdirSync(join(installed, 'data'))).toEqual(['published']);
    expect(existsSync(join(installed, 'dist', 'vendor', 'LICENSES.txt'))).toBe(true);
  });
});

const USE_CORE = `import { backtest, fit, type Market, marketFrom } from 'garch-vix-core';
const dates = Array.from({ length: 600 }, (_, day) => new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10));
const values = dates.map((_, day) => 0.01 * Math.sin(day * day) * (1.5 + Math.sin(day / 20)));
const market: Market = marketFrom({ returns: { dates, values } });
const model = { model: 'garch', data: 'returns' } as const;
// @ts-expect-error
() => fit(market, { model: 'gargle' });
backtest(market, { models: [model], from: '2021-08-01', horizons: [1], benchmarks: ['EWMA'] }).then(({ refits }) =>
  console.log(fit(market, model).converged, refits.length > 0),
);`;

describe.skipIf(!wanted)('the core, packed alone', { timeout: SLOW }, () => {
  const folder = scratch();
  beforeAll(async () => {
    await npm(['run', 'pack:core', '--', '--pack-destination', folder], PACKAGE_ROOT);
    const [packed] = readdirSync(folder);
    write(join(folder, 'package.json'), '{}');
    await npm(['install', '--prefer-offline', `./${packed}`], folder);
  }, SLOW);

  it('brings only the numerical packages', () => {
    const { dependencies } = JSON.parse(readFileSync(join(folder, 'node_modules/garch-vix-core/package.json'), 'utf8'));
    expect(Object.keys(dependencies)).toEqual(['fastest-levenshtein', 'jstat', 'ml-matrix', 'simple-statistics']);
  });

  it.each(['mts', 'cts'])('works with its types in a .%s file', async (extension) => {
    write(join(folder, `use.${extension}`), USE_CORE);
    const tsc = join(PACKAGE_ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    await run(process.execPath, [tsc, '--strict', '--module', 'node16', `use.${extension}`], folder);
    expect(await run(process.execPath, [`use.${extension.replace('t', 'j')}`], folder)).toBe('true true\n');
  });

  it('bundles for a browser, and runs with nothing of Node’s', async () => {
    const stdin = { contents: USE_CORE, loader: 'ts', resolveDir: folder } as const;
    const [{ text }] = buildSync({ stdin, bundle: true, platform: 'browser', write: false }).outputFiles;
    const said = await new Promise((resolve) => {
      runInNewContext(text, { console: { log: (...all) => resolve(all) }, performance, structuredClone });
    });
    expect(said).toEqual([true, true]);
  });
});

it.skipIf(!wanted)('installs and builds on a fresh clone, and again only when it must', { timeout: SLOW }, async () => {
  const clone = scratch();
  await run('git', ['clone', '--quiet', PACKAGE_ROOT, '.'], clone);
  const notebook = writeNotebook(join(scratch(), 'small.ipynb'), code("import { fit } from 'garch-vix'"));
  expect(await npm(['start', '--', notebook], clone)).toMatch(/report\.html.*Installing.*Building/s);
  expect(await run('git', ['status', '--porcelain'], clone)).toBe('');
  expect(await npm(['run', 'build'], clone)).not.toMatch(/Installing|Building/);

  write(join(clone, 'src', 'extra.ts'), 'export const extra = 1;\n');
  await npm(['run', 'build'], clone);
  expect(existsSync(join(clone, 'dist', 'extra.js'))).toBe(true);
  rmSync(join(clone, 'src', 'extra.ts'));
  await npm(['run', 'build'], clone);
  expect(existsSync(join(clone, 'dist', 'extra.js'))).toBe(false);
});
