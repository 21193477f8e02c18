// Reports from saved outputs, which need no kernel.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium as playwright } from 'playwright-core';
import { beforeAll, describe, expect, it } from 'vitest';
import { figure, table } from '../../dist';
import { PLOTLY_TYPE } from '../../dist/present/bundle';
import { figureBundle, tableBundle } from '../../dist/present/outputs';
import { pictureOf } from '../../dist/present/picture';
import { findProgram } from '../../src/app/programs';
import { chromiumOptions } from '../../src/app/report/pdf';
import { chromium, cli, code, lacks, prose, scratch, write, writeNotebook } from './support';

const folder = scratch();
const ODD = '</script><b>50% & $x_1$';
const score = { paper: 'Paper A', table: 'Table 1', reproduced: 5, explained: 1, unexplained: 2 };
const scored = (simulated: boolean) =>
  tableBundle({ ...table([{ Series: ODD, RMSE: 3.21 }], { title: 'Errors', source: { simulated } }), score });
const wideRow = Object.fromEntries(Array.from({ length: 18 }, (_, at) => [`c${at}`, 1000.5 + at]));

async function exported(out: string, ...args: string[]) {
  const { status, stderr } = await cli(['report', '--no-execute', '--out', out, ...args], folder);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return readFileSync(join(folder, out, 'report.html'), 'utf8');
}

let html: string;
beforeAll(async () => {
  const chart = figureBundle(figure({ title: ODD, name: 'line', series: [{ name: ODD, x: [1, 2], y: [3, 4] }] }));
  write(join(folder, 'my picture.png'), Buffer.from(pictureOf(chart.data[PLOTLY_TYPE]).png, 'base64'));
  writeNotebook(
    join(folder, '01-first.ipynb'),
    prose('# First\n## Variance\n$$h_t = \\alpha_0$$\n[next](02-second.ipynb#The-end) [manual](../docs/api.md)'),
    prose('![mine](my%20picture.png) ![theirs](https://example.invalid/a.png)'),
    code('const secretCode = 1', scored(false), chart, { output_type: 'stream', name: 'stdout', text: [ODD] }),
  );
  const wide = tableBundle(table([wideRow], { title: 'Wide', digits: 1 }));
  writeNotebook(join(folder, '02-second.ipynb'), prose('# Second\n## The end'), code('', wide));
  html = await exported('report');
});

