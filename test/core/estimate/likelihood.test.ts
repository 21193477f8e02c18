import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/core/estimate';
import { likelihoodOf } from '../../../src/core/estimate/evaluate';
import { total } from '../../../src/core/numerics/columns';
import { MODEL_NAMES, TRUE } from '../models/equations';
import { FIVE, trueMarket } from './markets';

const market = trueMarket('tgarch', { days: 250, maturities: FIVE, errorRho: 0.8 });

const VARIANTS = [
  { data: 'returns' },
  { data: 'vix', vixScale: 'log' },
  { vixWeight: 0.3, vixScale: 'squared' },
  { maturities: FIVE, measure: 'mLRNVR' },
  { measure: 'mLRNVR', variancePath: 'separate' },
  { measure: 'mLRNVR', variancePath: 'risk-neutral' },
  { maturities: ['vix', 'vix6m'], vixErrors: 'ar1' },
  { mean: 'constant', measure: 'mLRNVR', variancePath: 'separate', vixErrors: 'ar1' },
];

function paramsFor(model, variant) {
  const { lambda1, ...own } = TRUE[model];
  return {
    ...own,
    ...(variant.mean ? { mu: 4e-4 } : { lambda1 }),
    ...(variant.measure && { lambda2: -0.05 }),
    ...(variant.vixErrors && { vixRho: 0.6 }),
  };
}

describe.each(MODEL_NAMES)('the derivatives of %s', (model) => {
  it.each(VARIANTS)('match central differences, and the daily scores add up to them, with %j', (variant) => {
    const params = paramsFor(model, variant);
    const likelihood = likelihoodOf(evaluate(market, { model, params, ...variant }));
    const values = likelihood.names.map((name) => params[name]);
    const gradient = likelihood.gradient();
    const sums = likelihood.parts().map(({ weight, plain }) => plain.map((day) => weight * total(day)));
    for (const [at, value] of values.entries()) {
      const step = 1e-6 * value;
      const moved = (by) => likelihood.at(values.with(at, value + by), { holdIndicators: true });
      const tolerance = 1e-6 * Math.abs(gradient[at]) + 1e-5 / Math.abs(value);
      expect(Math.abs(gradient[at] - (moved(step) - moved(-step)) / (2 * step))).toBeLessThan(tolerance);
      // The scores leave out the first day's Jacobian, which belongs to no residual.
      const jacobian =
        likelihood.names[at] === 'vixRho' ? likelihood.sample.observed.length * (value / (1 - value ** 2)) : 0;
      const summed = sums.reduce((sum, part) => sum + part[at], -jacobian);
      expect(Math.abs(gradient[at] - summed)).toBeLessThan(tolerance);
    }
  });
});

describe('the VIX likelihood', () => {
  const SCALES = {
    level: (points) => points / 100 / Math.sqrt(252),
    squared: (points) => (points / 100) ** 2 / 252,
    log: Math.log,
  };

  /** A day-by-day multivariate normal density of u_t = e_t - rho e_(t-1), with the covariance about the mean. */
  function plainLogLik({ impliedVix, spec }, rho) {
    const scale = SCALES[spec.vixScale];
    const rows = Object.entries(impliedVix).map(([name, implied]) => {
      const errors = implied.map((points, day) => scale(market.indices[name][day]) - scale(points));
      return errors.map((error, day) => (day ? error - rho * errors[day - 1] : error * Math.sqrt(1 - rho ** 2)));
    });
    const innovations = new Matrix(rows);
    const centred = innovations.clone().center('row');
    const covariance = centred.mmul(centred.transpose()).div(innovations.columns);
    const quadratic = inverse(covariance).mmul(innovations).mul(innovations).sum();
    const perDay = rows.length * Math.log(2 * Math.PI) + Math.log(determinant(covariance));
    return (rows.length * Math.log(1 - rho ** 2) - innovations.columns * perDay - quadratic) / 2;
  }

  describe.each([[['vix']], [FIVE]])('at %j', (maturities) => {
    it.each(Object.keys(SCALES))('is the normal density of the errors on the %s scale', (vixScale) => {
      const result = evaluate(market, { model: 'garch', params: TRUE.garch, maturities, vixScale });
      expect(result.logLik.vix).toBeCloseTo(plainLogLik(result, 0), 6);
    });

    it.each([0, 0.9, -0.4])('is the exact AR(1) likelihood at vixRho = %f', (vixRho) => {
      const params = { ...TRUE.garch, vixRho };
      const result = evaluate(market, { model: 'garch', params, maturities, vixErrors: 'ar1' });
      expect(result.logLik.vix).toBeCloseTo(plainLogLik(result, vixRho), 6);
    });
  });

  it('enters the objective by its weight, while the total stays the plain sum', () => {
    const { logLik, objective } = evaluate(market, { model: 'garch', params: TRUE.garch, vixWeight: 0.3 });
    expect(objective).toBeCloseTo(0.7 * logLik.returns + 0.3 * logLik.vix, 9);
    expect(logLik.total).toBe(logLik.returns + logLik.vix);
  });
});
