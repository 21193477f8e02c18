// garch-vix/core: the models, estimators, pricers and forecasts. It reads no file and shows nothing, so it also runs in
// a browser. Each folder's index lists what it gives to users.
import { type Backtest, backtestWith } from './forecast/backtest';
import type { BacktestOptions } from './forecast/plan';
import { runTask } from './forecast/task';
import type { Market } from './market/market';

export * from './checks';
export * from './diffusion';
export * from './estimate';
export * from './forecast';
export * from './inference';
export { InputError } from './input';
export * from './market';
export { defineModel, type ModelName, type ParameterName } from './models';
export type { ModelDefinition } from './models/model';
export * from './pricing';
export * from './simulate';
export * from './stats';

/**
 * Refits models through time and forecasts the VIX and the variance on every day, from the data up to that day alone.
 * This one runs on the calling thread, whatever `workers` says. That of 'garch-vix' gives the same on several threads.
 * @example scoreForecasts(await backtest(market, { models: ['garch', 'egarch'], from: '2016-01-01' }))
 */
export const backtest = (market: Market, options: BacktestOptions = {}): Promise<Backtest> =>
  backtestWith(async (tasks, advance) => tasks.map((task) => runTask(task, () => advance(1))), market, options);
