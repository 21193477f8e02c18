import { describe, expect, it } from 'vitest';
import { evaluate, fit } from '../../../src/core/estimate';
import { MODEL_NAMES, TRUE } from '../models/equations';
import { codes, relative, trueMarket, warning } from './markets';

const market = trueMarket('tgarch');

function expectRecovered({ converged, params, stdErrors }, truth) {
  expect(converged).toBe(true);
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(params[name] - value), name).toBeLessThan(3.5 * stdErrors.robust[name]);
  }
}

describe('recovery of known parameters', () => {
  it.each(MODEL_NAMES)('finds %s from returns', (model) => {
    expectRecovered(fit(trueMarket(model, { days: 6000 }), { model, data: 'returns' }), TRUE[model]);
  });

  it.each(MODEL_NAMES)('finds %s and lambda2 from returns and two indices', (model) => {
    const params = { ...TRUE[model], lambda2: -0.08 };
    const maturities = ['vix', 'vix6m'];
    const found = fit(trueMarket(model, { days: 2000, params, maturities }), { model, maturities, measure: 'mLRNVR' });
    expectRecovered(found, params);
    // Errors so wide that anything lies within them would prove nothing.
    expect(found.stdErrors.robust.beta1).toBeLessThan(0.02);
  });

  it.each([[['vix']], [['vix9d', 'vix', 'vix6m']]])("finds the errors' autocorrelation at %j", (maturities) => {
    const data = trueMarket('garch', { days: 2000, maturities, errorRho: 0.9 });
    const found = fit(data, { model: 'garch', maturities, vixErrors: 'ar1' });
    expectRecovered(found, { ...TRUE.garch, vixRho: 0.9 });
    const textbook = Math.sqrt((1 - 0.9 ** 2) / (2000 * maturities.length));
    expect(relative(found.stdErrors.hessian.vixRho, textbook)).toBeLessThan(0.15);
  });
});

describe('the global search', () => {
  it('gives the same answer every time, whatever ran in between', () => {
    const first = fit(market, { model: 'egarch' });
    fit(trueMarket('garch', { days: 3000 }), { model: 'cgarch' });
    const second = fit(market, { model: 'egarch' });
    expect([second.params, second.stdErrors]).toEqual([first.params, first.stdErrors]);
  });

  it.each([1, 2, 3])('never ends below a model that it nests (seed %i)', (seed) => {
    const data = trueMarket('egarch', { days: 300, seed, errorRho: 0.9 });
    const top = (model, more) => fit(data, { model, ...more }).objective;
    const garch = top('garch');
    const cgarch = top('cgarch');
    for (const larger of [top('tgarch'), top('agarch'), cgarch]) expect(larger).toBeGreaterThan(garch - 1e-6);
    for (const more of [{ measure: 'mLRNVR' }, { vixErrors: 'ar1' }, { orderedComponents: false }]) {
      expect(top('cgarch', more)).toBeGreaterThan(cgarch - 1e-6);
    }
    expect(top('acgarch')).toBeGreaterThan(cgarch - 1e-6);
  });

  it('lists the distinct maxima, best first', () => {
    // Without their order, the two components can swap roles.
    const data = trueMarket('cgarch');
    const { maxima, params, objective, spec } = fit(data, { model: 'cgarch', orderedComponents: false });
    expect(maxima[0].params).toEqual(params);
    expect(maxima[0].objective).toBeCloseTo(objective, 8);
    expect(maxima[1].objective).toBeLessThan(objective);
    expect(Math.abs(maxima[1].params.rho - params.rho)).toBeGreaterThan(0.05);
    expect(fit(data, { ...spec, start: maxima[1].params }).objective).toBeCloseTo(maxima[1].objective, 4);
  });
});

