import { mean, rootMeanSquare, sampleCorrelation } from 'simple-statistics';
import { describe, expect, it, vi } from 'vitest';
import {
  autocorrelation,
  breakTest,
  confidenceBand,
  defineModel,
  evaluate,
  fit,
  loadMarket,
  newsImpact,
  rollingFits,
  simulateMarket,
  sliceMarket,
  vuongTest,
  waldTest,
} from '../../../src';
import { persistenceOf } from '../../../src/core/estimate/evaluate';
import { viewsOf } from '../../../src/present/show';

process.env.GARCH_VIX_DATA = '';
const market = await loadMarket({ from: '2011-01-04', to: '2016-12-30' });
const garch = fit(market, { model: 'garch' });
const egarch = fit(market, { model: 'egarch' });
const own = defineModel({
  name: 'own',
  equations: ["h' = w + a * (e - c * sqrt(h))^2 + b * h"],
  start: { w: 2e-6, a: 0.05, c: 0.5, b: 0.88 },
});
const codes = ({ warnings = [] }) => warnings.map(({ code }) => code);

describe('waldTest', () => {
  it('is the squared t statistic for one restriction, of each kind', () => {
    for (const errors of ['hac', 'robust', 'hessian', 'opg']) {
      const t = (egarch.params.kappa - 0.1) / egarch.stdErrors[errors].kappa;
      expect(waldTest(egarch, 'kappa = 0.1', { errors }).statistic).toBeCloseTo(t ** 2, 6);
    }
  });

  it('inverts the covariance of two', () => {
    const { alpha1: a, kappa: k } = egarch.covariance.hac;
    const [x, y] = [egarch.params.alpha1, egarch.params.kappa - 0.1];
    const byHand = (k.kappa * x * x - 2 * a.kappa * x * y + a.alpha1 * y * y) / (a.alpha1 * k.kappa - a.kappa ** 2);
    const test = waldTest(egarch, ['alpha1 = 0', 'kappa = 0.1']);
    expect(test.statistic / byHand).toBeCloseTo(1, 8);
    expect(test.degreesOfFreedom).toBe(2);
  });

  it('gives a nonlinear restriction the error that the fit derives for it', () => {
    const [{ stdError }] = waldTest(garch, 'alpha1 * (1 + lambda1^2) + beta1 = 1').restrictions;
    expect(stdError / garch.derived.riskNeutral.persistence.stdErrors.hac).toBeCloseTo(1, 5);
  });

  it('says why a restriction cannot be tested', () => {
    const held = fit(market, { model: 'garch', fixed: { lambda1: 0.1 }, bounds: { alpha1: [0, 0.02] } });
    expect(() => waldTest(held, 'lambda1 = 0')).toThrow('names no estimated parameter');
    expect(() => waldTest(held, 'alpha1 = 0')).toThrow('alpha1 is on a bound');
    const blind = fit(market, { model: 'garch', data: 'returns', measure: 'mLRNVR' });
    expect(() => waldTest(blind, 'lambda2 = 0')).toThrow('lambda2 is unidentified');
    expect(() => waldTest(garch, ['alpha1 = 0', '2 * alpha1 = 0'])).toThrow('follows from the others');
    expect(() => waldTest(garch, 'alpah1 = 0')).toThrow('Did you mean alpha1?');
    expect(() => waldTest(garch, 'log(-alpha1) = 0')).toThrow('cannot be computed');
  });
});

describe('breakTest', () => {
  const [before, after] = [{ to: '2013-12-31' }, { from: '2013-12-31' }].map((days) => sliceMarket(market, days));
  const first = fit(before, garch.spec);

  it('is the squared t statistic of one change, whichever fit comes first', () => {
    const second = fit(after, garch.spec);
    const error = Math.hypot(first.stdErrors.hac.beta1, second.stdErrors.hac.beta1);
    const t = (second.params.beta1 - first.params.beta1) / error;
    expect(breakTest(first, second, { parameters: ['beta1'] }).statistic).toBeCloseTo(t ** 2, 8);
    expect(breakTest(second, first).statistic).toBeCloseTo(breakTest(first, second).statistic, 8);
  });

  it('finds a real break', () => {
    const changed = evaluate(after, { ...garch.spec, params: { ...first.params, alpha1: 0.2, beta1: 0.7 } });
    expect(breakTest(first, fit(simulateMarket(changed), garch.spec)).pValue).toBeLessThan(0.001);
  });

  it('leaves out a parameter that has no error, and says why', () => {
    const bounded = fit(after, { ...garch.spec, bounds: { alpha1: [0, 0.02] } });
    const test = breakTest(first, bounded);
    expect(test.changes.find(({ name }) => name === 'alpha1').leftOut).toBe('on a bound');
    expect([test.degreesOfFreedom, Number.isFinite(test.pValue)]).toEqual([3, true]);
  });

  it('refuses shared days, and two models', () => {
    expect(() => breakTest(first, garch)).toThrow('share days');
    expect(() => breakTest(first, fit(after, egarch.spec))).toThrow('differ in their model');
  });
});