describe('the page', () => {
  it('holds everything that it shows', () => {
    const markup = html.replace(/<script>.*?<\/script>/gs, '');
    expect(markup).not.toMatch(/\ssrc="(?!data:)|<link|url\((?!data:|%23)/);
    expect(markup).toMatch(/<img src="data:image\/png[^>]*alt="mine"/);
    expect(markup).toContain('class="katex-display"');
  });

  it('has a target for every link, and none to a file left behind', () => {
    const links = [...html.replace(/<script>.*?<\/script>/gs, '').matchAll(/<a href="(..*?)"/g)]
      .map(([, to]) => to)
      .filter((to) => to !== '#');
    expect(links).toContain('#02-second-the-end');
    expect(links.filter((link) => !html.includes(`id="${link.slice(1)}"`))).toEqual([]);
  });

  it('has the scorecard as an appendix, each count linking to its table', () => {
    const counts = [...html.slice(html.indexOf('id="scores"')).matchAll(/<a href="#01-errors">([1-9])/g)];
    expect(counts.map(([, count]) => count)).toEqual(['5', '1', '2']);
  });

  it('has no scorecard on simulated data', async () => {
    writeNotebook(join(folder, 'more', 'simulated.ipynb'), code('', scored(true)));
    expect(await exported('simulated', 'more')).not.toContain('id="scorecard"');
  });

  it('keeps text from data as text', () => {
    expect(html).not.toContain('<b>50%');
  });

  it('can hide the code, and is otherwise the same each time', async () => {
    expect(html).toContain('secretCode');
    expect(await exported('hidden', '--hide-code')).not.toContain('secretCode');
    expect(await exported('again')).toBe(html);
  });
});

it("takes the user's copies in notebooks/ before the built-in ones", async () => {
  const study = scratch();
  writeNotebook(join(study, 'notebooks', '00-start-here.ipynb'), prose('# Tweaked'), code('', scored(false)));
  for (const named of [[], ['00'], ['00-start-here.ipynb']]) {
    expect(await cli(['report', '--no-execute', ...named], study)).toMatchObject({ status: 0 });
    expect(readFileSync(join(study, 'report', 'report.html'), 'utf8')).toContain('Tweaked');
  }
});

it("removes the last report's stale files, and none of the user's", async () => {
  await exported('twice');
  write(join(folder, 'twice', 'tables', 'mine.csv'), '');
  await exported('twice', '02');
  expect(readdirSync(join(folder, 'twice', 'tables'))).toEqual(['02-wide.csv', '02-wide.tex', 'mine.csv']);
});

it.skipIf(lacks({ pdflatex: findProgram(['pdflatex']) }))('writes LaTeX that compiles', () => {
  const inputs = ['01-errors', '02-wide', 'scorecard'].map((name) => `\\input{report/tables/${name}}`).join('');
  const preamble = '\\documentclass{article}\\usepackage{booktabs,graphicx}';
  write(join(folder, 'paper.tex'), `${preamble}\\begin{document}${inputs}\\end{document}`);
  execFileSync('pdflatex', ['-halt-on-error', '-interaction=batchmode', 'paper.tex'], { cwd: folder });
  expect(existsSync(join(folder, 'paper.pdf'))).toBe(true);
});

describe.skipIf(lacks({ Chromium: chromium }))('in Chromium', () => {
  it('draws live charts, shows pictures with scripts off, and fits a phone', async () => {
    const browser = await playwright.launch({ executablePath: chromium, args: chromiumOptions() });
    const open = async (options: object) => {
      const page = await browser.newPage(options);
      await page.goto(pathToFileURL(join(folder, 'report', 'report.html')).href);
      return page;
    };
    try {
      const live = await open({});
      await live.locator('figure').scrollIntoViewIfNeeded();
      await live.locator('.gv-drawn .scatterlayer .js-line').waitFor({ state: 'attached' });
      const still = await open({ javaScriptEnabled: false, viewport: { width: 360, height: 700 } });
      expect(await still.locator('figure img').isVisible()).toBe(true);
      expect(await still.evaluate('document.querySelector("figure img").naturalWidth')).toBe(760);
      expect(await still.evaluate('document.documentElement.scrollWidth')).toBe(360);
    } finally {
      await browser.close();
    }
  });

  it('gives the day under the pointer, and lets a finger scroll the page over a chart', async () => {
    const x = Array.from({ length: 3000 }, (_, day) => new Date(Date.UTC(2010, 0, 1 + day)).toISOString().slice(0, 10));
    const chart = figureBundle(figure({ series: [{ x, y: x.map(() => 1) }] }));
    await exported(
      'days',
      writeNotebook(join(folder, 'more', 'days.ipynb'), code('', chart), prose('Words.\n\n'.repeat(80))),
    );
    const browser = await playwright.launch({ executablePath: chromium, args: chromiumOptions() });
    const open = async (options: object) => {
      const page = await browser.newPage(options);
      await page.goto(pathToFileURL(join(folder, 'days', 'report.html')).href);
      await page.locator('.gv-drawn').waitFor();
      return page;
    };
    try {
      const desk = await open({});
      await desk.locator('.nsewdrag').hover({ force: true });
      expect(await desk.locator('.hovertext').textContent()).toMatch(/\d{4}-\d\d-\d\d/);

      const phone = await open({ viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });
      await phone.locator('figure img').tap();
      const box = await phone.locator('.nsewdrag').boundingBox();
      const range = () => phone.evaluate('document.querySelector(".gv-live").layout.yaxis.range.join()');
      const before = await range();
      const touch = await phone.context().newCDPSession(phone);
      const bottom = box.y + box.height - 10;
      for (let step = 0; step <= 10; step++) {
        const touchPoints = [{ x: 200, y: bottom - 20 * step }];
        await touch.send('Input.dispatchTouchEvent', { type: step ? 'touchMove' : 'touchStart', touchPoints });
      }
      await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      await phone.waitForFunction('scrollY > 50');
      expect(await range()).toBe(before);
    } finally {
      await browser.close();
    }
  });

  it.skipIf(lacks({ pdftotext: findProgram(['pdftotext']) }))(
    'prints a wide table whole, and pages in the contents',
    async () => {
      const long = prose(`# Long\n${'Words.\n\n'.repeat(120)}`);
      writeNotebook(join(folder, 'long', 'last.ipynb'), prose('# Closing words'), code('', scored(false)));
      await exported(
        'paper',
        '--pdf',
        '01',
        '02',
        writeNotebook(join(folder, 'long', 'long.ipynb'), long, code('', scored(false))),
        'long/last.ipynb',
      );
      const pages = String(execFileSync('pdftotext', ['-layout', join(folder, 'paper', 'report.pdf'), '-'])).split(
        '\f',
      );
      const page = pages.findLastIndex((text) => text.includes('Closing words')) + 1;
      expect(page).toBeGreaterThan(2);
      expect(pages[0]).toMatch(new RegExp(`Closing words +${page}\\b`));
      const words = execFileSync('pdftotext', ['-bbox', join(folder, 'paper', 'report.pdf'), '-'], {
        encoding: 'utf8',
      });
      // A4 is 595 points wide, and the margin is 51.
      expect(Number(/xMax="([\d.]+)"[^>]*>1,017\.5</.exec(words)?.[1])).toBeLessThan(595 - 51);
      expect(readdirSync(join(folder, 'paper')).filter((file) => file.startsWith('printing'))).toEqual([]);
    },
  );
});
