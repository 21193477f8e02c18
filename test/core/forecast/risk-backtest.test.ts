import { mean } from 'simple-statistics';
import { beforeAll, describe, expect, it } from 'vitest';
// Worker threads run compiled code.
import { backtest as compiledBacktest } from '../../../dist';
import { type Backtest, backtest, evaluate, fit, loadMarket, scoreRisk, valueAtRisk } from '../../../src';
import { coverageTests } from '../../../src/core/forecast/coverage';
import { dataDir, describeWithData } from '../../support/data';
import { changedAfter, simulatedMarket, withRealisedVariance } from './sample';

describe('the tests of coverage', () => {
  const daysWith = (breaches: number[]) => Array.from({ length: 250 }, (_, day) => breaches.includes(day));

  it("agree with SciPy's binomial likelihood and G-test", () => {
    const { unconditional, independence, conditional } = coverageTests(
      daysWith([10, 11, 50, 120, 121, 122, 200]),
      0.01,
    );
    expect(unconditional.statistic).toBeCloseTo(5.496990447792692, 10);
    expect(unconditional.pValue).toBeCloseTo(0.01904923089052643, 8);
    expect(independence.statistic).toBeCloseTo(13.48756352375206, 10);
    expect(independence.pValue).toBeCloseTo(0.00024014982189789804, 8);
    expect(conditional.pValue).toBeCloseTo(7.543214965938789e-5, 8);
  });

  it.each([
    [false, 0.99],
    [true, 0.01],
  ])('are finite if every day is %s', (day, probability) => {
    const { unconditional, independence } = coverageTests(new Array(250).fill(day), 0.01);
    expect(unconditional.statistic).toBeCloseTo(-500 * Math.log(probability), 10);
    expect([independence.statistic, independence.pValue]).toEqual([0, 1]);
  });

  it('count no pair of days across a gap', () => {
    const [one, other] = [daysWith([249]), daysWith([0])];
    const [forwards, backwards] = [
      [...one, undefined, ...other],
      [...other, undefined, ...one],
    ].map((days) => coverageTests(days, 0.01));
    expect(forwards).toEqual(backwards);
  });
});

