import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadMarket, marketFrom } from '../../src';
import { evaluate, fit } from '../../src/core/estimate';
import { loadFit, saveFit } from '../../src/files';
import { csvOf, scratchFolders, simulated } from './files';

const folderOf = scratchFolders();
const FIXTURE = 'test/fixtures/fit-version-1.json';
const market = marketFrom({ ...simulated, from: '2011-01-04', to: '2015-12-31' });
const garch = fit(market, { model: 'garch', bounds: { lambda1: [-Infinity, Infinity], alpha1: [null, 0.5] } });

function roundTrip(result: Parameters<typeof saveFit>[0]) {
  const path = join(folderOf(), 'fits', 'fit.json');
  saveFit(result, path);
  return loadFit(path);
}

describe('a saved fit', () => {
  test('comes back to the last digit, infinite bounds included', () => {
    const { spec, params, logLik, stdErrors, converged } = garch;
    const saved = roundTrip(garch);
    expect(saved).toMatchObject({ spec, params, logLik, stdErrors, converged, sample: { to: '2015-12-31' } });
    expect(evaluate(market, { ...saved.spec, params: saved.params }).impliedVix).toEqual(garch.impliedVix);
  });

  test('may be of plain returns, or of given parameters', () => {
    const plain = fit(market.returns, { model: 'garch', mean: 'constant' });
    expect(roundTrip(plain)).toMatchObject({
      params: plain.params,
      sample: { days: market.returns.length, sources: [] },
    });
    expect(roundTrip(evaluate(market, { ...garch.spec, params: garch.params }))).not.toHaveProperty('converged');
  });

  test('names its files without their folder, and holds no series', async () => {
    const dir = folderOf({ 'a.csv': csvOf(simulated.prices) });
    const saved = roundTrip(
      fit(await loadMarket({ dir, files: { prices: 'a.csv' } }), { model: 'garch', data: 'returns' }),
    );
    expect(saved.sample.sources).toMatchObject([{ series: 'prices', file: 'a.csv', column: 'Close' }]);
    expect(JSON.stringify(saved).length).toBeLessThan(5000);
  });

  test('of version 1 opens, and gives the likelihood that it records', () => {
    const { spec, params, logLik, lastImpliedVix, sample } = loadFit(FIXTURE);
    expect(spec.bounds).toEqual({ alpha0: [-Infinity, 0], kappa: [null, Infinity] });
    expect(sample).toMatchObject({ from: market.from, to: market.to, simulated: true });
    const result = evaluate(market, { ...spec, params });
    expect(result.logLik.total).toBeCloseTo(logLik.total, 5);
    expect(result.impliedVix.vix6m?.at(-1)).toBeCloseTo(Number(lastImpliedVix.vix6m), 6);
  });

  test('opens after a Windows shell has written it as UTF-16', () => {
    const dir = folderOf({ 'fit.json': Buffer.from(`\ufeff${readFileSync(FIXTURE, 'utf8')}`, 'utf16le') });
    expect(loadFit(join(dir, 'fit.json'))).toEqual(loadFit(FIXTURE));
  });

  test('replaces another fit, but no other file', () => {
    const dir = folderOf({ 'fit.json': readFileSync(FIXTURE), 'prices.csv': 'mine' });
    saveFit(garch, join(dir, 'fit.json'));
    expect(loadFit(join(dir, 'fit.json')).params).toEqual(garch.params);
    expect(() => saveFit(garch, join(dir, 'prices.csv'))).toThrow(/left alone/);
    expect(() => saveFit(garch, join(dir, 'prices.csv', 'fit.json'))).toThrow(/cannot be written/);
    expect([readdirSync(dir), readFileSync(join(dir, 'prices.csv'), 'utf8')]).toEqual([
      ['fit.json', 'prices.csv'],
      'mine',
    ]);
  });
});

describe('loadFit refuses', () => {
  const original = JSON.parse(readFileSync(FIXTURE, 'utf8'));
  const changed = (changes: object) => JSON.stringify({ ...original, ...changes });
  test.each([
    ['a file cut short', changed({}).slice(0, 100), /not valid JSON/],
    ['other JSON', 'null', /not a saved fit/],
    ['a later version', changed({ version: 4 }), /version 4 .* Upgrade/],
    ['an unknown model', changed({ spec: { model: 'figarch' } }), /damaged.*Unknown model/],
    ['a missing parameter', changed({ params: { alpha0: -0.1 } }), /params lacks alpha1/],
    ['a parameter that is text', changed({ params: { ...original.params, beta1: 'high' } }), /beta1 must be a finite/],
  ])('%s', (_, content, message) => {
    expect(() => loadFit(join(folderOf({ 'fit.json': content }), 'fit.json'))).toThrow(
      new RegExp(`fit.json .*${message.source}`),
    );
  });
});
