import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { fit, loadMarket, marketFrom, priceOptions, priceVixFutures, refitYearly } from '../../src';
import { simulatedSeries } from '../../src/core/market/simulated';
import { readFutures } from '../../src/files/futures';
import {
  calmAndCrisisSmiles,
  evenly,
  forwardVolatility,
  loadChains,
  loadFuturesCurves,
  polynomialSmile,
  priceErrors,
  priceErrorTable,
  regressionSmiles,
  smileOf,
} from '../../src/papers/prices';
import { simulatedDay } from '../../src/papers/prices/simulated-quotes';
import { dataDir, describeWithData } from '../support/data';

const root = mkdtempSync(join(tmpdir(), 'garch-vix-prices-'));
afterAll(() => rmSync(root, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function folderOf(files) {
  const dir = mkdtempSync(join(root, 'data-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  return dir;
}

/** What `work` gives, and what it prints. */
async function heard(work) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  return [await work(), log.mock.calls.flat().join(' ').replace(/\s+/g, ' ')];
}

const market = { ...marketFrom({ ...simulatedSeries(), from: '2016-01-04', to: '2019-12-31' }), simulated: false };
const panel = (positions, scale = 1) =>
  [
    'date,expiry,type,strike,mid,spot',
    ...positions
      .flatMap((position) => simulatedDay(market, position))
      .map(({ date, expiry, type, strike, mid, spot }) => [
        date,
        expiry,
        type,
        ...[strike, mid, spot].map((value) => scale * value),
      ]),
  ].join('\n');
const weeks = Array.from({ length: 13 }, (_, week) => 600 + 5 * week);
const chains = await loadChains(market, { dir: folderOf({ 'my_options.csv': panel(weeks) }) });

describe('loadChains', () => {
  it('gives each day its liquid quotes, and the day a week later', () => {
    expect(chains.map(({ date }) => date)).toEqual(weeks.map((position) => market.dates[position]));
    for (const { delta, moneyness, weekLater, date } of chains) {
      expect(delta.every((each, at) => Math.abs(each) >= 0.05 && each * moneyness[at] >= 0)).toBe(true);
      if (weekLater) expect(Date.parse(weekLater.date) - Date.parse(date)).toBe(7 * 86_400_000);
    }
    expect(chains.filter(({ weekLater }) => weekLater).length).toBeGreaterThan(8);
  });

  it.each([
    [{}, /no option quotes/],
    [{ 'spx_chain.csv': 'not a chain' }, /spx_chain.csv is left out/],
    [{ 'ndx_options.csv': panel([600], 3) }, /1 day not at this market’s close/],
    [{ 'spx_options.csv': panel([100]) }, /in its first year/],
  ])('says why it has none, and does not stop: %#', async (files, reason) => {
    const [found, said] = await heard(() => loadChains(market, { dir: folderOf(files) }));
    expect(found).toEqual([]);
    expect(said).toMatch(reason);
    expect([priceErrorTable(found, {}, { title: '' }), calmAndCrisisSmiles(found, {})]).toEqual([[], []]);
  });
});

describe('the rivals', () => {
  it('the polynomial recovers a smile of its own form, and moves with the indices', () => {
    const [chain] = chains;
    const quoted = chain.moneyness.map((each, at) => 20 - (9 * each) / Math.sqrt(chain.years[at]) + chain.years[at]);
    const doubled = Object.fromEntries(Object.entries(chain.indices).map(([name, level]) => [name, 2 * level]));
    const moved = polynomialSmile({ ...chain, quoted }, { ...chain, indices: doubled }, { withIndices: true });
    for (const [at, value] of moved.entries()) expect(value).toBeCloseTo(2 * quoted[at], 6);
  });

  it('the regression sees only earlier days, and needs ten', () => {
    const spoilt = chains.map((chain, day) => (day < 11 ? chain : { ...chain, quoted: chain.quoted.map(() => 99) }));
    const [tooEarly, smile] = regressionSmiles(chains, [chains[9], chains[11]]);
    expect([tooEarly, smile.length]).toEqual([undefined, chains[11].quoted.length]);
    expect(regressionSmiles(spoilt, [spoilt[11]])).toEqual([smile]);
  });

  it('the forward volatility is what two indices leave between them', () => {
    const curve = { days: [0, 21, 42], indices: { vix: 20, vix3m: 25 } };
    const forward = Math.sqrt((63 * 25 ** 2 - 21 * 20 ** 2) / 42);
    expect(forwardVolatility(curve as never)).toEqual([20, forward, forward].map((value) => expect.closeTo(value, 10)));
  });
});

it('errors are method less market, over all quotes, of the methods that price every day', () => {
  const days = [
    { date: '2010-06-02', quoted: [10, 20, 30], days: [10, 30, 30] },
    { date: '2011-06-01', quoted: [10], days: [10] },
  ] as never;
  const prices = { Whole: [[11, 21, 31], [7]], Partial: [[10, 20, 30], undefined] };
  expect(priceErrors(days, prices)).toEqual({ Whole: { rmse: Math.sqrt(3), mean: 0 } });
  const [{ columns, rows }] = priceErrorTable(days, prices, { title: '', laterFrom: 2011, by: ['maturity'] });
  expect(columns.slice(3)).toEqual(['Before 2011', 'From 2011', 'To 21 days', '22–63']);
  expect(rows[0].cells.slice(3).map(({ value }) => value)).toEqual([1, 3, Math.sqrt(5), 1]);
});

it('days are sampled from the middles of equal stretches', () => {
  expect([3, 20, 'all' as const].map((count) => evenly([...'abcdefghi'], count).join(''))).toEqual([
    'beh',
    'abcdefghi',
    'abcdefghi',
  ]);
});

describe('a file of futures', () => {
  const read = (text) => readFutures(join(folderOf({ 'vix_futures.csv': text }), 'vix_futures.csv'));

  it('is read in any locale, without the rows that did not settle', async () => {
    const text =
      'Trade Date;Expiration;Settle\n16.03.2020;15.04.2020;59,15\n16.03.2020;20.05.2020;\n17.03.2020;20.05.2020;0';
    expect((await read(text)).settlements).toEqual([{ date: '2020-03-16', expiry: '2020-04-15', price: 59.15 }]);
  });

  it.each([
    ['date,settle\n2020-03-16,59', /no column expiry/],
    ['date,expiry,settle\n2020-03-16,soon,59', /line 2: .*soon.* is not a date/],
    ['date,expiry,settle\n2020-03-16,2020-04-15,high', /line 2: .*high.* is not a number/],
  ])('is refused with the place of a fault: %#', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it('is not set against the index of another market', async () => {
    const dir = folderOf({ 'vix_futures.csv': 'date,expiry,settle\n2019-03-13,2019-04-17,15' });
    expect(await heard(() => loadFuturesCurves(market, { dir }))).toEqual([
      [],
      expect.stringMatching(/not Cboe’s VIX/),
    ]);
  });
});

// A score of days is too few to test the documented errors, which `npm run bench -- pricing` measures.
describeWithData('real quotes', () => {
  const sample = { dir: dataDir, from: '1994-01-03', to: '2023-12-29' };
  const estimate = (data) => (past) => fit(past, { model: 'cngarch', data });

  it('options are priced with under half the error of Black-Scholes at the VIX', async () => {
    const real = await loadMarket(sample);
    const [all] = await heard(() => loadChains(real, sample));
    const [tested, modelOn] = [evenly(all, 20), refitYearly(real, estimate('returns'))];
    const options = { anchor: true, shocks: 'historical', paths: 4000 } as const;
    const ours = tested.map((chain) =>
      smileOf(chain, priceOptions(modelOn(chain.date), { ...chain.terms, ...options })),
    );
    const errors = priceErrors(tested, {
      ours,
      flat: tested.map(({ quoted, indices }) => quoted.map(() => indices.vix)),
    });
    expect(errors.ours.rmse).toBeLessThan(errors.flat.rmse / 2);
  });

  it('futures are priced better than by the forward variance', async () => {
    const real = await loadMarket(sample);
    const all = await loadFuturesCurves(real, sample);
    const [curves, modelOn] = [
      evenly(
        all.filter(({ date }) => date >= '2011'),
        26,
      ),
      refitYearly(real, estimate('both')),
    ];
    const anchored = curves.map(({ date, days }) =>
      priceVixFutures(modelOn(date), { days, anchor: true, paths: 2000 }).map(({ price }) => price),
    );
    const errors = priceErrors(curves, { anchored, forward: curves.map(forwardVolatility) });
    expect(errors.anchored.rmse).toBeLessThan(errors.forward.rmse);
  });
});
