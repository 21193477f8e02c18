import { describe, expect, it } from 'vitest';
import { fit } from '../../../src/core/estimate';
import { Random } from '../../../src/core/stats/random';
import { describeWithData } from '../../support/data';
import { MODEL_NAMES, riskNeutralBeta, TRUE } from '../models/equations';
import { codes, nasdaq, realMarket, trueMarket, warning } from './markets';

describe('the ridge on which alpha1 falls to 0 while lambda2 grows', () => {
  // The true alpha1 is below its bound, as the S&P 500's seems to be.
  const params = { ...TRUE.tgarch, alpha1: -0.01, theta: 0.15, lambda2: 2 };
  const market = trueMarket('tgarch', { params });
  const options = { model: 'tgarch', measure: 'mLRNVR' };

  it('is followed to its end, where only the risk-neutral beta is reported as estimated', () => {
    const found = fit(market, options);
    expect(codes(found)).toEqual(['at-bound']);
    expect(warning(found, 'at-bound')).toMatch(/lambda2 stops on its bound of -10000.*Only their product/);
    expect(Object.keys(found.stdErrors.hac)).toEqual(['alpha0', 'beta1', 'theta', 'lambda1']);
    expect(riskNeutralBeta(found.params)).toBeCloseTo(riskNeutralBeta(params), 1);
    expect(found.derived.riskNeutral.persistence.stdErrors.hac).toBeLessThan(0.01);
  });

  it('is entered from alpha1 = 0, where lambda2 has no gradient', () => {
    const found = fit(market, { ...options, start: { alpha1: 0, lambda2: 0 } });
    expect(found.start).toMatchObject({ alpha1: 0, lambda2: 0 });
    expect(found.objective).toBeCloseTo(fit(market, options).objective, 4);
  });

  it("ends on the user's own bound", () => {
    const found = fit(market, { ...options, bounds: { lambda2: [-1, 1] } });
    expect([found.converged, found.params.lambda2]).toEqual([true, -1]);
  });
});

/** The best of local searches from seeded random starts. */
function bestOfStarts(market, options, count) {
  const random = new Random(3);
  const between = (from, to) => from + (to - from) * random.uniform();
  const objectives = Array.from({ length: count }, () => {
    const start = { beta1: between(0.4, 0.97), lambda1: between(-0.2, 0.7) };
    return fit(market, { ...options, start }).objective;
  });
  return Math.max(...objectives);
}