describe('vuongTest', () => {
  it('has the gap in log-likelihood, and is positive when the first is better', () => {
    const test = vuongTest(garch, egarch);
    expect(test.difference).toBeCloseTo(garch.logLik.total - egarch.logLik.total, 4);
    expect(Math.sign(test.statistic)).toBe(Math.sign(test.difference));
    expect(vuongTest(egarch, garch).statistic).toBeCloseTo(-test.statistic, 10);
    expect(test.stdError).toBeGreaterThan(vuongTest(garch, egarch, { errors: 'robust' }).stdError);
  });

  it('warns of nested models, finds nothing between equal ones, and refuses other data', () => {
    expect(codes(vuongTest(garch, fit(market, { model: 'tgarch' })))).toContain('nested');
    expect(vuongTest(garch, garch)).toMatchObject({ statistic: 0, pValue: 1 });
    expect(() => vuongTest(garch, fit(market, { model: 'egarch', data: 'returns' }))).toThrow('data or vixWeight');
  });
});

describe('confidenceBand', () => {
  it('is the estimate give or take 1.96 standard errors for a parameter', () => {
    const { estimate, lower, upper } = confidenceBand(egarch, ({ params }) => params.kappa, { draws: 1000 });
    expect(estimate).toEqual([egarch.params.kappa]);
    expect((upper[0] - lower[0]) / (2 * 1.96 * egarch.stdErrors.hac.kappa)).toBeCloseTo(1, 1);
  });

  it('draws no parameter beyond a bound or the limit of stationarity, even from a fit that lies on it', () => {
    // A variance that grows without end takes the fit to the limit.
    const growing = market.returns.slice(0, 600).map((value, day) => 0.2 * value * Math.exp(day / 250));
    const limited = fit(growing, { model: 'garch', unit: 'fraction' });
    expect(limited.persistence).toBeCloseTo(1, 5);
    const seen = [];
    const band = confidenceBand(limited, (result) => {
      seen.push(result);
      return result.params.alpha1;
    });
    expect(seen.length).toBeGreaterThan(380);
    expect(Math.max(...seen.map((result) => persistenceOf(result, 'risk-neutral')))).toBeLessThan(1);
    expect(Math.min(...seen.map(({ params }) => params.alpha0))).toBeGreaterThanOrEqual(0);
    expect(band.upper[0] - band.lower[0]).toBeGreaterThan(3 * limited.stdErrors.hac.alpha1);
  });

  it('holds a fixed or bounded parameter and says so, and refuses an unidentified one', () => {
    const held = fit(market, { model: 'garch', fixed: { lambda1: 0.1 }, bounds: { alpha1: [0, 0.02] } });
    const band = confidenceBand(held, ({ params }) => [params.lambda1, params.alpha1], { draws: 80 });
    expect(band).toMatchObject({
      lower: [0.1, 0.02],
      upper: [0.1, 0.02],
      held: { lambda1: 'fixed', alpha1: 'on a bound' },
    });
    const blind = fit(market, { model: 'garch', data: 'returns', measure: 'mLRNVR' });
    expect(() => confidenceBand(blind, ({ variance }) => variance)).toThrow('lambda2 is unidentified');
  });

  it('is seeded, and refuses a level in percent or a function that gives nothing', () => {
    const band = (seed) => confidenceBand(garch, ({ variance }) => variance, { draws: 80, seed });
    expect(band(1)).toEqual(band(1));
    expect(band(2).lower).not.toEqual(band(1).lower);
    expect(() => confidenceBand(garch, () => 1, { level: 95 })).toThrow('such as 0.95');
    expect(() => confidenceBand(garch, ({ impliedVix }) => impliedVix.vix3m)).toThrow('a function that gives numbers');
  });
});