describe('a search from a start', () => {
  const start = { alpha0: 1.234e-5, alpha1: 0.21, beta1: 0.43, lambda1: -0.1 };

  it('begins exactly there and never goes down', () => {
    const found = fit(market, { model: 'garch', start });
    expect(found.start).toEqual(start);
    expect(found.trace[0].objective).toBeCloseTo(evaluate(market, { model: 'garch', params: start }).objective, 8);
    const heights = found.trace.map(({ objective }) => objective);
    expect(heights).toEqual(heights.toSorted((a, b) => a - b));
    expect(found.objective).toBeCloseTo(fit(market, { model: 'garch' }).objective, 5);
  });

  it.each(MODEL_NAMES)('keeps a partial start and fills in feasible values for the rest of %s', (model) => {
    const found = fit(market, { model, start: { beta1: 0.985 } });
    expect(found.start.beta1).toBe(0.985);
    expect(evaluate(market, { model, params: found.start }).persistence).toBeLessThan(1);
  });

  it.each(MODEL_NAMES)("stays at %s's maximum when it starts there", (model) => {
    const first = fit(market, { model });
    const again = fit(market, { ...first.spec, start: first.params });
    expect(again.converged).toBe(true);
    expect(again.objective).toBeCloseTo(first.objective, 4);
  });

  it('backs off from overflow on the way from a wild start', () => {
    const wild = fit(market, { model: 'egarch', start: { alpha0: -0.1, alpha1: 0, beta1: 0.9, kappa: 0.01 } });
    expect(wild.converged).toBe(true);
    // Kinks part the top of EGARCH's likelihood into several maxima, a few hundredths apart.
    expect(wild.objective).toBeGreaterThan(fit(market, { model: 'egarch' }).objective - 0.1);
  });

  it('says that it has not converged when it runs out of iterations', () => {
    const found = fit(market, { model: 'garch', start, maxIterations: 2 });
    expect([found.converged, found.iterations, codes(found)[0]]).toEqual([false, 2, 'not-converged']);
    expect(warning(found, 'not-converged')).toMatch(/after 2 iterations.*maxIterations/);
  });
});

describe('fixed parameters and bounds', () => {
  it('holds a fixed parameter, gives it no error and does not count it', () => {
    const held = fit(market, { model: 'tgarch', fixed: { theta: 0 } });
    const garch = fit(market, { model: 'garch' });
    expect(held.params.theta).toBe(0);
    expect(held.stdErrors.hessian).not.toHaveProperty('theta');
    expect(held.aic).toBeCloseTo(garch.aic, 4);
    expect(relative(held.stdErrors.hac.beta1, garch.stdErrors.hac.beta1)).toBeLessThan(1e-3);
  });

  it('evaluates the point when every parameter is fixed', () => {
    const found = fit(market, { model: 'garch', fixed: TRUE.garch });
    expect([found.params, found.converged, found.stdErrors.hac]).toEqual([TRUE.garch, true, {}]);
  });

  it("lets bounds widen the model's own", () => {
    const data = trueMarket('tgarch', { params: { ...TRUE.tgarch, alpha1: 0.12, theta: -0.08 } });
    expect(fit(data, { model: 'tgarch' }).params.theta).toBe(0);
    expect(fit(data, { model: 'tgarch', bounds: { theta: [-1, null] } }).params.theta).toBeCloseTo(-0.08, 1);
  });

  it('keeps the long-run component the slow one', () => {
    const { rho, alpha1, beta1 } = fit(market, { model: 'cgarch' }).params;
    expect(rho - alpha1 - beta1).toBeGreaterThan(-1e-12);
  });
});

describe('the unit of the returns, with a constant mean', () => {
  it.each(MODEL_NAMES)('changes only mu and alpha0 in %s', (model) => {
    const { returns } = trueMarket(model, { days: 2000 });
    const [fractions, percent] = [1, 100].map((factor) =>
      fit(
        returns.map((value) => factor * value),
        { model, mean: 'constant' },
      ),
    );
    expect(percent.logLik.returns).toBeCloseTo(fractions.logLik.returns - 2000 * Math.log(100), 4);
    expect(relative(percent.params.mu, 100 * fractions.params.mu)).toBeLessThan(1e-4);
    for (const name of ['alpha1', 'beta1']) {
      expect(percent.params[name]).toBeCloseTo(fractions.params[name], 5);
      expect(relative(percent.stdErrors.robust[name], fractions.stdErrors.robust[name])).toBeLessThan(1e-3);
    }
  });
});
