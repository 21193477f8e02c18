// What a backtest asks of a model or a benchmark.
import type { Params } from '../estimate/spec';
import type { Warning } from '../market/market';
import type { Window } from '../market/refit-schedule';
import type { ForecastOptions } from './forecast';
import type { Risk } from './value-at-risk';

export type Target = 'vix' | 'variance';

/** What a model's VIX forecast does with today's pricing error: leaves it out, adds it, or lets it fade. */
export type Carry = 'none' | 'full' | 'fading';

/** One kind of forecast that a forecaster makes. */
export interface Output {
  target: Target;
  /** Only a model's VIX forecasts have this. */
  carry?: Carry;
}

export const VIX: Output = { target: 'vix' };
export const VARIANCE: Output = { target: 'variance' };

/** One kind of value at risk that a forecaster gives. */
export interface RiskOutput {
  /** From the forecaster's own distribution, or from the shocks that it has seen. */
  shocks: 'model' | 'historical';
  level: number;
}

export const BOTH_SHOCKS = ['model', 'historical'] as const;

export const riskOutputs = (kinds: readonly RiskOutput['shocks'][], levels: readonly number[]): RiskOutput[] =>
  kinds.flatMap((shocks) => levels.map((level) => ({ shocks, level })));

/** What every forecaster of a backtest is asked for. */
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
  /** The next day's, for each of the forecaster's `risks`. */
  riskOn?(day: number): Risk[];
}

export interface Forecaster {
  outputs: Output[];
  risks?: RiskOutput[];
  /** Called for each window of a chain, in order. */
  train(window: Window): Trained;
}
