// The expected values come from an independent SciPy implementation on the same files. They are rounded as it was read.
import { beforeAll, expect, test } from 'vitest';
import { autocorrelation, evaluate, fit, loadMarket } from '../../dist';
import {
  dataTable,
  describedSeries,
  errorsOf,
  estimatesTable,
  fitRows,
  plan,
  pricingTable,
  published,
  THESIS_DAYS,
  thesisMarket,
  thesisPricingTable,
} from '../../dist/papers';
import { dataDir, describeWithData } from '../support/data';
import { cellAt } from '../support/outputs';

const load = (from, to) => loadMarket({ dir: dataDir, from, to });
const rounded = (value, decimals = 0) => Number(value.toFixed(decimals));
const printedParams = (table, row, names) =>
  Object.fromEntries(names.split(' ').map((name) => [name, published('overduin-2024', table).rows[row][name].value]));

describeWithData('1990 to 2009', () => {
  let market;
  let fits;
  beforeAll(async () => {
    market = await load('1990-01-02', '2009-08-10');
    fits = fitRows(market, {
      ...plan(['garch', 'egarch', 'cgarch'], ['returns', 'vix', 'both']),
      ...plan(['tgarch', 'agarch'], ['returns']),
    });
  });

  test.each([
    ['GARCH, returns', 'returns', 16073],
    ['GARCH, VIX', 'vix', 23847],
    ['GARCH, both', 'total', 39455],
    ['EGARCH, returns', 'returns', 16145],
    ['EGARCH, VIX', 'vix', 24444],
    ['EGARCH, both', 'total', 40444],
    ['CGARCH, VIX', 'vix', 24273],
    ['CGARCH, both', 'total', 39783],
  ])('the thesis’s row %s has a %s log-likelihood of %d', (row, part, logLik) => {
    expect(rounded(fits[row].logLik[part])).toBe(logLik);
  });

  test('Hao and Zhang’s mean errors come out, with all of their Table 1', () => {
    const errors = ['GARCH', 'EGARCH', 'TGARCH', 'AGARCH'].map((model) =>
      rounded(errorsOf(fits[`${model}, returns`]).meanError, 2),
    );
    expect(errors).toEqual([3.61, 3.62, 3.77, 3.47]);
    expect(pricingTable(published('hao-zhang-2009', 'Table 1'), fits).score.reproduced).toBe(40);
  });

  test('the swap of kappa and lambda1 is found in the two rows that have it', () => {
    const table = estimatesTable(published('overduin-2024', 'Table 2'), fits);
    const verdicts = ['returns', 'VIX', 'both'].map((data) => cellAt(table, `EGARCH, ${data}`, 'kappa', 3).verdict);
    expect(verdicts).toEqual(['explained', 'reproduced', 'explained']);
  });

  test('the thesis’s t-test gives its p-values', () => {
    const table = thesisPricingTable('Table 3', fits);
    expect(cellAt(table, 'EGARCH, VIX', 'p').value).toBeCloseTo(0.989, 2);
    expect(cellAt(table, 'CGARCH, both', 'p').value).toBeCloseTo(0.0779, 2);
  });
});

