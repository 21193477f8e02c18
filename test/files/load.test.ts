import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { loadMarket, marketFrom } from '../../src';
import { fit } from '../../src/core/estimate';
import { between, csvOf, dateCell, filtered, scratchFolders, sheetRows, simulated, workbook } from './files';

const folderOf = scratchFolders();
const [prices, rate, vix] = [simulated.prices, simulated.rate, simulated.vix].map((series) =>
  between(series, '2019-01-01', '2019-12-31'),
);
const core = { 'spx.csv': csvOf(prices), 'dtb3.csv': csvOf(rate), 'vix.csv': csvOf(vix) };
const workIn = (folder: string) => vi.spyOn(process, 'cwd').mockReturnValue(folder);

beforeEach(() => {
  vi.stubEnv('GARCH_VIX_DATA', '');
  workIn(folderOf());
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('with no data, loadMarket', () => {
  test('gives a market marked as simulated, with every series and no warning', async () => {
    const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });
    expect(market).toMatchObject({ simulated: true, warnings: [] });
    expect(market.returns).toHaveLength(3268);
    expect(Object.keys(market.indices)).toEqual(['vix9d', 'vix', 'vix3m', 'vix6m', 'vix1y']);
    expect(await loadMarket()).toMatchObject({ from: '1990-01-02', to: '2025-12-31', warnings: [] });
  });

  test('gives the same seeded values, whatever was done to the last copy', async () => {
    (await loadMarket()).series.prices?.values.fill(1);
    expect((await loadMarket({ to: '2009-08-10' })).prices.at(-1)).toBe(701.07);
  });

  test('gives returns from which the threshold model behind them is recovered', async () => {
    const { params, stdErrors } = fit(await loadMarket(), { model: 'tgarch', data: 'returns' });
    for (const [name, truth] of [
      ['alpha1', 0.015],
      ['theta', 0.11],
      ['beta1', 0.905],
    ] as const) {
      expect(Math.abs(Number(params[name]) - truth)).toBeLessThan(3 * Number(stdErrors.robust[name]));
    }
  });
});

describe('loadMarket', () => {
  test('prefers dir to GARCH_VIX_DATA, and that to data/', async () => {
    const [home, named, given] = [folderOf(), folderOf(core), folderOf(core)];
    cpSync(named, join(home, 'data'), { recursive: true });
    workIn(home);
    const origin = async (dir?: string) => (await loadMarket({ dir })).series.vix?.source?.path;
    expect(await origin()).toBe(join(home, 'data', 'vix.csv'));
    vi.stubEnv('GARCH_VIX_DATA', named);
    expect(await origin()).toBe(join(named, 'vix.csv'));
    expect(await origin(given)).toBe(join(given, 'vix.csv'));
  });

  test("finds files under their publishers' names, and workbooks", async () => {
    const sheet = sheetRows(vix.dates.map((date, at) => [dateCell(date), vix.values[at]]));
    const dir = folderOf({
      'SPX_History.csv': csvOf(prices),
      'DTB3.csv': csvOf(rate),
      'VIX.xlsx': workbook({ sheet }),
    });
    expect(await loadMarket({ dir })).toMatchObject({ simulated: false, series: { prices, rate, vix } });
  });

  test('sees a file change between two calls', async () => {
    const dir = folderOf(core);
    await loadMarket({ dir });
    writeFileSync(join(dir, 'vix.csv'), csvOf(between(vix, '2019-01-01', '2019-06-28')));
    expect((await loadMarket({ dir })).to).toBe('2019-06-28');
  });

  test('never falls back from a folder that is missing, incomplete or unclear', async () => {
    await expect(loadMarket({ dir: join(folderOf(), 'absent') })).rejects.toThrow(/absent does not exist/);
    await expect(loadMarket({ dir: folderOf({ 'spx.csv': '' }) })).rejects.toThrow(/lacks dtb3.csv, vix.csv/);
    await expect(loadMarket({ dir: folderOf({ ...core, 'vix.xlsx': '' }) })).rejects.toThrow(
      /both vix.csv and vix.xlsx/,
    );
  });

  test('takes your own files, of which only prices is needed', async () => {
    const dir = folderOf({ 'a.csv': csvOf(prices, 'Date,A,B', (date, value) => `${date},1,${value}`) });
    const market = await loadMarket({ dir, files: { prices: { path: 'a.csv', column: 'B' } } });
    expect(market.prices).toEqual(prices.values.slice(1));
    expect(new Set(market.rates)).toEqual(new Set([0]));
  });

  test.each([0, -3])('refuses a price of %d, naming the file and the line', async (price) => {
    const dir = folderOf({ ...core, 'spx.csv': csvOf({ ...prices, values: prices.values.with(10, price) }) });
    await expect(loadMarket({ dir })).rejects.toThrow(/spx.csv, line 12: .* must be above zero/);
  });
});

