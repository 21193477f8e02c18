// COVERAGE_SAMPLES=1000 npm run test:long -- test/core/estimate/coverage prints the table in docs/estimation.md.
import { describe, expect, it } from 'vitest';
import { fit } from '../../../src/core/estimate';
import { TRUE } from '../models/equations';
import { trueMarket } from './markets';

const SAMPLES = Number(process.env.COVERAGE_SAMPLES ?? 300);

/** By kind, the share of 95% intervals that hold the true value, over every sample and parameter. */
function coverage(design, options) {
  const shares = { hessian: 0, opg: 0, robust: 0, hac: 0 };
  const truth = Object.entries(TRUE.garch);
  for (let seed = 1; seed <= SAMPLES; seed++) {
    const market = trueMarket('garch', { days: 3000, seed, ...design });
    const { params, stdErrors } = fit(market, { model: 'garch', start: TRUE.garch, ...options });
    for (const kind in shares) {
      const covered = truth.filter(([name, value]) => Math.abs(params[name] - value) < 1.96 * stdErrors[kind][name]);
      shares[kind] += covered.length / truth.length / SAMPLES;
    }
  }
  if (process.env.COVERAGE_SAMPLES) console.log(expect.getState().currentTestName, JSON.stringify(shares));
  return shares;
}

const expectNominal = (...shares) => {
  for (const share of shares) expect(Math.abs(share - 0.95)).toBeLessThan(0.04);
};

/** Student's t with 8 degrees of freedom, scaled to a variance of 1. */
const fatTailed = (random) =>
  random.normal() * Math.sqrt(-3 / Math.log(random.uniform() * random.uniform() * random.uniform() * random.uniform()));

describe('95% intervals cover the truth', () => {
  it('with every kind of error, from normal returns', () => {
    expectNominal(...Object.values(coverage({}, { data: 'returns' })));
  });

  it('with robust and HAC errors only, from fat-tailed returns', () => {
    const { hessian, opg, robust, hac } = coverage({ draw: fatTailed }, { data: 'returns' });
    expectNominal(robust, hac);
    expect(Math.max(hessian, opg)).toBeLessThan(robust - 0.02);
  });

  it('with every kind of error, when the VIX errors are independent', () => {
    expectNominal(...Object.values(coverage({}, {})));
  });

  it('with HAC errors only, when the VIX errors have an autocorrelation of 0.9', () => {
    const { hessian, opg, robust, hac } = coverage({ errorRho: 0.9 }, {});
    expectNominal(hac);
    expect(Math.max(hessian, opg, robust)).toBeLessThan(0.7);
  });

  it('with every kind of error, when that autocorrelation is modelled', () => {
    expectNominal(...Object.values(coverage({ errorRho: 0.9 }, { vixErrors: 'ar1' })));
  });
});
