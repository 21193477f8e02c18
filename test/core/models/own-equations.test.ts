// Equations that are easy to get wrong, each against a value that is worked out by other means.
import { describe, expect, it } from 'vitest';
import { evaluate, fit } from '../../../src/core/estimate';
import { likelihoodOf } from '../../../src/core/estimate/evaluate';
import { defineModel } from '../../../src/core/models';
import { logGamma, normalCdf, normalDensity } from '../../../src/core/stats/distributions';
import { describeWithData } from '../../support/data';
import { codes, realMarket, relative, trueMarket, warning } from '../estimate/markets';

const market = trueMarket('garch', { days: 600 });
const own = (equations, start, more = {}) =>
  defineModel({ name: 'own', equations: [equations].flat(), start, ...more });
const at = (equations, start, options = {}) =>
  evaluate(market, {
    model: own(equations, start),
    ...options,
    params: { ...start, lambda1: 0.03, ...options.params },
  });

/** E[f(u - 0.03)] under the normal, by a midpoint rule that is fine enough for anything here. */
function plainMean(f) {
  const step = 2e-5;
  let sum = 0;
  for (let u = -9 + step / 2; u < 9; u += step) sum += f(u - 0.03) * normalDensity(u) * step;
  return sum;
}

describe('an expectation', () => {
  const start = { w: 2e-6, a: 0.05, g: 0.4, b: 0.85 };

  it.each([
    ['1 / (1 + exp(100 * (z + 2)))', (z) => 1 / (1 + Math.exp(100 * (z + 2)))],
    ['1 / (1 + exp(3000 * (z - 0.7)))', (z) => 1 / (1 + Math.exp(3000 * (z - 0.7)))],
    ['exp(-1e4 * (z + 2)^2)', (z) => Math.exp(-1e4 * (z + 2) ** 2)],
    ['(abs(z) < 0.1)', (z) => +(Math.abs(z) < 0.1)],
    ['(abs(z + 2) < 0.02)', (z) => +(Math.abs(z + 2) < 0.02)],
    ['((z - 1)^2 < 1e-4)', (z) => +((z - 1) ** 2 < 1e-4)],
    ['0.1 * sqrt((z - 1)^2)', (z) => 0.1 * Math.abs(z - 1)],
  ])('of %s is right', (text, f) => {
    const result = at(`h' = w + (a + g * ${text}) * e^2 + b * h`, start);
    expect(result.persistence).toBeCloseTo(0.85 + plainMean((z) => (0.05 + 0.4 * f(z)) * z * z), 8);
    expect(codes(result)).not.toContain('inexact');
  });

  it('of a narrow indicator has the derivative of its edges', () => {
    const result = at("h' = w + g * (abs(z) < a) * h + b * h", start);
    expect(result.persistence).toBeCloseTo(0.85 + 0.4 * (normalCdf(0.08) - normalCdf(-0.02)), 10);
    const [slack] = likelihoodOf(result).process.dynamics('risk-neutral')(Object.values(result.params)).stationarity();
    expect(slack.slope[1]).toBeCloseTo(-0.4 * (normalDensity(0.08) + normalDensity(-0.02)), 6);
  });

  describe('of z^4 under the t', () => {
    const withNu = (nu, data = 'both') =>
      at(
        "h' = w + g * h * z^4 + b * h",
        { w: 2e-6, g: 0.01, b: 0.85 },
        { data, shocks: 't', params: { nu, lambda1: 0 } },
      );

    it.each([8, 4.5, 300])('is the kurtosis at nu = %f', (nu) => {
      expect(withNu(nu).persistence).toBeCloseTo(0.85 + (0.01 * 3 * (nu - 2)) / (nu - 4), 8);
    });

    it.each([4, 3])('is infinite at nu = %f, with a warning', (nu) => {
      expect(withNu(nu, 'returns').persistence).toBe(Infinity);
      expect(warning(withNu(nu, 'returns'), 'explosive')).toMatch(/tails are too heavy/);
      expect(() => withNu(nu)).toThrow(/tails are too heavy/);
    });

    it('has a warning where it is barely finite', () => {
      expect(codes(withNu(4.05))).toContain('inexact');
    });
  });
});

describe('log-GARCH', () => {
  const [w, a, b] = [-0.2, 0.05, 0.92];
  const nu = 6;
  // E|z|^p
  const moments = {
    normal: (p) => Math.exp((p / 2) * Math.LN2 + logGamma((p + 1) / 2) - logGamma(0.5)),
    t: (p) =>
      (nu - 2) ** (p / 2) * Math.exp(logGamma((p + 1) / 2) + logGamma((nu - p) / 2) - logGamma(0.5) - logGamma(nu / 2)),
  };

  it.each(['normal', 't'])('implies a VIX under %s shocks', (shocks) => {
    const params = { lambda1: 0, ...(shocks === 't' && { nu }) };
    const vixOver = (days) =>
      at("log(h') = w + a * log(e^2) + b * log(h)", { w, a, b }, { shocks, params, maturities: { vix: days } });
    const [first, mean] = [1, 2].map((days) => (vixOver(days).impliedVix.vix[0] / 100) ** 2 / 252);
    expect(relative(2 * mean - first, Math.exp(w) * first ** (a + b) * moments[shocks](2 * a))).toBeLessThan(1e-8);
    expect(vixOver(21).warnings).toEqual([]);
  });

  it('is fitted jointly under t shocks', () => {
    const model = own("log(h') = w + a * log(e^2) + b * log(h)", { w, a, b });
    const found = fit(market, { model, shocks: 't', start: { w, a, b } });
    expect([found.spec.data, Number.isFinite(found.logLik.vix)]).toEqual(['both', true]);
  });
});

