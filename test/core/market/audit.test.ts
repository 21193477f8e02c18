import { describe, expect, test } from 'vitest';
import { marketFrom, type Series } from '../../../src/core/market';
import { dateOfDay, dayNumber, weekdayOf } from '../../../src/core/market/dates';
import { between, filtered, simulated } from '../../files/files';

const clean = Object.fromEntries(
  Object.entries(simulated).map(([name, series]) => [name, between(series, '2011-01-04', '2016-12-31')]),
);
const { prices, rate, vix, vix1y } = clean;
const mapped = (series: Series, change: (value: number, at: number) => number) => ({
  ...series,
  values: series.values.map(change),
});
const shifted = (series: Series, days: number, from = 0) =>
  mapped(series, (value, at) => (at < from ? value : (series.values[at - days] ?? value + at / 1e3)));
const weekly = (series: Series) => filtered(series, (date) => weekdayOf(date) === 3);
const warningsWith = (changes: object) => marketFrom({ prices, rate, vix, ...changes }).warnings;

function withWeekends({ dates, values }: Series): Series {
  const all = Array.from({ length: 400 }, (_, at) => dateOfDay(dayNumber(dates[0]) + at));
  return { dates: all, values: all.map((day) => values[dates.findLastIndex((date) => date <= day)]) };
}

describe('the audit warns of', () => {
  test.each([
    [
      'filler',
      { vix: mapped(vix, (value, at) => (at >= 500 && at < 506 ? vix.values[500] : value)) },
      'repeated-values',
      /vix repeats .* on 6 days, from 2012-12-31/,
    ],
    [
      'filler on weekends',
      { prices: withWeekends(prices) },
      'repeated-values',
      /Saturdays and Sundays, the first being 2011-01-08/,
    ],
    [
      'a spike in one maturity',
      { vix1y: mapped(vix1y, (value, at) => (at === 500 ? 0.78 * value : value)) },
      'spike',
      /vix1y spikes .* on 2012-12-31/,
    ],
    [
      'a spike in the only index',
      { vix: mapped(vix, (value, at) => (at === 500 ? 10 * value : value)) },
      'spike',
      /vix spikes .* on 2012-12-31/,
    ],
    [
      'a mistyped price',
      { prices: mapped(prices, (value, at) => (at === 500 ? value + 100 : value)) },
      'spike',
      /prices spikes .* on 2012-12-31/,
    ],
    [
      'a code for a missing rate',
      { rate: mapped(rate, (value, at) => (at === 500 ? -99.99 : value)) },
      'spike',
      /to -99.99 on 2012-12-31/,
    ],
    [
      'a split',
      { prices: mapped(prices, (value, at) => (at >= 500 ? value / 1.5 : value)) },
      'split',
      /factor of 0.6\d+ on 2012-12-31/,
    ],
    ['an index a day late', { vix: shifted(vix, 1) }, 'misaligned', /vix looks 1 day late/],
    ['an index a day early', { vix: shifted(vix, -1) }, 'misaligned', /vix looks 1 day early/],
    [
      'an index that slips near the end',
      { vix: shifted(vix, 12, 1300) },
      'misaligned',
      /vix looks 12 days late between 2016/,
    ],
    ['an index as a fraction', { vix: mapped(vix, (value) => value / 100) }, 'wrong-unit', /index points/],
    ['an index as a variance', { vix: mapped(vix, (value) => value * value) }, 'wrong-unit', /index points/],
    [
      'an index that changes its unit',
      { vix: mapped(vix, (value, at) => (at >= 1400 ? value / 100 : value)) },
      'wrong-unit',
      /stays there/,
    ],
    ['a rate as a fraction', { rate: mapped(rate, (value) => value / 100) }, 'wrong-unit', /a fraction/],
    ['a constant rate as a fraction', { rate: mapped(rate, () => 0.05) }, 'wrong-unit', /a fraction/],
    [
      'the prices given as the index',
      { vix: mapped(prices, (value) => value / 50) },
      'wrong-series',
      /moves just as the prices/,
    ],
    ['weekly prices', { prices: weekly(prices) }, 'not-daily', /prices is not daily.* 7 days apart/],
    [
      'a hole in the prices',
      { prices: filtered(prices, (date) => !date.startsWith('2013-03')) },
      'not-daily',
      /between 2013-02-28 and 2013-04-01/,
    ],
    [
      'a window that the prices do not fill',
      { to: '2018-12-31' },
      'short-window',
      /fill only 2011-01-04 to 2016-12-30/,
    ],
  ])('%s, and of nothing else', (_, changes, code, message) => {
    expect(warningsWith(changes)).toMatchObject([{ code, message: expect.stringMatching(message) }]);
  });

  test.each([1, 0.1])('a rate in basis points, however low (%#)', (scale) => {
    const warnings = warningsWith({ rate: mapped(rate, (value) => Math.round(100 * scale * value)) });
    expect(warnings[0]).toMatchObject({
      code: 'wrong-unit',
      series: 'rate',
      message: expect.stringContaining('basis points'),
    });
  });

  test('a weekly index', () => {
    expect(warningsWith({ vix: filtered(vix, (_, at) => at % 5 === 0) })[0]).toMatchObject({
      code: 'not-daily',
      series: 'vix',
    });
  });
});

describe('the audit is silent on', () => {
  test('every year of the simulated market', () => {
    for (let year = 1990; year < 2026; year++) {
      const inputs = Object.entries(simulated).map(
        ([name, series]) => [name, between(series, `${year}-01-01`, `${year}-12-31`)] as const,
      );
      const present = Object.fromEntries(inputs.filter(([, { dates }]) => dates.length > 0));
      expect(marketFrom(present as never).warnings, String(year)).toEqual([]);
    }
  });

  test('a rate near zero, a negative rate and a constant rate in percent', () => {
    const rates = [(value: number) => Math.round(50 * value) / 1000, (value: number) => value - 1, () => 2, () => 0];
    for (const change of rates) expect(warningsWith({ rate: mapped(rate, change) })).toEqual([]);
  });
});
