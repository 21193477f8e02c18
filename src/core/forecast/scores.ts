import type { Doubted } from '../estimate/doubt';
import { checkKeys, InputError, oneOf } from '../input';
import { total } from '../stats/columns';
import { type Backtest, type ForecastSeries, refitWarnings } from './backtest';
import { RANDOM_WALK } from './benchmarks';
import { dieboldMariano, LEAST_LOSSES } from './diebold-mariano';
import type { Output, Target } from './forecaster';

/** QLIKE is in the form that allows a squared return of zero. Its level depends on the unit; its differences do not. */
export const LOSSES = {
  squared: (actual: number, forecast: number): number => (actual - forecast) ** 2,
  absolute: (actual: number, forecast: number): number => Math.abs(actual - forecast),
  qlike: (actual: number, forecast: number): number => Math.log(forecast) + actual / forecast,
};

export interface ScoreOptions {
  /** The default is `'vix'`, or `'variance'` if the market has no VIX. */
  target?: Target;
  /** The name of the forecaster to test against. The default is `'Random walk'`. A model is met at the same `carry`. */
  benchmark?: string;
  /** The loss in the test. The default is `'squared'` for the VIX and `'qlike'` for the variance. */
  loss?: keyof typeof LOSSES;
}

export interface ForecastScore extends Output, Doubted {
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
}

const meanOf = (values: number[]): number => total(new Float64Array(values)) / values.length;

function scoreOf(
  series: ForecastSeries,
  rival: ForecastSeries,
  horizon: number,
  actual: number[],
  loss: keyof typeof LOSSES,
): ForecastScore {
  const { values, ...label } = series;
  const [own, other] = [values[horizon], rival.values[horizon]];
  // A missing value is NaN, or null once the backtest has been through JSON.
  const known = [...actual.keys()].filter((t) => Number.isFinite(actual[t]));
  const scored = known.filter((t) => Number.isFinite(own[t]));
  const shared = scored.filter((t) => Number.isFinite(other[t]));
  const lossesOf = (kind: keyof typeof LOSSES, forecasts: number[], days: number[]): number[] =>
    days.map((t) => LOSSES[kind](actual[t], forecasts[t]));
  const tested = [own, other].map((forecasts) => lossesOf(loss, forecasts, shared));
  const isTestable = series !== rival && shared.length >= LEAST_LOSSES && tested.flat().every(Number.isFinite);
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
 * The accuracy of every forecaster at every horizon, each with a Diebold-Mariano test against a benchmark.
 * @example scoreForecasts(await backtest(market), { target: 'variance', benchmark: 'Scaled VIX' })
 */
export function scoreForecasts(backtest: Backtest, options: ScoreOptions = {}): ForecastScore[] {
  if (!backtest?.forecasts) throw new InputError('Expected the result of backtest. Put await before it.');
  checkKeys('option', options, ['target', 'benchmark', 'loss']);
  const target = oneOf('target', options.target ?? (backtest.actual.vix ? 'vix' : 'variance'), ['vix', 'variance']);
  const actual = backtest.actual[target];
  if (!actual) throw new InputError("This market has no VIX to forecast. Use target: 'variance'.");
  const losses = target === 'vix' ? (['squared', 'absolute'] as const) : (['qlike', 'squared', 'absolute'] as const);
  const loss = oneOf(`loss for the ${target}`, options.loss ?? losses[0], losses);
  const field = backtest.forecasts.filter((series) => series.target === target);
  const benchmark = oneOf('benchmark', options.benchmark ?? RANDOM_WALK, [...new Set(field.map(({ name }) => name))]);
  const rivals = field.filter(({ name }) => name === benchmark);
  return field.flatMap((series) => {
    const rival = rivals.find(({ carry }) => carry === series.carry) ?? rivals[0];
    const warnings = refitWarnings((backtest.refits ?? []).filter(({ name }) => name === series.name));
    return backtest.horizons.map((horizon) => ({
      ...scoreOf(series, rival, horizon, actual[horizon], loss),
      ...(warnings.length > 0 && { warnings }),
    }));
  });
}
