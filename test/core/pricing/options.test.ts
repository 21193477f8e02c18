import { mean, rootMeanSquare, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { blackScholes, type Contract, priceOptions } from '../../../src';
import { evaluate } from '../../../src/core/estimate';
import { constantVariance, market, NAMES, PARAMS, resultOf, turnsNegative } from './support';

const today = { spot: 100, rate: 0.04, dividendYield: 0.015 };
const both = (strikes: number[], days: number): Contract[] =>
  strikes.flatMap((strike) => (['call', 'put'] as const).map((type) => ({ type, strike, days })));

test('constant variance gives Black-Scholes', () => {
  const contracts = [...both([99, 101], 1), ...both([60, 80, 100, 120, 400], 63)];
  const prices = priceOptions(constantVariance, { ...today, contracts });
  for (const [at, { price, stdError, impliedVol }] of prices.entries()) {
    const exact = blackScholes({ ...today, ...contracts[at], volatility: 0.2 });
    expect(Math.abs(price - exact)).toBeLessThan(3.5 * stdError);
    if (Math.abs(contracts[at].strike - 100) <= 20) expect(Math.abs(impliedVol - 0.2)).toBeLessThan(0.002);
  }
});

describe.each(NAMES)('%s', (model) => {
  test('calls and puts meet parity, with one error and one implied volatility', () => {
    const strikes = [90, 100, 106];
    const prices = priceOptions(resultOf(model), { ...today, contracts: both(strikes, 42), paths: 2000 });
    for (const [at, strike] of strikes.entries()) {
      const [call, put] = prices.slice(2 * at);
      expect(call.price - put.price).toBeCloseTo(100 * Math.exp(-0.015 / 6) - strike * Math.exp(-0.04 / 6), 10);
      expect(call.delta - put.delta).toBeCloseTo(Math.exp(-0.015 / 6), 10);
      expect({ ...call, price: 0, delta: 0 }).toEqual({ ...put, price: 0, delta: 0 });
      expect(call.impliedVol).toBeGreaterThan(0.05);
    }
  });

  test.each([
    { measure: 'LRNVR' },
    { measure: 'mLRNVR', variancePath: 'physical' },
    { measure: 'mLRNVR', variancePath: 'separate' },
    { measure: 'mLRNVR', variancePath: 'risk-neutral' },
  ] as const)('the log contract, built from options, gives back the implied VIX: %o', (options) => {
    const result = resultOf(model, options);
    const step = 0.004;
    const logs = Array.from({ length: 225 }, (_, at) => (at - 149.5) * step);
    const contracts = logs.map((log) => ({ type: log < 0 ? 'put' : 'call', strike: Math.exp(log), days: 21 }));
    const prices = priceOptions(result, { spot: 1, rate: 0, contracts, paths: 40_000 });
    // Cboe's formula. At this many paths its Monte Carlo error is about 0.45%.
    const variance = 2 * 12 * prices.reduce((sum, { price }, at) => sum + (price * step) / contracts[at].strike, 0);
    expect(Math.abs((100 * Math.sqrt(variance)) / (result.impliedVix.vix?.at(-1) ?? 0) - 1)).toBeLessThan(0.012);
  });
});

test('the stated error matches the spread over seeds, in, at and out of the money', () => {
  const result = resultOf('tgarch');
  const contracts = [92, 97, 100, 104].map((strike) => ({ type: 'call', strike, days: 21 }));
  const runs = Array.from({ length: 600 }, (_, seed) =>
    priceOptions(result, { ...today, contracts, paths: 2000, seed }),
  );
  for (const at of contracts.keys()) {
    const spread = sampleStandardDeviation(runs.map((run) => run[at].price));
    // The spread of 600 runs is itself uncertain by 3%.
    expect(Math.abs(rootMeanSquare(runs.map((run) => run[at].stdError)) / spread - 1)).toBeLessThan(0.09);
  }
});

test('the error allows for the martingale correction, which matters most at high volatility', () => {
  const wild = resultOf('garch', { params: { alpha0: 0.1, alpha1: 0, beta1: 0, lambda1: 0 } });
  const contracts = [{ type: 'call', strike: 110, days: 4 }];
  const runs = Array.from(
    { length: 600 },
    (_, seed) => priceOptions(wild, { ...today, contracts, paths: 2000, seed })[0],
  );
  const spread = sampleStandardDeviation(runs.map(({ price }) => price));
  expect(Math.abs(mean(runs.map(({ stdError }) => stdError)) / spread - 1)).toBeLessThan(0.09);
});

test('a price depends on the seed, and not on the other contracts', () => {
  const result = resultOf('egarch');
  const price = (contracts: Contract[], seed = 5) => priceOptions(result, { ...today, contracts, paths: 1000, seed });
  const put: Contract = { type: 'put', strike: 97, days: 10 };
  expect(price([...both([100], 30), put, ...both([100], 3)])[2]).toEqual(price([put])[0]);
  expect(price([put], 6)[0].price).not.toBe(price([put])[0].price);
  expect(price([])).toEqual([]);
});

test('a forward does the work of a dividend yield', () => {
  const [call] = both([101], 21);
  const price = (options: object, contract: Contract) =>
    priceOptions(resultOf('garch'), { spot: 100, rate: 0.04, paths: 1000, ...options, contracts: [contract] })[0].price;
  expect(price({}, { ...call, forward: 100 * Math.exp(0.025 / 12) })).toBeCloseTo(price(today, call), 10);
});

test('a strike that no path crosses has its intrinsic value and no implied volatility', () => {
  const [call, put] = priceOptions(resultOf('garch'), { spot: 100, rate: 0, contracts: both([20], 5), paths: 1000 });
  expect([call.price, put.price, call.impliedVol]).toEqual([80, 0, Number.NaN]);
  expect(put.stdError).toBeGreaterThan(0);
});

test('an option that expires today pays its intrinsic value', () => {
  const prices = priceOptions(resultOf('garch'), { ...today, contracts: both([90], 0), paths: 10 });
  expect(prices.flatMap(({ price, stdError }) => [price, stdError])).toEqual([10, 0, 0, 0]);
});

test('a constant mean is priced with no premium, whatever the mean', () => {
  const { lambda1: _, ...params } = PARAMS.garch;
  const result = evaluate(market, { model: 'garch', mean: 'constant', params: { ...params, mu: 0.003 } });
  const contracts = both([100 / 1.05, 105], 21);
  const [below, , above] = priceOptions(result, { spot: 100, rate: 0, contracts, paths: 40_000 });
  expect(Math.abs(below.impliedVol - above.impliedVol)).toBeLessThan(0.001);
});

test('a variance that turns negative is floored, and the result says on what share of paths', () => {
  const [soon, , later] = priceOptions(turnsNegative, {
    ...today,
    contracts: [...both([100], 1), ...both([100], 63)],
    paths: 2000,
  });
  expect(soon.floored).toBe(0);
  expect(later.floored).toBeGreaterThan(0.05);
  expect(later.impliedVol).toBeGreaterThan(0.05);
});

test.each([
  [{ rate: 5 }, /rate is 5, which looks like percent/],
  [{ spot: undefined }, /spot must be a finite number/],
  [{ path: 10 }, /Did you mean 'paths'/],
  [{ paths: 1 }, /paths must be a whole number from 4/],
  [{ seed: 0.5 }, /seed must be a whole number/],
  [{ contracts: { type: 'put', strike: 1, days: 1 } }, /contracts must be a list/],
  [{ contracts: [{ type: 'Put', strike: 1, days: 1 }] }, /contracts\[0\].type 'Put'. Did you mean 'put'/],
  [{ contracts: [{ type: 'put', strike: -1, days: 1 }] }, /contracts\[0\].strike must be above zero/],
  [{ contracts: [{ type: 'put', strike: 1, days: 0.25 }] }, /contracts\[0\].days must be a whole number/],
])('%o is refused with its cause', (change, message) => {
  expect(() => priceOptions(constantVariance, { ...today, contracts: both([100], 1), ...change } as never)).toThrow(
    message,
  );
});

test('returns in percent and a variance that explodes are refused', () => {
  const options = { ...today, contracts: both([100], 2000), paths: 10 };
  const params = { alpha0: 0.02, alpha1: 0.1, beta1: 0.85, mu: 0 };
  const percent = evaluate(
    market.returns.map((value) => 100 * value),
    { model: 'garch', mean: 'constant', params },
  );
  expect(() => priceOptions(percent, options)).toThrow(/look like percent/);
  const unstable = evaluate(market.returns.slice(0, 9), { model: 'garch', params: { ...PARAMS.garch, beta1: 2 } });
  expect(() => priceOptions(unstable, options)).toThrow(/explodes/);
});
