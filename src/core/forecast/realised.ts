// Realised variance as the outcome of a variance forecast, and as a benchmark's data.
import { InputError } from '../input';
import type { Market } from '../market/market';
import type { Window } from '../market/refit-schedule';
import { type Forecaster, VARIANCE } from './forecaster';
import { harForecaster } from './har';
import { knownMean } from './means';

/** The ratio of two means of squares is noise on fewer days. */
const LEAST_DAYS = 50;

/**
 * Realised variance covers trading hours, and a return the night too. This factor gives the two the same mean on the
 * days that a window has seen (Hansen and Lunde 2005). It is NaN if they are too few.
 */
export function wholeDayFactor(returns: number[], realised: number[], { first, origin }: Window): number {
  let [squares, sum, days] = [0, 0, 0];
  for (let t = first; t <= origin; t++) {
    if (!Number.isFinite(realised[t])) continue;
    squares += returns[t] * returns[t];
    sum += realised[t];
    days++;
  }
  return days >= LEAST_DAYS ? squares / sum : Number.NaN;
}

/** A HAR in logarithms for the mean realised variance up to each horizon. A day without one gets no forecast. */
export function realisedHar({ returns }: Market, realised: number[], horizons: readonly number[]): Forecaster {
  const logs = Float64Array.from(realised, Math.log);
  const logMeans = Object.fromEntries(
    horizons.map((horizon) => [horizon, realised.map((_, t) => Math.log(knownMean(realised, t + 1, t + 1 + horizon)))]),
  );
  return {
    outputs: [VARIANCE],
    train(window) {
      const { first, origin, end } = window;
      const factor = wholeDayFactor(returns, realised, window);
      if (Number.isNaN(factor)) throw new InputError(`It needs ${LEAST_DAYS} days of realised variance to learn from.`);
      const outcomeAt = (t: number, horizon: number): number => logMeans[horizon][first + t];
      const forecastFrom = harForecaster(logs.subarray(first, end), origin + 1 - first, horizons, outcomeAt);
      return {
        forecastOn(day): number[][] {
          const variances = forecastFrom(day - first).map((variance) => factor * variance);
          return variances.some(Number.isNaN) ? [] : [variances];
        },
      };
    },
  };
}
