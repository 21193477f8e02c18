// Outputs as notebooks store them, now and in the first release: exported, and on a page in Chromium.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium as playwright } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Kernel } from '../../src/app/notebook/client';
import { outputsOf, readNotebook } from '../../src/app/notebook/ipynb';
import { plotlySource } from '../../src/app/package';
import { chromiumOptions } from '../../src/app/report/pdf';
import { FIGURE_TYPE } from '../../src/present/bundle';
import { chromium, cli, code, lacks, plainEnv, scratch, writeNotebook } from './support';

const folder = scratch();
const released = outputsOf(readNotebook(join(__dirname, '..', 'fixtures', 'outputs-version-1.ipynb')));
const fresh = [];
/** The HTML of a figure as it is first sent, and with its picture. */
const sendings: string[] = [];

const CELL = `import { explore, figure, fit, likelihoodSurface, loadMarket, notice, show } from 'garch-vix';
const market = await loadMarket({ from: '2015-01-02', to: '2016-12-30' });
const garch = fit(market, { model: 'garch' });
const cells = [{ text: 'printed' }, { text: '(5.6)', verdict: 'explained' }, { text: '34.9', verdict: 'unexplained' }];
const rows = [{ cells: ['ours', '5.6123', '34.9123'].map((text) => ({ text })) }, { kind: 'printed', cells }];
show({ kind: 'table', title: 'Compared', columns: ['Row', 'A', 'B'], rows, notes: ['A note.'], simulated: false });
show(market, garch, notice('A notice.'), explore(market, { model: 'garch' }));
show(likelihoodSurface(garch, 'alpha1', 'beta1', { points: 5 }));
figure({ title: 'Prices </script>', name: 'prices', series: [{ x: market.dates, y: market.prices }] })`;

beforeAll(async () => {
  const kernel = new Kernel(folder, plainEnv);
  const byId = new Map();
  const reply = await kernel
    .request('execute_request', { code: CELL }, (type, { data, metadata, transient }) => {
      if (!data) return;
      if (metadata['garch-vix'].name === 'prices') sendings.push(data['text/html']);
      if (type === 'update_display_data') Object.assign(byId.get(transient.display_id), { data, metadata });
      else byId.set(transient.display_id, fresh[fresh.push({ data, metadata }) - 1]);
    })
    .finally(() => kernel.close());
  expect(reply.traceback).toBeUndefined();
  const early = { data: { 'text/html': sendings[0] }, metadata: { 'garch-vix': { kind: 'figure', name: 'early' } } };
  writeNotebook(join(folder, 'new.ipynb'), code('', ...fresh, early));
  writeNotebook(join(folder, 'old.ipynb'), code('', ...released));
  expect(await cli(['report', '--no-execute'], folder)).toMatchObject({ status: 0, stderr: '' });
});

const exported = (...path: string[]) => readFileSync(join(folder, 'report', ...path));

describe('an export of saved outputs', () => {
  it('draws both pictures of a figure from its data, even one saved before its picture came', () => {
    expect(readdirSync(join(folder, 'report', 'figures'))).toEqual(
      expect.arrayContaining(['new-prices.svg', 'new-prices.png', 'new-early.svg', 'new-early.png']),
    );
    expect(exported('figures', 'new-early.png').toString('base64')).toBe(fresh.at(-1).data['image/png']);
  });

  it('keeps whole what the first release stored', () => {
    const { data } = released.at(-1);
    expect(String(exported('figures', 'old-stored-figure.svg'))).toBe(data[FIGURE_TYPE].svg);
    expect(exported('figures', 'old-stored-figure.png').toString('base64')).toBe(data['image/png']);
    expect(String(exported('tables', 'old-stored-table.csv'))).toContain('34.9123');
  });
});

