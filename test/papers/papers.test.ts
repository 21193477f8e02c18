// The expected values come from an independent SciPy implementation on the same files. They are rounded as it was read.
import { beforeAll, expect, test } from 'vitest';
import { autocorrelation, evaluate, fit, loadMarket } from '../../dist';
import {
  asInThesis,
  dataTable,
  describedSeries,
  errorsOf,
  estimatesTable,
  fitRows,
  plan,
  pricingTable,
  printedEstimates,
  published,
  seriesTable,
  THESIS_DAYS,
  thesisMarket,
  thesisPricingTable,
  thesisSeries,
} from '../../dist/papers';
import { papersPoint } from '../../dist/papers/printed-point';
import { dataDir, describeWithData } from '../support/data';
import { cellAt, panelOf } from '../support/outputs';

const load = (from, to) => loadMarket({ dir: dataDir, from, to });
const rounded = (value, decimals = 0) => Number(value.toFixed(decimals));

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

  test('Hao and Zhang’s mean errors come out, and their p-values of zero count for nothing', () => {
    const errors = ['GARCH', 'EGARCH', 'TGARCH', 'AGARCH'].map((model) =>
      rounded(errorsOf(fits[`${model}, returns`]).meanError, 2),
    );
    expect(errors).toEqual([3.61, 3.62, 3.77, 3.47]);
    expect(pricingTable(published('hao-zhang-2009', 'Table 1'), fits).score.tallies.values.untestable).toBe(5);
  });

  test('the swap of kappa and lambda1 is found in the two rows that have it', () => {
    const table = estimatesTable(published('overduin-2024', 'Table 2'), fits);
    const verdicts = ['Returns', 'VIX', 'Both'].map(
      (data) => cellAt(panelOf(table, 'EGARCH'), data, 'kappa', 2).verdict,
    );
    expect(verdicts).toEqual(['explained', 'close', 'explained']);
  });

  test('the thesis’s t-test gives its p-values', () => {
    const table = thesisPricingTable('Table 3', fits);
    expect(cellAt(panelOf(table, 'EGARCH'), 'VIX', 'p').value).toBeCloseTo(0.989, 2);
    expect(cellAt(panelOf(table, 'CGARCH'), 'Both', 'p').value).toBeCloseTo(0.0779, 2);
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

  test('a series that the run lacks is named, and its printed numbers stay in the score', () => {
    const printed = published('overduin-2024', 'Table 1');
    const { score, notes } = seriesTable(printed, { ...thesisSeries(byRow), vix9d: undefined }, byRow);
    expect(score).toMatchObject({ reproduced: 54, unexplained: 9 });
    expect(notes.at(-1)).toMatch(/^This run lacks vix9d,/);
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

  const five = Object.keys(THESIS_DAYS);
  const table4 = published('overduin-2024', 'Table 4');

  test.each([
    ['longHalfYear', 'GARCH, both, multiple', { model: 'garch', maturities: five }, 88982],
    ['halfFirstQ', 'CGARCH, both', { model: 'cgarch' }, 16228],
    ['misprintedGamma', 'ACGARCH, both, multiple', { model: 'acgarch', maturities: five.slice(0, 3) }, 52422],
  ])('%s is needed for the likelihood of %s', (convention, row, options, expected) => {
    const logLik = (on) => {
      const { start: _, ...spec } = asInThesis(byRow, options, { [convention]: on });
      return evaluate(byRow, { ...spec, params: printedEstimates(table4, row) }).logLik.vix;
    };
    expect(rounded(logLik(true))).toBe(expected);
    expect(Math.abs(logLik(false) - expected)).toBeGreaterThan(40);
  });

  test('EGARCH averages one day more', () => {
    const logLik = (extraDay) =>
      fit(byRow, asInThesis(byRow, { model: 'egarch', data: 'returns' }, { extraDay })).logLik.vix;
    expect(rounded(logLik(true), 1)).toBe(15113.4);
    expect(Math.abs(logLik(false) - 15113)).toBeGreaterThan(5);
  });

  test('the misprint does not reach the library’s own ACGARCH', () => {
    const options = { model: 'acgarch', params: printedEstimates(table4, 'ACGARCH, both, multiple') };
    const { model } = asInThesis(byRow, { model: 'acgarch' });
    const [right, misprinted] = [options, { ...options, model }].map((each) => evaluate(byRow, each).logLik);
    expect(misprinted.returns).toBeCloseTo(right.returns, 6);
    expect(Math.abs(misprinted.vix - right.vix)).toBeGreaterThan(10);
  });

  test('the 151 days make the overestimate, and the wrong count of days does not pass', () => {
    const row = 'GARCH, both, multiple';
    const [printed, usual] = [true, false].map((longHalfYear) =>
      fit(byRow, asInThesis(byRow, { model: 'garch', maturities: five }, { longHalfYear })),
    );
    expect([printed, usual].map((each) => rounded(errorsOf(each).meanError, 2))).toEqual([-0.95, 0.11]);
    const verdict = (vix6m) => {
      const fits = {
        [row]: fit(byRow, { ...printed.spec, maturities: { ...THESIS_DAYS, vix6m }, start: printed.params }),
      };
      return cellAt(estimatesTable(table4, fits), 'printed', 'ln L VIX').verdict;
    };
    expect([121, 150, 151, 152].map(verdict)).toEqual(['unexplained', 'unexplained', 'close', 'unexplained']);
  });

  test('an estimate on the thesis’s bound is no test', () => {
    const fits = { 'GARCH, VIX': fit(byRow, asInThesis(byRow, { model: 'garch', data: 'vix' })) };
    expect(cellAt(estimatesTable(table4, fits), 'printed', 'lambda1').verdict).toBe('untestable');
  });

  test('the paper’s point needs both likelihoods, and is found anew for each row', () => {
    const garch = fit(byRow, { model: 'garch' });
    const row = table4.rows['GARCH, both'];
    const shifted = (part, by) => ({ ...row, [part]: { ...row[part], value: row[part].value + by } });
    const found = (each) => papersPoint(garch, each)?.params.beta1;
    expect(found(row)).toBeCloseTo(0.8935, 3);
    expect(found(table4.rows['GARCH, returns'])).toBeCloseTo(0.7815, 3);
    expect([found(shifted('returns', 30)), found(shifted('vix', 30))]).toEqual([undefined, undefined]);
  });

  test('five-maturity GARCH has a mean error near zero', () => {
    const { meanError } = errorsOf(fit(byDate, { model: 'garch', maturities: Object.keys(THESIS_DAYS) }));
    expect(Math.abs(meanError)).toBeLessThan(0.1);
  });

  test('another window gets none of the thesis’s departures', async () => {
    const other = await load('2012-01-04', '2023-12-29');
    expect(await thesisMarket(other)).toBe(other);
    expect(asInThesis(other, { model: 'acgarch' })).toEqual({ model: 'acgarch' });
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
