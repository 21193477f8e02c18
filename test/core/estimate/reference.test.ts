import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { readSeries } from '../../../src';
import { evaluate, fit } from '../../../src/core/estimate';
import { dataDir, describeWithData } from '../../support/data';
import { realMarket, relative } from './markets';

const CASES = ['cases', 'newer-cases']
  .flatMap((name) =>
    readFileSync(join(__dirname, `../../fixtures/${name}.jsonl`), 'utf8')
      .trim()
      .split('\n'),
  )
  .map((line) => JSON.parse(line));

const markets = new Map();
function marketOf({ from, to, calendar }) {
  const key = [from, to, calendar].join();
  if (!markets.has(key)) markets.set(key, realMarket(from, to, { calendar }));
  return markets.get(key);
}

describeWithData('the cases computed with SciPy', () => {
  it.each(CASES)('%#: $model $measure from $from at weight $vixWeight is matched and reached', async (reference) => {
    const { from, to, calendar, returns, params, logLik, persistence, lastImpliedVix, calls: _, ...spec } = reference;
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

describeWithData("fGarch's fits to the S&P 500's percent returns of 2011-2023", () => {
  it.each([
    ['t', -4083.8982, { nu: 5.7201 }],
    ['skewed-t', -4071.0206, { nu: 6.5192, xi: 0.88259 }],
  ])('are matched with %s shocks', async (shocks, logLik, shape) => {
    const returns = (await realMarket('2011-01-04', '2023-12-29')).returns.map((value) => 100 * value);
    const found = fit(returns, { model: 'garch', mean: 'constant', shocks });
    expect(found.logLik.returns).toBeCloseTo(logLik, 3);
    for (const name in shape) expect(relative(found.params[name], shape[name])).toBeLessThan(1e-4);
  });
});
