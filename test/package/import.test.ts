import { execFileSync } from 'node:child_process';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { Kernel } from '../../src/app/notebook/client';
import { PACKAGE_ROOT } from '../../src/app/package';
import { scratch } from '../app/support';

const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: PACKAGE_ROOT, encoding: 'utf8' });

it('loads no kernel, DOM or DataFrame code when it is imported', () => {
  const loaded = node('-p', "require('garch-vix'); Object.keys(require.cache).join('\\n')").trim().split('\n');
  const paths = loaded.map((path) => path.replace(PACKAGE_ROOT, ''));
  expect(paths.length).toBeGreaterThan(10);
  expect(paths.filter((path) => /tslab|zeromq|happy-dom|plotly|resvg|danfo|app.notebook/.test(path))).toEqual([]);
});

it.each(['garch-vix', 'garch-vix/core', 'garch-vix/replicate'])(
  'gives import and require the same names for %s',
  (name) => {
    const required = node('-p', `Object.keys(require('${name}')).sort().join()`);
    const imported = node('-e', `import('${name}').then((all) => console.log(Object.keys(all).join()))`);
    expect(imported.trim().split(',')).toEqual(expect.arrayContaining(required.trim().split(',')));
  },
);

it('gives the core’s own functions under both names, but for those that show progress or use threads', () => {
  const differing = `const [all, core] = [require('garch-vix'), require('garch-vix/core')];
    Object.keys(core).filter((name) => core[name] !== all[name]).sort().join()`;
  expect(node('-p', differing).trim()).toBe('backtest,confidenceBand,rollingFits');
});

it('gives a core that fits a model once it is bundled for a browser', () => {
  const contents = `import { fit } from 'garch-vix/core';
    const returns = Array.from({ length: 600 }, (_, day) => 0.01 * Math.sin(day * day) * (1.5 + Math.sin(day / 20)));
    page.error = fit(returns, { model: 'garch', data: 'returns' }).stdErrors.robust.beta1;`;
  const stdin = { contents, resolveDir: PACKAGE_ROOT };
  const [{ text }] = buildSync({ stdin, bundle: true, platform: 'browser', write: false }).outputFiles;
  const page = { error: 0 };
  runInNewContext(text, { page, performance, structuredClone });
  expect(page.error).toBeGreaterThan(0);
});

it('lets a notebook import the core, with its types', async () => {
  const kernel = new Kernel(scratch());
  const run = (code) => kernel.request('execute_request', { code });
  try {
    expect((await run("import { moments } from 'garch-vix/core'; moments([1, 2, 4, 8]).mean")).status).toBe('ok');
    expect(String((await run('moments([1, 2, 4, 8]).meen')).traceback)).toMatch(/'meen' does not exist/);
  } finally {
    await kernel.close();
  }
});
