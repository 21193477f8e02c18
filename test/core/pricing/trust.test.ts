// Simulation says when it cannot be trusted.
import { sampleStandardDeviation } from 'simple-statistics';
import { expect, it } from 'vitest';
import * as library from '../../../src';
import { dataDir, describeWithData } from '../../support/data';

const { backtest, fit, fromParameters, loadMarket, scoreRisk, valueAtRisk } = library;
const codes = ({ warnings = [] }) => warnings.map(({ code }) => code);
const garch = (alpha1, beta1) =>
  fromParameters({ model: 'garch', params: { alpha0: 2e-6, alpha1, beta1 }, state: { h: 1e-4 } });

it('gives an expected shortfall the standard error that it has across seeds', () => {
  const risks = Array.from({ length: 60 }, (_, seed) =>
    valueAtRisk(garch(0.05, 0.9), { days: 5, paths: 20_000, seed }),
  );
  const spread = sampleStandardDeviation(risks.map((risk) => risk.expectedShortfall));
  expect(risks[0].shortfallError / spread).toBeGreaterThan(0.7);
  expect(risks[0].shortfallError / spread).toBeLessThan(1.4);
  expect(risks.flatMap(codes)).toEqual([]);
  expect(valueAtRisk(garch(0.05, 0.9)).shortfallError).toBeUndefined();
});

it('warns when a few paths carry the shortfall', () => {
  const params = { alpha0: 2e-6, alpha1: 0.2, beta1: 0.5, theta: 1.2 };
  const wild = fromParameters({ model: 'agarch', params, state: { h: 1e-4 } });
  expect(codes(valueAtRisk(wild, { days: 126, paths: 40_000 }))).toEqual(['few-paths']);
});

it('warns in every pricer when the paths do not reach the anchor, and not when they do', () => {
  const anchored = { anchor: { vix: 30, vix6m: 30 }, paths: 2000 };
  const results = (model) => [
    library.priceOptions(model, {
      spot: 100,
      rate: 0,
      contracts: [{ type: 'put', strike: 90, days: 126 }],
      ...anchored,
    })[0],
    library.priceVixFutures(model, { days: [126], ...anchored })[0],
    library.tailProbabilities(model, { days: 126, ...anchored })[0],
    library.simulatePaths(model, { days: 126, ...anchored }),
  ];
  expect(results(garch(0.6, 0.399)).map(codes)).toEqual(Array(4).fill(['anchor-not-reached']));
  expect(results(garch(0.05, 0.9)).flatMap(codes)).toEqual([]);
});

it('warns of a level too far out for the historical shocks, and refuses options to scoreRisk', async () => {
  process.env.GARCH_VIX_DATA = '';
  const market = await loadMarket({ from: '2020-01-02', to: '2021-12-31' });
  const options = { models: [{ model: 'garch', data: 'returns' }], window: 400, refitEvery: 100, workers: 1 };
  const result = await backtest(market, { ...options, riskLevels: [0.001, 0.01] });
  expect(result.warnings.filter(({ code }) => code === 'few-shocks')).toEqual([
    { code: 'few-shocks', message: expect.stringContaining('level of 0.001 need 1000 returns') },
  ]);
  expect(() => scoreRisk(result, { confidence: 0.9 })).toThrow('scoreRisk takes no options');
});

describeWithData('TGARCH with historical shocks on the S&P 500', () => {
  const tgarch = async (to) =>
    fit(await loadMarket({ dir: dataDir, from: '2011-01-04', to }), { model: 'tgarch', data: 'returns' });

  it('has a shortfall over a year that a few paths carry, whatever the seed', async () => {
    const model = await tgarch('2023-12-29');
    for (const seed of [1, 2])
      expect(codes(valueAtRisk(model, { days: 252, shocks: 'historical', seed }))).toContain('few-paths');
  });

  it('does not reach the anchor of 2020-03-16', async () => {
    const options = { days: [128], anchor: true, shocks: 'historical', paths: 20_000 };
    expect(codes(library.priceVixFutures(await tgarch('2020-03-16'), options)[0])).toContain('anchor-not-reached');
  });
});
