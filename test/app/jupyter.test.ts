// The kernel in the real programs: Jupyter Notebook 6 in Chromium, and nbconvert.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium as playwright } from 'playwright-core';
import { describe, expect, it, vi } from 'vitest';
import { NOTEBOOK_FOLDER, notebooksIn } from '../../src/app/package';
import { findProgram } from '../../src/app/programs';
import { chromiumOptions } from '../../src/app/report/pdf';
import { CLI, chromium, cli, code, lacks, scratch, start, WAIT, write, writeNotebook } from './support';

const home = scratch();
const env = {
  JUPYTER_DATA_DIR: join(home, 'data'),
  JUPYTER_CONFIG_DIR: join(home, 'config'),
  JUPYTER_RUNTIME_DIR: join(home, 'runtime'),
  IPYTHONDIR: join(home, 'ipython'),
};

const fitting = (beta1: number) => `const garch = fit(market, { model: 'garch', start: { beta1: ${beta1} } });
show(garch, figure({ title: 'Variance', series: [{ x: market.dates, y: garch.variance }] }));`;

const CELLS = [
  code(`import { defineModel, explore, figure, fit, loadMarket, show } from 'garch-vix';
const market = await loadMarket({ from: '2015-01-02', to: '2016-12-30' });`),
  code(fitting(0.8123)),
];

const SLIDERS = `const start = { h0: 4e-6, lambda: 0.1, b: 0.85 };
const mine = defineModel({ name: 'mine', equations: ["h' = h0 + lambda * e^2 + b * h"], start });
show(mine, explore(market, { model: mine }));`;

it('registers the kernel with no Jupyter', async () => {
  expect(await cli(['lab', '--register-only'], home, { ...env, PATH: '' })).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(join(env.JUPYTER_DATA_DIR, 'kernels', 'garch-vix'))).toEqual(['kernel.json', 'plotly.js']);
});

it('copies notebooks that import the package by name, and overwrites none', async () => {
  const [first, ...rest] = readdirSync(NOTEBOOK_FOLDER).filter((file) => file.endsWith('.ipynb'));
  write(join(home, 'my study', first), 'mine');
  expect((await cli(['init', 'my study'], home)).stdout).toContain('garch-vix lab "my study"');
  expect(readFileSync(join(home, 'my study', first), 'utf8')).toBe('mine');
  for (const file of rest) {
    expect(readFileSync(join(home, 'my study', file), 'utf8')).toContain("from 'garch-vix'");
    expect(readFileSync(join(home, 'my study', file), 'utf8')).not.toContain('../dist');
  }
});

const nbconvert = findProgram(['jupyter-nbconvert']);
describe.skipIf(lacks({ nbconvert }))('nbconvert', () => {
  const convert = (args: string[], cwd: string) =>
    start(nbconvert as string, ['--to=notebook', ...args], cwd, env).ended;

  it('executes a notebook, whose saved outputs then make a report', async () => {
    const folder = scratch();
    writeNotebook(join(folder, 'study.ipynb'), ...CELLS);
    await cli(['lab', '--register-only'], folder, env);
    expect(await convert(['--execute', '--inplace', 'study.ipynb'], folder)).toMatchObject({ status: 0 });
    expect(await cli(['report', '--no-execute'], folder)).toMatchObject({ status: 0, stderr: '' });
    expect(readdirSync(join(folder, 'report', 'figures'))).toEqual(['study-variance.png', 'study-variance.svg']);
  });

  it('finds the built-in notebooks valid', async () => {
    const { status, stderr } = await convert([`--output-dir=${scratch()}`, ...notebooksIn(NOTEBOOK_FOLDER)], home);
    expect(status).toBe(0);
    expect(stderr).not.toMatch(/invalid|MissingIDField|DuplicateCellId/i);
  });
});

// The test drives the classic interface, and `lab` would open JupyterLab where there is one.
const classic = findProgram(['jupyter-lab']) ? undefined : findProgram(['jupyter-notebook']);
describe.skipIf(lacks({ 'Jupyter Notebook 6': classic, Chromium: chromium }))('Jupyter Notebook', () => {
  it('runs cells, takes a new starting value, draws a live chart offline, slides a model of its own, and stops on interrupt', async () => {
    const folder = scratch();
    const endless = code("await loadMarket(); console.log('spin' + 'ning'); for (;;) {}");
    writeNotebook(join(folder, 'study.ipynb'), ...CELLS, endless, code(SLIDERS));
    const server = start(process.execPath, [CLI, 'lab', '--no-browser'], folder, env);
    const browser = await playwright.launch({ executablePath: chromium, args: chromiumOptions() });
    try {
      const address = /(http:\/\/127\.0\.0\.1:\d+)\/\?token=(\w+)/;
      await vi.waitFor(() => expect(server.said.stderr).toMatch(address), WAIT);
      const [, origin, token] = address.exec(server.said.stderr) as string[];
      expect((await fetch(`${origin}/api/contents`)).status).toBe(403);

      const page = await browser.newPage();
      page.setDefaultTimeout(WAIT.timeout);
      const elsewhere: string[] = [];
      await page.route(
        (url) => url.origin !== origin,
        (route) => elsewhere.push(route.request().url()) && route.abort(),
      );
      await page.goto(`${origin}/notebooks/study.ipynb?token=${token}`);
      await page.locator('#kernel_indicator_icon.kernel_idle_icon').waitFor();
      const cell = (at: number) => page.locator('.code_cell').nth(at);
      const run = async (at: number, source?: string) => {
        await cell(at).locator('.CodeMirror').click();
        if (source) await page.keyboard.press('ControlOrMeta+A').then(() => page.keyboard.insertText(source));
        await page.keyboard.press('Control+Enter');
      };

      await run(0);
      await run(1);
      await cell(1).locator('table', { hasText: '0.8123' }).waitFor();
      await run(1, fitting(0.6789));
      await cell(1).locator('table', { hasText: '0.6789' }).waitFor();
      expect(await cell(1).locator('.output').textContent()).not.toContain('0.8123');
      await cell(1).locator('.output').scrollIntoViewIfNeeded();
      await cell(1).locator('.gv-drawn .scatterlayer .js-line').waitFor();

      await run(2);
      await cell(2).getByText('spinning').waitFor();
      await page.locator('[data-jupyter-action="jupyter-notebook:interrupt-kernel"]').click();
      await cell(2).getByText('The cell was stopped.').waitFor();

      await run(3);
      await cell(3).locator('.gv-explorer').scrollIntoViewIfNeeded();
      await cell(3).getByLabel('lambda', { exact: true }).fill('0.0456');
      await cell(3).locator('.gv-estimates', { hasText: '0.0456' }).waitFor();
      expect(elsewhere).toEqual([]);
    } finally {
      await browser.close();
      server.child.kill();
      await server.ended;
    }
  });
});
