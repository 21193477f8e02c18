export type { ErrorKind } from './covariance';
export { type EvaluateOptions, evaluate, type Result } from './evaluate';
export { type ExpectedVolatilityOptions, expectedVolatility } from './expected-volatility';
export { type Fit, type FitOptions, fit } from './fit';
export { likelihoodRatio } from './likelihood-ratio';
export { fitFromStarts, type StartRun, type Starts } from './many-starts';
export { type Profile, type ProfileOptions, profileLikelihood } from './profile';
export type { Bounds, Initial, ModelOptions, Params, Spec } from './spec';
export { likelihoodSurface, type Surface, type SurfaceOptions } from './surface';
