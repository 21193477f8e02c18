import { describe, expect, it } from 'vitest';
import { defineModel, priceOptions, priceVixFutures, simulatePaths, tailProbabilities } from '../../../src';
import { evaluate } from '../../../src/core/estimate';
import { marketFrom } from '../../../src/core/market';
import { simulatedSeries } from '../../../src/core/market/simulated';
import { market, NAMES, PARAMS, resultOf } from './support';

/** Cboe's formula on a fine strip of the model's own option prices. */
function indexFromOptions(model, days, options) {
  const step = 0.004 * Math.sqrt(days / 21);
  const strikes = Array.from({ length: 301 }, (_, at) => Math.exp((at - 200) * step));
  const contracts = strikes.map((strike) => ({ type: strike < 1 ? 'put' : 'call', strike, days }));
  const prices = priceOptions(model, { spot: 1, rate: 0, contracts, paths: 30_000, ...options });
  return (
    100 * Math.sqrt(((2 * 252) / days) * prices.reduce((sum, { price }, at) => sum + (price * step) / strikes[at], 0))
  );
}

const near = (value, target, share) => expect(Math.abs(value / target - 1)).toBeLessThan(share);
const levels = { vix: 24, vix3m: 21 };
const hngarch = evaluate(market, {
  model: 'hngarch',
  params: { alpha0: 1e-6, alpha1: 3e-6, beta1: 0.85, theta: 180, lambda1: 2 },
});
const power = defineModel({
  name: 'power',
  equations: ["h' = (w + a * abs(e) + b * sqrt(h))^2"],
  start: { w: 4e-4, a: 0.08, b: 0.9 },
});
const withoutVix = evaluate(market, { model: power, params: { w: 4e-4, a: 0.08, b: 0.9, lambda1: 0.1 } });

describe('an anchored model', () => {
  const models = { ...Object.fromEntries(NAMES.map((name) => [name, resultOf(name)])), hngarch, withoutVix };

  it.each(Object.keys(models))('%s gives the levels back from its option prices, under either shocks', (name) => {
    near(indexFromOptions(models[name], 21, { anchor: levels }), 24, 0.012);
    near(indexFromOptions(models[name], 63, { anchor: levels, shocks: 'historical' }), 21, 0.012);
  });

  it.each(['model', 'historical'])('has futures that start from the levels exactly, with %s shocks', (shocks) => {
    for (const index of ['vix', 'vix3m']) {
      const [today] = priceVixFutures(resultOf('egarch'), { days: [0], index, anchor: levels, shocks, paths: 4 });
      expect(today.price).toBeCloseTo(levels[index], 9);
    }
  });

  it('has futures whose square is the forward variance, when the variance has no risk', () => {
    const flat = resultOf('garch', { params: { alpha0: 1e-4, alpha1: 0, beta1: 0 } });
    const prices = priceVixFutures(flat, { days: [0, 21, 42], anchor: levels, paths: 4 }).map(({ price }) => price);
    expect(prices.reduce((sum, price) => sum + price ** 2, 0) / 3).toBeCloseTo(21 ** 2, 8);
  });

  it('scales the paths and the tails too', () => {
    const { variance } = simulatePaths(resultOf('tgarch'), { days: 21, paths: 4000, anchor: { vix: 40 } });
    near(100 * Math.sqrt((252 * variance.flat().reduce((a, b) => a + b)) / variance.flat().length), 40, 0.01);
    const tail = (vix) =>
      tailProbabilities(resultOf('garch'), { days: 21, fall: 0.05, anchor: { vix } })[0].probability;
    expect(tail(40)).toBeGreaterThan(3 * tail(12));
  });

  it("takes each date's own indices, and one that does not cover the sample", () => {
    const series = simulatedSeries();
    const late = series.vix3m.dates.findIndex((date) => date >= '2019-06-01');
    const vix3m = { dates: series.vix3m.dates.slice(late), values: series.vix3m.values.slice(late) };
    const partial = marketFrom({ ...series, vix3m, from: '2015-01-02', to: '2019-12-31' });
    expect(partial.indices.vix3m).toBeUndefined();
    const result = evaluate(partial, { model: 'garch', params: PARAMS.garch });
    const [{ price }] = priceVixFutures(result, { days: [0], index: 'vix3m', anchor: true, paths: 4 });
    expect(price).toBeCloseTo(market.indices.vix3m.at(-1), 9);

    const dates = ['2017-03-01', '2019-12-31'];
    const options = { days: 21, fall: 0.03, anchor: true, paths: 2000 };
    const apart = dates.map((date) => tailProbabilities(result, { ...options, dates: [date] })[0].probability);
    expect(tailProbabilities(result, { ...options, dates }).map(({ probability }) => probability)).toEqual(apart);
  });

  it('says so when it cannot follow an index of the market', () => {
    const steep = {
      ...market,
      indices: { vix: market.dates.map((_, at) => 30 + (at % 2)), vix3m: market.dates.map(() => 10) },
      series: {},
    };
    const result = evaluate(steep, { model: 'garch', params: PARAMS.garch });
    const [{ price, warnings }] = priceVixFutures(result, { days: [0], anchor: true, paths: 4 });
    expect(price).toBeCloseTo(steep.indices.vix.at(-1), 9);
    expect(warnings[0].message).toMatch(/does not match vix3m/);
  });

  it.each([
    [{ vix: 30, vix3m: 10 }, /vix3m at 10 leaves no variance/],
    [{ vix: 0.18 }, /looks like a fraction/],
    [{ vix1m: 18 }, /Unknown index in anchor/],
    [{}, /no VIX on 2019-12-31/],
    [18, /Give true, or levels of the VIX/],
  ])('refuses the anchor %j', (anchor, message) => {
    expect(() => priceVixFutures(resultOf('garch'), { days: [0], anchor })).toThrow(message);
  });
});

