import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import * as library from '../../../src';
import { marketPart } from '../../../src/core/market/slice';
import { scratch } from '../../app/support';
import { describeWithData } from '../../support/data';
import { MODEL_NAMES } from '../models/equations';
import { market, PARAMS } from '../pricing/support';
import { codes, realMarket, warning } from './markets';

const { evaluate, expectedVolatility, fit, forecast } = library;
const contracts = [{ type: 'put', strike: 95, days: 5 }];
const USES = {
  priceOptions: (result) => library.priceOptions(result, { spot: 100, rate: 0, contracts, paths: 100 })[0],
  priceVixFutures: (result) => library.priceVixFutures(result, { days: [5], paths: 100 })[0],
  tailProbabilities: (result) => library.tailProbabilities(result, { days: 5, paths: 100 })[0],
  simulatePaths: (result) => library.simulatePaths(result, { days: 5, paths: 2 }),
  forecast: (result) => forecast(result)[0],
  expectedVolatility,
  evaluate: ({ spec, params }) => evaluate(market, { ...spec, params }),
};

const sound = fit(market, { model: 'garch' });
const stopped = fit(market, { model: 'garch', start: { beta1: 0.3 }, maxIterations: 1 });

describe('doubt travels', () => {
  const short = fit(marketPart(market, 0, 100), { model: 'garch' });
  const explosive = evaluate(market, { model: 'garch', params: { ...PARAMS.garch, beta1: 0.945 } });

  it.each(Object.keys(USES))('to %s', (name) => {
    expect(codes(USES[name](stopped))).toContain('not-converged');
    expect(codes(USES[name](short))).toContain('short-sample');
    expect(codes(USES[name](explosive))).toContain('explosive');
    expect(USES[name](sound).warnings ?? []).toEqual([]);
  });

  it('to a likelihood ratio, a profile, a surface and a saved fit', () => {
    expect(codes(library.likelihoodRatio(stopped, fit(market, { model: 'tgarch' })))).toEqual(['not-converged']);
    expect(codes(library.profileLikelihood(stopped, 'beta1', { values: [0.9] }))).toEqual(['not-converged']);
    expect(codes(library.likelihoodSurface(stopped, 'alpha1', 'beta1', { points: 2 }))).toEqual(['not-converged']);
    const path = join(scratch(), 'fit.json');
    library.saveFit(stopped, path);
    expect(codes(USES.evaluate(library.loadFit(path)))).toEqual(['not-converged']);
  });

  it('to what is shown, once', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    library.show(forecast(stopped));
    expect(log.mock.calls.map(([text]) => /Warning|horizon/.exec(text)[0])).toEqual(['Warning', 'horizon']);
    log.mockRestore();
  });

  it('from unequal weights to a profile, and from params that contradict fixed', () => {
    const weighted = fit(market, { model: 'garch', vixWeight: 0.9 });
    expect(codes(library.profileLikelihood(weighted, 'beta1', { values: [0.9] }))).toEqual(['not-a-likelihood']);
    const result = evaluate(market, { model: 'garch', fixed: { lambda1: 0 }, params: sound.params });
    expect(warning(result, 'not-fixed')).toMatch(/lambda1 is fixed at 0/);
  });

  it('from a negative kappa', () => {
    const params = { ...PARAMS.egarch, alpha1: 0, kappa: -0.005 };
    expect(warning(evaluate(market, { model: 'egarch', params }), 'explosive')).toMatch(/kappa/);
  });
});

describe('a plain array', () => {
  const percent = market.returns.map((value) => 100 * value);
  const options = { model: 'garch', mean: 'constant' } as const;

  it('gives the same volatilities in percent as in fractions', () => {
    const [first, second] = [percent, market.returns].map((returns) => fit(returns, options));
    expect([first.unit, second.unit]).toEqual(['percent', 'fraction']);
    const longRun = ({ derived }) => derived.physical.longRunVolatility.value;
    expect(longRun(first)).toBeCloseTo(longRun(second), 3);
    expect(expectedVolatility(first).at(-1)).toBeCloseTo(expectedVolatility(second).at(-1), 3);
    expect(codes(evaluate(market.returns, { ...first.spec, params: first.params }))).toContain('units');
  });

  it('says when its unit is unclear, and the option settles it', () => {
    const calm = percent.map((value) => value / 6);
    expect(warning(fit(calm, options), 'units')).toMatch(/unit: 'percent'/);
    expect(fit(calm, { ...options, unit: 'percent' })).toMatchObject({ unit: 'percent', warnings: [] });
  });

  it('is audited', () => {
    const stale = fit([...market.returns, ...new Array(60).fill(0)], { model: 'garch' });
    expect(JSON.stringify(forecast(stale)[0].warnings)).toMatch(/60/);
    expect(JSON.stringify(fit(market.returns.with(500, -Math.LN2), { model: 'garch' }).warnings)).toMatch(/split/);
    expect(() => fit(market.returns.map(Math.exp), { model: 'garch' })).toThrow(/price ratios/);
  });
});

