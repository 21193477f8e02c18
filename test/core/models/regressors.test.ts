// Outside series in the equations, the AR(1) mean and the dividend yield.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import * as library from '../../../src';
import { simulatedSeries } from '../../../src/core/market/simulated';
import { Random } from '../../../src/core/stats/random';
import { csvOf, scratchFolders } from '../../files/files';
import { describeWithData } from '../../support/data';
import { codes, realMarket, relative, warning } from '../estimate/markets';

const { defineModel, evaluate, fit, forecast, marketFrom, sliceMarket } = library;

const folderOf = scratchFolders();
const { prices, vix, rate } = simulatedSeries();
const inputs = { prices, vix, rate, from: '2011-01-04', to: '2014-12-31' };

// A noisy measure of each day's squared return, which lacks every hundredth day.
const random = new Random(3);
const measured = prices.dates
  .map((date, t) => [
    date,
    (Math.log(prices.values[t] / prices.values[t - 1]) ** 2 + 3e-5) * Math.exp(0.3 * random.normal()),
  ])
  .filter((_, t) => t % 100 > 0);
const range = { dates: measured.map(([date]) => date), values: measured.map(([, value]) => value) };
const market = marketFrom({ ...inputs, regressors: { range } });

const start = { w: 2e-6, a: 0.03, g: 0.06, b: 0.86, m: 1.3 };
const equations = ["h' = w + a * e^2 + g * range + b * h"];
const model = defineModel({ name: 'x', equations, regressors: { range: 'm * h' }, start });
const params = { ...start, lambda1: 0.1 };
const result = evaluate(market, { model, params });

describe('a regressor', () => {
  it("enters beside its own day's shock, and has its expected value on a day that lacks it", () => {
    const { variance, residuals } = result;
    expect(market.regressors.range.filter(Number.isNaN)).toHaveLength(11);
    for (const [t, x] of market.regressors.range.slice(0, -1).entries()) {
      const h = variance[t];
      const next = 2e-6 + 0.03 * h * residuals[t] ** 2 + 0.06 * (Number.isNaN(x) ? 1.3 * h : x) + 0.86 * h;
      expect(relative(variance[t + 1], next)).toBeLessThan(1e-12);
    }
  });

  it('shows no day a later value', () => {
    const edited = structuredClone(market);
    edited.regressors.range[500] *= 50;
    const moved = evaluate(edited, { model, params });
    expect(moved.variance.findIndex((value, t) => value !== result.variance[t])).toBe(501);
    expect(moved.impliedVix.vix.findIndex((value, t) => value !== result.impliedVix.vix[t])).toBe(500);
    edited.regressors.range[500] = 1;
    expect(moved.market.regressors.range[500]).toBeLessThan(1);
  });

  it("has GARCH's future, with g m added to beta", () => {
    const [{ variance: h }, ahead] = forecast(result, { horizons: [1, 21] });
    const garch = library.fromParameters({
      model: 'garch',
      params: { alpha0: 2e-6, alpha1: 0.03, beta1: 0.86 + 0.06 * 1.3, lambda1: 0.1 },
      state: { h },
    });
    expect(result.persistence).toBeCloseTo(0.03 * 1.01 + 0.86 + 0.078, 12);
    const [ours, theirs] = [result, garch].map(
      (each) => library.simulatePaths(each, { days: 21, paths: 2000 }).variance,
    );
    expect(relative(ours[7][20], theirs[7][20])).toBeLessThan(1e-10);
    expect(relative(100 * Math.sqrt(252 * mean(ours.flat())), result.impliedVix.vix.at(-1))).toBeLessThan(0.005);
    const longRun = 2e-6 / (1 - 0.968);
    expect(relative(ahead.variance, longRun + ((h - longRun) * (1 - 0.968 ** 21)) / (21 * 0.032))).toBeLessThan(1e-10);
  });

  it("comes from the shock's own past day with historical shocks, and keeps its mean", () => {
    const { variance, returns } = library.simulatePaths(result, {
      days: 2,
      paths: 4000,
      shocks: 'historical',
      rate: 0,
    });
    const h = variance[0][0];
    // What is left of tomorrow's variance is g m h times the share that was drawn.
    const drawn = variance.map(([, next], path) => {
      const z = (returns[path][0] + h / 2) / Math.sqrt(h);
      return [z, (next - 2e-6 - 0.03 * h * (z - 0.1) ** 2 - 0.86 * h) / (0.078 * h)];
    });
    const shares = drawn.map(([, share]) => share);
    expect(mean(shares)).toBeCloseTo(1, 1);
    const worstDay = result.residuals.indexOf(Math.min(...result.residuals));
    const pastShares = market.regressors.range.map((x, t) => (Number.isNaN(x) ? 1 : x / (1.3 * result.variance[t])));
    const [[, onWorstDraw]] = drawn.sort((a, b) => a[0] - b[0]);
    expect(onWorstDraw).toBeCloseTo(pastShares[worstDay] / mean(pastShares), 8);
  });

  it('is simulated with a market, whose variances it then explains', () => {
    const simulated = library.simulateMarket(result, { days: 600, seed: 4 });
    const options = { days: 600, seed: 4, paths: 1, measure: 'physical', shocks: 'historical', date: market.dates[0] };
    const [truth] = library.simulatePaths(result, options).variance;
    const filtered = evaluate(simulated, { model, params });
    expect(relative(filtered.variance.at(-1), truth.at(-1))).toBeLessThan(0.01);
    expect(codes(fit(simulated, { model, fixed: { m: 1.3 } }))).not.toContain('unidentified');
  });

  it('is read on the days through which a model is carried forward', () => {
    const earlier = evaluate(sliceMarket(market, { to: '2014-06-30' }), { model, params, initial: result.initial });
    const stateOf = (each) => ({ h: forecast(each, { horizons: [1] })[0].variance });
    const given = { ...library.fromParameters({ model, params, state: stateOf(earlier) }), date: '2014-06-30' };
    expect(relative(library.carryForward(given, market).state.h, stateOf(result).h)).toBeLessThan(1e-10);
  });

  it('goes through a backtest, the sliders and a saved fit', async () => {
    const options = { model, data: 'returns', fixed: { m: 1.3 } };
    const design = { models: [options], from: '2014-11-01', window: 500, horizons: [1], workers: 1 };
    const { forecasts, dates } = await library.backtest(market, design);
    const origin = market.dates.indexOf(dates[0]);
    const first = fit(sliceMarket(market, { from: market.dates[origin - 500], to: dates[0] }), options);
    expect(relative(forecasts[0].values[1][0], forecast(first)[0].variance)).toBeLessThan(1e-6);

    const found = fit(market, options);
    const { stored } = JSON.parse(
      JSON.stringify(library.explore({ ...market, regressors: { ...market.regressors, other: [] } }, options)),
    );
    expect(Object.keys(stored.data.regressors)).toEqual(['range']);
    expect(evaluate(stored.data, { ...found.spec, params: found.params }).logLik).toEqual(found.logLik);

    const dir = folderOf({ 'p.csv': csvOf(prices), 'r.csv': csvOf(range) });
    const loaded = await library.loadMarket({
      dir,
      files: { prices: 'p.csv' },
      regressors: { range: 'r.csv' },
      from: inputs.from,
      to: inputs.to,
    });
    expect(loaded.regressors).toEqual(market.regressors);
    library.saveFit(fit(loaded, options), join(dir, 'fit.json'));
    const { spec, sample } = library.loadFit(join(dir, 'fit.json'));
    expect([spec.definition, sample.sources.at(-1).file]).toEqual([model, 'r.csv']);
  });

  it('that is absent, or mostly missing, is named', () => {
    expect(() => fit(marketFrom(inputs), { model })).toThrow(/reads the series range, which this market lacks/);
    expect(() => fit(market.returns, { model })).toThrow(/an array of returns lacks/);
    expect(() => marketFrom({ ...inputs, regressors: range })).toThrow(/under its name/);
    const short = marketFrom({ ...inputs, regressors: { range: { dates: ['2012-03-01'], values: [1e-4] } } });
    expect(warning(evaluate(short, { model, params }), 'missing-regressor')).toMatch(/first on 2011-01-05/);
  });
});

