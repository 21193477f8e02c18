import { mean } from 'simple-statistics';
import { beforeAll, describe, expect, it } from 'vitest';
// Worker threads run compiled code.
import { backtest as compiledBacktest } from '../../../dist';
import { evaluate, fit } from '../../../src/core/estimate';
import {
  type Backtest,
  type BacktestOptions,
  dieboldMariano,
  forecast,
  scoreForecasts,
} from '../../../src/core/forecast';
import { refitted } from '../../../src/core/forecast/model-forecaster';
import { marketFrom } from '../../../src/core/market';
import { marketPart } from '../../../src/core/market/slice';
import { Random } from '../../../src/core/stats/random';
import { backtest } from '../../../src/threads';
import { series, simulatedMarket } from './sample';

const window = { from: '2012-01-03', to: '2013-12-31' };
const market = simulatedMarket(window.from, window.to);
const vix = market.indices.vix as number[];
const quick = { models: ['garch'], from: '2013-07-01', workers: 1 } as const;

const seriesOf = ({ forecasts }: Backtest, name: string, target: string, carry?: string) =>
  (
    forecasts.find(
      (each) => each.name === name && each.target === target && each.carry === carry,
    ) as Backtest['forecasts'][0]
  ).values;

let result: Backtest;
beforeAll(async () => {
  result = await backtest(market, quick);
});

