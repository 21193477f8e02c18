import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadMarket, marketFrom, type ReadOptions, readSeries } from '../../src';
import { dataDir, describeWithData } from '../support/data';
import { between, simulated } from './files';

const dir = dataDir ?? '';
const has = (...files: string[]) => dataDir !== undefined && files.every((file) => existsSync(join(dir, file)));
const seriesIn = (file: string, options?: ReadOptions) => readSeries(join(dir, file), options);

describeWithData('on real data', () => {
  test('the simulated market has the same trading days', async () => {
    const { series } = await loadMarket({ dir });
    expect(between(series.prices as never, '1990-01-01', '2025-12-31').dates).toEqual(simulated.prices.dates);
  });

  test("Cboe's twelve holiday rows are dropped, and the one bad row is found", async () => {
    const { joins, warnings } = await loadMarket({ dir, from: '2011-01-04', to: '2023-12-29' });
    expect(joins.vix?.dropped).toHaveLength(12);
    expect(warnings).toMatchObject([
      { code: 'spike', series: 'vix1y', message: expect.stringContaining('2017-07-03') },
    ]);
  });

  test('a VIX joined by row is caught', async () => {
    const { series, dates } = await loadMarket({ dir, from: '2011-01-03', to: '2023-12-29' });
    const values = between(series.vix as never, '2011-01-04', '2024-12-31').values.slice(0, dates.length);
    const { warnings } = marketFrom({ prices: series.prices as never, vix: { dates, values } });
    expect(warnings).toMatchObject([{ code: 'misaligned', message: expect.stringContaining('late') }]);
  });

  test('no other window raises a warning', async () => {
    for (let year = 1990; year <= 2023; year += 3) {
      for (const last of [year, Math.min(year + 7, 2023)]) {
        const { warnings } = await loadMarket({ dir, from: `${year}-02-01`, to: `${last}-11-30` });
        expect(warnings.filter(({ message }) => !message.includes('2017-07-03'))).toEqual([]);
      }
    }
  });

  test.runIf(has('ndx.csv', 'vxn.csv'))('the Nasdaq-100 and its index are clean', async () => {
    const market = await loadMarket({ dir, files: { prices: 'ndx.csv', vix: 'vxn.csv', rate: 'dtb3.csv' } });
    expect(market).toMatchObject({ from: '2001-02-01', warnings: [] });
  });

  test.runIf(has('etf50.csv', 'ivix.csv'))('the iVIX is clean up to its filler', async () => {
    const files = { prices: 'etf50.csv', vix: 'ivix.csv' };
    expect((await loadMarket({ dir, files, to: '2018-02-14' })).warnings).toEqual([]);
    expect((await loadMarket({ dir, files })).warnings).toMatchObject([{ code: 'repeated-values', series: 'vix' }]);
  });

  test.runIf(has('mpd_stats.csv'))("one market is picked out of the Minneapolis Fed's file", async () => {
    const series = await seriesIn('mpd_stats.csv', { column: 'prDec', where: { market: 'sp6m' } });
    expect(between(series, '2007-01-01', '2024-02-07').dates).toHaveLength(689);
  });

  test.runIf(has('dem2gbp.csv'))('returns with no dates are read', async () => {
    expect((await seriesIn('dem2gbp.csv')).values).toHaveLength(1974);
  });
});

// Samples of real downloads, which are licensed too. They are looked for in formats/ beside the data folder.
describe.runIf(has('../formats/bloomberg_spx.xlsx'))('the last close is read from', () => {
  test.each([
    ['bloomberg_spx.xlsx', '2014-10-31', 2012.04],
    ['cboe_new_vix.csv', '1990-03-26', 19.59],
    ['cboe_old_chart_vix1y.csv', '2007-03-27', 14.49],
    ['cboe_old_vixcurrent.csv', '2004-03-25', 17.88],
    ['fed_h15.csv', '1962-03-16', 3.06],
    ['fred_new_dtb3.csv', '2015-07-22', 0.04],
    ['fred_old_dtb3.csv', '2000-03-23', 5.73],
    ['investing_com_spx.csv', '2026-07-23', 7408.3],
    ['nasdaq_com_spx.csv', '2021-04-28', 4183.18],
    ['stooq_spx.csv', '1794-03-01', 0.66],
    ['wsj_spx.csv', '2020-10-16', 3483.81],
    ['yahoo_old_gspc.csv', '2000-03-24', 1527.459961],
    ['yfinance_3row_header_gspc.csv', '2000-03-23', 1527.3499755859375],
  ])('%s', async (file, date, value) => {
    const { dates, values } = await seriesIn(
      `../formats/${file}`,
      file === 'fed_h15.csv' ? { column: 'RIFLGFCY01_N.B' } : {},
    );
    expect([dates.at(-1), values.at(-1)]).toEqual([date, value]);
  });
});
