import { mean, sampleVariance } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { dieboldMariano } from '../../../src/core/forecast';
import { type Arima, arimaForecaster, fitArima } from '../../../src/core/forecast/arima';
import { harForecaster } from '../../../src/core/forecast/har';
import { Random } from '../../../src/core/stats/random';

function arma(ar: number[], ma: number[], days: number, seed: number, deviation = 1) {
  const shocks = new Random(seed).normals(days).map((z) => deviation * z);
  const values = new Float64Array(days);
  const past = (weights: number[], of: Float64Array, t: number) =>
    weights.reduce((sum, weight, lag) => sum + weight * (of[t - lag - 1] ?? 0), 0);
  for (let t = 0; t < days; t++) values[t] = past(ar, values, t) + shocks[t] + past(ma, shocks, t);
  return values;
}

describe('ARIMA', () => {
  it.each([
    [[1, 0, 1], [0.7], [0.4], [0.7, 0, 0.4, 0]],
    [[2, 0, 0], [0.5, 0.3], [], [0.5, 0.3, 0, 0]],
    [[0, 1, 0], [1], [], [0, 0, 0, 0]],
    [[0, 1, 2], [1], [-0.5, 0.3], [0, 0, -0.5, 0.3]],
    [[1, 1, 1], [1.8, -0.8], [-0.4], [0.8, 0, -0.4, 0]],
  ])('finds the order %j and its coefficients', (order, ar, ma, expected) => {
    const model = fitArima(arma(ar, ma, 4000, 1));
    expect(model.order).toEqual(order);
    for (const [at, value] of [...model.ar, ...model.ma].entries()) expect(value).toBeCloseTo(expected[at], 1);
    expect(model.variance).toBeCloseTo(1, 1);
  });

  it('forecasts an AR(1) by its closed form', () => {
    const model: Arima = { order: [1, 0, 0], ar: [0.9, 0], ma: [0, 0], mean: 2, variance: 0.5, bic: 0 };
    const fifth = arimaForecaster(model, Float64Array.of(1, 2, 3, 4, 5, 99), 5)(4)[4];
    expect(fifth.mean).toBeCloseTo(2 + 3 * 0.9 ** 5, 12);
    expect(fifth.variance).toBeCloseTo((0.5 * (1 - 0.81 ** 5)) / 0.19, 12);
  });

  it('makes unbiased errors of the stated variance for a model in changes', () => {
    const model: Arima = { order: [1, 1, 2], ar: [0.6, 0], ma: [-0.3, 0.4], mean: 0, variance: 1, bic: 0 };
    const series = arma([1.6, -0.6], model.ma, 60_000, 2);
    const ahead = arimaForecaster(model, series, 4);
    for (const horizon of [1, 2, 4]) {
      const errors = Array.from(
        { length: 59_000 },
        (_, t) => series[t + 50 + horizon] - ahead(t + 50)[horizon - 1].mean,
      );
      expect(Math.abs(mean(errors))).toBeLessThan(0.1);
      expect(sampleVariance(errors) / ahead(50)[horizon - 1].variance).toBeCloseTo(1, 1);
    }
  });
});

describe('HAR', () => {
  it('tells a short series from one with too many gaps', () => {
    const series = arma([0.7], [], 300, 1);
    expect(() => harForecaster(series, 30, [1])).toThrow('1-day horizon needs 32 days, but has 30.');
    const gappy = series.map((value, t) => (t % 3 === 0 ? Number.NaN : value));
    expect(() => harForecaster(gappy, 300, [1])).toThrow('100 of its 300 are missing');
  });

  it('gives the lognormal mean of an AR(1) in logarithms', () => {
    const series = arma([0.9], [], 100_000, 3, 0.3);
    const ahead = harForecaster(series, 99_000, [1, 5]);
    for (const [at, horizon] of [1, 5].entries()) {
      const exact = Math.exp(0.9 ** horizon * series[99_500] + (0.09 * (1 - 0.81 ** horizon)) / 0.19 / 2);
      expect(Math.abs(ahead(99_500)[at] / exact - 1)).toBeLessThan(0.02);
    }
  });
});

describe('dieboldMariano', () => {
  const rejections = (ma: number[], horizon: number, shift: number) =>
    mean(
      Array.from({ length: 2000 }, (_, seed) => {
        const losses = arma([], ma, 500, seed).map((value) => value + shift);
        return +(dieboldMariano(losses, new Float64Array(500), horizon).pValue < 0.05);
      }),
    );

  it.each([1, 5, 21])('rejects a true null about one time in twenty when %i days overlap', (horizon) => {
    const rate = rejections(new Array(horizon - 1).fill(1), horizon, 0);
    expect(rate).toBeGreaterThan(0.025);
    expect(rate).toBeLessThan(0.08);
  });

  it('rejects a false one', () => expect(rejections([], 1, 0.2)).toBeGreaterThan(0.95));

  it('is the t statistic, less a small-sample correction, when the differences alternate, and negative when the first is better', () => {
    const losses = Array.from({ length: 100 }, (_, t) => (t % 2 ? 0 : 2));
    const test = dieboldMariano(losses, new Array(100).fill(1.2));
    expect(test.meanDifference).toBeCloseTo(-0.2, 12);
    expect(test.statistic).toBeCloseTo(-2 * Math.sqrt(1 - 1.5 / 100), 12);
  });

  it('finds no difference between equal losses, and refuses unequal lengths', () => {
    const losses = arma([], [], 50, 1);
    expect(dieboldMariano(losses, losses).statistic).toBe(0);
    expect(dieboldMariano(losses, losses).pValue).toBeCloseTo(1, 6);
    expect(() => dieboldMariano(losses, losses.slice(1))).toThrow(/same days/);
  });
});
