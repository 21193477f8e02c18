import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { type Backtest, backtest, loadMarket, scoreForecasts, scoreRisk } from '../../src';
import {
  allMaturities,
  breachFigure,
  forecastGainFigure,
  forecastTable,
  forecastVerdict,
  maturityForecastTable,
  oneMaturity,
  refitTable,
  riskTable,
  rollingForecastTable,
  testPeriod,
  varianceForecastTable,
  vixForecastTable,
} from '../../src/papers';
import { simulatedMarket } from '../core/forecast/sample';
import { dataDir, describeWithData } from '../support/data';

const market = { ...simulatedMarket('2011-01-04', '2013-12-31'), simulated: true };
const design = { from: '2013-01-02', refitEvery: 126, workers: 1 };

afterEach(() => vi.restoreAllMocks());

describe('the design of the experiment', () => {
  it('starts the test in the middle of a sample that the wanted day does not suit, and says so', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    expect(testPeriod(market, '2012-06-30')).toEqual({
      from: '2012-07-02',
      trainingDays: market.dates.indexOf('2012-07-02') + 1,
    });
    expect(log).not.toHaveBeenCalled();
    for (const wanted of ['2016-01-01', '2001-01-01']) expect(testPeriod(market, wanted).from).toBe(market.dates[376]);
    expect(log).toHaveBeenCalledTimes(2);
  });

  it('leaves out several maturities when the market has one, and says what is missing', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    expect(allMaturities({ ...market, indices: { vix: market.indices.vix } }, ['garch'])).toEqual([]);
    expect(log.mock.calls[0][0]).toMatch(/vix3m.csv/);
  });
});

describe('the forecast tables', () => {
  let result: Backtest;
  beforeAll(async () => {
    result = await backtest(market, {
      ...design,
      models: [...oneMaturity(['garch']), ...allMaturities(market, ['garch'])],
    });
  });
  const rmse = (name: string, carry?: string, target: 'vix' | 'variance' = 'vix') =>
    scoreForecasts(result, { target }).find((score) => score.name === name && score.carry === carry)?.rmse as number;

  it('hold the scores, the variance’s in squared percent, and are labelled as simulated', () => {
    const [vix, variance] = [vixForecastTable(result, ['full']), varianceForecastTable(result)];
    expect(vix.rows.find(({ cells }) => cells[0].text === 'GARCH')?.cells[1].value).toBe(rmse('GARCH', 'full'));
    expect(variance.rows[0].cells[1].value).toBeCloseTo(1e4 * rmse('GARCH', undefined, 'variance'), 10);
    expect([vix, variance, refitTable(result)].map(({ simulated }) => simulated)).toEqual([true, true, true]);
  });

  it('take one carry, and mark the members of the confidence set', () => {
    const scores = scoreForecasts(result, { confidence: 0.9 });
    for (const carry of ['none', 'full'] as const) {
      const { rows, columns } = forecastTable(result, scores, { title: '', carry });
      const score = scores.find((each) => each.carry === carry);
      expect(columns.slice(1, 4)).toEqual(['1 day: RMSE', 'DM', 'MCS']);
      expect(rows[0].cells.slice(1, 4).map(({ value }) => value)).toEqual([
        score?.rmse,
        score?.statistic,
        score?.setPValue,
      ]);
      expect(rows[0].cells[3].mark).toBe(carry === 'full' ? '•' : undefined);
    }
  });

  it('set several maturities against one, at the same carry', () => {
    const { cells } = maturityForecastTable(result)[0].rows[3];
    expect(cells[1].value).toBeCloseTo(rmse('GARCH, 5 maturities', 'full') / rmse('GARCH', 'full'), 12);
  });

  it('set a rolling window against the expanding one', async () => {
    const rolling = await backtest(market, { ...design, models: oneMaturity(['garch']), window: 300 });
    const { cells } = rollingForecastTable(rolling, result)[0].rows[1];
    expect(cells[1].value).toBeCloseTo(scoreForecasts(rolling)[0].rmse / rmse('GARCH', 'none'), 12);
  });

  it('draw a gain that ends at the gain in mean squared error', () => {
    const gains = forecastGainFigure(result, ['GARCH']).plot.data[0].y as number[];
    expect(gains.at(-2)).toBeCloseTo(rmse('Random walk') ** 2 - rmse('GARCH', 'full') ** 2, 5);
  });
});

describe('a verdict on forecasts', () => {
  const row = (name: string, horizon: number, setPValue: number, relativeRmse = 1, more = {}) =>
    ({ name, horizon, target: 'vix', setPValue, inSet: setPValue >= 0.1, relativeRmse, ...more }) as never;
  const kept = (horizon: number) => [row('Walk', horizon, 0.4), row('HAR', horizon, 1, 0.9)];
  const lost = (horizon: number, name: string, more = {}) => [
    row('Walk', horizon, 0.05),
    row(name, horizon, 1, 0.98, more),
  ];

  it.each([
    [[...kept(1), ...kept(5)], 'nothing beats the walk 1 or 5 days ahead'],
    [
      [...lost(1, 'GARCH', { carry: 'full' }), ...kept(5)],
      'GARCH with today’s error beats the walk 1 day ahead (by 2.0% of its RMSE), but nothing does 5 days ahead',
    ],
    [
      [1, 5, 21].flatMap((horizon) => lost(horizon, horizon < 21 ? 'HAR' : 'EWMA', { target: 'variance' })),
      'HAR beats the walk 1 and 5 days ahead, and EWMA beats it 21 days ahead',
    ],
    [[row('Walk', 1, 1, 1, { inSet: undefined })], 'there are too few days to tell whether anything beats the walk'],
  ])('follows the confidence set (%#)', (scores, text) => {
    expect(forecastVerdict(scores, ['Walk'], 'the walk')).toBe(text);
  });

  it('keeps a group while any of it is in the set', () => {
    expect(forecastVerdict(lost(1, 'GARCH'), ['Walk', 'GARCH'], 'them')).toBe('nothing beats them 1 day ahead');
  });
});

describe('the breaches of a value at risk', () => {
  it('are the same in the scores, the table and the figure, which draws each on its own day', async () => {
    const result = await backtest(market, { ...design, models: [], benchmarks: ['EWMA'], riskLevels: [0.05] });
    const [score] = scoreRisk(result);
    const { x, y } = breachFigure(result, [score]).plot.data[1];
    expect(score.breaches).toBeGreaterThan(0);
    expect([x.length, riskTable(result).rows[0].cells[2].value]).toEqual([score.breaches, score.breaches]);
    expect(y[0]).toBeCloseTo(100 * market.returns[market.dates.indexOf(x[0])], 4);
    expect(() => breachFigure(result, [{ ...score, level: 0.01 }])).toThrow(/no value at risk of EWMA at 0.01/);
    expect(() => riskTable(result, 0.01)).toThrow(/no level 0.01/);
  });
});

describeWithData('the S&P 500 from 2016 to 2023', () => {
  it('has no model that beats the random walk', async () => {
    const real = await loadMarket({ dir: dataDir, from: '2011-01-04', to: '2023-12-29' });
    const result = await backtest(real, { from: '2016-01-01', refitEvery: 63, workers: 1 });
    expect(result.warnings).toEqual([]);
    for (const { carry, horizon, relativeRmse, pValue } of scoreForecasts(result)) {
      if (carry === 'none' && horizon < 21) expect(relativeRmse).toBeGreaterThan(1.1);
      if (carry === 'full') expect(pValue).toBeGreaterThan(0.05);
    }
  });
});
