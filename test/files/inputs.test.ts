// Returns, rates and data folders, from the file to the market.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { fit, loadMarket, marketFrom, type Series } from '../../src';
import { dateOfDay, dayNumber } from '../../src/core/market/dates';
import { loadFedProbabilities } from '../../src/papers/alfaro-inzunza/fed';
import { loadQuoteDays } from '../../src/papers/release-1/options/quote-days';
import { describedSeries } from '../../src/papers/release-1/tables';
import { loadShanghai } from '../../src/papers/wu-zhou/sample';
import { marketTable } from '../../src/present/market-table';
import { between, csvOf, filtered, scratchFolders, simulated } from './files';

const folderOf = scratchFolders();
const [prices, rate, vix, vix3m] = [simulated.prices, simulated.rate, simulated.vix, simulated.vix3m].map((series) =>
  between(series, '2018-01-01', '2019-12-31'),
);
const core = { 'spx.csv': csvOf(prices), 'dtb3.csv': csvOf(rate), 'vix.csv': csvOf(vix) };
const truth = marketFrom({ prices, rate, vix });
const mapped = ({ dates, values }: Series, change: (value: number) => number) => ({
  dates,
  values: values.map(change),
});
const logs = { dates: truth.dates, values: truth.returns };
const simple = mapped(logs, Math.expm1);
const percent = (series: Series) => mapped(series, (value) => 100 * value);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));
const loaded = (files: Record<string, string>, options = {}) =>
  loadMarket({
    dir: folderOf(files),
    files: Object.fromEntries(Object.keys(files).map((name) => [name, name])),
    ...options,
  });