describe('marketFrom', () => {
  test('joins by date, dropping holiday rows and filling gaps', () => {
    const market = marketFrom({
      prices: { dates: ['2022-05-26', '2022-05-27', '2022-05-31', '2022-06-01'], values: [100, 110, 99, 99] },
      vix: { dates: ['2022-05-27', '2022-05-30', '2022-06-01'], values: [25, 99, 27] },
    });
    expect(market.returns).toEqual([Math.log(1.1), Math.log(0.9), 0]);
    expect(market.indices.vix).toEqual([25, 25, 27]);
    expect(market.joins.vix).toEqual({ filled: ['2022-05-31'], dropped: ['2022-05-30'] });
  });

  test('repeats the last close on holidays with the weekday calendar', () => {
    const market = marketFrom({ prices, vix, calendar: 'weekdays', from: '2019-07-03', to: '2019-07-08' });
    expect(market.dates).toEqual(['2019-07-04', '2019-07-05', '2019-07-08']);
    expect([market.returns[0], market.joins.prices?.filled]).toEqual([0, ['2019-07-04']]);
  });

  test('carries a value across five trading days, but not six', () => {
    const without = (days: number) => filtered(vix, (_, at) => at < 100 || at >= 100 + days);
    expect(marketFrom({ prices, vix: without(5) }).joins.vix?.filled).toHaveLength(5);
    expect(marketFrom({ prices, vix: without(6) }).indices).toEqual({});
    expect(() => marketFrom({ prices, rate: without(6) })).toThrow(
      /rate .* has nothing between 2019-05-24 and 2019-06-05/,
    );
  });

  test('has a fit say which dates an unavailable index has', () => {
    const market = marketFrom({ ...simulated, from: '2005-01-03', to: '2012-01-03' });
    expect(() => fit(market, { model: 'garch', maturities: ['vix3m'] })).toThrow(
      /vix3m runs from 2009-09-18 to 2025-12-31/,
    );
  });

  test('takes its default window from another index when there is no VIX', () => {
    expect(marketFrom({ prices: simulated.prices, vix3m: simulated.vix3m }).dates[0]).toBe('2009-09-18');
  });

  test.each([
    [{ prices: { ...prices, values: prices.values.with(3, Number.NaN) } }, /Position 3 of prices is NaN/],
    [{ prices: { ...prices, dates: prices.dates.toReversed() } }, /Sort the dates/],
    [{ prices: { ...prices, values: [1] } }, /252 dates and 1 values/],
    [{ prices, from: '2019-02-30' }, /from must be a date/],
    [{ prices, from: '2021-01-04' }, /runs from 2019-01-02 to 2019-12-31/],
  ])('refuses bad input (%#)', (inputs, message) => {
    expect(() => marketFrom(inputs)).toThrow(message);
  });

  test.each([
    [marketFrom({ prices: { ...prices, values: prices.values.map(() => 5) }, vix }), /returns are constant/],
    [marketFrom({ prices, vix: { ...vix, values: vix.values.map(() => 20) } }), /vix is constant/],
    [marketFrom({ prices, vix, to: '2019-01-31' }), /too short: 20 returns/],
    [marketFrom({ prices }).returns.map((value) => 100 * value), /look like percent/],
  ])('leaves a fit to refuse what cannot be estimated (%#)', (data, message) => {
    expect(() => fit(data, { model: 'garch' })).toThrow(message);
  });
});
