// Laplace's distribution is not built in. It stands here for any that a user adds whose density has a corner.
import { afterAll, describe, expect, it } from 'vitest';
import { evaluate, fit, moments, priceOptions } from '../../../src';
import { SHOCKS } from '../../../src/core/models/shocks';
import { absolute, add, multiply, nodeOf } from '../../../src/core/numerics/compiler/graph';
import { trueMarket, warning } from '../estimate/markets';
import { TRUE } from './equations';

const quantile = (p) => (p < 0.5 ? Math.log(2 * p) : -Math.log(2 - 2 * p)) / Math.SQRT2;
SHOCKS.laplace = {
  parameters: [],
  hasPowerTails: false,
  kink: nodeOf(0),
  logDensity: (z) => add(-Math.log(Math.SQRT2), multiply(-Math.SQRT2, absolute(z))),
  quantile: () => quantile,
};
afterAll(() => delete SHOCKS.laplace);

const draw = (random) => quantile(random.uniform());
const shocks = 'laplace';

describe.each(['garch', 'egarch'])('%s with Laplace shocks', (model) => {
  it.each(['returns', 'both'])('converges on %s, to the same maximum from a start', (data) => {
    for (let seed = 1; seed <= 5; seed++) {
      const market = trueMarket(model, { seed, draw });
      const global = fit(market, { model, data, shocks });
      const local = fit(market, { model, data, shocks, start: TRUE[model] });
      expect([global.converged, local.converged]).toEqual([true, true]);
      expect(Math.abs(global.objective - local.objective)).toBeLessThan(0.01);
    }
  });
});

it.each([
  ['Laplace', draw, ['hessian', 'opg', 'robust']],
  ['normal', (random) => random.normal(), ['robust']],
])("the premium's standard error is its spread over markets with %s shocks", (_, drawn, kinds) => {
  const fits = Array.from({ length: 150 }, (_, seed) =>
    fit(trueMarket('garch', { seed: seed + 1, days: 1500, draw: drawn }), {
      model: 'garch',
      data: 'returns',
      shocks,
      start: TRUE.garch,
    }),
  );
  const spread = Math.sqrt(moments(fits.map(({ params }) => params.lambda1)).variance);
  for (const kind of kinds) {
    const typical = moments(fits.map(({ stdErrors }) => stdErrors[kind].lambda1)).mean;
    // The spread of 150 estimates is itself uncertain by 6%.
    expect(Math.abs(typical / spread - 1)).toBeLessThan(0.18);
  }
});

it('EGARCH warns where exponential tails make its expected variance infinite', () => {
  const market = trueMarket('egarch');
  const at = (kappa) =>
    evaluate(market, {
      model: 'egarch',
      data: 'returns',
      shocks,
      params: { ...TRUE.egarch, beta1: 0.1, alpha0: -8, kappa },
    });
  expect(at(0.5).impliedVix.vix.every(Number.isFinite)).toBe(true);
  expect(warning(at(1.6), 'explosive')).toMatch(/overflows/);
});

it('gives no option price, and does not blame tails that it lacks', () => {
  const result = evaluate(trueMarket('garch'), { model: 'garch', shocks, params: TRUE.garch });
  const contracts = [{ type: 'call', strike: 100, days: 5 }];
  expect(() => priceOptions(result, { spot: 100, rate: 0, contracts })).toThrow(/not priced under laplace shocks/);
});
