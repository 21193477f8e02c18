import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateRawSync } from 'node:zlib';
import { chromium as playwright } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { evaluate, explore, fit, loadMarket } from '../../dist';
import { committedForm } from '../../dist/app/notebook/committed';
import { modelAt } from '../../dist/present/explore/charts';
import { explorerBundle } from '../../dist/present/explore/output';
import { formatted } from '../../dist/present/format';
import { chromiumOptions } from '../../src/app/report/pdf';
import { chromium, cli, code, lacks, notebookOf, scratch, WAIT, writeNotebook } from '../app/support';

vi.stubEnv('GARCH_VIX_DATA', '');
const market = await loadMarket({ from: '2016-01-04', to: '2019-12-31' });
const options = { model: 'garch', start: { alpha1: 0.05, beta1: 0.8 } } as const;
const pasted = (call) => new Function('fit', 'market', 'returns', `return ${call}`)(fit, market, market.returns);

describe('explore', () => {
  it('prints a call that starts where it was told to', () => {
    expect(pasted(explore(market, options).call).start).toMatchObject(options.start);
    const held = explore(market, { model: 'egarch', fixed: { lambda1: 0.1 }, maturities: ['vix', 'vix3m'] });
    expect(pasted(held.call).spec).toMatchObject({ fixed: { lambda1: 0.1 }, maturities: { vix: 21, vix3m: 63 } });
    expect(held.frame.verdict).toMatch(/^With lambda1 fixed, this start ends [\d.,]+ below/);
  });

  it('takes plain returns in any unit, and offers no VIX then', () => {
    const percent = market.returns.map((value) => 100 * value);
    const { call, stored, frame } = explore(percent, { model: 'garch', mean: 'constant' });
    expect(call).toMatch(/^fit\(returns, /);
    expect(Object.keys(stored.choices)).toEqual(['model']);
    expect(frame.svg).toContain('Daily volatility');
    expect(frame.svg).not.toContain('NaN');
  });

  it('refuses what fit refuses', () => {
    expect(() => explore(market, { model: 'garch', start: { beta1: 1.2 } })).toThrow(/stationarity/);
    expect(() => explore(market, { model: 'garch', strat: {} } as never)).toThrow(/Did you mean 'start'/);
  });

  it('holds the fit that its call gives', () => {
    const sliders = explore(market, options);
    expect(sliders.fit.params).toEqual(pasted(sliders.call).params);
    expect(sliders.frame.verdict).toContain(`log-likelihood is ${formatted(sliders.fit.logLik.total, 2)}`);
    expect(sliders.frame.table.notes.join()).toContain(`${market.from} to ${market.to}`);
  });

  it('ranks by the objective, where a restricted fit has the higher likelihood', () => {
    const weighted = { model: 'garch', vixWeight: 0.95 } as const;
    const [optimum, even] = [fit(market, weighted), fit(market, { model: 'garch' })];
    const restricted = explore(market, { ...weighted, start: even.params, fixed: even.params });
    expect(restricted.fit.logLik.total).toBeGreaterThan(optimum.logLik.total);
    expect(restricted.frame.best.objective).toBeCloseTo(optimum.objective, 6);
    expect(restricted.frame.verdict).toContain(`${formatted(optimum.objective - restricted.fit.objective, 2)} below`);
  });

  it('gives xi room above 1, and lambda2 fine steps', () => {
    const rangesOf = (given) => explore(market, given).stored.setup.ranges;
    expect(rangesOf({ model: 'garch', data: 'returns', shocks: 'skewed-t' }).xi.max).toBeGreaterThanOrEqual(2);
    const { lambda2 } = rangesOf({ model: 'tgarch', measure: 'mLRNVR', start: { lambda2: -5000 } });
    expect(lambda2.step).toBeLessThanOrEqual(0.2);
  });

  it.each(['physical', 'separate', 'risk-neutral'])('charts a maturity that was not fitted, on the %s path', (path) => {
    const end = fit(market, { ...options, measure: 'mLRNVR', variancePath: path, fixed: { lambda2: -0.05 } });
    const both = evaluate(market, { ...end.spec, params: end.params, maturities: ['vix', 'vix3m'] });
    const { vix3m } = modelAt({ ...market, indices: {} }, end, end.params, 'vix3m').impliedVix;
    expect(vix3m.at(-1)).toBeCloseTo(both.impliedVix.vix3m.at(-1), 8);
  });

  it('draws a still map, whose colours are those of the fits from its starts', () => {
    const { frame, fit: explored } = explore(market, { ...options, map: ['alpha1', 'beta1'] });
    const cells = [...frame.svg.matchAll(/alpha1 = ([\d.]+), beta1 = ([\d.]+): ([^<]+)/g)];
    expect(cells).toHaveLength(100);
    expect(new Set(cells.map((cell) => cell[3]))).toEqual(new Set(['best', 'infeasible']));
    for (const [, alpha1, beta1, outcome] of cells.filter((_, at) => at % 9 === 0)) {
      const from = () => fit(market, { ...options, start: { ...explored.start, alpha1: +alpha1, beta1: +beta1 } });
      if (outcome === 'infeasible') expect(from).toThrow('infeasible');
      else expect(from().logLik.total).toBeCloseTo(frame.best.logLik, 1);
    }
  });

  it('refuses a map that is not of two free parameters', () => {
    expect(() => explore(market, { ...options, map: ['beta1'] })).toThrow('two different parameters');
    expect(() => explore(market, { ...options, map: ['beta1', 'rho'] })).toThrow(/rho/);
    expect(() => explore(market, { ...options, fixed: { beta1: 0.8 }, map: ['beta1', 'alpha1'] })).toThrow('is fixed');
  });

  it('is committed as a picture and a table, with no series', () => {
    const [output] = committedForm(notebookOf(code('', explorerBundle(explore(market, options))))).cells[0].outputs;
    const text = JSON.stringify(output).replace(/base64,[^"]*/, '');
    expect(text).toMatch(/<img.*<table.*Simulated data/);
    expect(text).not.toMatch(/<script|<svg/);
    expect(text.length).toBeLessThan(10_000);
  });
});

describe.skipIf(lacks({ Chromium: chromium }))('an explorer in the report', () => {
  let browser;
  let page;
  let file;
  const faults: string[] = [];
  const first = (selector) => page.locator('.gv-explorer').first().locator(selector);
  const input = (label) => first(`[aria-label="${label}"]`);
  const settled = async (call) => {
    await vi.waitFor(async () => {
      expect(await first('.gv-call').textContent()).toMatch(call);
      expect(await page.locator('.gv-explorer').first().getAttribute('aria-busy')).toBe('false');
    }, WAIT);
    return first('.gv-call').textContent();
  };
  const expectFitOf = async (call) => {
    const shown = await first('.gv-estimates').textContent();
    for (const value of Object.values(pasted(call).params)) expect(shown).toContain(formatted(value, 'auto'));
  };

  beforeAll(async () => {
    const folder = scratch();
    const cells = ['garch', 'egarch'].map((model) =>
      code('', explorerBundle(explore(market, model === 'garch' ? options : { model }))),
    );
    writeNotebook(join(folder, 'study.ipynb'), ...cells);
    await cli(['report', '--no-execute'], folder);
    file = join(folder, 'report', 'report.html');
    browser = await playwright.launch({ executablePath: chromium, args: chromiumOptions() });
    page = await browser.newPage();
    page.on('request', (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    await page.goto(pathToFileURL(file).href);
    await first('.gv-path').scrollIntoViewIfNeeded();
  });
  afterAll(() => browser?.close());

  it('holds the estimator once', () => {
    const html = readFileSync(file, 'utf8');
    const packed = inflateRawSync(Buffer.from(html.match(/id="gv-packed">([^<]*)/)[1], 'base64'));
    expect(`${html}${packed}`.match(/new Worker\(/g)).toHaveLength(1);
  });

  it('refits from the keyboard, to the estimates of the call that it prints', async () => {
    await input('beta1 slider').press('ArrowLeft');
    await expectFitOf(await settled(/beta1: 0\.795/));
    expect(await input('beta1').inputValue()).toBe('0.795');
    expect(await first('svg polyline').count()).toBe(4);
  });

  it('names the rule that a start breaks, and recovers', async () => {
    await input('beta1').fill('0.99');
    await settled(/beta1: 0\.99/);
    expect(await first('.gv-verdict').textContent()).toContain('stationarity');
    await first('text=Start at the best').click();
    await settled(/beta1: 0\.\d{3,9},/);
    expect(await first('.gv-verdict').textContent()).toContain('ends at the best known maximum');
  });

  it('holds a parameter fixed, through a change of measure', async () => {
    await first('text=Reset').click();
    await input('Fix beta1').press('Space');
    await expectFitOf(await settled(/fixed: \{ beta1: 0\.8 \}/));
    await input('measure').selectOption('mLRNVR');
    await expectFitOf(await settled(/lambda2: 0 \}, fixed: \{ beta1: 0\.8 \}/));
  });

  it('changes model and data', async () => {
    await input('model').selectOption('egarch');
    await input('data').selectOption('returns');
    await expectFitOf(await settled(/'egarch', data: 'returns'.*kappa/));
    expect(await first('.gv-estimates').textContent()).toContain('lambda2 is not identified');
  });

  it('names the model in the heading, and gives each model its values back', async () => {
    expect(await page.locator('.sliders .caption').first().textContent()).toContain('EGARCH on returns');
    await input('model').selectOption('garch');
    await settled(/'garch'.*fixed: \{ beta1: 0\.8 \}/);
    await input('lambda2').fill('-0.07');
    await input('measure').selectOption('LRNVR');
    await settled(/^(?!.*lambda2)/);
    await input('measure').selectOption('mLRNVR');
    await settled(/lambda2: -0\.07/);
    await input('model').selectOption('tgarch');
    await settled(/'tgarch'.*fixed: \{ beta1: 0\.8 \}/);
  });

  it('stays usable when a list changes under an infeasible start, and resets to the call', async () => {
    await input('alpha1').fill('5');
    await input('data').selectOption('vix');
    await settled(/data: 'vix'.*alpha1: 5/);
    expect(await first('.gv-verdict').textContent()).toContain('infeasible');
    await input('alpha1').fill('0.01');
    await expectFitOf(await settled(/alpha1: 0\.01,/));
    await first('text=Reset').click();
    expect(await settled(/beta1: 0\.8,/)).toBe(explore(market, options).call);
    expect(await input('model').inputValue()).toBe('garch');
    expect(await first('.gv-keeping').textContent()).toContain('temporary');
  });

  it('steps a box as its slider, and leaves Ctrl+S and Escape to the page', async () => {
    await page.evaluate("window.heard = []; document.addEventListener('keydown', ({ key }) => heard.push(key), true)");
    for (const key of ['ArrowUp', 'Control+s', 'Escape']) await input('beta1').press(key);
    await settled(/beta1: 0\.805/);
    expect(await page.evaluate('heard')).toEqual(['Control', 's', 'Escape']);
    expect(await first(':focus').count()).toBe(0);
  });

  it('charts another maturity', async () => {
    await input('chart').selectOption('vix6m');
    await first('.gv-vix').getByText('VIX6M').waitFor();
  });

  it('fills in a map of starts, and starts from a click on it', async () => {
    await input('Map of starts').check();
    await vi.waitFor(async () => expect(await first('[data-x]').count()).toBe(256), WAIT);
    const cell = first('[data-x]').nth(5);
    const [beta1, alpha1] = [await cell.getAttribute('data-x'), await cell.getAttribute('data-y')];
    await cell.click();
    await expectFitOf(await settled(`alpha1: ${alpha1}, beta1: ${beta1},`));
    expect(await first('.gv-search circle').count()).toBe(2);
    expect(await first('[data-x]').count()).toBe(256);
  });

  it('ends its worker when it leaves the page, having reached no network', async () => {
    await page.evaluate("document.querySelectorAll('.gv-explorer').forEach((each) => each.remove())");
    await vi.waitFor(() => expect(page.workers()).toEqual([]), WAIT);
    expect(faults).toEqual([]);
  });

  it('is a picture and a table with scripts off', async () => {
    page = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
    await page.goto(pathToFileURL(file).href);
    expect([await first('img').isVisible(), await first('table').isVisible()]).toEqual([true, true]);
  });
});
