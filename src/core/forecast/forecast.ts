import { isResult, type Result } from '../estimate/evaluate';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, InputError, wholeNumber } from '../input';
import { yearOf } from '../market/year';
import { modelStateOf } from '../simulate/model-state';
import { FORECASTING, Projector } from './projector';

export interface ForecastOptions {
  /** Trading days ahead. The default is `[1, 5, 21]`. */
  horizons?: readonly number[];
  /** The simulated paths behind a VIX forecast. The default is 200. */
  paths?: number;
  /** The seed of those paths. The default is 1. */
  seed?: number;
}

export interface Forecast extends WithWarnings {
  horizon: number;
  /** The mean daily variance of the returns from tomorrow to the horizon, in the unit of `result.variance`. */
  variance: number;
  /** The model's VIX expected at the horizon, in points. Absent if the result has no implied VIX. */
  vix?: number;
  /** `vix` plus today's pricing error, market less model. Absent if the market has no VIX. */
  vixWithError?: number;
}

export const FORECAST_OPTIONS = ['horizons', 'paths', 'seed'];

/** A day, a week and a month, in trading days. */
const DEFAULT_HORIZONS = [1, 5, 21];
/** Five years of trading days. */
const LONGEST_HORIZON = 1260;

const DEFAULT_PATHS = 200;
const LEAST_PATHS = 10;
const MOST_PATHS = 100_000;

export function resolveForecastOptions(options: ForecastOptions): Required<ForecastOptions> {
  const { horizons = DEFAULT_HORIZONS, paths = DEFAULT_PATHS, seed = 1 } = options;
  if (!Array.isArray(horizons) || horizons.length === 0) {
    throw new InputError('horizons must be a list of trading days ahead, such as [1, 5, 21].');
  }
  return {
    horizons: [...new Set(horizons.map((days) => wholeNumber('A horizon', days, 1, LONGEST_HORIZON)))],
    paths: wholeNumber('paths', paths, LEAST_PATHS, MOST_PATHS),
    seed: wholeNumber('seed', seed, 0),
  };
}

/** The trading days that the one-month VIX looks ahead. */
export const vixDaysOf = ({ spec, market }: Pick<Result, 'spec' | 'market'>): number =>
  spec.maturities.vix ?? yearOf(market).indexDays.vix;

/**
 * The variance and the VIX that a model expects after the last day of its sample, under the physical measure.
 * @param options `horizons` in trading days, and the `paths` and `seed` behind a forecast of the VIX.
 * @example forecast(fit(market, { model: 'egarch' }), { horizons: [1, 5, 21] })
 */
export function forecast(result: Result, options: ForecastOptions = {}): Forecast[] {
  checkKeys('option', options, FORECAST_OPTIONS);
  const { horizons, paths, seed } = resolveForecastOptions(options);
  if (!isResult(result)) throw new InputError('Expected the result of fit or evaluate.');
  const state = modelStateOf(result, FORECASTING);
  const vixDays = Object.keys(result.impliedVix).length > 0 ? vixDaysOf(result) : undefined;
  const { variance, vix } = new Projector(state, { horizons, paths, seed, vixDays }).from(state.today);
  const observed = result.market?.indices.vix?.at(-1);
  return horizons.map((horizon, at) => ({
    horizon,
    variance: variance[at],
    ...(vix && { vix: vix.ahead[at] }),
    ...(vix && observed && { vixWithError: vix.ahead[at] + (observed - vix.today) }),
    ...withWarnings({}, state),
  }));
}
