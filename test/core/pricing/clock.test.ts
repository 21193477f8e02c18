import { mean } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import {
  blackScholes,
  evaluate,
  fit,
  impliedVolatility,
  marketFrom,
  priceOptions,
  priceVixFutures,
  simulatePaths,
  tailProbabilities,
} from '../../../src';
import { normalCdf } from '../../../src/core/stats/distributions';
import { Random } from '../../../src/core/stats/random';
import { market } from './support';

describe.each([252, 365])('with a constant volatility of 80%% and a year of %i days', (daysPerYear) => {
  const params = { alpha0: 0.64 / daysPerYear, alpha1: 0, beta1: 0, lambda1: 0 };
  const result = evaluate(market, { model: 'garch', params, daysPerYear });
  const call = { type: 'call', strike: 100, days: daysPerYear } as const;
  const underlying = { spot: 100, rate: 0.05 };

  it("a year's call has the Black-Scholes price and volatility", () => {
    const [{ price, stdError, impliedVol }] = priceOptions(result, { ...underlying, contracts: [call], paths: 20_000 });
    const exact = blackScholes({ ...call, ...underlying, daysPerYear, volatility: 0.8 });
    expect(exact).toBeCloseTo(32.821, 3);
    expect(Math.abs(price - exact)).toBeLessThan(3.5 * stdError);
    expect(impliedVol).toBeCloseTo(impliedVolatility({ ...call, ...underlying, daysPerYear, price }), 9);
  });

  it.each(['physical', 'risk-neutral'] as const)('a rate of 5%% adds 5%% a year to %s paths', (measure) => {
    const growth = (rate) => mean(simulatePaths(result, { days: 5, paths: 2, measure, rate }).returns[0]) * daysPerYear;
    expect(growth(0.05) - growth(0)).toBeCloseTo(0.05, 12);
  });

  it('tails and futures keep the same clock', () => {
    const [{ probability, stdError }] = tailProbabilities(result, { days: daysPerYear, rate: 0.5, paths: 4000 });
    expect(Math.abs(probability - normalCdf((Math.log(0.8) - 0.5 + 0.32) / 0.8))).toBeLessThan(3.5 * stdError);
    expect(priceVixFutures(result, { days: [10], paths: 4 })[0].price).toBeCloseTo(80, 9);
  });
});

it('a rate is refused where it has no part', () => {
  const result = fit(market, { model: 'garch', mean: 'constant' });
  expect(() => simulatePaths(result, { days: 1, measure: 'physical', rate: 0.05 })).toThrow(/rate has no part/);
});

it('a wild coin that trades on every day is fitted, with a year of 365 days and a month of 30', () => {
  const random = new Random(2);
  const dates = Array.from({ length: 400 }, (_, day) =>
    new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10),
  );
  const values = [100];
  while (values.length < 400) values.push(values.at(-1) * Math.exp(0.17 * random.normal()));
  const { spec, derived } = fit(marketFrom({ prices: { dates, values } }), { model: 'garch', data: 'returns' });
  expect(spec).toMatchObject({ daysPerYear: 365, maturities: { vix: 30 } });
  expect(Math.abs(derived.physical.longRunVolatility.value / (17 * Math.sqrt(365)) - 1)).toBeLessThan(0.15);
});

it('Black-Scholes refuses a volatility in percent, and takes one of zero', () => {
  const call = { type: 'call', strike: 90, days: 252, spot: 100, rate: 0.05 } as const;
  expect(() => blackScholes({ ...call, volatility: 20 })).toThrow(/looks like percent/);
  expect(blackScholes({ ...call, volatility: 0 })).toBeCloseTo(100 - 90 * Math.exp(-0.05), 12);
});
