// The File menu's exports in the built-in JupyterLab, in Chromium: npm run test:lab. Each step goes on from the last.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Browser, type Page, chromium as playwright } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { chromiumOptions, findChromium } from '../../../src/app/report/pdf';
import { CLI, code, scratch, start, WAIT, writeNotebook } from '../support';
import { addressOf } from './support';

const SLOW = 900_000;

describe.runIf(process.env.MODE === 'lab')('exporting from the File menu', () => {
  const home = scratch();
  const report = () => readFileSync(join(home, 'study', 'report', '00-mine', 'report.html'), 'utf8');
  let server: ReturnType<typeof start>;
  let browser: Browser;
  let page: Page;

  const cell = (at: number) => page.locator('.jp-CodeCell').nth(at);
  const toast = (text: string | RegExp) => page.locator('.Toastify__toast').filter({ hasText: text });
  const menu = async (title: string, label: string) => {
    await page.locator('.lm-MenuBar-itemLabel').getByText(title, { exact: true }).click();
    await page.locator('.lm-Menu-itemLabel').getByText(label, { exact: true }).click();
  };
  const run = async (at: number, source: string) => {
    await cell(at).locator('.cm-content').click();
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.insertText(source);
    await page.keyboard.press('Control+Enter');
  };
  const wrote = async (file = 'report.html') => {
    await toast(`Wrote report/00-mine/${file}`).locator('.jp-Notification-Toast-Close').click();
    await toast('Wrote').waitFor({ state: 'detached' });
  };

  beforeAll(async () => {
    const result = code(
      "import { finding, show } from 'garch-vix';\nshow(finding(['The start is', start].join(' ')));",
    );
    const cells = [code('const start: number = 1;'), { ...result, metadata: { tags: ['teaching'] } }, code('start')];
    writeNotebook(join(home, 'study', '00-mine.ipynb'), ...cells);
    const args = [CLI, 'lab', 'study', '--builtin', '--no-browser', '--port=0'];
    server = start(process.execPath, args, home, { JUPYTER_DATA_DIR: join(home, 'jupyter') });
    const address = await addressOf(server, SLOW);
    browser = await playwright.launch({ executablePath: findChromium(), args: chromiumOptions() });
    page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(WAIT.timeout);
    await page.goto(address.href);
    await page.locator('.jp-DirListing-itemText').getByText('00-mine.ipynb').dblclick();
    await page.locator('#jp-main-statusbar').getByText('| Idle').waitFor();
  }, SLOW);

  afterAll(async () => {
    await browser?.close();
    server?.child.kill('SIGINT');
    await server?.ended;
  });

  it('keeps all the outputs of one notebook, and calls none out of date', async () => {
    await menu('Run', 'Run All Cells');
    await cell(2).locator('.jp-OutputArea-output').getByText('1').waitFor();
    await menu('File', 'Export Notebook as Report');
    await wrote();
    expect(report()).toContain('The start is 1');
    expect(report()).not.toMatch(/out of date/i);
  });

  it('names the outputs that a changed cell has outdated, and offers to run them again', async () => {
    await run(0, 'const start: number = 2;');
    await cell(0).getByText('[4]').waitFor();
    await page.locator('[data-gv-stale=above]').nth(1).waitFor();
    await menu('File', 'Export Notebook as Report');
    await toast('the outputs of cells 2 and 3 are older than a cell above').waitFor();
    await wrote();
    expect(report()).toMatch(/The start is 1.*out of date/);
    await page.getByRole('button', { name: 'Run Again and Export' }).click();
    await wrote();
    expect(report()).toContain('The start is 2');
    expect(report()).not.toMatch(/out of date/i);
    await page.locator('[data-gv-stale]').first().waitFor({ state: 'detached' });
  });

  it("shows the command's warnings, and writes LaTeX and Word", async () => {
    await run(2, "throw new Error('No luck.')");
    await cell(2).locator('.jp-OutputArea').getByText('No luck.').waitFor();
    await menu('File', 'Export Notebook as LaTeX');
    await toast('was saved with an error in cell 3').waitFor();
    await wrote('report.tex');
    expect(readFileSync(join(home, 'study', 'report', '00-mine', 'report.tex'), 'utf8')).toContain('The start is 2');
    await menu('File', 'Export Notebook as Word');
    await wrote('report.docx');
  });
});
