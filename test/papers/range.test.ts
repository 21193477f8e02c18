import { expect, it } from 'vitest';
import { loadMarket } from '../../src';
import { simulatedSeries } from '../../src/core/market/simulated';
import { loadRange } from '../../src/replicate';
import { csvOf, scratchFolders } from '../files/files';

const folderOf = scratchFolders();
const { prices } = simulatedSeries();
const [dates, closes] = [prices.dates.slice(0, 300), prices.values.slice(0, 300)];
const rangeIn = async (text) =>
  loadRange(await loadMarket({ dir: folderOf({ 'p.csv': text }), files: { prices: 'p.csv' } }));

it("gives Parkinson's variance, and leaves out a day whose high is its low", async () => {
  const rows = dates.map((date, day) => [date, closes[day] * (day === 7 ? 1 : 1.02), closes[day], closes[day]]);
  const range = await rangeIn(['Date,High,Low,Close', ...rows].join('\n'));
  expect(range.dates).toEqual(dates.filter((_, day) => day !== 7));
  for (const value of range.values) expect(value).toBeCloseTo(Math.log(1.02) ** 2 / (4 * Math.log(2)), 12);
});

it('gives nothing for a file of closes alone', async () => {
  expect(await rangeIn(csvOf({ dates, values: closes }))).toBeUndefined();
});