describe('a backtest of risk', () => {
  const market = withRealisedVariance(simulatedMarket('2011-01-04', '2013-12-31'));
  const skewed = { model: 'tgarch', data: 'returns', shocks: 'skewed-t' } as const;
  const options = {
    models: [skewed, { model: 'garch', data: 'returns', mean: 'constant' }],
    benchmarks: ['EWMA', 'Historical simulation', 'Realised HAR'],
    riskLevels: [0.01, 0.05],
    horizons: [1, 5],
    from: '2013-01-02',
    window: 400,
    refitEvery: 100,
    workers: 1,
  } as const;
  let result: Backtest;
  beforeAll(async () => {
    result = await backtest(market, options);
  });
  const riskOf = (name: string, shocks: string, level = 0.01) =>
    result.risks.find((each) => each.name === name && each.shocks === shocks && each.level === level);
  const origin = market.dates.indexOf(options.from);

  it('gives what valueAtRisk gives, on the day of a refit and after it', () => {
    const until = (day: number) => simulatedMarket(market.dates[origin - 400], result.dates[day]);
    const fitted = fit(until(0), skewed);
    const later = evaluate(until(30), { ...skewed, params: fitted.params, initial: fitted.initial });
    for (const [model, shocks, day] of [
      [fitted, 'model', 0],
      [fitted, 'historical', 0],
      [later, 'model', 30],
    ] as const) {
      const [risk, series] = [valueAtRisk(model, { shocks }), riskOf('tgarch', shocks)];
      expect(series.valueAtRisk[day]).toBeCloseTo(risk.valueAtRisk, 10);
      expect(series.expectedShortfall[day]).toBeCloseTo(risk.expectedShortfall, 10);
    }
  });

  it("has RiskMetrics' weights in its EWMA, and the third worst of 250 days in its historical simulation", () => {
    const past = market.returns.slice(0, origin + 8).reverse();
    const variance = past.reduce((sum, value, age) => sum + 0.06 * 0.94 ** age * value ** 2, 0);
    expect(result.forecasts.find(({ name }) => name === 'EWMA').values[5][7]).toBeCloseTo(variance, 14);
    expect(riskOf('EWMA', 'model').valueAtRisk[7]).toBeCloseTo(2.326347874 * Math.sqrt(variance), 9);
    expect(riskOf('Historical simulation', 'historical').valueAtRisk[7]).toBe(
      -past.slice(0, 250).sort((a, b) => a - b)[2],
    );
  });

  it("scores each forecast against the next day's return", () => {
    const { valueAtRisk: limits, expectedShortfall } = riskOf('EWMA', 'model', 0.05);
    const losses = market.returns.slice(origin + 1).map((value) => -value);
    const breached = [...losses.keys()].filter((t) => losses[t] > limits[t]);
    const pinball = losses.map((loss, t) => Math.max(0.95 * (loss - limits[t]), 0.05 * (limits[t] - loss)));
    const onBreaches = (values: number[]) => mean(breached.map((t) => values[t]));
    expect(scoreRisk(result).find(({ name, level }) => name === 'EWMA' && level === 0.05)).toMatchObject({
      days: losses.length,
      missing: 0,
      breaches: breached.length,
      quantileLoss: expect.closeTo(mean(pinball), 12),
      shortfallRatio: expect.closeTo(onBreaches(losses) / onBreaches(expectedShortfall), 12),
    });
  });

  it('counts as missing the days with too few historical shocks for the level', async () => {
    const rare = await backtest(market, { ...options, models: [], riskLevels: [0.001] });
    const [own, historical] = scoreRisk(JSON.parse(JSON.stringify(rare)));
    expect(historical).toEqual({ ...historical, shocks: 'historical', days: 0, missing: own.days });
    expect(historical).not.toHaveProperty('kupiec');
  });

  it.each([100, 137])('changes no risk and no forecast up to day %i when all later data changes', async (day) => {
    const other = await backtest(changedAfter(market, result.dates[day]), options);
    const columnsOf = ({ risks, forecasts }: Backtest) => [
      ...risks.flatMap((each) => [each.valueAtRisk, each.expectedShortfall]),
      ...forecasts.flatMap(({ values }) => Object.values(values)),
    ];
    const changed = columnsOf(other);
    for (const [at, column] of columnsOf(result).entries()) {
      expect(column.every(Number.isFinite)).toBe(true);
      expect(changed[at].slice(0, day + 1)).toEqual(column.slice(0, day + 1));
      expect(changed[at]).not.toEqual(column);
    }
  });

  it('gives the same numbers on two threads', async () => {
    expect(await compiledBacktest(market, { ...options, workers: 2 })).toEqual(await compiledBacktest(market, options));
  });

  it('is not run unless asked for, and neither is any newer forecaster', async () => {
    const plain = await backtest(market, { from: '2013-12-02', workers: 1 });
    expect(plain.refits.map(({ name }) => name).join()).toBe(
      'garch,tgarch,agarch,egarch,cgarch,acgarch,Random walk,ARIMA,HAR,Scaled VIX',
    );
    expect(() => scoreRisk(plain)).toThrow(/Run it with riskLevels/);
  });

  it.each([
    [{ riskLevels: 0.01 }, /riskLevels must be a list/],
    [{ riskLevels: [0.99] }, /give 0.01/],
    [{ models: ['ewma'] }, /benchmarks: \['EWMA'\]/],
    [{ benchmarks: ['Realized HAR'] }, /Did you mean 'Realised HAR'/],
  ])('names the fault in %j', async (faulty, message) => {
    await expect(backtest(market, { ...options, ...faulty } as never)).rejects.toThrow(message);
  });
});

describeWithData('the S&P 500 from 2000 to 2025', () => {
  it("breaches TGARCH's 1% level on 120 days with normal shocks, and on 79 with historical ones", async () => {
    const market = await loadMarket({ dir: dataDir, from: '1990-01-02', to: '2025-12-31' });
    const design = { from: '1999-12-31', window: 2520, refitEvery: 252, horizons: [1], workers: 1 };
    const models = [{ model: 'tgarch', data: 'returns' }] as const;
    const [normal, historical] = scoreRisk(
      await backtest(market, { ...design, models, benchmarks: [], riskLevels: [0.01] }),
    );
    expect([normal.days, normal.breaches, historical.breaches]).toEqual([6539, 120, 79]);
    expect([normal, historical].map(({ kupiecPValue }) => kupiecPValue < 0.05)).toEqual([true, false]);
  });
});
