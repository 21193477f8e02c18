import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  blackScholes,
  defineModel,
  evaluate,
  fromParameters,
  priceOptions,
  priceVixFutures,
  simulatePaths,
  tailProbabilities,
} from '../../../src';
import { describeWithData } from '../../support/data';
import { realMarket } from '../estimate/markets';
import { constantVariance, PARAMS, resultOf } from './support';

const params = { alpha0: 2.3e-6, alpha1: 2.9e-6, beta1: 0.85, theta: 184.25 };
const hestonNandi = fromParameters({ model: 'hngarch', params });
const terms = { spot: 100, rate: 0.05 };
const both = (strike, days) => ['call', 'put'].map((type) => ({ type, strike, days }));

describe('Heston and Nandi in closed form', () => {
  it("gives the values of the example in R's fOptions", () => {
    const prices = priceOptions(hestonNandi, { ...terms, contracts: [...both(100, 252), ...both(90, 252)] });
    for (const [at, value] of [8.9921, 4.115042, 15.85447, 1.465121].entries())
      expect(prices[at].price).toBeCloseTo(value, 5);
    expect(prices.map(({ stdError }) => stdError)).toEqual([0, 0, 0, 0]);
  });

  it('is Black-Scholes for one day, and the payoff for none', () => {
    const volatility = Math.sqrt(252 * hestonNandi.state.h);
    for (const contract of [96, 100, 103].flatMap((strike) => [...both(strike, 1), ...both(strike, 0)])) {
      const [{ price }] = priceOptions(hestonNandi, { ...terms, contracts: [contract] });
      expect(price).toBeCloseTo(blackScholes({ ...contract, ...terms, volatility }), 11);
    }
  });

  it.each([
    [2, [98, 101], undefined],
    [42, [85, 105], { vix9d: 30, vix: 25, vix3m: 20 }],
    [504, [60, 150], undefined],
  ])('agrees with a simulation of its equation over %i days', (days, strikes, anchor) => {
    const equations = ["h' = alpha0 + beta1 * h + alpha1 * (z - theta * sqrt(h))^2"];
    const model = defineModel({ name: 'simulated', equations, start: params, premium: 'variance' });
    const options = {
      ...terms,
      anchor,
      paths: 30_000,
      contracts: strikes.map((strike) => ({ type: 'put', strike, days })),
    };
    const shifted = { measure: 'mLRNVR', params: { ...params, lambda1: 3, lambda2: -2000 }, state: { h: 2e-4 } };
    const [exact, simulated] = ['hngarch', model].map((each) =>
      priceOptions(fromParameters({ model: each, ...shifted }), options),
    );
    for (const [at, { price, stdError }] of simulated.entries())
      expect(Math.abs(price - exact[at].price)).toBeLessThan(3.5 * stdError);
  });
});

describeWithData("SciPy's Heston-Nandi calls", () => {
  const cases = readFileSync('test/fixtures/newer-cases.jsonl', 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  it.each(cases.filter(({ calls }) => calls))('%#: are matched', async ({ from, to, params, calls }) => {
    const result = evaluate(await realMarket(from, to), { model: 'hngarch', params });
    const contracts = calls.map(({ strike, days }) => ({ type: 'call', strike, days }));
    for (const [at, { price }] of priceOptions(result, { spot: 100, rate: 0.04, contracts }).entries())
      expect(price).toBeCloseTo(calls[at].price, 6);
  });
});

describe("QuantLib's simulated GJR calls", () => {
  it.each([
    [0, 1.2121212e-4, 90, [15.4332, 10.5453, 5.9351, 2.3521, 0.5597, 0.0776]],
    [0.1, 1.7778348e-4, 180, [15.9884, 11.4139, 7.3103, 4.0497, 1.8862, 0.7322]],
  ])('are matched at lambda1 = %d', (lambda1, h, days, published) => {
    const params = { alpha0: 2e-6, alpha1: 0.024, beta1: 0.93, theta: 0.059, lambda1 };
    const model = fromParameters({ model: 'tgarch', params, state: { h }, daysPerYear: 365 });
    const contracts = published.map((_, at) => ({ type: 'call', strike: 35 + 5 * at, days }));
    for (const [at, { price }] of priceOptions(model, { spot: 50, rate: 0.05, contracts, paths: 200_000 }).entries())
      expect(Math.abs(price - published[at])).toBeLessThan(0.04);
  });
});

describe('delta', () => {
  it.each([
    ['simulation', resultOf('egarch'), 2e-3],
    ['the closed form', hestonNandi, 1e-6],
    ['constant variance', constantVariance, 2e-3],
  ])("is the price's slope in the spot, by %s", (_, model, tolerance) => {
    const options = {
      rate: 0.05,
      dividendYield: 0.02,
      paths: 20_000,
      contracts: [90, 100, 108].flatMap((strike) => both(strike, 63)),
    };
    const [down, here, up] = [99.99, 100, 100.01].map((spot) => priceOptions(model, { ...options, spot }));
    for (const [at, { delta }] of here.entries())
      expect(Math.abs(delta - (up[at].price - down[at].price) / 0.02)).toBeLessThan(tolerance);
  });
});

describe('fromParameters', () => {
  it.each(['egarch', 'garch'])('prices as a result of %s does from the same state, also after JSON', (model) => {
    const result = resultOf(model);
    const [[h]] = simulatePaths(result, { days: 1, paths: 1 }).variance;
    const given = JSON.parse(JSON.stringify(fromParameters({ ...result.spec, params: result.params, state: { h } })));
    const numbers = (each) => [
      priceOptions(each, { ...terms, contracts: both(95, 21), paths: 1000 })[0].price,
      priceVixFutures(each, { days: [21], paths: 1000 })[0].price,
      tailProbabilities(each, { days: 21, fall: 0.03, rate: 0.01, paths: 1000 })[0].probability,
      simulatePaths(each, { days: 5, paths: 1, ...terms }).prices[0][4],
    ];
    const expected = numbers(result);
    for (const [at, value] of numbers(given).entries()) expect(value).toBeCloseTo(expected[at], 9);
  });

  it('gives a month of 30 steps to a year of 365', () => {
    expect(fromParameters({ model: 'garch', params: PARAMS.garch, daysPerYear: 365 }).spec.maturities).toEqual({
      vix: 30,
    });
  });

  it('passes on its doubt about an annual variance', () => {
    const model = fromParameters({ model: 'garch', params: PARAMS.garch, state: { h: 0.04 } });
    expect(priceVixFutures(model, { days: [0], paths: 4 })[0].warnings[0].message).toMatch(/317% a year/);
  });

  it.each([
    [() => fromParameters({ model: 'garch', params: { alpha0: 1e-6 } }), /params lacks alpha1, beta1/],
    [() => fromParameters({ model: 'garch', params: PARAMS.garch, state: { h: 0 } }), /state.h must be above zero/],
    [() => fromParameters({ model: 'garch', params: { ...PARAMS.garch, beta1: 1 } }), /no long-run variance/],
    [() => simulatePaths(hestonNandi, { days: 1, shocks: 'historical' }), /this model has none/],
    [() => simulatePaths(hestonNandi, { days: 1, anchor: true }), /no VIX to anchor to/],
    [() => simulatePaths(hestonNandi, { days: 1, date: '2020-01-02' }), /one day only/],
  ])('%#: names the cause of a refusal', (call, message) => expect(call).toThrow(message));
});
