import { Matrix, solve } from 'ml-matrix';
import { mean, sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { backtest, loadMarket, marketFrom, scoreForecasts } from '../../../src';
import { between, csvOf, filtered, scratchFolders } from '../../files/files';
import { dataDir, describeWithData } from '../../support/data';
import { realisedOf, series, simulatedMarket, withRealisedVariance } from './sample';

const bare = simulatedMarket('2011-01-04', '2013-12-31');
const realised = realisedOf(bare);
const market = withRealisedVariance(bare);
const mapped = (change: (value: number) => number) => ({ ...realised, values: realised.values.map(change) });

describe('a market with realised variance', () => {
  it('joins it by date, and never fills a gap', () => {
    const gapped = withRealisedVariance(
      bare,
      filtered(realised, (_, at) => at !== 5),
    );
    expect(gapped.realised).toEqual(realised.values.with(5, Number.NaN));
    expect([gapped.notes, gapped.warnings]).toEqual([undefined, []]);
  });

  it.each([
    ['a variance a day, in percent', (value) => 1e4 * value],
    ['a variance a year, in fractions', (value) => 252 * value],
    ['a volatility a day, in fractions', Math.sqrt],
    ['a volatility a day, in percent', (value) => 100 * Math.sqrt(value)],
    ['a volatility a year, in percent', (value) => 100 * Math.sqrt(252 * value)],
  ])('reads %s', (unit, change) => {
    const read = withRealisedVariance(bare, mapped(change));
    expect(read.notes).toEqual([`The realised variance was read as ${unit}.`]);
    expect(read.realised).toEqual(realised.values.map((value) => expect.closeTo(value, 15)));
  });

  it('takes a series of the size of a daily variance for one, even if it moves too little', () => {
    const damped = mapped((value) => Math.sqrt(value * mean(realised.values)));
    expect(withRealisedVariance(bare, damped).realised).toEqual(damped.values);
  });

  it.each([
    [/not their logarithms/, mapped(Math.log)],
    [/fits no usual unit/, mapped((value) => value / 1000)],
    [/does not rise and fall/, { ...realised, values: realised.values.toReversed() }],
    [/fewer than 120/, filtered(realised, (_, at) => at < 100)],
  ])('leaves it out with the warning %s', (message, given) => {
    const read = withRealisedVariance(bare, given);
    expect(read).not.toHaveProperty('realised');
    expect(read.warnings).toMatchObject([{ series: 'realised', message: expect.stringMatching(message) }]);
  });

  it.each([
    ['an implied volatility', series.vix],
    [
      'a moving average',
      { ...realised, values: realised.values.map((_, at, all) => mean(all.slice(Math.max(0, at - 4), at + 1))) },
    ],
  ])('doubts %s, in a backtest too', async (_, given) => {
    const read = withRealisedVariance(bare, given);
    const doubt = { code: 'wrong-series', series: 'realised', message: expect.stringMatching(/too little/) };
    expect(read.warnings).toEqual([doubt]);
    const result = await backtest(read, { models: [], benchmarks: ['Realised HAR'], from: '2013-12-02', workers: 1 });
    expect(result.warnings).toEqual([doubt]);
  });

  it('answers the American spelling, and a file that is named in the wrong place', async () => {
    expect(() => marketFrom({ ...series, realized: realised } as never)).toThrow(/Did you mean 'realised'/);
    await expect(loadMarket({ realised: 'rv.csv' } as never)).rejects.toThrow(/realised goes in files/);
  });
});

describe('a file of realised variance', () => {
  const folderWith = scratchFolders();
  const [spx, dtb3, vix] = [series.prices, series.rate, series.vix].map((each) =>
    csvOf(between(each, bare.from, bare.to)),
  );
  const load = (files: Record<string, string>, options = {}) =>
    loadMarket({ dir: folderWith({ 'spx.csv': spx, 'dtb3.csv': dtb3, 'vix.csv': vix, ...files }), ...options });
  const good = csvOf(realised, 'date,rv5,rk', (date, value) => `${date},${1.1 * value},${value}`);

  it.each(['spx_realized.csv', 'Realised.csv'])('is found as %s, and its kernel is preferred', async (name) => {
    expect((await load({ [name]: good })).realised).toEqual(realised.values);
  });

  it('may be named, with its column', async () => {
    const files = { prices: 'spx.csv', realised: { path: 'mine.csv', column: 'rv5' } };
    expect((await load({ 'mine.csv': good }, { files })).realised[0]).toBe(1.1 * realised.values[0]);
  });

  it.each([
    { 'realised.csv': '' },
    { 'realised.csv': '<html><body>Not found</body></html>' },
    { 'realised.csv': realised.values.join('\n') },
    { 'realised.csv': csvOf(mapped(() => 1e-4)) },
    { 'realised.csv': good, 'spx_realized.csv': good },
  ])('stops nothing when it is bad (%#)', async (files) => {
    const read = await load(files);
    expect([read.returns, read.realised]).toEqual([bare.returns, undefined]);
    expect(read.warnings).toMatchObject([{ code: 'unreadable', series: 'realised' }]);
  });
});

describe('a backtest on realised variance', () => {
  const options = {
    models: [],
    benchmarks: ['Realised HAR'],
    from: '2013-01-02',
    refitEvery: 100,
    workers: 1,
  } as const;
  const origin = market.dates.indexOf(options.from);
  const { values } = realised;
  const factor = sum(market.returns.slice(0, origin + 1).map((value) => value ** 2)) / sum(values.slice(0, origin + 1));
  const meanAhead = (t: number) => mean(values.slice(t + 1, t + 6));

  it('scales the outcome to the whole day by the days up to the last refit', async () => {
    const result = await backtest(market, options);
    expect(result.actual.realised[5][60]).toBeCloseTo(factor * meanAhead(origin + 60), 15);
    const [walk] = scoreForecasts(result, { proxy: 'realised' });
    const errors = result.actual.realised[1]
      .slice(0, -1)
      .map((outcome, t) => outcome - result.forecasts[0].values[1][t]);
    expect(walk.meanError).toBeCloseTo(mean(errors), 15);
    expect(() => scoreForecasts(result, { target: 'realised' } as never)).toThrow(/proxy: 'realised'/);
  });

  it('has a HAR that is least squares on the logarithms', async () => {
    const rowAt = (t: number) => [
      1,
      ...[1, 5, 22].map((span) => mean(values.slice(t + 1 - span, t + 1).map(Math.log))),
    ];
    const days = [...values.keys()].filter((t) => t >= 21 && t + 5 <= origin);
    const outcomes = Matrix.columnVector(days.map((t) => Math.log(meanAhead(t))));
    const coefficients = solve(new Matrix(days.map(rowAt)), outcomes).to1DArray();
    const fitted = (t: number) => Math.exp(sum(rowAt(t).map((value, at) => value * coefficients[at])));
    const smearing = mean(days.map((t) => meanAhead(t) / fitted(t)));
    const { forecasts } = await backtest(market, options);
    expect(forecasts.at(-1).values[5][60]).toBeCloseTo(factor * smearing * fitted(origin + 60), 12);
  });

  it('scores only the days that have it', async () => {
    const ended = withRealisedVariance(
      bare,
      filtered(realised, (_, at) => at <= origin + 120),
    );
    const result = await backtest(ended, { ...options, horizons: [1] });
    const scores = scoreForecasts(result, { proxy: 'realised', confidence: 0.9 });
    expect(scores.map(({ days, missing }) => [days, missing])).toEqual([
      [120, 0],
      [120, 0],
    ]);
    expect(result.warnings).toEqual([]);
  });

  it('says what a market without it lacks', async () => {
    const result = await backtest(bare, options);
    expect(result.warnings).toMatchObject([{ code: 'left-out', message: expect.stringContaining('Realised HAR') }]);
    expect(() => scoreForecasts(result, { proxy: 'realised' })).toThrow(/no realised variance/);
  });
});

describeWithData("the S&P 500's realised kernel", () => {
  it('is found in the data folder, and misses the night', async ({ skip }) => {
    const real = await loadMarket({ dir: dataDir, from: '2000-01-03', to: '2022-06-28' });
    skip(!real.series.realised && real.warnings.every((warning) => warning.series !== 'realised'));
    const days = [...real.dates.keys()].filter((t) => real.realised[t] > 0);
    expect(sum(days.map((t) => real.returns[t] ** 2)) / sum(days.map((t) => real.realised[t]))).toBeCloseTo(1.63, 1);
  });
});
