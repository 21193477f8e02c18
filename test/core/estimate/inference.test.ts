import { inverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { evaluate, fit } from '../../../src/core/estimate';
import { MODEL_NAMES, TRUE } from '../models/equations';
import { codes, relative, trueMarket, warning } from './markets';

const market = trueMarket('tgarch');
const KINDS = ['hessian', 'opg', 'robust', 'hac'];

function expectErrorsForAllBut({ params, stdErrors }, ...absent) {
  const expected = Object.keys(params).filter((name) => !absent.includes(name));
  for (const kind of KINDS) expect(Object.keys(stdErrors[kind])).toEqual(expected);
}

describe('standard errors', () => {
  const found = fit(market, { model: 'garch' });
  const names = Object.keys(found.params);
  const steps = names.map((name) => found.stdErrors.hessian[name] / 200);
  const moved = (...moves) => {
    const params = { ...found.params };
    for (const [at, sign] of moves) params[names[at]] += sign * steps[at];
    return params;
  };
  const height = (i, a, j, b) => evaluate(market, { model: 'garch', params: moved([i, a], [j, b]) }).logLik.total;
  const fall = (i, j) => (height(i, 1, j, -1) + height(i, -1, j, 1) - height(i, 1, j, 1) - height(i, -1, j, -1)) / 4;
  // In units of the steps.
  const covariance = inverse(names.map((_, i) => names.map((_, j) => fall(i, j)))).to2DArray();

  it("of the Hessian kind match second differences of the papers' plain sum", () => {
    for (const [at, name] of names.entries()) {
      expect(relative(found.stdErrors.hessian[name], steps[at] * Math.sqrt(covariance[at][at]))).toBeLessThan(1e-3);
    }
  });

  const persistence = ({ alpha1, beta1 }, lambda) => alpha1 * (1 + lambda ** 2) + beta1;
  describe.each([
    ['physical', (params) => persistence(params, 0)],
    ['riskNeutral', (params) => persistence(params, params.lambda1)],
  ])('on the %s side', (side, decay) => {
    it.each([
      ['persistence', decay],
      ['halfLife', (params) => Math.log(0.5) / Math.log(decay(params))],
      ['longRunVolatility', (params) => 100 * Math.sqrt((252 * params.alpha0) / (1 - decay(params)))],
    ])('reach %s by the delta method', (quantity, formula) => {
      const slope = names.map((_, at) => (formula(moved([at, 1])) - formula(moved([at, -1]))) / 2);
      const variance = covariance.flatMap((row, i) => row.map((value, j) => slope[i] * value * slope[j]));
      const { value, stdErrors } = found.derived[side][quantity];
      expect(relative(value, formula(found.params))).toBeLessThan(1e-10);
      expect(relative(stdErrors.hessian, Math.sqrt(variance.reduce((a, b) => a + b)))).toBeLessThan(1e-3);
    });
  });

  it.each(MODEL_NAMES)("give %s the long-run volatility that a distant day's expectation approaches", (model) => {
    const held = fit(market, { model, fixed: TRUE[model] });
    const variance = (days) =>
      days * evaluate(market, { model, params: TRUE[model], maturities: { vix: days } }).impliedVix.vix[0] ** 2;
    const distant = Math.sqrt((variance(4000) - variance(3000)) / 1000);
    expect(relative(held.derived.riskNeutral.longRunVolatility.value, distant)).toBeLessThan(1e-6);
  });

  it('come with an AIC and a BIC of the data that the fit used', () => {
    const fromReturns = fit(market, { model: 'garch', data: 'returns' });
    expect(fromReturns.aic).toBeCloseTo(2 * 4 - 2 * fromReturns.logLik.returns, 8);
    // The fifth number is the variance of the VIX errors.
    expect(found.bic).toBeCloseTo(5 * Math.log(1000) - 2 * found.logLik.total, 8);
  });
});

describe('at-bound', () => {
  it('is absent, like every warning, from a fit of the true model', () => {
    const found = fit(market, { model: 'tgarch' });
    expect(found.warnings).toEqual([]);
    expectErrorsForAllBut(found);
  });

  it('names a parameter on a bound, and gives the others the errors that they have when it is fixed', () => {
    const bounded = fit(market, { model: 'tgarch', bounds: { theta: [0, 0.05] } });
    const fixed = fit(market, { model: 'tgarch', fixed: { theta: 0.05 } });
    expect(warning(bounded, 'at-bound')).toMatch(/theta is on its bound of 0.05/);
    expect(bounded.converged).toBe(true);
    expectErrorsForAllBut(bounded, 'theta');
    expect(relative(bounded.stdErrors.hessian.beta1, fixed.stdErrors.hessian.beta1)).toBeLessThan(1e-3);
  });

  it('names stationarity when the data ask for more persistence than 1', () => {
    const params = { alpha0: 1e-6, alpha1: 0.09, beta1: 0.89, lambda1: 0.6 };
    const found = fit(trueMarket('garch', { params }), { model: 'garch' });
    expect(found.converged).toBe(true);
    expect(found.persistence).toBeLessThan(1);
    expect(warning(found, 'at-bound')).toMatch(/stationarity \(risk-neutral/);
    const { persistence, halfLife } = found.derived.riskNeutral;
    expect([persistence.stdErrors, halfLife.value]).toEqual([{}, Infinity]);
    expect(found.derived.physical.persistence.stdErrors.hac).toBeGreaterThan(0);
  });
});

describe('unidentified', () => {
  describe.each(['garch', 'egarch', 'cgarch'])('in %s', (model) => {
    const data = trueMarket(model, { days: 2000 });

    it('names lambda2 from returns alone', () => {
      const found = fit(data, { model, measure: 'mLRNVR', data: 'returns' });
      expect(warning(found, 'unidentified')).toMatch(/^lambda2 is not identified/);
      expectErrorsForAllBut(found, 'lambda2');
      expect(found.derived.riskNeutral.longRunVolatility.stdErrors).toEqual({});
    });

    it('names lambda2 and beta1 on the risk-neutral path, which only relabels the LRNVR', () => {
      const found = fit(data, { model, measure: 'mLRNVR', variancePath: 'risk-neutral' });
      const plain = fit(data, { model });
      expect(warning(found, 'unidentified')).toMatch(/^beta1 and lambda2 are not identified/);
      expectErrorsForAllBut(found, 'beta1', 'lambda2');
      expect(found.aic).toBeCloseTo(plain.aic, 3);
      const errorOf = ({ derived }) => derived.riskNeutral.persistence.stdErrors.hessian;
      expect(relative(errorOf(found), errorOf(plain))).toBeLessThan(0.01);
    });
  });

  it("names AGARCH's theta and lambda1 from the VIX alone, until one of them is fixed", () => {
    const found = fit(market, { model: 'agarch', data: 'vix' });
    expect(warning(found, 'unidentified')).toMatch(/^theta and lambda1 are not identified/);
    expectErrorsForAllBut(found, 'theta', 'lambda1');
    expect(fit(market, { ...found.spec, fixed: { lambda1: 0.1 } }).warnings).toEqual([]);
  });

  it('comes from the information matrix, so it finds any other case too', () => {
    const noNews = fit(market, { model: 'agarch', data: 'returns', fixed: { alpha1: 0 } });
    expect(warning(noNews, 'unidentified')).toMatch(/^theta is not/);
    const noIndex = fit(market, { model: 'garch', data: 'returns', vixErrors: 'ar1' });
    expect(warning(noIndex, 'unidentified')).toMatch(/^vixRho is not/);
    expect(codes(fit(market, { model: 'garch', measure: 'mLRNVR' }))).not.toContain('unidentified');
  });
});
