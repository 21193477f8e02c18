import { mean, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { simulatePaths } from '../../../src';
import { evaluate } from '../../../src/core/estimate';
import { constantVariance, market, NAMES, resultOf, turnsNegative } from './support';

/** How many standard errors the mean lies from `target`. */
const distance = (values: number[], target: number) =>
  (Math.abs(mean(values) - target) * Math.sqrt(values.length)) / sampleStandardDeviation(values);

describe.each(NAMES)('%s', (model) => {
  test('the discounted price is a martingale, with no correction', () => {
    const result = resultOf(model, { measure: 'mLRNVR' });
    const { prices } = simulatePaths(result, { days: 42, paths: 5000, spot: 1, rate: 0.2 });
    for (const day of [1, 42]) {
      const discounted = prices.map((path) => path[day - 1] * Math.exp((-0.2 * day) / 252));
      expect(distance(discounted, 1)).toBeLessThan(3.5);
    }
  });

  test.each(['physical', 'separate', 'risk-neutral'] as const)(
    'from any date the mean risk-neutral variance is the implied VIX, on the %s variance path',
    (variancePath) => {
      const result = resultOf(model, { measure: 'mLRNVR', variancePath });
      const { variance } = simulatePaths(result, { days: 21, paths: 5000, date: market.dates[700] });
      const closedForm = ((result.impliedVix.vix?.[700] ?? 0) / 100) ** 2 / 252;
      expect(distance(variance.map(mean), closedForm)).toBeLessThan(3.5);
    },
  );

  test.each(['separate', 'risk-neutral'] as const)(
    'filtering a physical path gives back its variance: %s',
    (variancePath) => {
      const result = resultOf(model, { measure: 'mLRNVR', variancePath });
      const { returns, variance } = simulatePaths(result, { days: 30, paths: 1, measure: 'physical' });
      const longer = {
        ...market,
        indices: {},
        returns: [...market.returns, ...returns[0]],
        // The likelihood accrues the bill rate over 365 days, and a path over the result's year.
        rates: [...market.rates, ...returns[0].map(() => (market.rates.at(-1) * 365) / 252)],
      };
      const filtered = evaluate(longer, { ...result.spec, data: 'returns', params: result.params }).variance.slice(-30);
      for (const [day, value] of filtered.entries()) expect(value / variance[0][day]).toBeCloseTo(1, 6);
    },
  );
});

test('physical returns earn the premium, or the constant mean', () => {
  const options = { days: 20, paths: 5000, measure: 'physical', rate: 0 } as const;
  const daily = 0.04 / 252;
  expect(
    distance(simulatePaths(constantVariance, options).returns.flat(), 0.1 * Math.sqrt(daily) - daily / 2),
  ).toBeLessThan(3.5);
  const params = { alpha0: daily, alpha1: 0, beta1: 0, mu: 0.002 };
  const plain = evaluate(market.returns, { model: 'garch', mean: 'constant', params });
  expect(distance(simulatePaths(plain, { ...options, rate: undefined }).returns.flat(), 0.002)).toBeLessThan(3.5);
});

test("paths start from the market's price and repeat with their seed", () => {
  const run = (seed: number) => simulatePaths(resultOf('garch'), { days: 3, paths: 2, seed, date: market.dates[9] });
  const { prices, returns } = run(3);
  expect(prices[1][1]).toBeCloseTo(market.prices[9] * Math.exp(returns[1][0] + returns[1][1]), 8);
  expect(run(3)).toEqual(run(3));
  expect(run(4).prices).not.toEqual(prices);
});

test('a floored variance stays above zero', () => {
  const { variance, floored } = simulatePaths(turnsNegative, { days: 63, paths: 200 });
  expect(floored).toBeGreaterThan(0);
  expect(Math.min(...variance.flat())).toBeGreaterThan(0);
});

test('more paths than memory holds are refused', () => {
  expect(() => simulatePaths(constantVariance, { days: 252, paths: 1e6 })).toThrow(/too many to keep in memory/);
});
