import type { WithWarnings } from '../estimate/warnings';
import { checkKeys, InputError, oneOf } from '../input';
import { type Backtest, checkBacktest, type ForecastSeries, warningsOfForecaster } from './backtest';
import { RANDOM_WALK } from './benchmarks';
import { checkedConfidence, LEAST_SET_DAYS, modelConfidenceSet } from './confidence-set';
import { dieboldMariano, LEAST_LOSSES } from './diebold-mariano';
import type { Output, Target } from './forecaster';
import { meanOf } from './means';
import type { ByHorizon } from './outcomes';

/**
 * QLIKE is ln(forecast) + actual / forecast, the form that allows a squared return of zero. It is the Gaussian negative
 * log-likelihood up to constants, so lower is better. Its level depends on the unit, but its differences do not.
 */
export const LOSSES = {
  squared: (actual: number, forecast: number): number => (actual - forecast) ** 2,
  absolute: (actual: number, forecast: number): number => Math.abs(actual - forecast),
  qlike: (actual: number, forecast: number): number => Math.log(forecast) + actual / forecast,
};

type Loss = keyof typeof LOSSES;

export interface ScoreOptions {
  /** The default is `'vix'`, or `'variance'` if the market has no VIX or a `proxy` is named. */
  target?: Target;
  /** The forecaster to test against, by default `'Random walk'`. Two models are compared at the same `carry`. */
  benchmark?: string;
  /** The loss in the test. The default is `'squared'` for the VIX and `'qlike'` for the variance. */
  loss?: Loss;
  /** What the variance is scored against: `'squared-returns'`, the default, or the market's `'realised'` variance. */
  proxy?: 'squared-returns' | 'realised';
  /** Also finds each horizon's model confidence set at this confidence, such as 0.9. */
  confidence?: number;
  /** The days in each block of that set's bootstrap. By default the losses' persistence sets it. */
  blockLength?: number;
}

export interface ForecastScore extends Output, WithWarnings {
  name: string;
  horizon: number;
  /** The days scored, and those with an outcome on which a failed window left no forecast. */
  days: number;
  missing: number;
  /** The mean of outcome less forecast. */
  meanError: number;
  rmse: number;
  mae: number;
  /** For the variance only. */
  qlike?: number;
  /** This and the test use the days on which both have a forecast. Below 1 beats the benchmark. */
  relativeRmse: number;
  /** Diebold and Mariano's. A negative value favours this forecaster. Absent for the benchmark, or with few days. */
  statistic?: number;
  pValue?: number;
  /** With `confidence`: the p-value and the verdict of the model confidence set. Absent with few days. */
  setPValue?: number;
  inSet?: boolean;
}

function scoreOf(
  series: ForecastSeries,
  benchmarkSeries: ForecastSeries,
  horizon: number,
  actual: number[],
  loss: Loss,
): ForecastScore {
  const { values, ...label } = series;
  const [own, other] = [values[horizon], benchmarkSeries.values[horizon]];
  // A missing value is NaN, or null once the backtest has been through JSON.
  const known = [...actual.keys()].filter((t) => Number.isFinite(actual[t]));
  const scored = known.filter((t) => Number.isFinite(own[t]));
  const shared = scored.filter((t) => Number.isFinite(other[t]));
  const lossesOf = (kind: Loss, forecasts: number[], days: number[]): number[] =>
    days.map((t) => LOSSES[kind](actual[t], forecasts[t]));
  const tested = [own, other].map((forecasts) => lossesOf(loss, forecasts, shared));
  const isTestable =
    series !== benchmarkSeries && shared.length >= LEAST_LOSSES && tested.flat().every(Number.isFinite);
  const test = isTestable && dieboldMariano(tested[0], tested[1], horizon);
  return {
    ...label,
    horizon,
    days: scored.length,
    missing: known.length - scored.length,
    meanError: meanOf(scored.map((t) => actual[t] - own[t])),
    rmse: Math.sqrt(meanOf(lossesOf('squared', own, scored))),
    mae: meanOf(lossesOf('absolute', own, scored)),
    ...(series.target === 'variance' && { qlike: meanOf(lossesOf('qlike', own, scored)) }),
    relativeRmse: Math.sqrt(meanOf(lossesOf('squared', own, shared)) / meanOf(lossesOf('squared', other, shared))),
    ...(test && { statistic: test.statistic, pValue: test.pValue }),
  };
}