describeWithData('2011 to 2023', () => {
  let byDate;
  let byRow;
  beforeAll(async () => {
    byDate = await load('2011-01-04', '2023-12-29');
    byRow = await thesisMarket(byDate);
  });

  test('the thesis’s data give every number of its Table 1', () => {
    expect(dataTable(byRow).score).toMatchObject({ reproduced: 63, unexplained: 0 });
    const described = (market) => {
      const { vix, vix1y } = describedSeries(market);
      return [vix.mean, vix.variance, vix.kurtosis, vix1y.mean, vix1y.variance].map((value) => rounded(value, 2));
    };
    expect(described(byRow)).toEqual([18.3, 51.06, 14.24, 22.58, 22.31]);
    expect(described(byDate)).toEqual([18.27, 51.03, 14.29, 22.77, 23.96]);
  });

  test('the audit catches the join by row', () => {
    expect(byRow.warnings.map(({ code }) => code)).toContain('misaligned');
  });

  test('joining by date raises the joint likelihoods', () => {
    const totals = (market) => ['garch', 'egarch'].map((model) => rounded(fit(market, { model }).logLik.total));
    expect(totals(byRow)).toEqual([26166, 26795]);
    expect(totals(byDate)).toEqual([26184, 26857]);
  });

  test('the bound on alpha0 costs EGARCH seven points', () => {
    const logLik = (bounds) => rounded(fit(byRow, { model: 'egarch', data: 'returns', bounds }).logLik.returns);
    expect([logLik({ alpha0: [-0.3, null] }), logLik({})]).toEqual([10932, 10939]);
  });

  test('lambda2 gains nothing on the risk-neutral path, and 30 points on the physical', () => {
    const lrnvr = fit(byDate, { model: 'egarch' });
    const modified = (variancePath) => fit(byDate, { model: 'egarch', measure: 'mLRNVR', variancePath });
    expect(modified('risk-neutral').logLik.total).toBeCloseTo(lrnvr.logLik.total, 2);
    expect(Math.floor(modified('physical').logLik.total - lrnvr.logLik.total)).toBe(30);
    expect(rounded(modified('physical').params.lambda2, 3)).toBe(-0.026);
  });

  test('the VIX likelihoods that we cannot explain stay unexplained', () => {
    const cgarch = {
      model: 'cgarch',
      params: printedParams('Table 4', 'CGARCH, both', 'alpha0 alpha1 beta1 rho phi lambda1'),
    };
    const garch = {
      model: 'garch',
      maturities: THESIS_DAYS,
      params: printedParams('Table 4', 'GARCH, both, multiple', 'alpha0 alpha1 beta1 lambda1'),
    };
    expect([cgarch, garch].map((options) => rounded(evaluate(byRow, options).logLik.vix))).toEqual([16393, 89975]);
    const fits = fitRows(byRow, plan(['garch'], ['both'], { maturities: THESIS_DAYS }, 'multiple'));
    expect(cellAt(estimatesTable(published('overduin-2024', 'Table 4'), fits), 'printed', 'ln L VIX').verdict).toBe(
      'unexplained',
    );
  });

  test('five-maturity GARCH has a mean error near zero', () => {
    const { meanError } = errorsOf(fit(byDate, { model: 'garch', maturities: Object.keys(THESIS_DAYS) }));
    expect(Math.abs(meanError)).toBeLessThan(0.1);
  });

  test('another window gets none of the thesis’s departures', async () => {
    const other = await load('2012-01-04', '2023-12-29');
    expect(await thesisMarket(other)).toBe(other);
  });
});

describeWithData('1990 to 2017', () => {
  test('Zhang and Zhang’s joint fits come out, and most of the printed gain goes', async () => {
    const market = await load('1990-01-02', '2017-06-30');
    const egarch = fit(market, { model: 'egarch', measure: 'mLRNVR' });
    const garch = fit(market, { model: 'garch', measure: 'mLRNVR', variancePath: 'separate' });
    expect([rounded(egarch.logLik.total), rounded(egarch.params.lambda2, 4)]).toEqual([57111, -0.0572]);
    expect([rounded(garch.logLik.total), rounded(garch.params.lambda2, 2)]).toEqual([55951, -0.3]);
    expect(Math.floor(fit(market, { model: 'garch' }).logLik.total)).toBe(55751);
    const lrnvr = fit(market, { model: 'egarch' });
    expect(rounded(lrnvr.logLik.total)).toBe(56949);
    expect(
      rounded(
        autocorrelation(
          lrnvr.impliedVix.vix.map((value, at) => market.indices.vix[at] - value),
          1,
        ),
        2,
      ),
    ).toBe(0.91);
  });
});