describe('historical shocks', () => {
  const returns = market.returns.map((value) => (value < 0 ? 1.4 * value : 0.7 * value) + 0.002);
  const skewed = (model, more) =>
    evaluate({ ...market, returns }, { model, ...more, params: { ...PARAMS[model], ...more?.params } });

  it('are the residuals, standardised', () => {
    const result = skewed('garch');
    const { returns, variance } = simulatePaths(result, { days: 1, paths: 200, shocks: 'historical', rate: 0 });
    const mean = result.residuals.reduce((a, b) => a + b) / result.residuals.length;
    const deviation = Math.sqrt(
      result.residuals.reduce((sum, z) => sum + (z - mean) ** 2, 0) / result.residuals.length,
    );
    for (const [path, [value]] of returns.entries()) {
      const z = mean + (deviation * (value + variance[path][0] / 2)) / Math.sqrt(variance[path][0]);
      expect(result.residuals.some((residual) => Math.abs(residual - z) < 1e-9)).toBe(true);
    }
  });

  it.each(['tgarch', 'egarch'])("give %s a VIX of their own, which the options' prices give back", (model) => {
    const vix = (shocks) => priceVixFutures(skewed(model), { days: [0], index: 'vix3m', shocks, paths: 4 })[0].price;
    expect(Math.abs(vix('historical') / vix('model') - 1)).toBeGreaterThan(0.015);
    // With these tails one seed's error is about 1%, so the mean of six has 0.4%.
    const fromSeed = (seed) => indexFromOptions(skewed(model), 63, { shocks: 'historical', paths: 60_000, seed });
    near([1, 2, 3, 4, 5, 6].map(fromSeed).reduce((a, b) => a + b) / 6, vix('historical'), 0.01);
  });

  it('let a fit with t shocks price options and futures', () => {
    const result = skewed('egarch', { shocks: 't', params: { nu: 6 } });
    expect(() => indexFromOptions(result, 21, {})).toThrow(/shocks: 'historical'/);
    near(indexFromOptions(result, 21, { shocks: 'historical', anchor: { vix: 20 } }), 20, 0.015);
  });
});
