// What happened after each day on which a backtest made forecasts.
import type { Market } from '../market/market';
import type { Window } from '../market/refit-schedule';
import type { Design } from './forecaster';
import { knownMean, meanSquare } from './means';
import { wholeDayFactor } from './realised';

/** By horizon, one value for each of the backtest's `dates`. */
export type ByHorizon = Record<number, number[]>;

/** Each is NaN where it lies after the market's last day. */
export interface Outcomes {
  /** The VIX at the horizon. */
  vix?: ByHorizon;
  /** The mean squared return up to the horizon. */
  variance: ByHorizon;
  /** The mean realised variance up to the horizon, scaled to the whole day by the days before the forecast. */
  realised?: ByHorizon;
  /** The next day's log return with its sign turned, if there are `riskLevels`. */
  loss?: number[];
}

export const byHorizon = (horizons: readonly number[], values: (horizon: number, at: number) => number[]): ByHorizon =>
  Object.fromEntries(horizons.map((horizon, at) => [horizon, values(horizon, at)]));

export function outcomesOf(market: Market, windows: Window[], { horizons, riskLevels }: Design): Outcomes {
  const { returns, realised, indices } = market;
  const { vix } = indices;
  const origins = [...returns.keys()].slice(windows[0].origin);
  // `origin` is the day of the forecast, and `last` is the day at its horizon.
  const atEachHorizon = (outcome: (origin: number, last: number) => number): ByHorizon =>
    byHorizon(horizons, (days) => origins.map((t) => (t + days < returns.length ? outcome(t, t + days) : Number.NaN)));
  const wholeDayRealised = (variances: number[]): ByHorizon => {
    // Each day takes the factor of the window that serves it, so the scaling uses no later data.
    const factors = returns.map(() => Number.NaN);
    for (const window of windows) factors.fill(wholeDayFactor(returns, variances, window), window.origin, window.end);
    return atEachHorizon((origin, last) => factors[origin] * knownMean(variances, origin + 1, last + 1));
  };
  return {
    ...(vix && { vix: atEachHorizon((_, last) => vix[last]) }),
    variance: atEachHorizon((origin, last) => meanSquare(returns, origin + 1, last + 1)),
    ...(realised && { realised: wholeDayRealised(realised) }),
    ...(riskLevels.length > 0 && { loss: origins.map((t) => -(returns[t + 1] ?? Number.NaN)) }),
  };
}
