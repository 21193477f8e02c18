// A whole market simulated from a result, for Monte Carlo studies of an estimator or a test.
import { mean } from 'simple-statistics';
import { evaluate, isResult, type Result } from '../estimate/evaluate';
import { modelOf } from '../estimate/spec';
import { checkKeys, InputError, wholeNumber } from '../input';
import { dateOfDay, dayNumber, isWeekend, weekdayOfDay } from '../market/dates';
import type { IndexName, Market } from '../market/market';
import { yearOf } from '../market/year';
import { Random } from '../stats/random';
import { LONGEST_HORIZON } from './draws';
import { Ensemble } from './ensemble';
import { distributionOf, modelStateOf, type ShockOptions } from './model-state';
import { simulatePaths } from './paths';
import { expectedRegressors } from './regressors';
import { withNoise } from './vix-noise';

export interface SimulateMarketOptions extends ShockOptions {
  /** How many returns. The default is as many as the result has. */
  days?: number;
  /** The same seed gives the same market. The default is 1. */
  seed?: number;
}

/** The first price's date, for a result that has no dates. */
const USUAL_START = '2000-01-03';

const FIRST_PRICE = 100;

/** Added to the seed for the VIX's errors, so that they share no random numbers with the returns of any usual seed. */
const NOISE_STREAM = 2 ** 40;

/** The market's own dates, and after them weekdays, or every day if the market never closes. */
function datesFor(market: Market | undefined, days: number): string[] {
  const dates = market?.dates.slice(0, days) ?? [];
  const neverCloses = yearOf(market).daysPerYear === 365;
  for (let day = dayNumber(dates.at(-1) ?? USUAL_START) + 1; dates.length < days; day++) {
    if (neverCloses || !isWeekend(weekdayOfDay(day))) dates.push(dateOfDay(day));
  }
  return dates;
}

/** A market also keeps each series with its own dates. In a simulated market they all have the same dates, with no gaps. */
function seriesOf({ from, dates, prices, rates, indices }: Market): Market['series'] {
  const vixes = Object.entries(indices).map(([name, values]) => [name, { dates, values }]);
  return {
    prices: { dates: [from, ...dates], values: [FIRST_PRICE, ...prices] },
    rate: { dates, values: rates },
    ...Object.fromEntries(vixes),
  };
}

/** `simulatePaths` does not return the regressors. So this runs its one path again, with the same seed, and records them. */
function regressorsOnPath(
  result: Result,
  days: number,
  seed: number,
  shocks: ShockOptions['shocks'],
): Market['regressors'] {
  const state = modelStateOf(result, { measure: 'physical', shocks });
  const [draw] = distributionOf(state).sampler(state.params, new Random(seed));
  const ensemble = new Ensemble(state, 1).startAt(0);
  const series = state.process.model.regressors.map(({ name }) => ({ name, values: [] as number[] }));
  for (let day = 0; day < days; day++) {
    const z = Float64Array.of(draw());
    const expected = expectedRegressors(state.process, state.values, z, ensemble.now[0].states);
    ensemble.advance(z);
    for (const [at, { values }] of series.entries()) {
      const [ratioToExpected] = ensemble.regressors[at].expectedShare;
      values.push(expected[at][0] * ratioToExpected);
    }
  }
  return Object.fromEntries(series.map(({ name, values }) => [name, values]));
}

/**
 * A market in which the result's model and parameters are the truth. It has the result's dates, its mean rate, and a VIX
 * at each maturity that it prices, whose errors are as large and as persistent as the result's. It is marked as
 * simulated, and can be fitted like any other.
 * @param options `days`, `seed`, and `shocks: 'historical'` to draw the result's own residuals. That is the default for
 * a model with regressors, whose series would otherwise have no noise.
 * @example fit(simulateMarket(result, { days: 3000, seed: 1 }), result.spec)
 */
export function simulateMarket(result: Result, options: SimulateMarketOptions = {}): Market {
  if (!isResult(result)) throw new InputError('simulateMarket needs the result of fit or evaluate.');
  checkKeys('option', options, ['days', 'seed', 'shocks']);
  const days = wholeNumber('days', options.days ?? result.returns.length, 2, LONGEST_HORIZON);
  const seed = wholeNumber('seed', options.seed ?? 1, 0);
  const { spec, params, market: real } = result;

  const hasRegressors = modelOf(spec).regressors.length > 0;
  const shocks = options.shocks ?? (hasRegressors ? 'historical' : undefined);

  // A market's rates are in percent. Only Duan's mean has the rate in it.
  const rate = real ? mean(real.rates) : 0;
  const drift = spec.mean === 'duan' ? { rate: rate / 100 } : {};
  const start = { date: real?.dates[0], spot: FIRST_PRICE, ...drift };
  const path = simulatePaths(result, { days, seed, shocks, paths: 1, measure: 'physical', ...start });
  const dates = datesFor(real, days);
  const market: Market = {
    from: real?.from ?? USUAL_START,
    to: dates[days - 1],
    calendar: real?.calendar ?? 'trading',
    dates,
    prices: path.prices[0],
    returns: path.returns[0],
    rates: dates.map(() => rate),
    indices: {},
    ...(hasRegressors && { regressors: regressorsOnPath(result, days, seed, shocks) }),
    simulated: true,
    series: {},
    joins: {},
    // A warning that names a series is about the real data, and does not apply here.
    warnings: path.warnings?.filter(({ series }) => !series) ?? [],
  };

  // The size of the VIX's errors is known only at maturities that both the model and the real market have.
  const maturities = (Object.keys(result.impliedVix) as IndexName[]).filter((name) => real?.indices[name]);
  const { impliedVix } = evaluate(market, { ...spec, data: 'returns', params });
  const implied = Object.fromEntries(maturities.map((name) => [name, impliedVix[name]]));
  market.indices = withNoise(result, implied, new Random(seed + NOISE_STREAM));
  return { ...market, series: seriesOf(market) };
}
