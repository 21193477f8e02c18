// Forecasts that need no GARCH model.
import type { Market } from '../market/market';
import { arimaForecaster, fitArima } from './arima';
import type { Forecaster, Output } from './forecaster';
import { harForecaster } from './har';
import type { Window } from './windows';

type Benchmark = (market: Market, horizons: readonly number[]) => Forecaster | undefined;

export const RANDOM_WALK = 'Random walk';

const VIX: Output = { target: 'vix' };
const VARIANCE: Output = { target: 'variance' };

/** The random walk of the variance expects the last month's. */
const MONTH = 21;

/** The mean square of the values from `first` up to, but not including, `end`. */
export function meanSquare(values: number[], first: number, end: number): number {
  let sum = 0;
  for (let t = first; t < end; t++) sum += values[t] * values[t];
  return sum / (end - first);
}

const logOf = (vix: number[], { first, end }: Window): Float64Array =>
  new Float64Array(vix.slice(first, end)).map(Math.log);

/** Each is left out of a backtest whose market lacks what it needs. */
export const BENCHMARKS: Record<string, Benchmark> = {
  [RANDOM_WALK]: ({ returns, indices: { vix } }, horizons) => ({
    outputs: vix ? [VARIANCE, VIX] : [VARIANCE],
    train: () => ({
      forecastOn: (day) =>
        [meanSquare(returns, day + 1 - MONTH, day + 1), ...(vix ? [vix[day]] : [])].map((value) =>
          horizons.map(() => value),
        ),
    }),
  }),

  ARIMA: ({ indices: { vix } }, horizons) =>
    vix && {
      outputs: [VIX],
      train(window) {
        const series = logOf(vix, window);
        const model = fitArima(series.subarray(0, window.origin + 1 - window.first));
        const ahead = arimaForecaster(model, series, Math.max(...horizons));
        return {
          order: model.order,
          forecastOn(day): number[][] {
            const levels = ahead(day - window.first).map(({ mean, variance }) => Math.exp(mean + variance / 2));
            return [horizons.map((horizon) => levels[horizon - 1])];
          },
        };
      },
    },

  HAR: ({ indices: { vix } }, horizons) =>
    vix && {
      outputs: [VIX],
      train(window) {
        const ahead = harForecaster(logOf(vix, window), window.origin + 1 - window.first, horizons);
        return { forecastOn: (day) => [ahead(day - window.first)] };
      },
    },

  // The VIX carries a risk premium, so its square is scaled to have had the returns' mean square in the window.
  'Scaled VIX': ({ returns, indices: { vix } }, horizons) =>
    vix && {
      outputs: [VARIANCE],
      train({ first, origin }) {
        const scale = meanSquare(returns, first, origin + 1) / meanSquare(vix, first, origin + 1);
        return { forecastOn: (day) => [horizons.map(() => scale * vix[day] ** 2)] };
      },
    },
};
