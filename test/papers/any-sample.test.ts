// The papers' tables on a market that is not theirs.
import { expect, it } from 'vitest';
import { fit, loadMarket } from '../../src';
import { errorsOf, estimatesTable, pricingTable, published } from '../../src/papers';
import { notebookTableHtml } from '../../src/present/table-notebook';
import { cellAt } from '../support/outputs';

process.env.GARCH_VIX_DATA = '';
const market = await loadMarket({ from: '2000-01-03', to: '2002-12-31' });
const maturities = Object.keys(market.indices);
const fits = {
  'GARCH, both': fit(market, { model: 'garch' }),
  'EGARCH, both': fit(market, { model: 'egarch' }),
  'GARCH, both, multiple': fit(market, { model: 'garch', maturities }),
  'GARCH, returns': fit(market, { model: 'garch', data: 'returns' }),
};
const table4 = estimatesTable(published('overduin-2024', 'Table 4'), fits);

it('has our numbers alone, a panel a model, the market in the caption, and no row twice', () => {
  expect(maturities).toEqual(['vix']);
  expect(table4.title).toMatch(/^After Overduin 2024, Table 4\..*Simulated market, 2000-01-03 to 2002-12-31$/);
  const labels = table4.rows.filter(({ kind }) => kind !== 'detail').map(({ cells }) => cells[0].text);
  expect(labels).toEqual(['GARCH', 'Both', 'Returns', 'EGARCH', 'Both']);
  expect(table4.rows[2].cells[2].value).toBe(fits['GARCH, both'].stdErrors.hac.alpha1);
  expect(table4.standardErrors.rows[1].cells[2].value).toBe(fits['GARCH, both'].stdErrors.hessian.alpha1);
});

it('is set in a notebook as a table for each model, with its own Greek headings', () => {
  const headings = [...notebookTableHtml(table4, false).matchAll(/<thead>(.*?)<\/thead>/g)].map(([, html]) =>
    html.replace(/<\/th>/g, '|').replace(/<.*?>/g, ''),
  );
  expect(headings).toEqual([
    'GARCH|α0|α1|β1|λ1|ln L returns|ln L VIX|ln L total|',
    'EGARCH|α0|α1|β1|κ|λ1|ln L returns|ln L VIX|ln L total|',
  ]);
});

it('tests equal means as Welch does, and not as the thesis does', () => {
  const table5 = pricingTable(published('overduin-2024', 'Table 5'), fits);
  expect(cellAt(table5, 'Both', 'p').value).toBe(errorsOf(fits['GARCH, both']).pValue);
});

it('notes a fit that is on the physical limit of stationarity alone', () => {
  const options = { model: 'garch', measure: 'mLRNVR', fixed: { alpha1: 0.1, beta1: 0.89999999, lambda2: 0.3 } };
  const limited = fit(market, options);
  expect(limited.persistence).toBeLessThan(0.99);
  const { notes } = estimatesTable(published('overduin-2024', 'Table 6'), { 'GARCH, both': limited });
  expect(notes.join()).toContain('On the limit of stationarity');
});