beforeEach(() => {
  vi.stubEnv('GARCH_VIX_DATA', '');
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('dated returns', () => {
  test.each(['trading', 'weekdays'] as const)('make the market that their prices make, on %s days', (calendar) => {
    for (const window of [{}, { from: '2018-07-04', to: '2019-03-01' }]) {
      const [market, expected] = [{ returns: logs }, { prices }].map((given) =>
        marketFrom({ ...given, rate, vix, calendar, ...window }),
      );
      const { from, dates, rates, indices } = expected;
      expect(market).toMatchObject({ from, dates, rates, indices, returns: near(expected.returns), warnings: [] });
    }
  });

  test('are kept to the last digit, and give the same fit', () => {
    const market = marketFrom({ returns: logs, rate, vix });
    expect(market.returns).toEqual(truth.returns);
    expect(fit(market, { model: 'garch' }).logLik).toEqual(fit(truth, { model: 'garch' }).logLik);
  });

  test.each([
    [csvOf(percent(logs), 'date,logret'), {}],
    [csvOf(simple, 'date,pct_change'), {}],
    [csvOf(simple, ',date,pct_change', (date, value) => `${simple.dates.indexOf(date)},${date},${value}`), {}],
    [csvOf(simple, 'date,x'), { returnKind: 'simple' }],
    [csvOf(mapped(logs, Math.exp), 'date,x'), {}],
    [
      csvOf(
        mapped(logs, (value) => 1e4 * value),
        'date,x',
      ),
      {},
    ],
    [csvOf(percent(simple), 'Date,Price,Change %', (date, value) => `${date},9,${value}%`), {}],
    [
      csvOf(
        simple,
        'permno,date,prc,ret,retx,vwretd\n1,2018-01-02,9,C,C,0.1',
        (date, value) => `1,${date},9,${value},0,0`,
      ),
      {},
    ],
  ])('are found and converted (%#)', async (returns, options) => {
    expect(await loaded({ returns }, options)).toMatchObject({
      dates: truth.dates,
      returns: near(truth.returns),
      warnings: [],
    });
  });

  test('say how they were read', () => {
    const { notes, rows } = marketTable(marketFrom({ returns: percent(logs) }));
    expect(notes.join()).toMatch(/log returns in percent. If they are simple, set returnKind/);
    expect(rows[0].cells[0].text).toBe('returns');
  });

  test('of a wild coin or a quiet currency are told apart by an index or an option, and else warn', () => {
    const returns = mapped(logs, (value) => 17 * value);
    const first = (inputs: object) => marketFrom({ returns, ...inputs }).returns[0] / returns.values[0];
    expect(first({ vix: mapped(vix, (value) => 17 * value) })).toBe(1);
    expect(first({ vix: mapped(vix, (value) => 0.17 * value) })).toBeCloseTo(0.01, 12);
    expect(marketFrom({ returns }).warnings).toMatchObject([{ code: 'wrong-unit' }]);
    expect(marketFrom({ returns, returnUnit: 'fraction' }).warnings).toEqual([]);
    expect(marketFrom({ prices: mapped(prices, (value) => (value / 1000) ** 17) }).warnings).toEqual([]);
  });

  test.each([
    [{ returns: prices }, /holds levels.*as prices/],
    [{ prices: logs }, /look like returns/],
    [{ prices, returns: logs }, /not both/],
    [{ returns: { dates: [], values: logs.values }, vix }, /has no dates/],
    [
      { returns: { ...simple, values: simple.values.with(1, -99) }, returnKind: 'simple' },
      /-99 on 2018-01-04.*missing day/,
    ],
  ])('are refused with the cause (%#)', (inputs, message) => {
    expect(() => marketFrom(inputs as never)).toThrow(message);
  });
});

describe('a rate', () => {
  test('that is constant is left out of the summary statistics', () => {
    expect(Object.keys(describedSeries(marketFrom({ prices, vix, rate: 2.5 })))).toEqual(['returns', 'vix']);
  });

  test('may be a constant', async () => {
    const dir = folderOf({ 'spx.csv': core['spx.csv'], 'vix.csv': core['vix.csv'] });
    const markets = [
      await loadMarket({ dir, rate: 2.5 }),
      await loadMarket({ dir, files: { prices: 'spx.csv', rate: 2.5 } }),
    ];
    for (const { rates, warnings } of markets) expect([rates, warnings]).toEqual([truth.rates.map(() => 2.5), []]);
  });

  test.each([1, 3, 12])('may have a value every %d months, and covers the last period', (months) => {
    const dates = Array.from({ length: 36 / months }, (_, at) =>
      new Date(Date.UTC(2017, at * months)).toISOString().slice(0, 10),
    );
    const values = dates.map((_, at) => 1 + at / 8);
    const market = marketFrom({ prices, rate: { dates, values } });
    expect(market.rates).toEqual(truth.dates.map((day) => values[dates.findLastIndex((date) => date <= day)]));
    expect([market.warnings, market.notes?.join()]).toEqual([[], expect.stringContaining('carried forward')]);
  });

  test('that is monthly is not carried across a missing month', () => {
    const dates = ['2018-01-01', '2018-02-01', '2018-03-01', '2018-05-01', '2018-06-01'];
    expect(() => marketFrom({ prices, rate: { dates, values: [1, 1, 1, 1, 1] } })).toThrow(
      /between 2018-03-01 and 2018-05-01/,
    );
  });

  test.each([1, 100])('in a file of factors is a rate a day (divided by %d)', async (unit) => {
    const row = (date: string, value: number) => `${date.replaceAll('-', '')},${value / unit},0.1,${0.01 / unit}`;
    const files = { prices: core['spx.csv'], rate: csvOf(percent(simple), ',Mkt-RF,SMB,RF', row) };
    const market = await loaded(files);
    expect(market).toMatchObject({ rates: near(truth.rates.map(() => 2.52)), warnings: [{ code: 'wrong-unit' }] });
    expect(marketFrom(market.series as never).rates).toEqual(market.rates);
    const [, rateUnit] = /rateUnit: '(.*?)'/.exec(market.warnings[0].message) ?? [];
    expect(await loaded(files, { rateUnit })).toMatchObject({ rates: market.rates, warnings: [] });
  });

  test('in a monthly file of factors is a rate a month', async () => {
    const content =
      'Factors\n,Mkt-RF,RF\n201801,3.1,0.2\n201802,-2.5,0.2\n201803,1.4,0.2\n\nAnnual\n,Mkt-RF,RF\n2018,5.5,2.4';
    const { rates, to } = await loaded({ prices: core['spx.csv'], rate: content });
    expect([rates[0], to]).toEqual([expect.closeTo(2.4, 12), '2018-03-29']);
  });

  test.each([
    ['fraction', 100],
    ['percent-a-day', 252],
    ['fraction-a-day', 25_200],
    ['basis-points', 0.01],
  ] as const)('as %s gets advice that works', (rateUnit, factor) => {
    const inputs = { prices, rate: mapped(rate, (value) => value / factor) };
    expect(marketFrom(inputs).warnings[0].message).toContain(`'${rateUnit}' for`);
    expect(marketFrom({ ...inputs, rateUnit })).toMatchObject({ rates: near(truth.rates), warnings: [] });
  });
});

describe('what a series is', () => {
  test('picks its column from a file of several', async () => {
    const all = [
      'Date,DTB3,VIXCLS,SP500',
      ...prices.dates.map((date, at) => [date, rate.values[at], vix.values[at], prices.values[at]]),
    ].join('\n');
    const { returns, rates, indices } = truth;
    expect(await loaded({ prices: all, rate: all, vix: all })).toMatchObject({ returns, rates, indices });
    expect(await loadMarket({ dir: folderOf({ 'fredgraph.csv': all }) })).toMatchObject({ returns, rates, indices });
  });

  test.each([
    [{ rate: csvOf(vix, 'DATE,VIXCLS') }, /rate is read from the column 'VIXCLS'/],
    [{ rate: csvOf(vix) }, /rate has the same values as vix/],
    [{ vix: csvOf(vix3m, 'DATE,VXVCLS') }, /names vix3m/],
    [{ vix3m: csvOf(vix) }, /vix3m has the same values as vix/],
  ])('is checked against what it was given as (%#)', async (files, message) => {
    const { warnings } = await loaded({ prices: core['spx.csv'], vix: core['vix.csv'], ...files });
    expect(warnings).toMatchObject([{ code: 'wrong-series', message: expect.stringMatching(message) }]);
  });

  test('blames the prices, not the index, when their week is a day early', () => {
    const early = { ...prices, dates: prices.dates.map((date) => dateOfDay(dayNumber(date) - 1)) };
    expect(marketFrom({ prices: early, vix }).warnings).toMatchObject([{ code: 'shifted-dates', series: 'prices' }]);
  });
});

describe('a data folder', () => {
  const { 'dtb3.csv': rates, ...noRate } = core;

  test("takes FRED's one file name for what its heading says", async () => {
    const [index, bills] = [csvOf(vix, 'DATE,VIXCLS'), csvOf(rate, 'DATE,DGS3MO')];
    await expect(loadMarket({ dir: folderOf({ ...noRate, 'fredgraph.csv': index }) })).rejects.toThrow(
      /lacks dtb3.csv.*fredgraph.csv \(vix.csv is used/,
    );
    await expect(
      loadMarket({ dir: folderOf({ ...noRate, 'fredgraph.csv': csvOf(rate, 'DATE,UNRATE') }) }),
    ).rejects.toThrow(/holds UNRATE/);
    const dir = folderOf({ 'spx.txt': core['spx.csv'], 'fredgraph.csv': index, 'fredgraph (1).csv': bills });
    expect(await loadMarket({ dir })).toMatchObject({ rates: truth.rates, indices: truth.indices });
  });

  test('names the files that it passed over', async () => {
    const { notes } = await loadMarket({
      dir: folderOf({ ...core, 'VIX_History (1).csv': '', 'mine.dta': '', 'vix.csv.bak': '' }),
    });
    expect(notes).toEqual(['Passed over in the data folder: VIX_History (1).csv (vix.csv is used instead), mine.dta.']);
  });

  test.each(['VIX_History (1).csv', 'spx.txt', 'prices.csv'])(
    'that holds only %s says so, and is simulated',
    async (file) => {
      const home = folderOf();
      cpSync(folderOf({ [file]: rates }), join(home, 'data'), { recursive: true });
      vi.spyOn(process, 'cwd').mockReturnValue(home);
      expect(await loadMarket()).toMatchObject({
        simulated: true,
        warnings: [{ code: 'passed-over', message: expect.stringContaining(file) }],
      });
    },
  );

  test.each([
    [{ 'vix3m.csv': '<html>' }, /vix3m is left out. vix3m.csv, line 1: this is an HTML page/],
    [{ 'vix3m.csv': csvOf({ ...vix3m, values: vix3m.values.with(9, 0) }) }, /line 11.*above zero/],
    [{ 'vix3m.csv': '1\n2\n3' }, /no dates/],
    [{ 'vix3m.csv': '', 'vix3m.xlsx': '' }, /both vix3m.csv and vix3m.xlsx/],
  ])('does without a bad optional index (%#)', async (files, message) => {
    const market = await loadMarket({ dir: folderOf({ ...core, ...files }) });
    expect([market.indices, market.warnings]).toEqual([
      truth.indices,
      [{ code: 'unreadable', series: 'vix3m', message: expect.stringMatching(message) }],
    ]);
    expect(() => fit(market, { model: 'garch', maturities: ['vix3m'] })).toThrow(message);
  });

  test('does without a bad chain, Fed series or Shanghai file, and says so', async () => {
    const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
    const short = csvOf(filtered(vix, (_, at) => at < 9));
    for (const shanghai of ['junk', short]) {
      const dir = folderOf({
        ...core,
        'a_chain.csv': 'junk',
        'mpd_stats.csv': 'junk',
        'etf50.csv': core['spx.csv'],
        'ivix.csv': shanghai,
      });
      const market = await loadMarket({ dir });
      expect(await loadQuoteDays(market, { dir })).toEqual([]);
      expect((await loadFedProbabilities(market, { dir })).values).toBeUndefined();
      expect(await loadShanghai({ from: '2018-01-02', to: '2018-01-12' }, { dir })).toBeUndefined();
    }
    expect(printed.mock.calls.join(' ').replace(/\s+/g, ' ')).toMatch(
      /a_chain.csv is left out.*mpd_stats.csv.*ivix.csv.*too short/,
    );
  });
});

test('the command line joins returns to an index and a constant rate', () => {
  const cwd = folderOf({ ...core, 'r.csv': csvOf(percent(simple), 'date,x') });
  const params = (flags: string) => {
    const command = [resolve('dist/cli.js'), 'fit', ...`${flags} --model garch --json`.split(' ')];
    return JSON.parse(spawnSync(process.execPath, command, { cwd, encoding: 'utf8' }).stdout).params;
  };
  const { beta1 } = fit(marketFrom({ prices, vix, rate: 2.5 }), { model: 'garch' }).params;
  expect(params('--returns r.csv --return-kind simple --vix vix.csv --rate 2.5').beta1).toBeCloseTo(Number(beta1), 6);
  const { alpha0 } = fit(percent(simple).values, { model: 'garch', mean: 'constant' }).params;
  expect(params('--returns r.csv --mean constant').alpha0).toBe(alpha0);
});