describe('a regressor with no expected value', () => {
  const options = {
    model: defineModel({
      name: 'v',
      equations: ["h' = w + a * e^2 + g * vix^2 + b * h"],
      regressors: { vix: null },
      start: { w: 1e-6, a: 0.05, g: 2e-8, b: 0.8 },
    }),
  };
  const found = fit(market, options);

  it("allows a fit to returns, and tomorrow's variance and value at risk", () => {
    expect([found.converged, found.spec.data, codes(found)]).toEqual([true, 'returns', ['no-vix']]);
    const { w, a, g, b } = found.params;
    const h = w + (a * found.residuals.at(-1) ** 2 + b) * found.variance.at(-1) + g * market.indices.vix.at(-1) ** 2;
    expect(relative(forecast(found, { horizons: [1] })[0].variance, h)).toBeLessThan(1e-12);
    expect(relative(library.valueAtRisk(found).valueAtRisk, 2.326 * Math.sqrt(h))).toBeLessThan(0.1);
    expect(fit(market, { ...options, mean: 'constant' }).converged).toBe(true);
  });

  it.each([
    () => fit(market, { ...options, data: 'both' }),
    () => forecast(found),
    () => library.expectedVolatility(found),
    () => library.simulatePaths(found, { days: 5 }),
    () => library.valueAtRisk(found, { days: 5 }),
    () => library.priceVixFutures(found, { days: [5] }),
    () => library.priceOptions(found, { spot: 1, rate: 0, contracts: [{ type: 'put', strike: 1, days: 5 }] }),
  ])('is the reason why %s is refused', (work) => {
    expect(work).toThrow(/reads vix, which has no expected value/);
  });

  it('must have every day', () => {
    const { m, ...rest } = start;
    const strict = defineModel({ name: 'x', equations, regressors: { range: null }, start: rest });
    expect(() => fit(market, { model: strict })).toThrow(/range is missing on 11 of/);
  });
});

