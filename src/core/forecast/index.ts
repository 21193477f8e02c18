export type { Backtest, ForecastSeries, RiskSeries } from './backtest';
export { type ConfidenceSetOptions, modelConfidenceSet, type SetMember } from './confidence-set';
export { type DieboldMariano, dieboldMariano } from './diebold-mariano';
export { type Forecast, type ForecastOptions, forecast } from './forecast';
export type { Refit } from './forecaster';
export type { BacktestOptions } from './plan';
export { type RiskScore, scoreRisk } from './risk-scores';
export { type ForecastScore, type ScoreOptions, scoreForecasts } from './scores';
export { type Risk, type RiskOptions, valueAtRisk } from './value-at-risk';