describe.skipIf(lacks({ Chromium: chromium }))('on a page', () => {
  let served = '';
  const server = createServer((request, response) => {
    response.setHeader('content-type', 'text/html; charset=utf-8');
    response.end(request.url === '/kernelspecs/garch-vix/plotly.js' ? plotlySource() : served);
  });
  let browser: Awaited<ReturnType<typeof playwright.launch>>;
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await playwright.launch({ executablePath: chromium, args: chromiumOptions() });
  });
  afterAll(async () => {
    await browser.close();
    server.close();
  });

  const htmlOf = (outputs) => outputs.map(({ data }) => data['text/html'] ?? '').join('');
  const inNotebook = (html: string, style = '') => `<!doctype html><body data-base-url="/" style="${style}">${html}`;

  /** Whatever the page asks of another address is noted and refused. */
  async function open(html: string) {
    served = html;
    const origin = `http://127.0.0.1:${server.address().port}`;
    const context = await browser.newContext({ viewport: { width: 1000, height: 6000 } });
    const elsewhere: string[] = [];
    await context.route(
      (url) => url.origin !== origin,
      (route) => elsewhere.push(route.request().url()) && route.abort(),
    );
    const page = await context.newPage();
    page.on('websocket', (socket) => elsewhere.push(socket.url()));
    page.on('popup', (popup) => elsewhere.push(popup.url()));
    await page.goto(origin);
    return { page, elsewhere };
  }

  it.each([
    ['a notebook', () => inNotebook(htmlOf(fresh)), 2],
    ['a notebook of the first release', () => inNotebook(htmlOf(released)), 1],
    ['the report', () => String(exported('report.html')), 4],
  ])('no output in %s offers to share, or reaches the network', async (_, html, charts) => {
    const { page, elsewhere } = await open(html());
    for (let at = 0; at < charts; at++) {
      await page.locator('.gv-chart').nth(at).scrollIntoViewIfNeeded();
      await page.locator('.gv-chart').nth(at).and(page.locator('.gv-drawn')).waitFor();
    }
    const buttons = await page.locator('.modebar-btn').all();
    const titles = await Promise.all(buttons.map((button) => button.getAttribute('data-title')));
    expect(titles).toContain('Zoom');
    expect(titles.join()).not.toMatch(/share|cloud|plotly/i);
    for (const button of buttons) await button.dispatchEvent('click');
    await page.waitForTimeout(500);
    expect(await page.locator('a[href^="http"], form').count()).toBe(0);
    expect(elsewhere).toEqual([]);
    await page.context().close();
  });

  it('a chart is live before its picture comes, and then keeps its place and its zoom', async () => {
    const { page } = await open(inNotebook(sendings[0]));
    await page.locator('.gv-drawn').waitFor();
    const state = () =>
      page.locator('.gv-drawn .gv-live').evaluate((live) => [live.offsetHeight, ...live.layout.yaxis.range]);
    await page.locator('[data-title="Zoom in"]').dispatchEvent('click');
    const zoomed = await state();
    await page.evaluate(
      (html) => document.body.replaceChildren(document.createRange().createContextualFragment(html)),
      sendings[1],
    );
    expect(await state()).toEqual(zoomed);
    expect(await page.locator('img').count()).toBe(1);
    await page.context().close();
  });

  it('a table reads the same with and without its style sheet, and when copied', async () => {
    const styled = fresh[0].data['text/html'];
    for (const html of [styled, styled.replace(/<style>.*?<\/style>/s, '')]) {
      const { page } = await open(inNotebook(html));
      await page.locator('tbody').selectText();
      expect((await page.evaluate('String(getSelection())')).trim()).toBe(
        'ours\t5.6123\t34.9123\nprinted\t(5.6)\t34.9',
      );
      await page.context().close();
    }
  });

  it.each([
    ['light', 33, 255],
    ['dark', 255, 17],
  ])("a table's text has a contrast of 4.5 in JupyterLab's %s theme", async (_, ink, paper) => {
    const { page } = await open(inNotebook(fresh[0].data['text/html'], `color:rgb(${ink},${ink},${ink})`));
    const colours = await page.locator('td').evaluateAll((cells) =>
      cells.map((cell) => {
        const pen = document.createElement('canvas').getContext('2d');
        pen.fillStyle = getComputedStyle(cell).color;
        pen.fillRect(0, 0, 1, 1);
        return [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)];
      }),
    );
    const linear = (level: number) => ((level / 255 + 0.055) / 1.055) ** 2.4;
    const luminance = ([red, green, blue]) => 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
    expect(new Set(colours.map(String)).size).toBe(4);
    for (const colour of colours) {
      const ratio = (luminance(colour) + 0.05) / (linear(paper) + 0.05);
      expect(Math.max(ratio, 1 / ratio)).toBeGreaterThan(4.5);
    }
    await page.context().close();
  });
});
