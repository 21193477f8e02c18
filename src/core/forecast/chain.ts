// The unit of work of a backtest: one forecaster through a run of consecutive windows.
import type { Spec } from '../estimate/spec';
import { InputError } from '../input';
import type { Market } from '../market/market';
import { BENCHMARKS } from './benchmarks';
import type { ForecastOptions } from './forecast';
import type { Forecaster, Output, Refit } from './forecaster';
import { modelForecaster } from './model-forecaster';
import type { Window } from './windows';

/** Plain data, so that it can be sent to a worker thread. */
export interface Chain {
  name: string;
  /** A benchmark has none. */
  spec?: Spec;
  market: Market;
  windows: Window[];
  options: Required<ForecastOptions>;
}

export interface ChainResult {
  outputs: Output[];
  refits: Refit[];
  /** By day, then by output, then by horizon. A day without forecasts is empty. */
  days: number[][][];
}

export const forecasterOf = ({ name, spec, market, options }: Omit<Chain, 'windows'>): Forecaster | undefined =>
  spec ? modelForecaster(market, spec, options) : BENCHMARKS[name](market, options.horizons);

/** Adds the window's forecasts to `days`. A failure costs the days from then until the next refit, and none before. */
function runWindow(forecaster: Forecaster, chain: Chain, window: Window, days: number[][][]): Refit {
  const { dates } = chain.market;
  const refit: Refit = { name: chain.name, from: dates[window.first], to: dates[window.origin], status: 'ok' };
  let day = window.origin;
  try {
    const { forecastOn, ...details } = forecaster.train(window);
    Object.assign(refit, details);
    for (; day < window.end; day++) {
      const forecasts = forecastOn(day);
      if (!forecasts.flat().every(Number.isFinite)) {
        throw new InputError(`On ${dates[day]} the variance overflows or turns negative, so there is no forecast.`);
      }
      days.push(forecasts);
    }
    return refit;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (; day < window.end; day++) days.push([]);
    return { ...refit, status: 'failed', message: error.message };
  }
}

/** `onWindow` is called after each window. */
export function runChain(chain: Chain, onWindow?: () => void): ChainResult {
  const forecaster = forecasterOf(chain) as Forecaster;
  const days: number[][][] = [];
  const refits = chain.windows.map((window) => {
    const refit = runWindow(forecaster, chain, window, days);
    onWindow?.();
    return refit;
  });
  return { outputs: forecaster.outputs, refits, days };
}
