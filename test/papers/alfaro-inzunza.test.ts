import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { loadMarket, type Market, marketFrom, tailProbabilities } from '../../src';
import { fit } from '../../src/core/estimate';
import { simulatedSeries } from '../../src/core/market/simulated';
import * as paper from '../../src/papers';
import { longRunAsPrinted } from '../../src/papers/alfaro-inzunza/estimates';
import type { Table } from '../../src/present/table';
import { dataDir, describeWithData } from '../support/data';

const { fitRows } = paper;

const OPTIONS = { maturities: { vix: 22 }, daysPerYear: 365 };
const series = simulatedSeries();
const simulated = { ...marketFrom({ ...series, from: '2018-01-02', to: '2021-12-31' }), simulated: true };

const dir = mkdtempSync(join(tmpdir(), 'fed-'));
afterAll(() => rmSync(dir, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

/** What `loadFedProbabilities` gives and says, for a market whose prices came from a file of this name. */
async function fedFor(file: string, market: Market = simulated) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const prices = { ...series.prices, source: { path: file, column: '', sha256: '', lines: [] } };
  const fed = await paper.loadFedProbabilities({ ...market, simulated: false, series: { prices } }, { dir });
  return { ...fed, said: log.mock.calls.join() };
}

test('the plan has one row for returns alone, whatever the scales', () => {
  expect(Object.keys(paper.weightPlan(['garch'], ['level', 'log'], [0, 0.5]))).toEqual([
    'GARCH, returns',
    'GARCH, level, 0.5',
    'GARCH, log, 0.5',
  ]);
});

test("the Fed's series is optional, is for the S&P 500 only, and gives each half month's last row", async () => {
  const missing = await fedFor('spx.csv');
  expect(missing.said).toMatch(/as mpd_stats.csv in the data folder/);
  expect([missing.values, missing.dates.length, ...missing.dates.slice(0, 2)]).toEqual([
    undefined,
    96,
    '2018-01-12',
    '2018-01-31',
  ]);

  const rows = ['01', '02', '03'].flatMap((month) =>
    ['08', '15', '22', '28'].flatMap((day) => [`sp6m,${month}/${day}/2019,0.${day}`, `oil,${month}/${day}/2019,0.9`]),
  );
  writeFileSync(join(dir, 'mpd_stats.csv'), ['"Made-up numbers"', '""', 'market,idt,prDec', ...rows].join('\n'));
  expect((await fedFor('spx.csv')).values).toEqual([0.15, 0.28, 0.15, 0.28, 0.15, 0.28]);
  expect((await fedFor('ndx.csv')).said).toMatch(/is for the S&P 500/);
  expect((await fedFor('spx.csv', marketFrom({ ...series, to: '1995-01-03' }))).said).toMatch(/too few dates/);
});

test('on simulated data everything is labelled, and nothing is scored', async () => {
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const fits = fitRows(simulated, paper.weightPlan(['garch'], ['log'], [0, 0.5, 1], OPTIONS));
  const fed = await paper.loadFedProbabilities(simulated);
  const tails = paper.tailsOf(fits, { days: 180, dates: fed.dates, paths: 500 });
  const tables = [
    paper.weightedEstimatesTable('Table 1', fits),
    paper.vixDistributionTable('Table 3', fits),
    paper.tailDistributionTable('Table 5', fits, tails, fed),
    paper.tailSummary(tails, fed, simulated),
  ];
  const figures = [
    ...paper.returnsAndOptionFigures(simulated, fed),
    paper.longRunFigure(fits),
    paper.weightedVixFigure(fits),
    paper.tailFigure(fits, tails, fed),
  ];
  expect([...tables, ...figures].filter((view) => !view.simulated)).toEqual([]);
  expect(tables.filter(({ score }) => score)).toEqual([]);
  expect([paper.meanVixCheck(fits).kind, paper.vixOnlyCheck(fits).kind]).toEqual(['notice', 'notice']);
});

describeWithData('on 2007-2022', () => {
  let market: Market;
  let fits: paper.Fits;
  beforeAll(async () => {
    market = await loadMarket({ dir: dataDir, from: '2007-01-01', to: '2022-12-30', calendar: 'weekdays' });
    const bounds = { tgarch: { alpha1: [-1, null], theta: [-1, null] } };
    fits = fitRows(market, paper.weightPlan(['garch', 'tgarch'], ['squared', 'level', 'log'], [0, 0.5, 1], OPTIONS), {
      bounds,
    });
  }, 60_000);

  const verdicts = ({ rows }: Table, label: string) =>
    rows
      .filter(({ cells }) => cells[0].text === label)
      .flatMap(({ cells }) => cells.slice(1).map(({ verdict }) => verdict));

  test('the estimates from returns and with equal weights are all reproduced', () => {
    for (const [name, columns] of [
      ['Table 1', 7],
      ['Table 2', 8],
    ] as const) {
      const chosen = Object.entries(fits).filter(([row]) => !row.endsWith(', 1'));
      const found = verdicts(paper.weightedEstimatesTable(name, Object.fromEntries(chosen)), 'printed');
      expect(found).toHaveLength(4 * columns);
      // The last column is the mean index, which Table 1 copies from Table 2.
      const estimates = found.filter((_, at) => (at + 1) % columns > 0);
      expect(estimates.filter((verdict) => verdict !== 'reproduced' && verdict !== 'close')).toEqual([]);
    }
  });

  test("Table 4 is reproduced, and Table 3's last column is the fit to the VIX alone", () => {
    expect(paper.vixDistributionTable('Table 4', fits).score).toMatchObject({ reproduced: 70 });
    expect(paper.vixDistributionTable('Table 3', fits).score).toMatchObject({ reproduced: 63, explained: 7 });
  });

  test('the VIX lowers long-run volatility with a year of 365 days, and raises it with 252', () => {
    const [returns, joint] = [fits['GARCH, returns'], fits['GARCH, level, 0.5']];
    expect(longRunAsPrinted(joint).value).toBeCloseTo(0.1557, 3);
    expect(longRunAsPrinted(returns).value).toBeCloseTo(0.2109, 3);
    expect(longRunAsPrinted(fit(market, { ...joint.spec, daysPerYear: 252 })).value).toBeGreaterThan(0.25);
  });

  test("the printed tail probabilities need 180 steps on the Fed's 383 dates", async () => {
    const { dates, values = [] } = await paper.loadFedProbabilities(market, { dir: dataDir });
    expect(dates).toHaveLength(383);
    expect(mean(values)).toBeCloseTo(0.0911, 4);
    const meanAt = (days: number) =>
      mean(
        tailProbabilities(fits['GARCH, log, 0.5'], { days, dates, daysPerYear: 365, paths: 20_000 }).map(
          ({ probability }) => probability,
        ),
      );
    expect(Math.abs(meanAt(180) - 0.065)).toBeLessThan(0.01);
    expect(meanAt(126)).toBeLessThan(0.045);
  });
});