describe('a constant state', () => {
  it('is a variance target, and no unit root', () => {
    const model = own(["h' = v * (1 - a - b) + a * e^2 + b * h", "v' = v"], { a: 0.08, b: 0.88 });
    const { params, derived, initial, converged } = fit(market, { model });
    expect(converged).toBe(true);
    expect(derived.physical.persistence.value).toBeCloseTo(params.a + params.b, 12);
    expect(derived.physical.longRunVolatility.value).toBeCloseTo(100 * Math.sqrt(252 * initial.v), 8);
    expect(derived.riskNeutral.persistence.value).toBeLessThan(1);
  });

  it('may be the target of ln h, and move with a constant mean', () => {
    const start = { b: 0.95, k: 0.1 };
    const model = own(["log(h') = (1 - b) * log(v) + b * log(h) + k * (abs(z) - sqrt(2 / pi))", "v' = v"], start);
    const result = evaluate(market, { model, mean: 'constant', params: { ...start, mu: 0.004 } });
    const egarch = { alpha0: 0.05 * Math.log(result.initial.v), alpha1: 0, beta1: 0.95, kappa: 0.1, mu: 0.004 };
    const same = evaluate(market, { model: 'egarch', mean: 'constant', params: egarch });
    expect(result.logLik.vix).toBeCloseTo(same.logLik.vix, 6);
    const likelihood = likelihoodOf(result);
    const slope = likelihood.gradient()[2];
    const moved = (by) => likelihood.at([0.95, 0.1, 0.004 + by], { holdIndicators: true });
    expect(relative(slope, (moved(1e-8) - moved(-1e-8)) / 2e-8)).toBeLessThan(1e-5);
  });
});

it('an integrated model says why its risk-neutral persistence is above 1', () => {
  const found = fit(market, { model: own("h' = w + a * e^2 + (1 - a) * h", { w: 1e-6, a: 0.08 }) });
  expect(found.persistence).toBeCloseTo(1 + found.params.a * found.params.lambda1 ** 2, 12);
  expect(warning(found, 'explosive')).toMatch(/is integrated/);
});

it.each([
  ['vixRho', {}],
  ['lambda2', {}],
  ['nu', {}],
  ['mu', {}],
  ['ar1', { mean: 'constant' }],
  ['lambda1', { mean: 'constant' }],
])('a parameter named %s means nothing unless an option adds it', (name, options) => {
  const model = own(`h' = w + ${name} * e^2 + b * h`, { w: 2e-6, [name]: 0.1, b: 0.85 });
  const [found, garch] = [model, 'garch'].map((each) => fit(market, { model: each, ...options }));
  expect(found.objective).toBeCloseTo(garch.objective, 4);
  expect(relative(found.stdErrors.hac[name], garch.stdErrors.hac.alpha1)).toBeLessThan(0.01);
});

describe('another notation', () => {
  const start = { w: 2e-6, a: 0.1, b: 0.85 };

  it('is accepted where it has one meaning', () => {
    const pasted = at('ln(h′) = ln(w + a·ε^2 × (ε ≤ 0) – (–b)⋅h)', start);
    expect(pasted.logLik).toEqual(at("log(h') = log(w + a * e^2 * (e <= 0) + b * h)", start).logLik);
  });

  it.each([
    ['h_{t+1} = w + a * e^2 + b * h', /no time index/],
    ["h' = w + a * e_t^2 + b * h", /no time index/],
    ["h' = w + a * e^2 + b * h[t]", /no time index/],
    ["h' = w + a * [e^2 + b * h]", /round brackets/],
    ["h' = \\omega + a * e^2 + b * h", /omega for \\omega/],
    ["h' = w + a * |e| + b * h", /abs\(z\)/],
    ["h' = w + a * e² + b * h", /power with \^/],
    ["h' = w + a * max(e, 0)^2 + b * h", /x \* \(x > 0\)/],
    ["h' = w + a * realised + b * h", /Unknown name realised. A parameter .* in regressors/],
  ])('gets our spelling for %s', (equation, hint) => {
    expect(() => own(equation, start)).toThrow(hint);
  });
});

describeWithData('APARCH on 2000-2010', () => {
  it('says that its asymmetry is on its bound, though the search stops just short of it', async () => {
    const start = { w: 1e-4, a: 0.07, g: 0.5, b: 0.9, d: 1.2 };
    const bounds = { w: [0, null], a: [0, null], g: [-1, 1], b: [0, null], d: [0.2, 4] };
    const model = own("h' = (w + a * (abs(e) - g * e)^d + b * h^(d / 2))^(2 / d)", start, { bounds });
    const found = fit(await realMarket('2000-01-03', '2010-12-31'), { model });
    expect(warning(found, 'at-bound')).toMatch(/g is on its bound of 1/);
    expect(found.stdErrors.hessian.g).toBeUndefined();
  });
});