describe('no look-ahead', () => {
  const specs = [
    ...MODEL_NAMES.map((model) => ({ model })),
    { model: 'cgarch', mean: 'constant' },
    { model: 'garch', measure: 'mLRNVR', variancePath: 'separate' },
  ];

  it.each(specs)('with initial, later data leaves the past of %j as it was', (options) => {
    const early = fit(marketPart(market, 0, 500), { ...options, start: { beta1: 0.85 } });
    const path = join(scratch(), 'fit.json');
    library.saveFit(early, path);
    const { spec, params, initial } = library.loadFit(path);
    const whole = evaluate(market, { ...spec, params, initial });
    for (const day of [0, 1, 499]) {
      expect(whole.variance[day] / early.variance[day]).toBeCloseTo(1, 11);
      expect(whole.impliedVix.vix[day]).toBeCloseTo(early.impliedVix.vix[day], 8);
    }
    expect(expectedVolatility(whole)[0]).toBeCloseTo(early.impliedVix.vix[0], 8);
  });

  it('fit starts from a given state', () => {
    const result = fit(market, { model: 'cgarch', start: { beta1: 0.85 }, initial: { h: 2e-4, q: 1e-4 } });
    expect([result.initial, result.variance[0]]).toEqual([{ h: 2e-4, q: 1e-4 }, 2e-4]);
    expect(() => fit(market, { model: 'garch', initial: { h: -1 } })).toThrow(/initial.h must be above zero/);
  });

  it('a result outlives edits to its market', () => {
    const edited = structuredClone(market);
    const result = fit(edited, { model: 'garch' });
    for (const values of [edited.returns, edited.rates, edited.indices.vix]) values.fill(0.1, -5);
    expect([forecast(result), result.stdErrors]).toEqual([forecast(sound), sound.stdErrors]);
  });
});

it('the risk-neutral variance path has one physical forecast, whatever the start', () => {
  for (const lambda2 of [-0.2, 0.2]) {
    const result = fit(market, { model: 'garch', measure: 'mLRNVR', variancePath: 'risk-neutral', start: { lambda2 } });
    const [{ variance }] = forecast(result, { horizons: [21] });
    expect(expectedVolatility(result, { measure: 'physical' }).at(-1)).toBeCloseTo(100 * Math.sqrt(252 * variance), 9);
    expect(result.derived.physical.persistence.value).toBeCloseTo(sound.derived.physical.persistence.value, 3);
  }
});

it.each([
  ['gjr', 'tgarch'],
  ['GJR-GARCH', 'tgarch'],
  ['ngarch', 'agarch'],
])('the model that others call %s is pointed to', (model, ours) => {
  expect(() => fit(market, { model })).toThrow(`Did you mean '${ours}'`);
});

it('a backtest scores the same after JSON, and its scores carry its troubles', async () => {
  const run = await library.backtest(marketPart(market, 0, 200), { models: ['garch'], window: 100, workers: 1 });
  const scores = library.scoreForecasts(run);
  expect(library.scoreForecasts(JSON.parse(JSON.stringify(run)))).toEqual(scores);
  expect(codes(scores[0])).toContain('short-sample');
});

describeWithData('EGARCH on a year of returns', () => {
  it('warns of its negative kappa in 2004', async () => {
    const result = fit(await realMarket('2004-01-02', '2004-12-31'), { model: 'egarch', data: 'returns' });
    expect(warning(result, 'explosive')).toMatch(/kappa/);
  });

  it('fails a window in which the variance collapses', async () => {
    const options = { models: [{ model: 'egarch', data: 'returns' }], window: 250, from: '2016-06-01', workers: 1 };
    const run = await library.backtest(await realMarket('2015-01-02', '2017-12-29'), options);
    expect(run.refits.some(({ message }) => /collapses/.test(message))).toBe(true);
    expect(library.scoreForecasts(run, { target: 'variance' })[0].qlike).toBeLessThan(0);
  });
});
