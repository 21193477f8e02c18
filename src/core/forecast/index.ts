export type { Backtest, ForecastSeries } from './backtest';
export { type DieboldMariano, dieboldMariano } from './diebold-mariano';
export { type Forecast, type ForecastOptions, forecast } from './forecast';
export type { Refit } from './forecaster';
export type { BacktestOptions } from './plan';
export { type ForecastScore, type ScoreOptions, scoreForecasts } from './scores';