/**
 * Each series' membership of the confidence set, on the days that all of them forecast. A series that lacks most days
 * takes no part, since it would take those days from the others.
 */
function membershipsOf(
  allSeries: ForecastSeries[],
  horizon: number,
  actual: number[],
  loss: Loss,
  options: Pick<ScoreOptions, 'confidence' | 'blockLength'>,
): Pick<ForecastScore, 'setPValue' | 'inSet'>[] {
  const known = [...actual.keys()].filter((t) => Number.isFinite(actual[t]));
  const losses = allSeries.map(({ values }) =>
    known.map((t) => LOSSES[loss](actual[t], values[horizon][t] ?? Number.NaN)),
  );
  const hasMostDays = (own: number[]): boolean => own.filter(Number.isFinite).length > known.length / 2;
  const included = [...losses.entries()].filter(([, own]) => hasMostDays(own));
  const shared = [...known.keys()].filter((day) => included.every(([, own]) => Number.isFinite(own[day])));
  if (included.length < 2 || shared.length < LEAST_SET_DAYS) return [];
  // A model may have several series under one name, so each is named by its position.
  const columns = Object.fromEntries(included.map(([at, own]) => [at, shared.map((day) => own[day])]));
  const members = modelConfidenceSet(columns, { ...options, horizon });
  return allSeries.map((_, at) => {
    const member = members.find(({ name }) => name === String(at));
    return member ? { setPValue: member.pValue, inSet: member.inSet } : {};
  });
}

function actualValuesOf({ actual }: Backtest, target: Target, proxy?: string): ByHorizon {
  if (target === 'vix') {
    if (proxy) throw new InputError("A proxy stands in for the variance. Leave it out, or use target: 'variance'.");
    if (actual.vix) return actual.vix;
    throw new InputError("This market has no VIX to forecast. Use target: 'variance'.");
  }
  if (oneOf('proxy', proxy ?? 'squared-returns', ['squared-returns', 'realised']) !== 'realised')
    return actual.variance;
  if (actual.realised && Object.values(actual.realised).flat().some(Number.isFinite)) return actual.realised;
  throw new InputError(
    'This market has no realised variance both before and on the days of the backtest. Give it as realised to loadMarket or marketFrom, or leave proxy out.',
  );
}

/**
 * The accuracy of every forecaster at every horizon, each with a Diebold-Mariano test against a benchmark.
 * @param options The `target`, the `benchmark` and the `loss` of the test. `confidence` adds a model confidence set.
 * @example scoreForecasts(await backtest(market), { target: 'variance', benchmark: 'Scaled VIX' })
 */
export function scoreForecasts(backtest: Backtest, options: ScoreOptions = {}): ForecastScore[] {
  const { horizons } = checkBacktest(backtest);
  checkKeys('option', options, ['target', 'benchmark', 'loss', 'proxy', 'confidence', 'blockLength']);
  if (/^reali[sz]ed/.test(String(options.target))) throw new InputError("Give proxy: 'realised' instead of a target.");
  const usual = backtest.actual.vix && !options.proxy ? 'vix' : 'variance';
  const target = oneOf('target', options.target ?? usual, ['vix', 'variance']);
  const actual = actualValuesOf(backtest, target, options.proxy);
  const confidence = options.confidence === undefined ? undefined : checkedConfidence(options.confidence);
  const losses = target === 'vix' ? (['squared', 'absolute'] as const) : (['qlike', 'squared', 'absolute'] as const);
  const loss = oneOf(`loss for the ${target}`, options.loss ?? losses[0], losses);
  const allSeries = backtest.forecasts.filter((series) => series.target === target);
  const benchmark = oneOf('benchmark', options.benchmark ?? RANDOM_WALK, [
    ...new Set(allSeries.map(({ name }) => name)),
  ]);
  const ofBenchmark = allSeries.filter(({ name }) => name === benchmark);
  const memberships = horizons.map((horizon) =>
    confidence
      ? membershipsOf(allSeries, horizon, actual[horizon], loss, { confidence, blockLength: options.blockLength })
      : [],
  );
  return allSeries.flatMap((series, row) => {
    const benchmarkSeries = ofBenchmark.find(({ carry }) => carry === series.carry) ?? ofBenchmark[0];
    return horizons.map((horizon, at) => ({
      ...scoreOf(series, benchmarkSeries, horizon, actual[horizon], loss),
      ...memberships[at][row],
      ...warningsOfForecaster(backtest, series.name),
    }));
  });
}
