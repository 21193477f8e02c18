// A market whose prices and index are columns of one file.
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { loadMarket } from '../../src';
import { dataNamed } from '../../src/app/commands/fit-data';
import { overridesOf } from '../../src/app/notebook/overrides';
import { between, scratchFolders, simulated } from './files';

const folderOf = scratchFolders();
const [prices, vix] = [simulated.prices, simulated.vix].map((series) => between(series, '2018-01-01', '2019-12-31'));
const volumes = prices.values.map((_, t) => 1e6 * (2 + Math.sin(t)));
const returns = prices.values.map((price, t) => Math.log(price / (prices.values[t - 1] ?? price)));

function fileOf(columns: Record<string, number[]>) {
  const rows = prices.dates.map((date, t) => [date, ...Object.values(columns).map((values) => values[t])]);
  return join(folderOf({ 'market.csv': [['date', ...Object.keys(columns)], ...rows].join('\n') }), 'market.csv');
}

afterEach(() => vi.restoreAllMocks());

test.each(['vol', 'IV', 'Implied Volatility', 'IndiaVIX', 'VSTOXX', 'VHSI'])(
  'the index is found under %s',
  async (heading) => {
    const file = fileOf({ Open: prices.values, Close: prices.values, Volume: volumes, [heading]: vix.values });
    const { series, warnings } = await loadMarket({ files: { prices: file, vix: file } });
    expect([series.prices?.values, series.vix?.values, warnings]).toEqual([prices.values, vix.values, []]);
  },
);

test('it is found beside returns, and on the command line', async () => {
  const file = fileOf({ log_return: returns, vol: vix.values });
  expect(await dataNamed({ returns: file, vix: file })).toMatchObject({ data: { series: { vix } } });
});

test('two volatilities are refused until one is named', async () => {
  const path = fileOf({ close: prices.values, 'iv 30': vix.values, 'iv 90': volumes });
  await expect(loadMarket({ files: { prices: path, vix: path } })).rejects.toThrow(/iv 30.*iv 90.*option column/);
  const { series } = await loadMarket({ files: { prices: path, vix: { path, column: 'iv 30' } } });
  expect(series.vix?.values).toEqual(vix.values);
});

test('in a file of the index alone, vol is a volume', async () => {
  const files = { prices: fileOf({ close: prices.values }), vix: fileOf({ close: vix.values, vol: volumes }) };
  expect((await loadMarket({ files })).series.vix?.values).toEqual(vix.values);
});

test('a report takes the index from the file of prices and says so, but takes no volume or other series', async () => {
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  const takesIndex = async (columns) =>
    (await overridesOf({ prices: fileOf({ close: prices.values, ...columns }) })).some(({ flag }) => flag === '--vix');
  expect([await takesIndex({ vol: volumes }), await takesIndex({}), await takesIndex({ vol: vix.values })]).toEqual([
    false,
    false,
    true,
  ]);
  expect(await takesIndex({ oil: vix.values })).toBe(false);
  expect(said.mock.calls).toEqual([["No --vix was given, so the VIX is the column 'vol' of market.csv."]]);
});
