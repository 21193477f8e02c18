// An out-of-sample comparison of forecasters, each of which is a model or a benchmark.
//
//   1. plan.ts checks the options, and lists the forecasters and the estimation windows.
//   2. Each forecaster's windows are cut into tasks, which may run in parallel.
//   3. In each window, task.ts trains the forecaster and asks it for forecasts at every close until the next refit.
//   4. The tasks' results are joined into series, and set beside what happened (outcomes.ts).
//
// scores.ts and risk-scores.ts then judge the result.
import type { WithWarnings } from '../estimate/warnings';
import { InputError } from '../input';
import type { Market, Warning } from '../market/market';
import { marketPart } from '../market/slice';
import { snapshot } from '../market/snapshot';
import type { Output, Refit, RiskOutput } from './forecaster';
import { type ByHorizon, byHorizon, type Outcomes, outcomesOf } from './outcomes';
import { type BacktestOptions, planOf } from './plan';
import type { Task, TaskResult } from './task';

export interface ForecastSeries extends Output {
  /** The model's or the benchmark's. */
  name: string;
  values: ByHorizon;
}

/** The next day's risk, with one value for each of the backtest's `dates`. */
export interface RiskSeries extends RiskOutput {
  name: string;
  valueAtRisk: number[];
  expectedShortfall: number[];
}

export interface Backtest {
  /** The days at whose close the forecasts were made. */
  dates: string[];
  horizons: number[];
  actual: Outcomes;
  forecasts: ForecastSeries[];
  /** If there were `riskLevels`. */
  risks?: RiskSeries[];
  /** Every window of every forecaster, failed ones too. */
  refits: Refit[];
  warnings: Warning[];
  market: Market;
}

/**
 * Each refit starts from the one before, and every 24th searches globally, so that no task is stuck on a lesser
 * maximum for long. Tasks run in parallel, and since their length is fixed the workers cannot change a result.
 */
const WINDOWS_IN_A_TASK = 24;

/** The wording of each kind of trouble. The first two keys are statuses of a refit, and the others warning codes. */
const TROUBLES: Record<string, string> = {
  failed: 'failed',
  'not-converged': 'did not converge',
  explosive: 'is explosive',
  'short-sample': 'rests on too few days',
};

/** One warning for each kind of trouble in one forecaster's windows. */
function refitWarnings(refits: Refit[]): Warning[] {
  return Object.entries(TROUBLES).flatMap(([code, wording]) => {
    const reasonIn = ({ status, message, warnings }: Refit): string | undefined =>
      status === code ? message : warnings?.find((warning) => warning.code === code)?.message;
    const found = refits.filter(reasonIn);
    if (found.length === 0) return [];
    const [{ name, to }] = found;
    const count = `${found.length} of ${refits.length} windows`;
    return {
      code,
      message: `${name} ${wording} in ${count}, first in the one that ends on ${to}. ${reasonIn(found[0])}`,
    };
  });
}

export function checkBacktest(given: Backtest): Backtest {
  if (given?.forecasts) return given;
  throw new InputError('Expected the result of backtest. Put await before it.');
}

/** The warnings about one forecaster's windows, which each of its scores repeats. */
export function warningsOfForecaster({ refits = [] }: Backtest, name: string): WithWarnings {
  const warnings = refitWarnings(refits.filter((refit) => refit.name === name));
  return warnings.length > 0 ? { warnings } : {};
}

/** Gives the tasks' results in their order, and tells `advance` how many windows it has just finished. */
export type Runner = (tasks: Task[], advance: (windows: number) => void, workers?: number) => Promise<TaskResult[]>;

export async function backtestWith(run: Runner, given: Market, options: BacktestOptions): Promise<Backtest> {
  const { forecasters, windows, design, warnings, workers } = planOf(given, options);
  const market = snapshot(given);
  const horizons = [...design.horizons];
  // A task may be copied to another thread, so it gets only the parts of the market that an estimator reads.
  const marketForTasks = marketPart(market, 0, market.dates.length);
  const tasks: Task[] = [];
  for (const forecaster of forecasters) {
    for (let at = 0; at < windows.length; at += WINDOWS_IN_A_TASK) {
      tasks.push({ ...forecaster, market: marketForTasks, windows: windows.slice(at, at + WINDOWS_IN_A_TASK), design });
    }
  }
  let done = 0;
  const advance = (finished: number): void => {
    done += finished;
    options.onProgress?.(done, forecasters.length * windows.length);
  };
  advance(0);
  const results = await run(tasks, advance, workers);

  // Each forecaster's tasks are joined in the order of time. All of them list the same outputs.
  const joined = forecasters.map(({ name }): TaskResult & { name: string } => {
    const own = results.filter((_, at) => tasks[at].name === name);
    return { ...own[0], name, refits: own.flatMap(({ refits }) => refits), days: own.flatMap(({ days }) => days) };
  });

  const risks = joined.flatMap(({ name, riskOutputs, days }) =>
    riskOutputs.map((output, row) => ({
      name,
      ...output,
      valueAtRisk: days.map((day) => day.risks[row]?.valueAtRisk ?? Number.NaN),
      expectedShortfall: days.map((day) => day.risks[row]?.expectedShortfall ?? Number.NaN),
    })),
  );
  const aboutRealised = market.realised ? market.warnings.filter(({ series }) => series === 'realised') : [];
  return {
    dates: market.dates.slice(windows[0].origin),
    horizons,
    actual: outcomesOf(market, windows, design),
    forecasts: joined.flatMap(({ name, outputs, days }) =>
      outputs.map((output, row) => ({
        name,
        ...output,
        values: byHorizon(horizons, (_, at) => days.map((day) => day.forecasts[row]?.[at] ?? Number.NaN)),
      })),
    ),
    ...(design.riskLevels.length > 0 && { risks }),
    refits: joined.flatMap(({ refits }) => refits),
    warnings: [...joined.flatMap(({ refits }) => refitWarnings(refits)), ...warnings, ...aboutRealised],
    market,
  };
}
