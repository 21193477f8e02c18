// Forecasts that need no GARCH model.
import type { Market } from '../market/market';
import type { Window } from '../market/refit-schedule';
import { arimaForecaster, fitArima } from './arima';
import { ewmaForecaster } from './ewma';
import { type Design, type Forecaster, riskOutputsOf, VARIANCE, VIX } from './forecaster';
import { harForecaster } from './har';
import { meanSquare } from './means';
import { realisedHar } from './realised';
import { sampleRisk } from './value-at-risk';

/** Gives the forecaster. If it cannot run, it gives instead a phrase that says what it needs, for a warning. */
type Benchmark = (market: Market, design: Design) => Forecaster | string;

export const RANDOM_WALK = 'Random walk';

/** The random walk forecasts the variance by the mean squared return of this many past days. */
const MONTH = 21;

/** The returns behind a historical simulation: the year that the Basel rules ask for. */
const BASEL_DAYS = 250;

const logVixIn = (vix: number[], { first, end }: Window): Float64Array =>
  new Float64Array(vix.slice(first, end)).map(Math.log);

/** A benchmark that can run only on a market with a VIX. */
const needingVix =
  (forecaster: (vix: number[], horizons: readonly number[], returns: number[]) => Forecaster): Benchmark =>
  ({ returns, indices: { vix } }, { horizons }) =>
    vix ? forecaster(vix, horizons, returns) : 'a market with a one-month index';

/** Tomorrow's return is taken to be a draw from the last year's. It gives a value at risk, and no other forecast. */
const historicalSimulation: Benchmark = ({ returns }, { riskLevels }) => {
  if (riskLevels.length === 0) return 'riskLevels';
  return {
    outputs: [],
    riskOutputs: riskOutputsOf(['historical'], riskLevels),
    train: () => ({
      forecastOn: () => [],
      riskOn(day) {
        const first = Math.max(0, day + 1 - BASEL_DAYS);
        const sorted = new Float64Array(returns.slice(first, day + 1)).sort();
        return riskLevels.map((level) => sampleRisk(sorted, level));
      },
    }),
  };
};

export const BENCHMARKS = {
  [RANDOM_WALK]: ({ returns, indices: { vix } }, { horizons }) => ({
    outputs: vix ? [VARIANCE, VIX] : [VARIANCE],
    train: () => ({
      forecastOn(day): number[][] {
        const lastMonth = meanSquare(returns, day + 1 - MONTH, day + 1);
        const today = vix ? [lastMonth, vix[day]] : [lastMonth];
        return today.map((value) => horizons.map(() => value));
      },
    }),
  }),

  ARIMA: needingVix((vix, horizons) => ({
    outputs: [VIX],
    train(window) {
      const series = logVixIn(vix, window);
      const model = fitArima(series.subarray(0, window.origin + 1 - window.first));
      const forecastFrom = arimaForecaster(model, series, Math.max(...horizons));
      return {
        order: model.order,
        forecastOn(day): number[][] {
          // The model is of ln VIX, so the expected VIX is a lognormal mean.
          const levels = forecastFrom(day - window.first).map(({ mean, variance }) => Math.exp(mean + variance / 2));
          return [horizons.map((horizon) => levels[horizon - 1])];
        },
      };
    },
  })),

  HAR: needingVix((vix, horizons) => ({
    outputs: [VIX],
    train(window) {
      const forecastFrom = harForecaster(logVixIn(vix, window), window.origin + 1 - window.first, horizons);
      return { forecastOn: (day) => [forecastFrom(day - window.first)] };
    },
  })),

  // The VIX carries a risk premium, so its square is scaled to have had the returns' mean square in the window.
  'Scaled VIX': needingVix((vix, horizons, returns) => ({
    outputs: [VARIANCE],
    train({ first, origin }) {
      const scale = meanSquare(returns, first, origin + 1) / meanSquare(vix, first, origin + 1);
      return { forecastOn: (day) => [horizons.map(() => scale * vix[day] ** 2)] };
    },
  })),

  EWMA: ewmaForecaster,

  'Realised HAR': (market, { horizons }) =>
    market.realised ? realisedHar(market, market.realised, horizons) : 'a market with realised variance',

  'Historical simulation': historicalSimulation,
} satisfies Record<string, Benchmark>;

export type BenchmarkName = keyof typeof BENCHMARKS;