describe('rollingFits', () => {
  it('gives the fits to each window, and tells its progress', async () => {
    const onProgress = vi.fn();
    const fits = await rollingFits(market, { model: 'garch', window: 1000, every: 200, onProgress });
    expect(fits.map((each) => each.market.to)).toEqual([999, 1199, 1399].map((day) => market.dates[day]));
    expect(fits[1].returns).toEqual(market.returns.slice(200, 1200));
    expect(fits[1].params).toEqual(
      fit(await loadMarket({ from: fits[1].market.from, to: fits[1].market.to }), garch.spec).params,
    );
    expect(onProgress).toHaveBeenLastCalledWith(3, 3);
    await expect(rollingFits(market, { model: 'garch', window: 5000 })).rejects.toThrow('Set a shorter window');
  });
});

describe('simulateMarket', () => {
  const maturities = ['vix', 'vix3m'];
  const joint = fit(market, { model: 'garch', maturities });
  const long = simulateMarket(joint, { days: 20_000, seed: 3 });
  const errorsOf = (result, name) =>
    result.market.indices[name].map((level, day) => level - result.impliedVix[name][day]);

  it('has errors as large, as persistent and as alike across maturities as the result’s', () => {
    const truth = evaluate(long, { ...joint.spec, params: joint.params });
    for (const name of maturities) {
      expect(rootMeanSquare(errorsOf(truth, name)) / rootMeanSquare(errorsOf(joint, name))).toBeCloseTo(1, 1);
      expect(autocorrelation(errorsOf(truth, name), 1)).toBeCloseTo(autocorrelation(errorsOf(joint, name), 1), 1);
    }
    const alike = (result) => sampleCorrelation(errorsOf(result, 'vix'), errorsOf(result, 'vix3m'));
    expect(alike(truth)).toBeCloseTo(alike(joint), 1);
  });

  it('gives back the parameters', () => {
    const refit = fit(long, { ...joint.spec, start: joint.params });
    for (const [name, value] of Object.entries(joint.params)) {
      expect(Math.abs(refit.params[name] - value) / refit.stdErrors.hac[name], name).toBeLessThan(3.5);
    }
  });

  it('is seeded, labelled, dated and can be cut', () => {
    expect(simulateMarket(joint, { days: 300 })).toEqual(simulateMarket(joint, { days: 300, seed: 1 }));
    expect([long.simulated, long.dates.length, new Set(long.dates).size]).toEqual([true, 20_000, 20_000]);
    expect(sliceMarket(long, { to: long.dates[499] }).indices.vix).toEqual(long.indices.vix.slice(0, 500));
  });
});

describe('newsImpact', () => {
  it('is the model’s equation at the mean variance', () => {
    const { shock, variance, today } = newsImpact(garch);
    const { alpha0, alpha1, beta1 } = garch.params;
    expect(today / mean(garch.variance)).toBeCloseTo(1, 2);
    expect(variance).toEqual(shock.map((e) => expect.closeTo(alpha0 + alpha1 * e * e + beta1 * today, 12)));
  });

  it('is so for an equation in logs too', () => {
    const { variance } = newsImpact(egarch, { reach: 2, points: 2, variance: 1e-4 });
    const { alpha0, alpha1, beta1, kappa } = egarch.params;
    const level = alpha0 + beta1 * Math.log(1e-4) + kappa * (2 - Math.sqrt(2 / Math.PI));
    expect(variance.map(Math.log)).toEqual([-2, 2].map((z) => expect.closeTo(level + alpha1 * z, 10)));
  });
});

it.each(['tgarch', 'agarch', 'cgarch', 'acgarch', 'cngarch', 'hngarch', own])(
  'each check works for model %#, and is shown',
  async (model) => {
    const best = fit(market, { model });
    const flat = best.warnings.some(({ code }) => code === 'unidentified');
    const halves = [{ to: '2013-12-31' }, { from: '2013-12-31' }].map((days) =>
      fit(sliceMarket(market, days), { ...best.spec, start: best.params }),
    );
    const checks = [
      waldTest(best, 'lambda1 = 0'),
      breakTest(...halves),
      vuongTest(best, egarch),
      newsImpact(best),
      { GARCH: newsImpact(garch), Other: newsImpact(best) },
      simulateMarket(best, { days: 300 }),
      await rollingFits(market, { ...best.spec, start: best.params, window: 1300, every: 100 }),
      ...(flat ? [] : [confidenceBand(best, ({ impliedVix }) => impliedVix.vix, { draws: 80 })]),
    ];
    for (const check of checks) {
      const view = viewsOf(check).at(-1);
      expect([view.simulated, ['table', 'figure'].includes(view.kind)]).toEqual([true, true]);
      expect(JSON.stringify(view.rows ?? view.plot.data)).not.toMatch(/NaN|n\/a|undefined/);
    }
  },
);
