// A model that is defined in a cell, with names that mean something else in the library or in JavaScript.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium as playwright } from 'playwright-core';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import * as library from '../../dist';
import { formatted } from '../../dist/present/format';
import { viewsOf } from '../../dist/present/show';
import { chromiumOptions } from '../../src/app/report/pdf';
import { chromium, cli, code, lacks, scratch, WAIT, writeNotebook } from './support';

vi.stubEnv('GARCH_VIX_DATA', '');
const sample = { from: '2016-01-04', to: '2019-12-31' };
const market = await library.loadMarket(sample);
const pasted = (call) => new Function('fit', 'market', `return ${call}`)(library.fit, market);

/** TGARCH under other names, so that every answer is known. */
const renamed = ([w, a, b, g], name = 'my model') => ({
  name,
  equations: [`h' = ${w} + (${a} + ${g} * (e < 0)) * e^2 + ${b} * h`],
  start: { [w]: 4e-6, [a]: 0.03, [b]: 0.87, [g]: 0.12 },
  bounds: Object.fromEntries([w, a, b, g].map((each) => [each, [0, Infinity]])),
});

function answersOf(model) {
  const result = library.fit(market, { model });
  const contracts = [{ type: 'put' as const, strike: 95, days: 21 }];
  const path = join(scratch(), 'fit.json');
  library.saveFit(result, path);
  const { spec, params, initial, stdErrors } = library.loadFit(path);
  expect(stdErrors).toEqual(result.stdErrors);
  expect(JSON.stringify([result, result.params].flatMap((each) => viewsOf(each)))).not.toMatch(/NaN|undefined/);
  return [
    ...Object.values(result.params),
    ...Object.values(result.stdErrors.robust),
    result.impliedVix.vix?.at(-1),
    library.evaluate(market, { ...spec, params, initial }).logLik.total,
    library.priceOptions(result, { spot: 100, rate: 0.02, contracts, paths: 2000 })[0].price,
    library.priceVixFutures(result, { days: [21], paths: 2000 })[0].price,
    pasted(library.explore(market, { model }).call).logLik.total,
  ];
}

it.each([
  'h0 lambda α₁ q',
  'length name kind value',
  'file column model spec',
  'returns start ranges equations',
  'theta kappa alpha0 rho',
  'class new then Infinity',
])('parameters called %s give the answers of the built-in model', (names) => {
  const [ours, known] = [library.defineModel(renamed(names.split(' '))), 'tgarch'].map(answersOf);
  expect(ours).toHaveLength(known.length);
  for (const [at, value] of known.entries()) {
    if (Number.isNaN(value)) expect(ours[at]).toBeNaN();
    else expect(Math.abs(ours[at] - value)).toBeLessThanOrEqual(2e-3 * Math.abs(value));
  }
});

describe('in a notebook', () => {
  const folder = scratch();
  const report = join(folder, 'report', 'report.html');
  const definition = JSON.stringify(renamed(['h0', 'lambda', 'α₁', 'length'], "Ann's <b>"));
  let run;
  beforeAll(async () => {
    writeNotebook(
      join(folder, 'study.ipynb'),
      code(`import { backtest, configure, defineModel, explore, fit, loadMarket, show } from 'garch-vix';
const settings = configure({ sample: ${JSON.stringify(sample)}, start: {} });
const market = await loadMarket(settings.sample);`),
      code(`const mine = defineModel(${definition})`),
      code('show(explore(market, { model: mine, start: settings.start[mine.name] }))'),
      code("show('lambda is ' + fit(market, { model: mine }).params.lambda.toFixed(3))"),
      code("await backtest(market, { models: [mine, 'garch'], from: '2019-07-01', workers: 2 })"),
    );
    run = await cli(['report', '--set', "start.Ann's <b>.α₁=0.7654"], folder);
  });

  it('is fitted and backtested on threads, and takes a start from the command line', async () => {
    expect(run).toMatchObject({ status: 0, stderr: '' });
    const html = readFileSync(report, 'utf8');
    expect(html).toContain(`lambda is ${library.fit(market, { model: 'tgarch' }).params.alpha1?.toFixed(3)}`);
    expect(html).toMatch(/α₁\S*: 0\.7654/);
    expect(html).not.toMatch(/s <b>/i);
    const { stderr } = await cli(['report', '--set', 'start.Ann.h0=1'], folder);
    expect(stderr).toMatch(/Unknown model 'Ann'.*also define Ann's <b>/s);
  });

  it.skipIf(lacks({ Chromium: chromium }))('refits on the sliders of the report, which has no kernel', async () => {
    const browser = await playwright.launch({ executablePath: chromium, args: chromiumOptions() });
    try {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(report).href);
      const explorer = page.locator('.gv-explorer');
      const expectFit = async (call) => {
        await vi.waitFor(async () => {
          expect(await explorer.locator('.gv-call').textContent()).toMatch(call);
          expect(await explorer.getAttribute('aria-busy')).toBe('false');
        }, WAIT);
        const { params } = pasted(await explorer.locator('.gv-call').textContent());
        const shown = await explorer.locator('.gv-estimates').textContent();
        for (const value of Object.values(params)) expect(shown).toContain(formatted(value, 'auto'));
      };
      await explorer.scrollIntoViewIfNeeded();
      await explorer.getByLabel('α₁', { exact: true }).fill('0.6');
      await expectFit(/'α₁': 0\.6,/);
      await explorer.getByLabel('model', { exact: true }).selectOption('garch');
      await expectFit(/model: 'garch'/);
      await explorer.getByLabel('model', { exact: true }).selectOption("Ann's <b>");
      await expectFit(/'α₁': 0\.6,/);
    } finally {
      await browser.close();
    }
  });
});
