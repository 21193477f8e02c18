import { describe, expect, it } from 'vitest';
import { fit } from '../../../src/core/estimate';
import { archLm, autocorrelation, jarqueBera, ljungBox, moments } from '../../../src/core/stats';
import { chiSquareTail, normalCdf } from '../../../src/core/stats/distributions';
import { hacBandwidth, longRunCovariance } from '../../../src/core/stats/long-run';
import { Random } from '../../../src/core/stats/random';
import { regress } from '../../../src/core/stats/regression';
import { relative, trueMarket } from '../estimate/markets';

const series = [1, 2, 3, 4, 10];

describe('moments and autocorrelations', () => {
  it('match a sum done on paper', () => {
    // The deviations are -3, -2, -1, 0 and 6.
    const { skewness, kurtosis, ...plain } = moments(series);
    expect(plain).toEqual({ mean: 4, variance: 12.5, max: 10, min: 1 });
    expect(skewness).toBeCloseTo(36 / 10 ** 1.5, 12);
    expect(kurtosis).toBeCloseTo(2.788, 12);
    expect([0, 1, 2].map((lag) => autocorrelation(series, lag))).toEqual([1, 8 / 50, -3 / 50]);
  });

  it('refuse a series that is too short or has a hole', () => {
    expect(() => moments([1])).toThrow(/at least 2 values/);
    expect(() => moments([1, Number.NaN])).toThrow(/Position 1/);
    expect(() => ljungBox(series, 20)).toThrow(/at least 22 values/);
  });
});

describe('the diagnostic tests', () => {
  it('follow their formulas', () => {
    const statistic = (5 / 6) * (1.296 + 0.212 ** 2 / 4);
    expect(jarqueBera(series).statistic).toBeCloseTo(statistic, 12);
    expect(jarqueBera(series).pValue).toBeCloseTo(Math.exp(-statistic / 2), 8);
    expect(ljungBox(series, 2).statistic).toBeCloseTo(35 * (0.16 ** 2 / 4 + 0.06 ** 2 / 3), 12);
  });

  it.each([jarqueBera, ljungBox, archLm])('%o rejects normal noise about one time in twenty', (test) => {
    const random = new Random(4);
    const pValues = Array.from({ length: 300 }, () => test(random.normals(500)).pValue);
    expect(Math.abs(pValues.filter((pValue) => pValue < 0.05).length - 15)).toBeLessThan(11);
  });

  it('find the clustering and the fat tails of GARCH returns', () => {
    const { returns } = trueMarket('garch', { days: 4000 });
    const squares = returns.map((value) => value ** 2);
    for (const { pValue } of [archLm(returns), ljungBox(squares), jarqueBera(returns)]) {
      expect(pValue).toBeLessThan(1e-4);
    }
  });
});

describe('distributions', () => {
  it.each([
    [1.96, 0.9750021048517795],
    [-3, 1.3498980316300933e-3],
    [-4.5, 3.3976731247300535e-6],
    [-8.5, 9.47953482220325e-18],
  ])('keep the digits of N(%f)', (x, probability) => {
    expect(relative(normalCdf(x), probability)).toBeLessThan(1e-10);
  });

  it("give the chi-square's tail", () => {
    expect(chiSquareTail(3.841458820694124, 1)).toBeCloseTo(0.05, 8);
    expect([0, 1e6].map((statistic) => chiSquareTail(statistic, 3))).toEqual([1, 0]);
  });
});

describe('regress', () => {
  it('recovers an exact plane, and shares the weight of a repeated regressor', () => {
    const other = [2, 0, 1, 5, 3];
    const outcome = series.map((value, at) => 7 + 2 * value - other[at]);
    const { coefficients, rSquared } = regress(outcome, [series, series, other]);
    for (const [at, value] of [7, 1, 1, -1].entries()) expect(coefficients[at]).toBeCloseTo(value, 9);
    expect(rSquared).toBeCloseTo(1, 12);
  });
});

describe('the long-run covariance', () => {
  it('is the plain sum of squares at a bandwidth of 0', () => {
    expect(longRunCovariance([Float64Array.from(series)], 0)).toEqual([[50]]);
  });

  it.each([0, 0.5, 0.9])('is near 1 / (1 - rho)^2 a day for an AR(1) with rho = %f', (rho) => {
    const column = new Random(2).normals(200_000);
    for (let at = 1; at < column.length; at++) column[at] += rho * column[at - 1];
    const [[variance]] = longRunCovariance([column], hacBandwidth([column]));
    expect(relative(variance / column.length, (1 - rho) ** -2)).toBeLessThan(0.1);
  });
});

describe('Random', () => {
  it('repeats for a seed, and differs between seeds', () => {
    const draws = (seed) => [...new Random(seed).normals(5)];
    expect(draws(7)).toEqual(draws(7));
    expect(new Set([7, 8, 2 ** 32 + 7].flatMap(draws)).size).toBe(15);
    expect(() => new Random(0.5)).toThrow(/seed must be a whole number/);
  });

  it('draws independent standard normals', () => {
    const draws = new Random(1).normals(100_000);
    const { mean, variance } = moments(draws);
    expect(Math.abs(mean)).toBeLessThan(0.01);
    expect(Math.abs(variance - 1)).toBeLessThan(0.015);
    expect(Math.min(jarqueBera(draws).pValue, ljungBox(draws, 3).pValue)).toBeGreaterThan(0.01);
  });
});

describe('the tests of a series', () => {
  const { residuals } = fit(trueMarket('garch'), { model: 'garch' });

  it('do not depend on its mean', () => {
    expect(archLm(residuals.map((value) => value + 3)).statistic).toBeCloseTo(archLm(residuals).statistic, 6);
  });

  it('refuse a constant', () => {
    for (const check of [archLm, ljungBox, jarqueBera])
      expect(() => check(new Array(99).fill(0.1))).toThrow(/constant/);
  });

  it('allow for fitted coefficients', () => {
    const [plain, fitted] = [ljungBox(residuals, 10), ljungBox(residuals, 10, 8)];
    expect(fitted).toMatchObject({ statistic: plain.statistic, degreesOfFreedom: 2 });
    expect(fitted.pValue).toBeCloseTo(Math.exp(-plain.statistic / 2), 8);
  });
});
