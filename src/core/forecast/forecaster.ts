// What a backtest asks of a model or a benchmark.
//
// A `day` is a position in the market's lists, and a forecast on that day is made at its close. A `Window` has three
// such positions: the forecaster learns from `first` to `origin`, both included, and forecasts from `origin` until
// the day before `end`, when it is refitted.
import type { Params } from '../estimate/spec';
import type { Warning } from '../market/market';
import type { Window } from '../market/refit-schedule';
import type { ForecastOptions } from './forecast';
import type { Risk } from './value-at-risk';

export type Target = 'vix' | 'variance';

/**
 * How much of today's pricing error, the market's VIX less the model's, is added to a model's VIX forecast.
 * `'none'` adds nothing and `'full'` adds all of it. `'fading'` adds the error's mean in the window, plus today's
 * distance from that mean times the error's autocorrelation at the horizon.
 */
export type Carry = 'none' | 'full' | 'fading';

/** The label of one series of forecasts. A forecaster may make several. */
export interface Output {
  target: Target;
  /** Only a model's VIX forecasts have this. */
  carry?: Carry;
}

export const VIX: Output = { target: 'vix' };
export const VARIANCE: Output = { target: 'variance' };

/** The label of one series of values at risk. */
export interface RiskOutput {
  /** From the forecaster's own distribution, or from the shocks that it has seen. */
  shocks: 'model' | 'historical';
  level: number;
}

export const BOTH_SHOCKS = ['model', 'historical'] as const;

/** One label for each kind of shocks at each level. */
export const riskOutputsOf = (kinds: readonly RiskOutput['shocks'][], levels: readonly number[]): RiskOutput[] =>
  kinds.flatMap((shocks) => levels.map((level) => ({ shocks, level })));

/** The settings that all forecasters of a backtest share. */
export interface Design extends Required<ForecastOptions> {
  riskLevels: readonly number[];
}

/** What became of one forecaster in one window. */
export interface Refit {
  name: string;
  /** The window's first and last return. The estimates serve from the close of `to` until the next refit. */
  from: string;
  to: string;
  /** Forecasts are made from a search that did not converge. Those that a failure prevented are NaN. */
  status: 'ok' | 'not-converged' | 'failed';
  message?: string;
  /** Reasons to doubt the window's estimates, if there are any. */
  warnings?: Warning[];
  params?: Params;
  /** Whether the estimates came from the last window's, or from a global search. */
  search?: 'warm' | 'global';
  /** The ARIMA's p, d and q. */
  order?: number[];
}

/** A forecaster with its estimates from one window. */
export interface Trained
  extends Partial<Pick<Refit, 'status' | 'message' | 'warnings' | 'params' | 'search' | 'order'>> {
  /** By output, then by horizon; empty if the day lacks the data. It is called for each day from the origin, in order. */
  forecastOn(day: number): number[][];
  /** The next day's, for each of the forecaster's `riskOutputs`. */
  riskOn?(day: number): Risk[];
}

export interface Forecaster {
  outputs: Output[];
  riskOutputs?: RiskOutput[];
  /** Called for each window of a task, in order, so that one refit can start from the last. */
  train(window: Window): Trained;
}
