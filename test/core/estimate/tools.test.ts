import { describe, expect, it } from 'vitest';
import { evaluate, expectedVolatility, fit, fitFromStarts } from '../../../src/core/estimate';
import { likelihoodRatio, likelihoodSurface, profileLikelihood } from '../../../src/core/inference';
import { TRUE } from '../models/equations';
import { relative, trueMarket } from './markets';

const market = trueMarket('tgarch', { maturities: ['vix', 'vix3m'] });
const fitted = (model, more = {}) => fit(market, { model, ...more });
const garch = fitted('garch');
const tgarch = fitted('tgarch');

describe('likelihoodRatio', () => {
  it('is twice the gain in the log-likelihood that the fits used', () => {
    const joint = likelihoodRatio(garch, tgarch);
    expect(joint.statistic).toBeCloseTo(2 * (tgarch.logLik.total - garch.logLik.total), 8);
    expect(joint.pValue).toBeLessThan(1e-6);
    const [small, large] = ['garch', 'tgarch'].map((model) => fitted(model, { data: 'returns' }));
    expect(likelihoodRatio(small, large).statistic).toBeCloseTo(2 * (large.logLik.returns - small.logLik.returns), 8);
  });

  it('counts the restrictions, whether of the model, the measure, the errors or a fixed value', () => {
    const degrees = (small, large) => likelihoodRatio(small, large).degreesOfFreedom;
    expect(degrees(garch, fitted('agarch', { measure: 'mLRNVR', vixErrors: 'ar1' }))).toBe(3);
    expect(degrees(garch, fitted('acgarch'))).toBe(3);
    expect(degrees(fitted('garch', { fixed: { lambda1: 0 } }), garch)).toBe(1);
  });

  it('rejects a true restriction about one time in twenty', () => {
    const rejections = Array.from({ length: 200 }, (_, seed) => {
      const data = trueMarket('garch', { days: 500, seed });
      const options = { model: 'garch', start: TRUE.garch };
      return likelihoodRatio(fit(data, { ...options, fixed: { lambda1: 0.15 } }), fit(data, options)).pValue;
    }).filter((pValue) => pValue < 0.05);
    expect(Math.abs(rejections.length - 10)).toBeLessThan(8);
  });

  it('finds nothing to test in an unidentified parameter', () => {
    const relabelled = fitted('garch', { measure: 'mLRNVR', variancePath: 'risk-neutral' });
    expect(likelihoodRatio(garch, relabelled)).toEqual({ statistic: 0, degreesOfFreedom: 0, pValue: 1 });
  });

  const modified = { measure: 'mLRNVR' };
  it.each([
    [/garch is not a special case of egarch/, () => [garch, fitted('egarch')]],
    [/tgarch is not a special case of garch.*restricted fit first/, () => [tgarch, garch]],
    [/no more free parameters/, () => [garch, garch]],
    [/does not allow the first's theta/, () => [garch, fitted('tgarch', { bounds: { theta: [0.01, 1] } })]],
    [/cannot reproduce/, () => [fitted('garch', modified), fitted('cgarch', modified)]],
    [
      /cannot reproduce/,
      () => [fitted('garch', modified), fitted('tgarch', { ...modified, variancePath: 'separate' })],
    ],
    [/differ in their returns/, () => [fit(trueMarket('garch'), { model: 'garch' }), tgarch]],
    [/differ in their data/, () => [fitted('garch', { data: 'vix' }), tgarch]],
    [/differ in their maturities/, () => [garch, fitted('tgarch', { maturities: ['vix', 'vix3m'] })]],
    [/differ in their vixScale/, () => [garch, fitted('tgarch', { vixScale: 'log' })]],
    [/not a log-likelihood/, () => ['garch', 'tgarch'].map((model) => fitted(model, { vixWeight: 0.3 }))],
    [/not at its maximum/, () => [garch, fitted('tgarch', { start: { beta1: 0.2 }, maxIterations: 0 })]],
    [/needs a result of fit/, () => [evaluate(market, { model: 'garch', params: TRUE.garch }), tgarch]],
  ])('refuses a pair with %s', (message, pair) => {
    expect(() => likelihoodRatio(...pair())).toThrow(message);
  });
});

describe('profileLikelihood', () => {
  it.each(Object.keys(TRUE.tgarch))(
    'peaks at the estimate of %s and falls by 1.92 at the ends of its interval',
    (name) => {
      const { values, logLik, converged, interval } = profileLikelihood(tgarch, name);
      expect(values).toEqual(values.toSorted((a, b) => a - b));
      expect(converged).not.toContain(false);
      expect(Math.max(...logLik)).toBeCloseTo(tgarch.logLik.total, 5);
      for (const end of interval) {
        expect(tgarch.logLik.total - fitted('tgarch', { fixed: { [name]: end } }).logLik.total).toBeCloseTo(1.92, 1);
      }
    },
  );

  it('takes given values in any order, with null for the infeasible ones and for an end that they do not reach', () => {
    const { beta1 } = tgarch.params;
    const { values, logLik, interval } = profileLikelihood(tgarch, 'beta1', { values: [1.2, 0.8, beta1, -1] });
    expect(values).toEqual([-1, 0.8, beta1, 1.2]);
    expect([logLik[0], logLik[3], interval[1]]).toEqual([null, null, null]);
    expect(logLik[1]).toBeCloseTo(fitted('tgarch', { fixed: { beta1: 0.8 } }).logLik.total, 4);
  });

  it("peaks at the fit's own log-likelihood when the weights are unequal", () => {
    const weighted = fitted('garch', { vixWeight: 0.2 });
    expect(Math.max(...profileLikelihood(weighted, 'beta1').logLik)).toBeCloseTo(weighted.logLik.total, 5);
  });

  it('is flat and open at both ends for an unidentified parameter', () => {
    const found = fitted('garch', { measure: 'mLRNVR', data: 'returns' });
    const { logLik, interval } = profileLikelihood(found, 'lambda2', { values: [0.1, 0.5, 1] });
    for (const value of logLik) expect(value).toBeCloseTo(found.logLik.returns, 5);
    expect(interval).toEqual([null, null]);
    expect(profileLikelihood(found, 'lambda2').interval[1]).toBeNull();
  });

  it('ends on the bound for a parameter that lies there', () => {
    const { values, interval } = profileLikelihood(fitted('tgarch', { bounds: { theta: [0, 0.05] } }), 'theta');
    expect([values.at(-1), interval[1]]).toEqual([0.05, 0.05]);
    expect(interval[0]).toBeGreaterThan(values[0]);
  });

  it('refuses a parameter that is misspelt or fixed, and values that are not numbers', () => {
    expect(() => profileLikelihood(garch, 'beta')).toThrow(/Did you mean 'beta1'/);
    expect(() => profileLikelihood(fitted('garch', { fixed: { lambda1: 0 } }), 'lambda1')).toThrow(/lambda1 is fixed/);
    expect(() => profileLikelihood(garch, 'beta1', { values: [] })).toThrow(/list of numbers/);
    expect(() => profileLikelihood(garch, 'beta1', { values: [0.5, Number.NaN] })).toThrow(/Position 1/);
  });
});

describe('likelihoodSurface', () => {
  it('holds the log-likelihood by [y][x], and null beyond stationarity', () => {
    const ranges = { xRange: [0.05, 0.15], yRange: [0.7, 0.9], points: 3 };
    const { xValues, yValues, logLik } = likelihoodSurface(garch, 'alpha1', 'beta1', ranges);
    const params = { ...garch.params, alpha1: xValues[2], beta1: yValues[0] };
    expect(logLik[0][2]).toBeCloseTo(evaluate(market, { model: 'garch', params }).logLik.total, 8);
    expect(logLik[2][2]).toBeNull();
  });

  it("covers the search's path by default", () => {
    const local = fitted('garch', { start: { alpha1: 0.3, beta1: 0.4 } });
    const { path, xValues, yValues } = likelihoodSurface(local, 'alpha1', 'beta1', { points: 2 });
    expect([path[0], path.at(-1).y]).toEqual([{ x: 0.3, y: 0.4 }, local.params.beta1]);
    for (const { x, y } of path) {
      expect(x >= xValues[0] && x <= xValues[1] && y >= yValues[0] && y <= yValues[1]).toBe(true);
    }
  });

  it('refuses one parameter twice and a range that runs backwards', () => {
    expect(() => likelihoodSurface(garch, 'beta1', 'beta1')).toThrow(/Both axes/);
    expect(() => likelihoodSurface(garch, 'alpha1', 'beta1', { yRange: [1, 0] })).toThrow(/yRange must be/);
  });
});

describe('fitFromStarts', () => {
  it('fits from each start, and reports an infeasible one without losing the rest', () => {
    const { runs } = fitFromStarts(market, { model: 'garch' }, [{ beta1: 1.1 }, { beta1: 0.3 }]);
    expect(runs[0]).toEqual({ start: { beta1: 1.1 }, error: expect.stringMatching(/stationarity/) });
    expect(runs[1].fit.start.beta1).toBe(0.3);
    expect(runs[1].fit.objective).toBeCloseTo(garch.objective, 4);
  });

  it('stops at a mistake in a name or an option', () => {
    expect(() => fitFromStarts(market, { model: 'garch' }, [{ beta: 0.3 }])).toThrow(/starts\[0\].*'beta1'/);
    expect(() => fitFromStarts(market, { model: 'grach' }, [{ beta1: 0.3 }])).toThrow(/'garch'/);
    expect(() => fitFromStarts(market, { model: 'garch' }, [])).toThrow(/at least one start/);
  });
});

describe('expectedVolatility', () => {
  it.each(['physical', 'separate', 'risk-neutral'])('is the implied VIX by default, on the %s path', (variancePath) => {
    const params = { ...TRUE.egarch, lambda2: -0.05 };
    const result = evaluate(market, { model: 'egarch', params, measure: 'mLRNVR', variancePath });
    expect(expectedVolatility(result)).toEqual(result.impliedVix.vix);
  });

  it('shows a premium that vanishes with lambda1', () => {
    const premium = (lambda1) => {
      const result = evaluate(market, { model: 'tgarch', params: { ...TRUE.tgarch, lambda1 } });
      const [priced, real] = ['risk-neutral', 'physical'].map((measure) => expectedVolatility(result, { measure }));
      return priced.map((points, day) => relative(points, real[day]));
    };
    expect(Math.max(...premium(0))).toBe(0);
    expect(Math.min(...premium(0.2))).toBeGreaterThan(0.01);
  });

  it('refuses an unknown measure and a broken horizon', () => {
    expect(() => expectedVolatility(garch, { measure: 'phisical' })).toThrow(/Did you mean 'physical'/);
    expect(() => expectedVolatility(garch, { days: 0 })).toThrow(/days must be a whole number/);
  });
});
