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