describe('the AR(1) mean', () => {
  const options = {
    model: 'garch',
    mean: 'ar1',
    params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, mu: 3e-4, ar1: 0.4 },
  };
  const lagged = evaluate(market, options);

  it("reads yesterday's return, and the unconditional mean before the first", () => {
    for (const t of [0, 1, 600]) {
      const shock = market.returns[t] - 3e-4 - 0.4 * (market.returns[t - 1] ?? 3e-4 / 0.6);
      expect(lagged.residuals[t] * Math.sqrt(lagged.variance[t])).toBeCloseTo(shock, 14);
    }
    expect(evaluate(market, { ...options, initial: lagged.initial }).logLik.returns).toBeCloseTo(
      lagged.logLik.returns,
      8,
    );
  });

  it('is simulated from the last return, and nests the constant mean', () => {
    const paths = library.simulatePaths(lagged, { days: 2, paths: 2, measure: 'physical' });
    const plain = evaluate(market, { ...options, params: { ...options.params, mu: 0, ar1: 0 } });
    const draws = library.simulatePaths(plain, { days: 2, paths: 2, measure: 'physical' });
    for (const day of [0, 1]) {
      const shock = draws.returns[0][day] * Math.sqrt(paths.variance[0][day] / draws.variance[0][day]);
      expect(paths.returns[0][day]).toBeCloseTo(
        3e-4 + 0.4 * (paths.returns[0][day - 1] ?? market.returns.at(-1)) + shock,
        12,
      );
    }
    const fits = ['constant', 'ar1'].map((each) => fit(market, { model: 'egarch', mean: each, data: 'returns' }));
    expect(library.likelihoodRatio(...fits).degreesOfFreedom).toBe(1);
  });
});

describe('a dividend yield', () => {
  const garch = { model: 'garch', params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, lambda1: 0.1 } };

  it('comes off the rate, in the likelihood and in a simulation', () => {
    const [paying, lower] = [{ rate: 3, dividendYield: 2 }, { rate: 1 }].map((more) =>
      evaluate(marketFrom({ ...inputs, ...more }), garch),
    );
    expect(paying.logLik).toEqual(lower.logLik);
    expect(library.simulatePaths(paying, { days: 3, paths: 2 })).toEqual(
      library.simulatePaths(lower, { days: 3, paths: 2 }),
    );
    expect(library.valueAtRisk(paying)).toEqual(library.valueAtRisk(lower));
  });

  it('holds until its next date, and says when it looks like a fraction or does not cover the window', () => {
    const dividendYield = { dates: ['2011-01-01', '2012-01-01', '2013-01-01', '2014-01-01'], values: [1, 2, 3, 4] };
    const { dividendYields } = sliceMarket(marketFrom({ ...inputs, dividendYield }), {
      from: '2012-12-01',
      to: '2013-01-31',
    });
    expect([dividendYields[0], dividendYields.at(-1)]).toEqual([2, 3]);
    expect(codes(evaluate(marketFrom({ ...inputs, dividendYield: 0.02 }), garch))).toEqual(['dividend-units']);
    expect(() => marketFrom({ ...inputs, dividendYield, to: '2016-01-04' })).toThrow(/no value in the year up to 2015/);
  });
});

describeWithData('on the S&P 500', () => {
  const cases = readFileSync('test/fixtures/series-cases.jsonl', 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

  it.each(cases)('$definition.name with realised variance matches SciPy at weight $vixWeight', async (reference) => {
    const { from, to, definition, vixWeight, fixed, logLik, lastImpliedVix } = reference;
    const real = await realMarket(from, to);
    const options = { model: defineModel(definition), vixWeight, fixed };
    const there = evaluate(real, { ...options, params: reference.params });
    expect(there.logLik.returns).toBeCloseTo(logLik.returns, 4);
    expect(there.logLik.vix).toBeCloseTo(logLik.vix, 4);
    expect(there.impliedVix.vix.at(-1)).toBeCloseTo(lastImpliedVix, 6);
    expect(fit(real, options).objective).toBeGreaterThan(there.objective - 0.01);
  });
});

describeWithData('the AR(1) mean on the S&P 500', () => {
  // Python's arch 5.3.1, given our first day: the unconditional mean before it, and the mean square about that as backcast.
  it("reaches the maximum of arch's likelihood", async () => {
    const { returns } = await realMarket('2011-01-04', '2023-12-29');
    const { params, logLik } = fit(
      returns.map((value) => 100 * value),
      { model: 'garch', mean: 'ar1' },
    );
    expect(logLik.returns).toBeCloseTo(-4171.090935, 5);
    const ofArch = { mu: 0.07996598, ar1: -0.05321209, alpha0: 0.03964123, alpha1: 0.18624952, beta1: 0.7816467 };
    for (const name in ofArch) expect(params[name]).toBeCloseTo(ofArch[name], 6);
  });
});
