import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../src/app/package';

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
