import { expect, it, vi } from 'vitest';
import { fit, marketFrom, refitYearly } from '../../../src';
import { simulatedSeries } from '../../../src/core/market/simulated';

const { prices } = simulatedSeries();
const market = marketFrom({ prices, from: '2012-01-03', to: '2019-12-31' });
const garch = (past) => fit(past, { model: 'garch', data: 'returns' });

it('fits once a year, to the years before', () => {
  const estimate = vi.fn(garch);
  const modelOn = refitYearly(market, estimate, 3);
  const days = ['2018-03-07', '2019-01-02', '2018-11-14'];
  expect(days.map((day) => modelOn(day).market.to)).toEqual(days);
  expect(estimate.mock.calls.map(([{ from, to }]) => [from, to])).toEqual([
    ['2015-01-02', '2017-12-29'],
    ['2016-01-04', '2018-12-31'],
  ]);
});

it('gives a model that no later price changes', () => {
  const day = '2018-03-07';
  const values = prices.values.map((price, at) => (prices.dates[at] > day ? price * (1 + 0.05 * Math.sin(at)) : price));
  const changed = marketFrom({ prices: { dates: prices.dates, values }, from: market.from, to: market.to });
  const [one, other] = [market, changed].map((each) => refitYearly(each, garch)(day));
  expect([other.params, other.residuals]).toEqual([one.params, one.residuals]);
});

it('fits up to the day itself while under two years lie before its year', () => {
  const { params } = garch(marketFrom({ prices, from: market.from, to: '2013-06-05' }));
  expect(refitYearly(market, garch)('2013-06-05').params).toEqual(params);
});

it('states the days that were used, and warns once when they run up to the priced day', () => {
  const modelOn = refitYearly(market, garch);
  expect(modelOn('2018-03-07')).toMatchObject({ fittedOn: { from: '2012-01-03', to: '2017-12-29' } });
  const early = modelOn('2013-06-05');
  expect(early.fittedOn).toEqual({ from: '2012-01-03', to: '2013-06-05' });
  expect(early.warnings.filter(({ code }) => code === 'fitted-to-the-day')).toHaveLength(1);
});

it('repeats no warning of the fit', () => {
  const stopped = (past) => fit(past, { model: 'garch', data: 'returns', start: { beta1: 0.5 }, maxIterations: 1 });
  const codes = refitYearly(market, stopped)('2018-03-07').warnings.map(({ code }) => code);
  expect(codes.filter((code) => code === 'not-converged')).toHaveLength(1);
});

it('uses the returns as they were edited', () => {
  const edited = { ...market, returns: market.returns.map((value) => 2 * value) };
  const [plain, doubled] = [market, edited].map((each) => refitYearly(each, garch)('2018-03-07'));
  expect(doubled.returns).toEqual(plain.returns.map((value) => 2 * value));
  expect(doubled.params.alpha0 / plain.params.alpha0).toBeCloseTo(4, 0);
});

it('refuses years that are no number', () => {
  expect(() => refitYearly(market, garch, 'two')).toThrow("years must be a whole number of at least 1, but is 'two'");
});
