import { describe, expect, it } from 'vitest';
import { evaluate, expectedVolatility } from '../../../src/core/estimate';
import { moments } from '../../../src/core/stats';
import { FIVE, relative, trueMarket } from '../estimate/markets';
import { MODEL_NAMES, NEXT, plainFilter, riskNeutralBeta, simulatedMeanVariance, TRUE } from './equations';

const market = trueMarket('tgarch', { days: 300, maturities: FIVE });
const excess = market.returns.map((value, day) => value - market.rates[day] / 36_500);
const filtered = (model, params) => plainFilter(NEXT[model], params, excess, moments(market.returns).variance);
const dailyVariance = (points) => (points / 100) ** 2 / 252;

describe.each(MODEL_NAMES)('%s', (model) => {
  const next = NEXT[model];
  const params = { ...TRUE[model], lambda1: 0.3 };
  const modified = { ...params, lambda2: -0.08 };
  const starred = { ...params, beta1: riskNeutralBeta(modified) };
  const expectSimulated = (points, dynamics, state, days, shift) => {
    const { mean, error } = simulatedMeanVariance(next, dynamics, state, days, shift, 15_000);
    expect(error / mean).toBeLessThan(0.01);
    expect(Math.abs(dailyVariance(points.at(-1)) - mean)).toBeLessThan(3.5 * error);
  };

  it('filters the variance, the residuals and the likelihood by its equation', () => {
    const { variance, residuals, logLik } = evaluate(market, { model, params });
    const plain = filtered(model, params);
    for (const [day, h] of variance.entries()) {
      expect(relative(h, plain.states[day][0])).toBeLessThan(1e-11);
      expect(residuals[day]).toBeCloseTo((excess[day] + h / 2) / Math.sqrt(h) - params.lambda1, 10);
    }
    expect(logLik.returns).toBeCloseTo(plain.logLik, 8);
  });

  it('implies the VIX that simulation gives under the LRNVR', () => {
    const { impliedVix } = evaluate(market, { model, params, maturities: ['vix', 'vix3m'] });
    const state = filtered(model, params).states.at(-1);
    expectSimulated(impliedVix.vix, params, state, 21, params.lambda1);
    expectSimulated(impliedVix.vix3m, params, state, 63, params.lambda1);
  });

  it('implies the VIX that simulation gives under the mLRNVR', () => {
    const { impliedVix } = evaluate(market, { model, params: modified, measure: 'mLRNVR' });
    expectSimulated(impliedVix.vix, starred, filtered(model, params).states.at(-1), 21, params.lambda1);
  });

  it('expects the physical volatility that simulation gives', () => {
    const result = evaluate(market, { model, params: modified, measure: 'mLRNVR', variancePath: 'separate' });
    const points = expectedVolatility(result, { measure: 'physical', days: 30 });
    expectSimulated(points, params, filtered(model, params).states.at(-1), 30, 0);
  });

  it("prices a one-day index at tomorrow's variance", () => {
    const { impliedVix, variance } = evaluate(market, { model, params, maturities: { vix: 1 } });
    for (const [day, h] of variance.slice(1).entries()) {
      expect(relative(dailyVariance(impliedVix.vix[day]), h)).toBeLessThan(1e-10);
    }
  });

  it('runs each variance path with the beta that it names', () => {
    const onPath = (variancePath) => evaluate(market, { model, params: modified, measure: 'mLRNVR', variancePath });
    const [plain, relabelled] = [params, starred].map((point) => evaluate(market, { model, params: point }).logLik);
    expect(onPath('physical').logLik.returns).toBeCloseTo(plain.returns, 8);
    expect(onPath('separate').logLik.returns).toBeCloseTo(plain.returns, 8);
    expect(onPath('separate').logLik.vix).toBeCloseTo(relabelled.vix, 6);
    expect(onPath('risk-neutral').logLik.total).toBeCloseTo(relabelled.total, 6);
  });

  it('does not look ahead: reversing the returns after a day changes nothing up to it', () => {
    // Reversing keeps the sample variance, which by convention is the first day's.
    const changed = (values) => [...values.slice(0, 200), ...values.slice(200).reverse()];
    const other = { ...market, returns: changed(market.returns), indices: { vix: changed(market.indices.vix) } };
    const [before, after] = [market, other].map((data) => evaluate(data, { model, params }));
    for (let day = 0; day < 200; day++) {
      expect(relative(after.variance[day + 1], before.variance[day + 1])).toBeLessThan(1e-12);
      expect(relative(after.impliedVix.vix[day], before.impliedVix.vix[day])).toBeLessThan(1e-10);
    }
    expect(relative(after.impliedVix.vix[200], before.impliedVix.vix[200])).toBeGreaterThan(1e-4);
  });
});

describe('nested models', () => {
  const { garch, cgarch } = TRUE;
  it.each([
    ['tgarch', { ...garch, theta: 0 }, 'garch'],
    ['agarch', { ...garch, theta: 0 }, 'garch'],
    ['cgarch', { ...garch, alpha1: 0, beta1: 0, rho: garch.alpha1 + garch.beta1, phi: garch.alpha1 }, 'garch'],
    ['acgarch', { ...cgarch, theta: 0 }, 'cgarch'],
  ])('%s agrees with the model inside it at every maturity', (model, params, inner) => {
    const large = evaluate(market, { model, params, maturities: FIVE });
    const small = evaluate(market, { model: inner, params: TRUE[inner], maturities: FIVE });
    expect(large.logLik.returns).toBeCloseTo(small.logLik.returns, 8);
    expect(large.logLik.vix).toBeCloseTo(small.logLik.vix, 6);
    expect(large.persistence).toBeCloseTo(small.persistence, 12);
  });

  it.each(MODEL_NAMES)('%s under the mLRNVR with lambda2 = 0 is the LRNVR', (model) => {
    const modified = evaluate(market, { model, measure: 'mLRNVR', params: { ...TRUE[model], lambda2: 0 } });
    expect(modified.logLik).toEqual(evaluate(market, { model, params: TRUE[model] }).logLik);
  });
});

describe('the limits of the formulas', () => {
  it('keeps its digits when persistence is 1, where the expected variance grows by alpha0 a day', () => {
    const params = { alpha0: 1e-6, alpha1: 0.1, beta1: 0.9, lambda1: 0 };
    const { impliedVix, variance } = evaluate(market, { model: 'garch', params, maturities: ['vix1y'] });
    expect(relative(dailyVariance(impliedVix.vix1y[9]), variance[10] + 1e-6 * 125.5)).toBeLessThan(1e-12);
  });

  it.each([0.995, 0.6, -0.7])("sums EGARCH's lognormal terms exactly when kappa is 0 and beta1 is %f", (beta1) => {
    const params = { alpha0: -9 * (1 - beta1), alpha1: -0.05, beta1, kappa: 0, lambda1: 0.1 };
    const { impliedVix, variance } = evaluate(market, { model: 'egarch', params, maturities: ['vix1y'] });
    for (const day of [0, 150, 298]) {
      let [mean, spread, sum] = [Math.log(variance[day + 1]), 0, 0];
      for (let ahead = 0; ahead < 252; ahead++) {
        sum += Math.exp(mean + spread / 2);
        mean = params.alpha0 + beta1 * mean - params.alpha1 * params.lambda1;
        spread = beta1 ** 2 * spread + params.alpha1 ** 2;
      }
      expect(relative(dailyVariance(impliedVix.vix1y[day]), sum / 252)).toBeLessThan(1e-10);
    }
  });
});
