import { describe, expect, test } from 'vitest';
import { marketFrom } from '../../../src/core/market';
import { auditReturns } from '../../../src/core/market/audit';
import { between, simulated } from '../../files/files';

const prices = between(simulated.prices, '2011-01-04', '2016-12-31');
const { returns } = marketFrom({ prices });

describe.each([1, 100])('returns multiplied by %d', (unit) => {
  const audited = (values: number[]) => auditReturns(values.map((value) => unit * value));

  test.each([
    ['closing zeros', [...returns, ...Array(60).fill(0)], 'repeated-values', /60 days, at positions 1508 to 1567/],
    ['weekends', returns.map((value, t) => (t % 7 > 4 ? 0 : value)), 'repeated-values', /seventh .* position 5/],
    ['a split', returns.with(700, Math.log(0.5)), 'split', /factor of 0.500 at position 700, like a split/],
    ['a price in pence', returns.with(700, 4.605).with(701, -4.6), 'split', /100 at position 700 and is back/],
    ['a wrong price', returns.with(700, 0.2).with(701, -0.2), 'spike', /position 700 .* undone/],
    [
      'two units',
      returns.map((value, t) => (t < 710 ? value : 100 * value)),
      'wrong-unit',
      /positions 6\d\d and 7\d\d/,
    ],
    ['sizes', returns.map(Math.abs), 'wrong-series', /never negative/],
  ])('warn of %s', (_, values, code, message) => {
    expect(audited(values)).toMatchObject([{ code, message: expect.stringMatching(message) }]);
  });

  test('pass when they are sound, as a crash and a wild coin are', () => {
    for (const values of [returns, returns.with(700, -0.23), returns.map((value) => 17 * value)]) {
      expect(audited(values)).toEqual([]);
    }
  });

  test('are refused when they are price ratios or prices', () => {
    expect(() => audited(returns.map(Math.exp))).toThrow(unit === 1 ? /Math.log\(ratio\)/ : /ratio \/ 100/);
    expect(() => audited(prices.values)).toThrow(/These are levels/);
  });
});

test('a market names the date of a price in pence', () => {
  const { warnings } = marketFrom({ prices: { ...prices, values: prices.values.with(500, 100 * prices.values[500]) } });
  expect(warnings).toMatchObject([{ code: 'split', message: expect.stringContaining('on 2012-12-31 and is back') }]);
});
