// What a fit holds besides its estimates, and that none of it changes afterwards.
import { inspect } from 'node:util';
import { sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { evaluate, fit } from '../../../src/core/estimate';
import { likelihoodRatio } from '../../../src/core/inference';
import { nearMatch } from '../../../src/core/input';
import { defineModel } from '../../../src/core/models';
import { trueMarket } from './markets';

const market = trueMarket('tgarch', { days: 500, maturities: ['vix', 'vix3m'], errorRho: 0.5 });

describe('the covariance', () => {
  const found = fit(market, { model: 'tgarch', fixed: { theta: 0.1 } });

  it.each(['hessian', 'opg', 'robust', 'hac'])('of the %s kind is symmetric, and agrees with the errors', (kind) => {
    const matrix = found.covariance[kind];
    expect(Object.keys(matrix)).toEqual(['alpha0', 'alpha1', 'beta1', 'lambda1']);
    for (const a in matrix) {
      expect(Math.sqrt(matrix[a][a])).toBe(found.stdErrors[kind][a]);
      for (const b in matrix) expect(matrix[a][b]).toBe(matrix[b][a]);
    }
    const variance = matrix.alpha1.alpha1 + 2 * matrix.alpha1.beta1 + matrix.beta1.beta1;
    expect(Math.sqrt(variance) / found.derived.physical.persistence.stdErrors[kind]).toBeCloseTo(1, 4);
  });

  it('prints and copies as plain data', () => {
    const { stdErrors } = fit(market, { model: 'garch' });
    expect(inspect(stdErrors)).toBe(inspect(structuredClone(stdErrors)));
  });
});

it.each([
  {},
  { data: 'returns', shocks: 'skewed-t' },
  { model: 'egarch', maturities: ['vix', 'vix3m'], vixErrors: 'ar1', vixScale: 'log' },
])('the daily log-likelihoods add up with %j', (options) => {
  const { dailyLogLik, logLik } = fit(market, { model: 'garch', ...options });
  for (const part of ['returns', 'vix']) {
    expect(dailyLogLik[part]).toHaveLength(500);
    expect(sum(dailyLogLik[part])).toBeCloseTo(logLik[part], 7);
  }
});

it('no edit of a fit, its options or its market changes what it computes later', () => {
  const optionsOf = () => ({ model: 'garch', maturities: { vix: 21 }, fixed: { alpha1: 0.1 }, initial: { h: 1e-4 } });
  const lazyParts = ({ stdErrors, covariance, derived, dailyLogLik }) => ({
    stdErrors,
    covariance,
    derived,
    dailyLogLik,
  });
  const [copy, options] = [structuredClone(market), optionsOf()];
  const edited = fit(copy, options);
  Object.assign(edited.spec, { data: 'returns', model: 'egarch', daysPerYear: 100 });
  for (const each of [edited.spec, options]) [each.maturities.vix, each.fixed.alpha1] = [5, 0.2];
  for (const each of [edited, options]) each.initial.h = 1;
  for (const each of [edited.market, copy]) for (const column of [each.returns, each.indices.vix]) column.reverse();
  edited.params.beta1 = 0;
  expect(lazyParts(edited)).toEqual(lazyParts(fit(market, optionsOf())));
});

it('an edited market is used as edited', () => {
  const copy = structuredClone(market);
  const { spec, params, logLik } = fit(copy, { model: 'garch' });
  copy.indices.vix[100] += 5;
  expect(evaluate(copy, { ...spec, params }).logLik.vix).toBeLessThan(logLik.vix - 5);
  copy.returns[100] = -0.1;
  expect(evaluate(copy, { ...spec, params }).logLik.returns).toBeLessThan(logLik.returns - 5);
});

it('a market with no VIX is fitted to its returns, unless an option asks for the VIX', () => {
  const plain = { ...market, indices: {} };
  expect(fit(plain, { model: 'garch' }).params).toEqual(fit(market, { model: 'garch', data: 'returns' }).params);
  for (const options of [{ data: 'both' }, { vixWeight: 0.3 }, { maturities: ['vix3m'] }]) {
    expect(() => fit(plain, { model: 'garch', ...options })).toThrow(/has no vix/);
  }
});

it("a likelihood ratio cannot tell what a model of one's own nests, and says that fixed can", () => {
  const model = defineModel({
    name: 'mine',
    equations: ["h' = w + (a + g * (e < 0)) * e^2 + b * h"],
    start: { w: 2e-6, a: 0.05, g: 0.05, b: 0.85 },
  });
  const [garch, mine] = ['garch', model].map((each) => fit(market, { model: each }));
  expect(() => likelihoodRatio(garch, mine)).toThrow(/no way to tell whether garch .* with fixed/);
  const { statistic } = likelihoodRatio(fit(market, { model, fixed: { g: 0 } }), mine);
  expect(statistic).toBeCloseTo(2 * (mine.logLik.total - garch.logLik.total), 3);
});

it.each([
  ['--latex', ['--rate'], undefined],
  ['greeks', ['seed'], undefined],
  ['from', ['data', 'model'], undefined],
  ['realised', ['a', 'b'], undefined],
  ['x', ['a', 'b'], undefined],
  ['form', ['to', 'from'], 'from'],
  ['--dta', ['--rate', '--data'], '--data'],
  ['hist', ['model', 'historical'], 'historical'],
])('%s among %j is taken for %s', (typed, choices, meant) => {
  expect(nearMatch(typed, choices)).toBe(meant);
});
