// The unit of work of a backtest: one forecaster through a run of consecutive windows.
import type { Spec } from '../estimate/spec';
import { InputError } from '../input';
import type { Market } from '../market/market';
import type { Window } from '../market/refit-schedule';
import { BENCHMARKS, type BenchmarkName } from './benchmarks';
import type { Design, Forecaster, Output, Refit, RiskOutput } from './forecaster';
import { modelForecaster } from './model-forecaster';
import type { Risk } from './value-at-risk';

/** Plain data, so that it can be sent to a worker thread. */
export interface Task {
  name: string;
  /** A benchmark has none. */
  spec?: Spec;
  market: Market;
  windows: Window[];
  design: Design;
}

/** What was said at one close. Both lists are empty on a day without forecasts. */
interface Day {
  /** By output, then by horizon. */
  forecasts: number[][];
  risks: Risk[];
}

export interface TaskResult {
  outputs: Output[];
  riskOutputs: RiskOutput[];
  refits: Refit[];
  days: Day[];
}

const forecasterOf = ({ name, spec, market, design }: Task): Forecaster =>
  spec ? modelForecaster(market, spec, design) : (BENCHMARKS[name as BenchmarkName](market, design) as Forecaster);

/** Adds the window's forecasts to `days`. A failure costs the days from then until the next refit, and none before. */
function runWindow(forecaster: Forecaster, task: Task, window: Window, days: Day[]): Refit {
  const { dates } = task.market;
  const refit: Refit = { name: task.name, from: dates[window.first], to: dates[window.origin], status: 'ok' };
  let day = window.origin;
  try {
    const { forecastOn, riskOn, ...details } = forecaster.train(window);
    Object.assign(refit, details);
    for (; day < window.end; day++) {
      const forecasts = forecastOn(day);
      if (!forecasts.flat().every(Number.isFinite)) {
        throw new InputError(`On ${dates[day]} the variance overflows or turns negative, so there is no forecast.`);
      }
      days.push({ forecasts, risks: riskOn?.(day) ?? [] });
    }
    return refit;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (; day < window.end; day++) days.push({ forecasts: [], risks: [] });
    return { ...refit, status: 'failed', message: error.message };
  }
}

/** `onWindow` is called after each window. */
export function runTask(task: Task, onWindow?: () => void): TaskResult {
  const forecaster = forecasterOf(task);
  const days: Day[] = [];
  const refits = task.windows.map((window) => {
    const refit = runWindow(forecaster, task, window, days);
    onWindow?.();
    return refit;
  });
  return { outputs: forecaster.outputs, riskOutputs: forecaster.riskOutputs ?? [], refits, days };
}
