import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootMeanSquare } from 'simple-statistics';
import { afterEach, expect, test, vi } from 'vitest';
import { blackScholes, loadMarket, marketFrom } from '../../src';
import { simulatedSeries } from '../../src/core/market/simulated';
import {
  loadQuoteDays,
  optionBucketTables,
  optionRmseTable,
  optionVerdictTable,
  priceQuoteDays,
  quoteRulesTable,
  smileFigures,
} from '../../src/papers/release-1/options';
import type { ChainRow } from '../../src/papers/release-1/options/option-chain';
import { type QuoteDay, quoteDayOf } from '../../src/papers/release-1/options/quote-days';
import { simulatedChain } from '../../src/papers/release-1/options/simulated-chain';
import { smilesOf } from '../../src/papers/release-1/options/smiles';
import { dataDir, describeWithData } from '../support/data';

afterEach(() => vi.restoreAllMocks());

const series = simulatedSeries();
const upTo = (to: string, inputs = series) => ({
  ...marketFrom({ ...inputs, from: '2018-01-02', to }),
  simulated: true,
});
const whole = upTo('2021-12-31');
const friday = simulatedChain(upTo('2021-03-05'));
const settings = { models: ['garch'], paths: 2000 };

/** Black-Scholes quotes at 25% on 2021-03-05, for an expiry 20 trading days later: Good Friday falls between. */
const flatRows = (root: string): ChainRow[] =>
  Array.from({ length: 21 }, (_, at) => {
    const option = { strike: 90 + at, days: 20, forward: 100.4, spot: 100, rate: 0.05, volatility: 0.25 };
    const [call, put] = (['call', 'put'] as const).map((type) => blackScholes({ ...option, type }));
    const quoted = (price: number) => ({ bid: price - 0.01, ask: price + 0.01 });
    return { root, expiry: '2021-04-05', strike: option.strike, call: quoted(call), put: quoted(put) };
  });

test('parity recovers the forward despite a stale quote, and with it the volatility', () => {
  const rows = flatRows('SPXW');
  rows[9].call = { bid: 3, ask: 3.02 };
  const { quotes } = smilesOf(rows, '2021-03-05', 0.05);
  expect(quotes).toHaveLength(21);
  for (const { type, strike, days, forward, impliedVol } of quotes) {
    expect([type, days]).toEqual([strike <= 100 ? 'put' : 'call', 20]);
    expect(forward).toBeCloseTo(100.4, 10);
    expect(impliedVol).toBeCloseTo(0.25, 8);
  }
});

test('morning settlement takes a day off, and two roots of one date are not mixed', () => {
  expect(smilesOf(flatRows('SPX'), '2021-03-05', 0.05).quotes[0].days).toBe(19);
  const { quotes } = smilesOf([...flatRows('SPX'), ...flatRows('SPXW')], '2021-03-05', 0.05);
  expect(quotes.map(({ days }) => days)).toEqual(new Array(21).fill(20));
});

test('each rule drops its own kind of quote', () => {
  const rows = flatRows('SPXW');
  rows[1].put.bid = 0;
  rows[2].put = { bid: 0.5, ask: 0.4 };
  rows[3].put = { bid: 0.2, ask: 0.8 };
  rows[20].call = { bid: 0.01, ask: 0.01 };
  const expired = rows.map((row) => ({ ...row, expiry: '2021-03-05' }));
  expect(Object.values(smilesOf([...rows, ...expired], '2021-03-05', 0.05).counts)).toEqual([84, 42, 21, 19, 18, 17]);
});

test.each(['2021-03-05', '2021-03-06', '2021-03-08'])("a chain saved on %s with Friday's close is Friday's", (date) => {
  const { market } = quoteDayOf({ ...friday, date }, whole) as QuoteDay;
  expect([market.to, market.simulated]).toEqual(['2021-03-05', true]);
});

test('a chain of another asset, or outside the sample, is left out with the reason', () => {
  expect(quoteDayOf({ ...friday, spot: 3 * friday.spot }, whole)).toMatch(/another asset/);
  expect(quoteDayOf(friday, upTo('2020-12-31'))).toMatch(/after the sample ends/);
  expect(quoteDayOf({ ...friday, date: '2031-03-05' }, whole)).toMatch(/after the sample ends/);
  expect(quoteDayOf(simulatedChain(upTo('2018-06-01')), whole)).toMatch(/less than a year/);
  expect(quoteDayOf({ ...friday, rows: [] }, whole)).toMatch(/none of its quotes/);
});

