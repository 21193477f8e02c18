import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blackScholes, contractsFrom, loadMarket, marketFrom, readOptions } from '../../../src';
import { dateOfDay, dayNumber, weekdaysBetween } from '../../../src/core/market/dates';
import { groupedBy } from '../../../src/core/market/quotes';
import { dataDir, describeWithData } from '../../support/data';

/** Black-Scholes quotes at 25% on Friday 2021-03-05. The expiry is 20 trading days later: Good Friday falls between. */
const chain = (more = {}, forward = 100.4) =>
  [90, 95, 100, 105, 110].flatMap((strike) =>
    (['call', 'put'] as const).map((type) => {
      const mid = blackScholes({ type, strike, days: 20, forward, spot: 100, rate: 0.05, volatility: 0.25 });
      return { date: '2021-03-05', expiry: '2021-04-05', type, strike, mid, ...more };
    }),
  );
const marketOn = (dates) => {
  const values = dates.map((date, at) => (date === '2021-03-05' ? 100 : 102 + Math.sin(at)));
  return marketFrom({ prices: { dates, values }, rate: 5 });
};
const market = marketOn(weekdaysBetween('2021-01-04', '2021-03-12'));

test('parity gives the forward despite a stale quote, and the side out of the money is kept', () => {
  const quotes = chain();
  quotes[2].mid += 1;
  const day = contractsFrom(quotes, { market });
  expect(Object.keys(day)).toEqual(['spot', 'rate', 'contracts']);
  expect([day.spot, day.rate, day.date, day.dropped['in the money']]).toEqual([100, 0.05, '2021-03-05', 5]);
  expect(day.contracts.map(({ type, days }) => `${type} ${days}`).join()).toBe('put 20,put 20,put 20,call 20,call 20');
  expect(day.contracts[0].forward).toBeCloseTo(100.4, 10);
  expect(day.contracts.map(({ price }) => price)).toEqual(day.quotes.map(({ mid }) => mid));
  expect(contractsFrom(chain(), { market, side: 'both' }).contracts).toHaveLength(10);
});

test('what is given prevails over the file, and the file over the market and parity', () => {
  const quotes = chain({ spot: 99, rate: 0.01, forward: 100.3 });
  expect(contractsFrom(quotes, { market })).toMatchObject({
    spot: 99,
    rate: 0.01,
    contracts: { 0: { forward: 100.3 } },
  });
  expect(contractsFrom(quotes, { spot: 98, rate: 0 })).toMatchObject({ spot: 98, rate: 0 });
});

test('with no spot the forward implies one, and with no pair the spot implies a forward', () => {
  const growth = Math.exp((0.05 * 20) / 252);
  expect(contractsFrom(chain(), { rate: 0.05 }).spot).toBeCloseTo(100.4 / growth, 10);
  const puts = chain().filter(({ type }) => type === 'put');
  expect(contractsFrom(puts, { market }).contracts[0].forward).toBeCloseTo(100 * growth, 10);
  expect(() => contractsFrom(puts, { rate: 0.05 })).toThrow(/Give spot/);
});

test("days follow the market's calendar where it reaches", () => {
  const daysIn = (dates) => contractsFrom(chain(), { market: marketOn(dates) }).contracts[0].days;
  expect(daysIn(weekdaysBetween('2021-01-04', '2021-04-30'))).toBe(21);
  expect(daysIn(Array.from({ length: 64 }, (_, at) => dateOfDay(dayNumber('2021-01-01') + at)))).toBe(31);
});

test.each(['2021-03-06', '2021-03-08'])("a chain saved on %s with Friday's close is Friday's", (date) => {
  const day = contractsFrom(chain({ date, spot: 100 }), { market });
  expect([day.date, day.contracts[0].days]).toEqual(['2021-03-05', 20]);
});

test('morning and evening options of one day have a forward each, and an option on its last day is left out', () => {
  const quotes = [
    ...chain({ settlement: 'AM' }, 100.2),
    ...chain({ settlement: 'PM' }),
    ...chain({ expiry: '2021-03-05' }),
  ];
  const { contracts, dropped } = contractsFrom(quotes, { market });
  expect([...new Set(contracts.map(({ days, forward }) => `${days} ${forward.toFixed(6)}`))]).toEqual([
    '20 100.200000',
    '20 100.400000',
  ]);
  expect(dropped.expiring).toBe(10);
});

test('bad input is refused with the cure', () => {
  expect(() => contractsFrom([...chain(), ...chain({ date: '2021-03-08' })])).toThrow(/of 2 days.*filter/);
  expect(() => contractsFrom([])).toThrow(/at least one/);
  expect(() => contractsFrom(chain())).toThrow(/no rate/);
  expect(() => contractsFrom(chain(), { rate: 5 })).toThrow(/looks like percent/);
});

describeWithData('the weekly quotes', () => {
  test('every contract has the trading days of the file, with a market or without', async () => {
    const path = join(dataDir, 'spx_options.csv');
    const rows = readFileSync(path, 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    const written = new Map(rows.map(([date, expiry, , , days]) => [date + expiry, Number(days)]));
    const [quotes, real] = [await readOptions(path), await loadMarket({ dir: dataDir })];
    for (const options of [{ market: real }, {}]) {
      const days = [...groupedBy(quotes, ({ date }) => date).values()].map((day) => contractsFrom(day, options));
      const right = days.flatMap((day) =>
        day.contracts.filter(({ days }, at) => days === written.get(day.date + day.quotes[at].expiry)),
      );
      expect(right.length).toBe(quotes.length);
    }
  });
});
