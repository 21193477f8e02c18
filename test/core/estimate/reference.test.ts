import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { readSeries } from '../../../src';
import { evaluate, fit } from '../../../src/core/estimate';
import { dataDir, describeWithData } from '../../support/data';
import { realMarket, relative } from './markets';

const CASES = readFileSync(join(__dirname, '../../fixtures/cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const markets = new Map();
function marketOf({ from, to, calendar }) {
  const key = [from, to, calendar].join();
  if (!markets.has(key)) markets.set(key, realMarket(from, to, { calendar }));
  return markets.get(key);
}

describeWithData('the cases computed with SciPy', () => {
  it.each(CASES)('%#: $model $measure from $from at weight $vixWeight is matched and reached', async (reference) => {
    const { from, to, calendar, returns, params, logLik, persistence, lastImpliedVix, ...spec } = reference;
    const market = await marketOf({ from, to, calendar });
    const result = evaluate(market, { ...spec, params });
    expect(result.variance).toHaveLength(returns);
    expect(Math.abs(result.logLik.returns - logLik.returns)).toBeLessThan(1e-4);
    expect(Math.abs(result.logLik.vix - logLik.vix)).toBeLessThan(1e-4);
    expect(result.persistence).toBeCloseTo(persistence, 7);
    for (const [name, points] of Object.entries(lastImpliedVix)) {
      expect(Math.abs(result.impliedVix[name].at(-1) - points)).toBeLessThan(1e-6);
    }
    const found = fit(market, spec);
    expect(found.objective).toBeGreaterThan(result.objective - 0.1);
    expect(found.converged).toBe(true);
  });
});

describeWithData('the DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni (1996)', () => {
  let benchmark;
  beforeAll(async () => {
    benchmark = fit((await readSeries(join(dataDir, 'dem2gbp.csv'))).values, { model: 'garch', mean: 'constant' });
  });

  it.each([
    ['mu', -0.00619041, 0.00846212, 0.00843359, 0.00918935],
    ['alpha0', 0.0107613, 0.00285271, 0.00132298, 0.00649319],
    ['alpha1', 0.153134, 0.0265228, 0.0139737, 0.0535317],
    ['beta1', 0.805974, 0.0335527, 0.0165604, 0.0724614],
  ])('gives %s and its three standard errors to five digits', (name, ...printed) => {
    const { params, stdErrors } = benchmark;
    const ours = [params, stdErrors.hessian, stdErrors.opg, stdErrors.robust].map((values) => values[name]);
    for (const [at, value] of ours.entries()) expect(relative(value, printed[at])).toBeLessThan(1e-5);
  });
});
