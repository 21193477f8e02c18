// Spreads a backtest over Node's worker threads. It stands outside core/, which also runs in a browser.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type Backtest, backtestWith } from './core/forecast/backtest';
import type { BacktestOptions } from './core/forecast/plan';
import { runTask, type Task, type TaskResult } from './core/forecast/task';
import type { Market } from './core/market/market';

/** The results in the tasks' order. `advance` is told of finished windows; if it throws, the work stops and so does this. */
async function runTasks(
  tasks: Task[],
  advance: (windows: number) => void,
  workers = availableParallelism(),
): Promise<TaskResult[]> {
  const threads = Math.min(workers, tasks.length);
  if (threads === 1) return tasks.map((task) => runTask(task, () => advance(1)));

  // Loaded here, so that those who never start a thread do not wait for it.
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Task, TaskResult>({
    filename: join(__dirname, 'core', 'forecast', 'task.js'),
    name: runTask.name,
    minThreads: threads,
    maxThreads: threads,
  });
  try {
    // Results are reported one at a time, so that nothing is heard of the others once a report has thrown.
    const pending = new Map(tasks.map((task, at) => [at, pool.run(task).then((result) => ({ at, result }))]));
    const results: TaskResult[] = [];
    while (pending.size > 0) {
      const { at, result } = await Promise.race(pending.values());
      pending.delete(at);
      results[at] = result;
      advance(result.refits.length);
    }
    return results;
  } finally {
    await pool.destroy();
  }
}

/**
 * Refits models through time and forecasts the VIX and the variance on every day, from the data up to that day alone.
 * Simple rivals run beside them, and `riskLevels` adds the next day's value at risk.
 * @example scoreForecasts(await backtest(market, { models: ['garch', 'egarch'], from: '2016-01-01' }))
 */
export const backtest = (market: Market, options: BacktestOptions = {}): Promise<Backtest> =>
  backtestWith(runTasks, market, options);