describeWithData('the global search on other windows and markets', () => {
  it("follows EGARCH's profile in lambda1 to a maximum that no start leads to", async () => {
    const market = await realMarket('2004-01-05', '2006-12-28');
    const options = { model: 'egarch', data: 'vix' };
    const start = { alpha0: -0.04, alpha1: -0.2, beta1: 0.98, kappa: 0.14, lambda1: -0.94 };
    expect(fit(market, options).objective).toBeGreaterThan(fit(market, { ...options, start }).objective - 0.3);
  });

  it("crosses a deep valley to ACGARCH's highest piece, however the returns are rounded", async () => {
    const market = await realMarket('1990-01-02', '2009-08-10');
    // The best piece before the valley has 39,958.
    for (const factor of [1, 1 + 1e-15, 1 + 2e-15]) {
      const found = fit({ ...market, returns: market.returns.map((value) => factor * value) }, { model: 'acgarch' });
      expect(found.logLik.total).toBeGreaterThan(39_996);
    }
  });

  it.each([
    ['2008', () => realMarket('2008-01-02', '2008-12-31')],
    ['2020', () => realMarket('2020-01-02', '2020-12-31')],
    ['the Nasdaq-100 in 2018-2019', () => nasdaq('2018-01-02', '2019-12-31')],
  ])('matches random starts and respects the nesting in %s', async (_, load) => {
    const market = await load();
    for (const data of ['returns', 'vix', 'both']) {
      const tops = {};
      for (const model of MODEL_NAMES) {
        const { objective, converged } = fit(market, { model, data });
        expect(converged, `${model} ${data}`).toBe(true);
        expect(objective, `${model} ${data}`).toBeGreaterThan(bestOfStarts(market, { model, data }, 4) - 0.1);
        tops[model] = objective;
      }
      expect(Math.min(tops.tgarch, tops.agarch, tops.cgarch)).toBeGreaterThan(tops.garch - 1e-6);
      expect(tops.acgarch).toBeGreaterThan(tops.cgarch - 1e-6);
    }
  });

  it.each([
    [{ model: 'cgarch', data: 'returns' }, () => nasdaq('2010-01-04', '2013-12-31'), { lambda1: 0.12, alpha1: 0.09 }],
    [{ model: 'acgarch' }, () => realMarket('2021-01-04', '2023-12-29'), { lambda1: 0.58, alpha1: 0.04 }],
  ])('finds the maximum of %j at which the long-run component only drifts', async (options, load, near) => {
    const market = await load();
    const local = fit(market, { ...options, start: { alpha0: 0, beta1: 0.85, rho: 0.9993, phi: 0, ...near } });
    expect(fit(market, options).objective).toBeGreaterThan(local.objective - 0.1);
  });

  it.each([
    [{ model: 'egarch', data: 'vix' }, () => realMarket('2009-01-05', '2011-11-30'), 3513.34],
    [{ model: 'cgarch' }, () => nasdaq('2020-01-05', '2020-11-30'), 772.78],
  ])('reaches the best of 40 random starts for %j, a second peak in one basin', async (options, load, best) => {
    expect(fit(await load(), options).objective).toBeGreaterThan(best - 0.1);
  });

  it.each([
    [
      { model: 'acgarch', data: 'returns' },
      () => realMarket('2000-01-05', '2003-01-05'),
      { alpha0: 0, alpha1: 0, beta1: 0.92, rho: 0.975, phi: 0, theta: 0.15, lambda1: -0.017 },
    ],
    [
      { model: 'cgarch', measure: 'mLRNVR', variancePath: 'separate' },
      () => realMarket('2006-06-05', '2011-06-05'),
      { alpha0: 3.5e-6, alpha1: 0.007, beta1: 0.95, rho: 0.958, phi: 0.06, lambda1: 0.5, lambda2: -3.7 },
    ],
  ])('finds a maximum of %j that lies far from the usual estimates', async (options, load, start) => {
    const market = await load();
    expect(fit(market, options).objective).toBeGreaterThan(fit(market, { ...options, start }).objective - 0.1);
  });

  it('follows a curved ridge to its top, where beta1 is 0', async () => {
    const found = fit(await nasdaq('2006-01-05', '2007-01-05'), { model: 'agarch' });
    expect([found.converged, found.params.beta1]).toEqual([true, 0]);
  });

  it("ends no lower than SciPy among ACGARCH's small maxima, from the same start", async () => {
    const market = await realMarket('2011-01-04', '2023-12-29');
    const found = fit(market, { model: 'acgarch', data: 'vix', start: { lambda1: 0.05 } });
    expect(found.objective).toBeGreaterThan(16817.527);
  });

  it('does not drop across a jump when it starts again from a maximum with alpha1 = 0', async () => {
    const market = await nasdaq('2004-08-05', '2005-08-05');
    const top = fit(market, { model: 'acgarch', data: 'vix', measure: 'mLRNVR', variancePath: 'separate' });
    const again = fit(market, { ...top.spec, start: top.params });
    expect(top.params.alpha1).toBe(0);
    expect(again.trace[0].objective).toBeCloseTo(top.objective, 8);
    expect(again.objective).toBeGreaterThan(top.objective - 1e-5);
  });

  it('converges at a corner where three limits meet along an unidentified direction', async () => {
    const found = fit(await realMarket('2003-01-02', '2006-12-29'), { model: 'cgarch', measure: 'mLRNVR' });
    expect(found.converged).toBe(true);
    expect(codes(found)).toEqual(['at-bound', 'at-bound', 'at-bound', 'unidentified']);
  });

  it('gives every kind of error when a kink holds the maximum', async () => {
    const options = { model: 'egarch', data: 'vix', maturities: ['vix9d', 'vix1y'], fixed: { beta1: 0.8 } };
    const { stdErrors } = fit(await realMarket('2016-01-04', '2016-12-29'), options);
    for (const kind in stdErrors) expect(Object.keys(stdErrors[kind])).toHaveLength(4);
  });

  it('knows the end of the ridge when the search stops a hair short of it', async () => {
    const found = fit(await realMarket('2011-12-23', '2012-06-18'), { model: 'tgarch', measure: 'mLRNVR' });
    expect(Object.keys(found.stdErrors.hac)).toEqual(['alpha0', 'beta1', 'theta', 'lambda1']);
  });

  it('blames a negative kappa when EGARCH has no maximum, and its cure works', async () => {
    const market = await realMarket('2017-01-03', '2017-12-29');
    const options = { model: 'egarch', data: 'returns' };
    expect(warning(fit(market, options), 'not-converged')).toMatch(/negative kappa/);
    expect(fit(market, { ...options, bounds: { kappa: [0, null] } }).converged).toBe(true);
  });
});