describe('backtest', () => {
  it('refits on the first trading day of each month, from the last estimates', () => {
    const own = result.refits.filter(({ name }) => name === 'garch');
    expect(own.map(({ to }) => to.slice(5))).toEqual(['07-01', '08-01', '09-03', '10-01', '11-01', '12-02']);
    expect(own.map(({ search }) => search)).toEqual(['global', 'warm', 'warm', 'warm', 'warm', 'warm']);
    expect(new Set(own.map(({ from }) => from))).toEqual(new Set([market.dates[0]]));
  });

  it('forecasts on a refit day what a fit to the data until then does', () => {
    const day = result.dates.indexOf('2013-10-01');
    for (const ahead of forecast(fit(simulatedMarket(window.from, '2013-10-01'), { model: 'garch' }))) {
      expect(seriesOf(result, 'garch', 'variance')[ahead.horizon][day] / ahead.variance).toBeCloseTo(1, 3);
      expect(seriesOf(result, 'garch', 'vix', 'none')[ahead.horizon][day]).toBeCloseTo(ahead.vix as number, 2);
      expect(seriesOf(result, 'garch', 'vix', 'full')[ahead.horizon][day]).toBeCloseTo(ahead.vixWithError as number, 2);
    }
  });

  it('sets each forecast beside the outcome that follows it', () => {
    const t = market.dates.indexOf(result.dates[7]);
    expect(result.actual.vix?.[5][7]).toBe(vix[t + 5]);
    expect(result.actual.variance[5][7]).toBeCloseTo(mean(market.returns.slice(t + 1, t + 6).map((x) => x * x)), 15);
    expect(seriesOf(result, 'Random walk', 'vix')[5][7]).toBe(vix[t]);
    expect(result.actual.vix?.[5].slice(-6).map(Number.isNaN)).toEqual([false, true, true, true, true, true]);
  });

  it('keeps a rolling window at its length', async () => {
    const { refits } = await backtest(market, { ...quick, window: 200, refitEvery: 50 });
    const positions = refits.slice(0, 3).map(({ from, to }) => [from, to].map((date) => market.dates.indexOf(date)));
    const first = market.dates.indexOf(quick.from);
    expect(positions).toEqual([0, 50, 100].map((shift) => [first + shift - 199, first + shift]));
  });

  describe.each(['expanding', 250] as const)('with the window %s', (length) => {
    const options: BacktestOptions = {
      models: [
        'garch',
        'egarch',
        { model: 'cgarch', maturities: ['vix', 'vix6m'] },
        { name: 'plain', model: 'tgarch', data: 'returns', mean: 'constant' },
      ],
      from: '2013-09-03',
      window: length,
      workers: 1,
    };
    let original: Backtest;
    beforeAll(async () => {
      original = await backtest(market, options);
    });
    const upTo = ({ dates, forecasts }: Backtest, last: number) =>
      forecasts.map(({ values }) =>
        Object.values(values).map((each) => each.slice(0, Math.min(last + 1, dates.length))),
      );

    it.each(['2013-10-01', '2013-10-16'])('changes no forecast up to %s when all later data changes', async (date) => {
      const random = new Random(1);
      const changed = Object.entries(series).map(([name, { dates, values }]) => [
        name,
        {
          dates,
          values: values.map((value, at) => (dates[at] > date ? value * (0.95 - 0.04 * random.uniform()) : value)),
        },
      ]);
      const other = await backtest(marketFrom({ ...Object.fromEntries(changed), ...window }), options);
      const day = original.dates.indexOf(date);
      expect(upTo(original, day).flat(2).every(Number.isFinite)).toBe(true);
      expect(upTo(other, day)).toEqual(upTo(original, day));
      for (const [at, { values }] of other.forecasts.entries()) {
        expect(values[1][day + 1]).not.toBe(original.forecasts[at].values[1][day + 1]);
      }
    });

    it('makes the same forecasts when the later data is not there at all', async () => {
      const cut = await backtest(simulatedMarket(window.from, '2013-10-16'), options);
      expect(upTo(cut, Infinity)).toEqual(upTo(original, cut.dates.length - 1));
    });
  });

  it('gives the same numbers on one, two and three threads, and counts its progress', async () => {
    const options = { ...quick, models: ['egarch'], refitEvery: 5 } as const;
    const inline = await compiledBacktest(market, options);
    for (const workers of [2, 3]) {
      const calls: number[][] = [];
      expect(
        await compiledBacktest(market, { ...options, workers, onProgress: (...call) => calls.push(call) }),
      ).toEqual(inline);
      expect([calls[0], calls.at(-1)]).toEqual([0, inline.refits.length].map((done) => [done, inline.refits.length]));
    }
  });

  it.each([1, 2])('stops on %i threads with the error that onProgress throws', async (workers) => {
    let calls = 0;
    const onProgress = (done: number) => {
      calls++;
      if (done > 0) throw new Error('Interrupted');
    };
    await expect(compiledBacktest(market, { ...quick, workers, onProgress })).rejects.toThrow('Interrupted');
    expect(calls).toBe(2);
  });

  it('searches globally when the warm start is infeasible', () => {
    const cold = fit(market, { model: 'garch' });
    const { result, search } = refitted(market, cold.spec, { alpha0: 1e-6, alpha1: 0.5, beta1: 0.9, lambda1: 0 });
    expect([search, result.objective]).toEqual(['global', cold.objective]);
  });

  it('reports a window that fails, keeps its days, and carries on', async () => {
    const stale = { ...market, indices: { vix: vix.map((value, t) => (t < 100 ? 20 : value)) } };
    const failing = await backtest(stale, { ...quick, from: market.dates[79], refitEvery: 200 });
    const own = failing.refits.filter(({ name }) => name === 'garch');
    expect(own.map(({ status }) => status)).toEqual(['failed', 'ok', 'ok']);
    expect(own[0].message).toMatch(/vix is constant/);
    expect(failing.warnings[0]).toMatchObject({
      code: 'failed',
      message: expect.stringMatching(/garch failed in 1 of 3 windows/),
    });
    expect(seriesOf(failing, 'garch', 'variance')[1].map(Number.isNaN)).toEqual(
      failing.dates.map((_, day) => day < 200),
    );
    expect(scoreForecasts(failing)[0]).toMatchObject({ name: 'garch', missing: 200, days: failing.dates.length - 201 });
  });

  it('keeps the forecasts made before a variance turns negative', async () => {
    const fixed = { alpha0: 4e-5, alpha1: 0.6, beta1: 0, rho: 0.98, phi: 0.3, lambda1: 0.05 };
    const filterTo = (date: string) => () =>
      evaluate(marketPart(market, 0, market.dates.indexOf(date) + 1), { model: 'cgarch', params: fixed });
    const run = await backtest(market, { ...quick, models: [{ model: 'cgarch', data: 'returns', fixed }] });
    const lost = seriesOf(run, 'cgarch', 'variance')[1].findIndex(Number.isNaN);
    expect(lost).toBeGreaterThan(0);
    expect(filterTo(run.dates[lost - 1])).not.toThrow();
    expect(filterTo(run.dates[lost])).toThrow(/turns negative/);
    expect(run.refits[0]).toMatchObject({ status: 'failed', message: expect.stringContaining(run.dates[lost]) });
  });

  it('forecasts only the variance of a market without a VIX', async () => {
    const bare = marketFrom({ prices: series.prices, ...window });
    const run = await backtest(bare, { ...quick, models: [{ model: 'garch', data: 'returns' }] });
    expect(scoreForecasts(run).map(({ name, target }) => `${name} ${target}`)).toEqual(
      ['garch', 'Random walk'].flatMap((name) => new Array(3).fill(`${name} variance`)),
    );
    await expect(backtest(bare, { ...quick, models: [{ model: 'garch', data: 'both' }] })).rejects.toThrow(
      /no vix series/,
    );
  });

  it.each([
    [{ from: undefined }, /first window takes 1260 returns/],
    [{ from: '2012-02-01' }, /needs 50 returns.*Set from to 2012-03-15/],
    [{ from: '2020-01-01' }, /after the market's last day/],
    [{ window: 450 }, /needs 450 returns/],
    [{ window: 'rolling' }, /window must be 'expanding' or a number of days/],
    [{ refitEvery: 0 }, /refitEvery must be a whole number/],
    [{ models: ['garch', { model: 'garch', data: 'vix' }] }, /Two forecasters are called 'garch'/],
    [{ models: ['grach'] }, /Did you mean 'garch'/],
    [{ models: [{ model: 'garch', fixed: { beta1: -1 } }] }, /fixed.beta1 = -1 is infeasible/],
    [{ workers: 0 }, /workers must be/],
    [{ horizon: 5 }, /Did you mean 'horizons'/],
  ])('names the fault in %j', async (options, message) => {
    await expect(backtest(market, { ...quick, ...options } as never)).rejects.toThrow(message);
  });
});

describe('scoreForecasts', () => {
  it('gives the RMSE, the MAE and the test against the random walk', () => {
    const errorsOf = (values: number[]) => (result.actual.vix?.[5] ?? []).map((y, t) => y - values[t]).slice(0, -5);
    const [own, walk] = [seriesOf(result, 'garch', 'vix', 'full'), seriesOf(result, 'Random walk', 'vix')].map(
      (values) => errorsOf(values[5]),
    );
    const squares = (errors: number[]) => errors.map((error) => error ** 2);
    const score = scoreForecasts(result).find(({ carry, horizon }) => carry === 'full' && horizon === 5);
    expect(score?.rmse).toBeCloseTo(Math.sqrt(mean(squares(own))), 12);
    expect(score?.mae).toBeCloseTo(mean(own.map(Math.abs)), 12);
    expect(score?.relativeRmse).toBeCloseTo(Math.sqrt(mean(squares(own)) / mean(squares(walk))), 12);
    expect(score?.statistic).toBe(dieboldMariano(squares(own), squares(walk), 5).statistic);
  });

  it('judges the variance by QLIKE, and does not test the benchmark against itself', () => {
    const scores = scoreForecasts(result, { target: 'variance', benchmark: 'garch' });
    const values = seriesOf(result, 'garch', 'variance')[1];
    const losses = result.actual.variance[1].slice(0, -1).map((y, t) => Math.log(values[t]) + y / values[t]);
    expect(scores[0].qlike).toBeCloseTo(mean(losses), 10);
    expect(scores.filter((score) => 'pValue' in score).map(({ name }) => name)).not.toContain('garch');
  });

  it('names the fault in its options', () => {
    expect(() => scoreForecasts(result, { benchmark: 'har' })).toThrow(/Did you mean 'HAR'/);
    expect(() => scoreForecasts(result, { loss: 'qlike' })).toThrow(/loss for the vix/);
    expect(() => scoreForecasts(Promise.resolve(result) as never)).toThrow(/await/);
  });
});
