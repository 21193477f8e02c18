// The sandwich errors against a numerical influence function, which knows only the model's implied VIX and variances.
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { evaluate, fit } from '../../../src/core/estimate';
import { hacBandwidth, longRunCovariance } from '../../../src/core/stats/long-run';
import { describeWithData } from '../../support/data';
import { realMarket, relative, trueMarket } from './markets';

const SCALES = { level: (points) => points, squared: (points) => points ** 2, log: Math.log };

/** The VIX's log-likelihood from weighted sums of the innovations and their products, with S estimated from them too. */
function concentrated(count, sums, products) {
  const mean = Matrix.columnVector(sums).div(count);
  const S = Matrix.div(products, count).sub(mean.mmul(mean.transpose()));
  const bias = mean.transpose().mmul(inverse(S)).mmul(mean).get(0, 0);
  return (-count / 2) * (Math.log(determinant(S)) + bias);
}

/** The derivative of each part of the objective by each day's weight. */
function byWeight(market, spec, params) {
  const { impliedVix, variance, residuals } = evaluate(market, { ...spec, params });
  const [scale, rho] = [SCALES[spec.vixScale], params.vixRho ?? 0];
  const u = new Matrix(
    Object.entries(impliedVix).map(([name, implied]) => {
      const errors = implied.map((points, day) => scale(market.indices[name][day]) - scale(points));
      return errors.map((error, day) => (day ? error - rho * errors[day - 1] : error * Math.sqrt(1 - rho ** 2)));
    }),
  );
  const [sums, products] = [u.sum('row'), u.mmul(u.transpose())];
  const withWeight = (day, extra) => {
    const own = u.getColumnVector(day);
    const moved = sums.map((sum, at) => sum + extra * own.get(at, 0));
    const jacobian = day === 0 ? (extra * u.rows * Math.log(1 - rho ** 2)) / 2 : 0;
    return concentrated(u.columns + extra, moved, own.mmul(own.transpose()).mul(extra).add(products)) + jacobian;
  };
  return {
    returns: variance.map((h, day) => -(Math.log(h) + residuals[day] ** 2) / 2),
    vix: variance.map((_, day) => (withWeight(day, 0.01) - withWeight(day, -0.01)) / 0.02),
  };
}

function expectNumericalErrors(market, options) {
  const found = fit(market, options);
  const { spec, params, stdErrors, covariance } = found;
  const share = { both: spec.vixWeight, vix: 1 }[spec.data];
  const weights = { returns: 1 - share, vix: share };
  const names = Object.keys(stdErrors.hessian);
  const ofParts = names.map((name) => {
    // The error with all else held, which is far smaller than the standard error.
    const precision = inverse(
      names.map((a) => names.map((b) => covariance.hessian[a][b] / stdErrors.hessian[a] / stdErrors.hessian[b])),
    );
    const step = (0.05 * stdErrors.hessian[name]) / Math.sqrt(precision.get(names.indexOf(name), names.indexOf(name)));
    const [up, down] = [step, -step].map((by) => byWeight(market, spec, { ...params, [name]: params[name] + by }));
    const slope = (part) => Float64Array.from(up[part], (value, day) => (value - down[part][day]) / (2 * step));
    return { returns: slope('returns'), vix: slope('vix') };
  });
  const scores = ofParts.map(({ returns, vix }) =>
    returns.map((value, day) => (weights.returns * value + weights.vix * vix[day]) / Math.max(share, 1 - share)),
  );
  // The Hessian is checked against second differences in inference.test.ts.
  const bread = new Matrix(names.map((a) => names.map((b) => covariance.hessian[a][b])));
  const influence = bread.mmul(new Matrix(scores.map((column) => [...column]))).to2DArray();
  const bandwidth = hacBandwidth(ofParts.flatMap(({ returns, vix }) => [returns, vix]));
  for (const [at, name] of names.entries()) {
    const robust = Math.sqrt(influence[at].reduce((sum, value) => sum + value ** 2, 0));
    const [[longRun]] = longRunCovariance([Float64Array.from(influence[at])], bandwidth);
    expect(relative(stdErrors.robust[name], robust), name).toBeLessThan(1e-3);
    // The bandwidth is chosen from other combinations of the scores here.
    expect(relative(stdErrors.hac[name], Math.sqrt(longRun)), name).toBeLessThan(0.05);
  }
  return found;
}

const THREE = ['vix9d', 'vix', 'vix6m'];
const VARIANTS = [
  { vixScale: 'squared' },
  { vixScale: 'log', vixWeight: 0.3 },
  { data: 'vix' },
  { vixErrors: 'ar1' },
  { maturities: THREE },
  { maturities: THREE, vixScale: 'log', vixErrors: 'ar1' },
  { model: 'agarch', maturities: ['vix', 'vix6m'], vixScale: 'squared', measure: 'mLRNVR' },
];

describe('robust and HAC errors of a wrong model', () => {
  const market = trueMarket('cngarch', { days: 400, maturities: THREE, errorRho: 0.7 });
  it.each([{}, ...VARIANTS])('are those of the numerical influence function with %j', (options) => {
    expectNumericalErrors(market, { model: 'garch', ...options });
  });
});

describeWithData('robust and HAC errors on the S&P 500', () => {
  it.each(VARIANTS)('are those of the numerical influence function with %j', async (options) => {
    expectNumericalErrors(await realMarket('2011-01-04', '2023-12-29'), { model: 'garch', ...options });
  });

  it("give joint GARCH's lambda1 an error of about 0.04, where scores that hold S still give 0.025", async () => {
    const found = expectNumericalErrors(await realMarket('2011-01-04', '2023-12-29'), { model: 'garch' });
    expect(found.stdErrors.hac.lambda1).toBeCloseTo(0.04, 2);
  });
});
