import { describe, expect, it } from 'vitest';
import * as library from '../../../src';
import { SHOCKS } from '../../../src/core/models/shocks';
import { Random } from '../../../src/core/stats/random';
import { trueMarket, warning } from '../estimate/markets';
import { market, PARAMS } from '../pricing/support';

const { evaluate, fit } = library;

describe.each([
  ['t', { nu: 7 }],
  ['skewed-t', { nu: 7, xi: 0.7 }],
])('%s shocks', (shocks, shape) => {
  const [draw] = SHOCKS[shocks].sampler(shape, new Random(4));

  it('are recovered from a simulated market, and beat the normal', () => {
    const simulated = trueMarket('tgarch', { days: 4000, draw });
    const [normal, found] = ['normal', shocks].map((each) =>
      fit(simulated, { model: 'tgarch', data: 'returns', shocks: each }),
    );
    for (const name in shape)
      expect(Math.abs(found.params[name] - shape[name])).toBeLessThan(3 * found.stdErrors.hessian[name]);
    expect(library.likelihoodRatio(normal, found)).toMatchObject({
      degreesOfFreedom: Object.keys(shape).length,
      pValue: 0,
    });
  });

  it('give no option price, and in EGARCH no VIX', () => {
    const contracts = [{ type: 'call', strike: 100, days: 5 }];
    const garch = evaluate(market, { model: 'garch', shocks, params: { ...PARAMS.garch, ...shape } });
    expect(() => library.priceOptions(garch, { spot: 100, rate: 0, contracts })).toThrow(/infinite/);
    const egarch = fit(market, { model: 'egarch', shocks });
    expect(warning(egarch, 'no-vix')).toMatch(/no finite expected variance/);
    expect(egarch.derived.physical.longRunVolatility.value).toBe(Infinity);
    expect(() => fit(market, { model: 'egarch', shocks, data: 'both' })).toThrow(/no finite expected variance/);
    expect(() => library.forecast(egarch)).toThrow(/horizons: \[1\]/);
    expect(library.forecast(egarch, { horizons: [1] })[0].variance).toBeGreaterThan(0);
  });
});

it("a threshold term takes the t's own partial moment", () => {
  // For the standardised t with 4 degrees of freedom the density is 3 / (4 sqrt(2)) (1 + u^2 / 2)^(-5/2), and with
  // s = x / sqrt(2 + x^2) the partial moments below x of orders 0, 1 and 2 are these.
  const x = 0.6;
  const s = x / Math.sqrt(2 + x * x);
  const [m0, m1, m2] = [0.5 + 0.75 * s - 0.25 * s ** 3, -((2 + x * x) ** -1.5), 0.5 + 0.5 * s ** 3];
  const params = { alpha0: 1e-5, alpha1: 0, beta1: 0.5, theta: 0.2, lambda1: x, nu: 4 };
  const { persistence } = evaluate(market, { model: 'tgarch', shocks: 't', params });
  expect(persistence).toBeCloseTo(0.5 + 0.2 * (m2 - 2 * x * m1 + x * x * m0), 10);
});

it('a t without a variance is refused', () => {
  expect(() => evaluate(market, { model: 'garch', shocks: 't', params: { ...PARAMS.garch, nu: 2 } })).toThrow(
    /nu above 2/,
  );
});
