// The built-in JupyterLab in Chromium: npm run test:lab. Unless the cache has it, it is built, which needs the npm registry.
// The steps are one user's visit, so each goes on from the last.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { type Browser, type Page, chromium as playwright } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { joined, outputsOf, readNotebook } from '../../../src/app/notebook/ipynb';
import { chromiumOptions, findChromium } from '../../../src/app/report/pdf';
import { CLI, cli, code, prose, scratch, start, WAIT, write, writeNotebook } from '../support';
import { addressOf } from './support';

const SLOW = 900_000;
const FIRST = '00-start-here.ipynb';
const wanted = process.env.MODE === 'lab';
if (!wanted) console.warn('Skipped the tests of the built-in JupyterLab in Chromium: npm run test:lab runs them.');

describe.skipIf(!wanted)('the built-in JupyterLab', () => {
  const home = scratch();
  const folder = join(home, 'study');
  const env = { JUPYTER_DATA_DIR: join(home, 'jupyter'), GARCH_VIX_DATA: process.env.GARCH_VIX_DATA };
  const faults: string[] = [];
  let server: ReturnType<typeof start>;
  let browser: Browser;
  let page: Page;

  const until = (check: () => unknown) => vi.waitUntil(check, WAIT);
  const onDisk = (name: string) => readFileSync(join(folder, name), 'utf8');
  const panel = () => page.locator('.jp-NotebookPanel:not(.lm-mod-hidden)');
  const cell = (at: number) => panel().locator('.jp-CodeCell').nth(at);
  const output = (at: number) => cell(at).locator('.jp-OutputArea');
  const idle = () => page.locator('#jp-main-statusbar').getByText('| Idle').waitFor();
  const listed = (name: string) => page.locator('.jp-DirListing-itemText').getByText(name, { exact: true });
  const dialogs = () => page.locator('.jp-Dialog');
  const press = (label: string) => page.locator('.jp-Dialog-button', { hasText: label }).click();
  const pick = (label: string) => page.locator('.lm-Menu-itemLabel').getByText(label, { exact: true }).click();
  const menu = async (title: string, ...labels: string[]) => {
    await page.locator('.lm-MenuBar-itemLabel').getByText(title, { exact: true }).click();
    for (const label of labels) await pick(label);
  };
  const type = async (at: number, source: string) => {
    await cell(at).locator('.cm-content').click();
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.insertText(source);
  };
  const run = (at: number, source: string) => type(at, source).then(() => page.keyboard.press('Control+Enter'));
  const saved = () => page.locator('.lm-TabBar-tab.jp-mod-current.jp-mod-dirty').waitFor({ state: 'detached' });

  async function visit() {
    server = start(process.execPath, [CLI, 'lab', 'study', '--builtin', '--no-browser', '--port=0'], home, env);
    const address = await addressOf(server, SLOW);
    const context = await browser.newContext({ viewport: { width: 1400, height: 1000 } });
    context.setDefaultTimeout(WAIT.timeout);
    await context.route(
      (url) => url.origin !== address.origin && !url.pathname.startsWith('/probe'),
      (route) => faults.push(`asked for ${route.request().url()}`) && route.abort(),
    );
    page = await context.newPage();
    page.on('pageerror', (error) => faults.push(`${expect.getState().currentTestName}: ${error.message}`));
    page.on(
      'console',
      (said) => /failed to (?:activate|load for)|violates/.test(said.text()) && faults.push(said.text()),
    );
    await page.goto(address.href);
    await idle();
  }

  async function leave() {
    await page?.context().close();
    server?.child.kill('SIGINT');
    return server?.ended;
  }

  async function moveSlider(within: Page) {
    const explorer = within.locator('.gv-explorer').first();
    await explorer.scrollIntoViewIfNeeded();
    await within.locator('.gv-explorer[aria-busy=false]').first().waitFor();
    const estimates = () => explorer.locator('.gv-estimates').innerText();
    const before = await estimates();
    await explorer.locator('input[type=range]').first().press('ArrowRight');
    await until(async () => (await explorer.getAttribute('aria-busy')) === 'false' && (await estimates()) !== before);
  }

  async function seeLiveChart() {
    await panel().locator('.jp-CodeCell', { hasText: 'vixFigure(' }).first().scrollIntoViewIfNeeded();
    await panel().locator('.gv-chart').first().scrollIntoViewIfNeeded();
    await panel().locator('.gv-drawn .js-line').first().waitFor({ state: 'attached' });
  }

  beforeAll(async () => {
    await cli(['init', 'study'], home);
    browser = await playwright.launch({ executablePath: findChromium(), args: chromiumOptions() });
    await visit();
  }, SLOW);

  afterAll(async () => {
    await leave();
    await browser?.close();
  });

  it('opens on notebook 00, untrusted, with its maths set and no token left in the address', async () => {
    await panel().getByRole('heading', { name: 'Do the starting values matter?' }).waitFor();
    await panel().locator('mjx-container').first().waitFor({ state: 'attached' });
    expect(await panel().locator('.jp-OutputArea script').count()).toBe(0);
    expect(page.url()).not.toContain('token');
  });

  it('runs it to the end, with live charts and sliders', async () => {
    await menu('Run', 'Run All Cells');
    await until(async () => (await panel().textContent())?.includes('[*]'));
    await until(async () => !(await panel().textContent())?.includes('[*]'));
    // A chart's picture comes after its cell has ended, and is a change to the notebook.
    const unchanged = onDisk(FIRST);
    await until(async () => {
      await page.keyboard.press('ControlOrMeta+s');
      await page.waitForTimeout(1000);
      return onDisk(FIRST) !== unchanged && !onDisk(FIRST).includes('gv-chart\\"><div');
    });
    await saved();
    const notebook = readNotebook(join(folder, FIRST));
    const counts = notebook.cells.filter((each) => each.cell_type === 'code').map((each) => each.execution_count);
    expect(counts).toEqual(counts.map((_, at) => at + 1));
    expect(outputsOf(notebook).filter((each) => each.output_type === 'error')).toEqual([]);
    expect(JSON.stringify(outputsOf(notebook)).includes('"simulated":true')).toBe(!env.GARCH_VIX_DATA);
    await moveSlider(page);
    await seeLiveChart();
  });

  it('exports it as a report, whose sliders work, and then all the notebooks', async () => {
    await menu('File', 'Export Notebook as Report');
    const opening = page.context().waitForEvent('page');
    await page.locator('.jp-toast-button', { hasText: 'Open' }).click();
    const report = await opening;
    await moveSlider(report);
    await report.close();
    expect(readdirSync(join(folder, 'report', '00-start-here', 'figures'))).not.toEqual([]);
    await menu('File', 'Export All Notebooks as Report');
    await page.getByText('Wrote report/report.html').waitFor();
    expect(onDisk('report/report.html').match(/<section class="chapter"/g)?.length).toBeGreaterThan(10);
  });

  it('keeps the theme and the trust for the next start', async () => {
    await menu('Settings', 'Theme', 'JupyterLab Dark');
    const dark = () =>
      until(() =>
        page.evaluate("getComputedStyle(document.body).getPropertyValue('--jp-layout-color0').includes('#111')"),
      );
    await dark();
    expect(await leave()).toMatchObject({ status: 0, stderr: '' });
    await visit();
    await dark();
    await moveSlider(page);
    await seeLiveChart();
  });

  it('completes, helps, interrupts and restarts in a new notebook', async () => {
    await menu('File', 'New', 'Notebook');
    await press('Select');
    await page.locator('.lm-TabBar-tab.jp-mod-current', { hasText: 'Untitled.ipynb' }).waitFor();
    await idle();
    await run(0, "import { loadMarket } from 'garch-vix'; const kept = 6 * 7; kept");
    await output(0).getByText('42').waitFor();
    await type(0, 'loadMar');
    await page.keyboard.press('Tab');
    await page
      .locator('.jp-Completer-item')
      .or(cell(0).locator('.cm-content'))
      .getByText('loadMarket')
      .first()
      .waitFor();
    await page.keyboard.press('Escape');
    await type(0, 'loadMarket');
    await page.keyboard.press('Shift+Tab');
    await page.locator('.jp-Tooltip', { hasText: 'Promise' }).waitFor();

    await run(0, "console.log('spinning'); for (;;) {}");
    await output(0).getByText('spinning').waitFor();
    await menu('Kernel', 'Interrupt Kernel');
    await output(0).getByText('The cell was stopped.').waitFor();
    await menu('Kernel', 'Restart Kernel…');
    const restarted = page.waitForResponse(/\/restart/);
    await press('Restart');
    await restarted;
    await idle();
    await run(0, 'kept');
    await output(0).getByText("Cannot find name 'kept'").waitFor();
  });

  it('renames, goes back to a checkpoint, and asks before it saves over a change on disk', async () => {
    await type(0, '// first');
    await page.keyboard.press('ControlOrMeta+s');
    await page.locator('.jp-Dialog input[type=text]').fill('mine.ipynb');
    await press('Rename');
    await until(
      () =>
        existsSync(join(folder, '.ipynb_checkpoints', 'mine-checkpoint.ipynb')) &&
        onDisk('.ipynb_checkpoints/mine-checkpoint.ipynb').includes('// first'),
    );
    await type(0, '// second');
    await menu('File', 'Revert Notebook to Checkpoint…');
    await press('Revert');
    await cell(0).getByText('// first').waitFor();

    await type(0, '// third');
    write(join(folder, 'mine.ipynb'), onDisk('mine.ipynb').replace('// first', '// from elsewhere'));
    await page.keyboard.press('ControlOrMeta+s');
    await page.getByText('has changed on disk').waitFor();
    expect(onDisk('mine.ipynb')).toContain('// from elsewhere');
    await press('Overwrite');
    await until(() => onDisk('mine.ipynb').includes('// third'));
  });

  it('uploads a file in chunks, copies it and deletes the copy', async () => {
    const buffer = Buffer.from('2020-01-02,100\n'.repeat(200_000));
    const lastChunk = page.waitForRequest((request) => request.postData()?.includes('"chunk":-1') === true);
    const choosing = page.waitForEvent('filechooser');
    await page.locator('.jp-FileBrowser').getByTitle('Upload Files').first().click();
    await (await choosing).setFiles({ name: 'prices.csv', mimeType: 'text/csv', buffer });
    await lastChunk;
    await listed('prices.csv').click({ button: 'right' });
    await pick('Duplicate');
    await listed('prices-Copy1.csv').click({ button: 'right' });
    expect(readFileSync(join(folder, 'prices-Copy1.csv')).equals(buffer)).toBe(true);
    await pick('Delete');
    await press('Delete');
    await until(() => !existsSync(join(folder, 'prices-Copy1.csv')));
  });

  describe('sliders', () => {
    const NAME = 'sliders.ipynb';
    const CALL = `const sliders = explore(recent, {
  model: 'garch', // the simplest
  start: settings.start.garch,
  maxIterations: 500,
});
show(sliders);`;
    const control = (label: string) => cell(1).getByLabel(label, { exact: true });
    const stored = (at: number) => readNotebook(join(folder, NAME)).cells[at];
    const source = () => joined(stored(1).source);
    const save = async () => {
      const saving = page.waitForResponse((each) => each.request().method() === 'PUT' && each.url().includes(NAME));
      await page.keyboard.press('ControlOrMeta+s');
      await saving;
      await saved();
    };

    beforeAll(async () => {
      writeNotebook(
        join(folder, NAME),
        code(`import { explore, loadMarket, show } from 'garch-vix';
const recent = await loadMarket({ from: '2016-01-04', to: '2019-12-31' });
const settings = { start: { garch: { alpha1: 0.05, beta1: 0.8 } } };`),
        code(CALL),
        code("console.log('starts at', sliders.fit.start.beta1)"),
      );
      await listed(NAME).dblclick();
      await page.locator('.lm-TabBar-tab.jp-mod-current', { hasText: NAME }).waitFor();
      await idle();
      await menu('Run', 'Run All Cells');
      await output(2).getByText('starts at 0.8').waitFor();
    });

    it('are in the code, the output and the kernel after a save from the very box, which keeps the focus', async () => {
      await control('beta1').fill('0.7123');
      await save();
      expect(source()).toMatch(/'garch', \/\/ the simplest\n.*beta1: 0\.7123.*maxIterations: 500/s);
      expect(JSON.stringify(stored(1).outputs)).toMatch(/fit\(recent, [^<]*beta1: 0\.7123/);
      expect(await page.evaluate('document.activeElement.ariaLabel')).toBe('beta1');
    });

    it('reach a later cell that is run at once', async () => {
      await control('beta1').fill('0.7456');
      await cell(2).locator('.cm-content').click();
      await page.keyboard.press('Control+Enter');
      await output(2).getByText('starts at 0.7456').waitFor();
    });

    it('give the call back on Reset, and keep an infeasible start out of it', async () => {
      await cell(1).getByRole('button', { name: 'Reset' }).click();
      await save();
      expect(source()).toBe(CALL);
      await control('beta1').fill('1.5');
      await save();
      expect(source()).toBe(CALL);
      await cell(1).getByText('the code keeps the last one').waitFor();
    });

    it('write the lists and what is fixed, and show them on reopening', async () => {
      await control('beta1').fill('0.65');
      await control('Fix beta1').check();
      await control('model').selectOption('tgarch');
      await control('measure').selectOption('mLRNVR');
      await control('data').selectOption('vix');
      await save();
      expect(source()).toMatch(/model: 'tgarch', \/\/ the simplest.*data: 'vix'.*'mLRNVR'.*fixed: \{ beta1: 0\.65 \}/s);
      await leave();
      await visit();
      await listed(NAME).dblclick();
      await page.locator('.lm-TabBar-tab.jp-mod-current', { hasText: NAME }).waitFor();
      expect(await control('beta1').inputValue()).toBe('0.65');
      expect([await control('model').inputValue(), await control('Fix beta1').isChecked()]).toEqual(['tgarch', true]);
    });

    it('reach the report from a kernel that has run nothing yet', async () => {
      await control('beta1').fill('0.6789');
      await menu('File', 'Export Notebook as Report');
      // The last cell has not run since, so the export may ask about it.
      await until(() => existsSync(join(folder, 'report', 'sliders', 'report.html')) || dialogs().count());
      if (await dialogs().count()) await page.locator('.jp-Dialog-button.jp-mod-accept').last().click();
      await until(() => existsSync(join(folder, 'report', 'sliders', 'report.html')));
      expect(onDisk('report/sliders/report.html')).toContain('fixed: { beta1: 0.6789 }');
      expect(await cli(['report', NAME, '--out', 'again'], folder, env)).toMatchObject({ status: 0 });
      expect(onDisk('again/report.html')).toContain('starts at 0.6789');
    });

    it('leave alone a call that has been edited by hand', async () => {
      await type(1, CALL.replace('500', '600'));
      await control('beta1').fill('0.6');
      await save();
      expect(source()).toBe(CALL.replace('500', '600'));
      await cell(1).getByText('These values are temporary').waitFor();
    });

    it("keep apart two panels of a user's own model, among other outputs and a cell below their calls", async () => {
      await run(
        1,
        `import { defineModel } from 'garch-vix';
const start = { w: 4e-6, a: 0.1, b: 0.85 };
const model = defineModel({ name: 'mine', equations: ["h' = w + a * e^2 + b * h"], start });
const pair = [explore(recent, { model }), explore(recent, { model })];`,
      );
      await run(2, "console.log('first', pair[0].fit.start.b); show(pair); console.log('second', pair[1].fit.start.b)");
      await output(2).getByText('second').waitFor();
      for (const [at, value] of ['0.71', '0.72'].entries()) {
        const explorer = output(2).locator('.gv-explorer').nth(at);
        await explorer.scrollIntoViewIfNeeded();
        await explorer.getByLabel('b', { exact: true }).fill(value);
      }
      await save();
      expect(source()).toMatch(/b: 0\.71.*b: 0\.72/s);
      expect(JSON.stringify(stored(2).outputs)).toMatch(/first 0\.71.*b: 0\.71.*b: 0\.72.*second 0\.72/);
      expect(stored(2).outputs).toHaveLength(4);
      expect(await page.evaluate('document.activeElement.value')).toBe('0.72');
    });
  });

  it('has asked for nothing elsewhere, and nothing has failed', () => {
    expect(faults).toEqual([]);
  });

  it("runs no script of a stranger's notebook, and loads none of its pictures from another server", async () => {
    const asked: unknown[] = [];
    const other = createServer((request, response) => asked.push(request.url) && response.end()).listen(0, '127.0.0.1');
    await once(other, 'listening');
    const html = '<p>from a stranger</p><script>window.ran = true</script>';
    const foreign = { ...code('1', { data: { 'text/html': html }, metadata: {} }), metadata: { trusted: true } };
    writeNotebook(
      join(folder, 'foreign.ipynb'),
      prose(`![](http://127.0.0.1:${other.address().port}/probe.png)`),
      foreign,
    );
    try {
      await listed('foreign.ipynb').dblclick();
      await output(0).getByText('from a stranger').waitFor();
      await until(() => faults.some((fault) => fault.includes('probe.png')));
      expect({ asked, ran: await page.evaluate('window.ran') }).toEqual({ asked: [], ran: undefined });
    } finally {
      other.close();
    }
  });
});
