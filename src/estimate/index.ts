export type { ErrorKind } from './covariance';
export { type EvaluateOptions, evaluate, type Result } from './evaluate';
export { type Fit, type FitOptions, fit } from './fit';
export type { Bounds, ModelOptions, Params, Spec } from './spec';
