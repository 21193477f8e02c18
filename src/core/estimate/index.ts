export { type EvaluateOptions, evaluate, type Result } from './evaluate';
export { type ExpectedVolatilityOptions, expectedVolatility } from './expected-volatility';
export { type Fit, type FitOptions, fit } from './fit';
export { fitFromStarts, type StartRun, type Starts } from './many-starts';
export type { Bounds, Initial, ModelOptions, Params, Spec } from './spec';