test('changing the data after the quote date changes no price', () => {
  const altered = Object.fromEntries(
    Object.entries(series).map(([name, { dates, values }]) => [
      name,
      { dates, values: values.map((value, at) => (dates[at] > '2021-03-05' ? 1.05 * value : value)) },
    ]),
  ) as typeof series;
  const [first, second] = [whole, upTo('2021-12-31', altered)].map((market) => {
    const [{ smiles }] = priceQuoteDays([quoteDayOf(friday, market) as QuoteDay], settings);
    return Object.values(smiles).map(({ impliedVols }) => impliedVols);
  });
  expect(first).toHaveLength(4);
  expect(second).toEqual(first);
});

test('the tables give the errors of the priced quotes, labelled as simulated', () => {
  const priced = priceQuoteDays([quoteDayOf(friday, whole) as QuoteDay], settings);
  const [{ quotes, smiles, market }] = priced;
  const rmse = (volatility: (at: number) => number) =>
    100 * rootMeanSquare(quotes.map(({ impliedVol }, at) => impliedVol - volatility(at)));
  const [returns, joint] = ['Returns', 'Joint LRNVR'].map((method) =>
    rmse((at) => smiles[`GARCH, ${method}`].impliedVols[at]),
  );
  const [overall] = optionRmseTable(priced);
  expect(overall.simulated).toBe(true);
  expect(overall.rows[1].cells[2].value).toBeCloseTo(joint, 10);
  expect(overall.rows[1].cells[5].value).toBeCloseTo(
    rmse(() => (market.indices.vix?.at(-1) ?? 0) / 100),
    10,
  );
  expect(optionVerdictTable(priced)[0].rows[0].cells[3].value).toBeCloseTo(joint - returns, 10);
  const counts = optionBucketTables(priced, 'garch')[0].rows.map(({ cells }) => cells[1]?.value ?? 0);
  expect(counts.reduce((a, b) => a + b)).toBe(quotes.length);
  expect(() => smileFigures(priced, 'egarch')).toThrow(/Choose from 'garch'/);
});

test("a strike that no path crosses keeps its place, with its neighbour's volatility", () => {
  const priced = priceQuoteDays([quoteDayOf(friday, whole) as QuoteDay], { ...settings, paths: 20 });
  const { impliedVols, unreached } = priced[0].smiles['GARCH, Returns'];
  expect(unreached).toBeGreaterThan(0);
  expect(Math.min(...impliedVols)).toBeGreaterThan(0);
  expect(optionRmseTable(priced)[0].notes.join()).toMatch(/No path crossed the strike/);
});

test('a folder with no chain says where to put one, and leaves nothing to show', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const dir = mkdtempSync(join(tmpdir(), 'no-chain-'));
  const days = await loadQuoteDays({ ...whole, simulated: false }, { dir });
  rmSync(dir, { recursive: true });
  expect(log.mock.calls.join()).toMatch(/in the data folder under a name such as spx_chain/);
  const priced = priceQuoteDays(days, settings);
  const views = [
    quoteRulesTable(days),
    optionRmseTable(priced),
    optionVerdictTable(priced),
    optionBucketTables(priced, 'garch'),
    smileFigures(priced, 'garch'),
  ];
  expect(views.flat()).toEqual([]);
});

describeWithData("Cboe's chains", () => {
  test('they belong to their closes, and puts meet calls at the forward', async () => {
    const days = await loadQuoteDays(await loadMarket({ dir: dataDir, from: '2011-01-04' }), { dir: dataDir });
    expect(days.map(({ market }) => market.to)).toEqual(['2022-02-04', '2023-09-14']);
    expect(quoteRulesTable(days)[0].sources?.[0].file).toBe('spx_chain_2022-02-04.csv');
    for (const { quotes } of days) {
      const firstCalls = [...quotes.keys()].filter((at) => quotes[at].type === 'call' && quotes[at - 1].type === 'put');
      expect(firstCalls).toHaveLength(6);
      for (const at of firstCalls)
        expect(Math.abs(quotes[at].impliedVol - quotes[at - 1].impliedVol)).toBeLessThan(0.004);
    }
  });
});
