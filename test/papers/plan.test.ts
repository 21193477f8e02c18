import { beforeAll, expect, test, vi } from 'vitest';
import { loadMarket, marketFrom } from '../../dist';
import { estimatesTable, fitRows, plan, published, summary } from '../../dist/papers';
import { outputsOf } from '../support/outputs';

let market;
beforeAll(async () => {
  vi.stubEnv('GARCH_VIX_DATA', '');
  market = await loadMarket({ from: '2018-01-02', to: '2019-12-31' });
});

test('rows are named as the published tables name them', () => {
  expect(plan(['garch'], ['vix'], { measure: 'mLRNVR' }, 'multiple')).toEqual({
    'GARCH, VIX, multiple': { model: 'garch', data: 'vix', measure: 'mLRNVR' },
  });
});

test('a model’s settings reach each of its rows, and lambda2 only those that have it', () => {
  const rows = {
    ...plan(['garch', 'tgarch'], ['both']),
    ...plan(['garch'], ['both'], { measure: 'mLRNVR' }, 'mLRNVR'),
  };
  const fits = fitRows(market, rows, {
    start: { garch: { beta1: 0.7, lambda2: -0.1 } },
    bounds: { tgarch: { theta: [0, 0.01] } },
  });
  expect(fits['GARCH, both'].start.beta1).toBeCloseTo(0.7, 12);
  expect(fits['GARCH, both, mLRNVR'].start.lambda2).toBeCloseTo(-0.1, 12);
  expect(fits['TGARCH, both'].spec.bounds).toEqual({ theta: [0, 0.01] });
});

test('rows that need a missing index are left out, with a notice that names its file', () => {
  const { prices, vix } = market.series;
  const rows = {
    ...plan(['garch'], ['both']),
    ...plan(['garch'], ['both'], { maturities: ['vix', 'vix3m'] }, 'multiple'),
  };
  let fits = {};
  const [notice] = outputsOf(() => {
    fits = fitRows(marketFrom({ prices, vix, from: market.from, to: market.to }), rows);
  });
  expect(Object.keys(fits)).toEqual(['GARCH, both']);
  expect(notice.data['text/plain']).toContain('vix3m.csv');
});

test('a fit that did not converge is marked in the replication’s tables', () => {
  const fits = fitRows(market, plan(['garch'], ['both'], { maxIterations: 1 }), { start: { garch: { beta1: 0.4 } } });
  for (const table of [estimatesTable(published('overduin-2024', 'Table 4'), fits), summary(fits, () => ({}))]) {
    expect(table.rows[0].cells[0].text).toBe('GARCH, both †');
    expect(table.simulated).toBe(true);
  }
});
