export { type DiffusionResult, type EvaluateDiffusionOptions, evaluateDiffusion } from './evaluate';
export { type DiffusionFit, type FitDiffusionOptions, fitDiffusion } from './fit';
export { type DiffusionParams, diffusionIndex } from './model';
export { type FilterDiffusionOptions, type FilteredDiffusion, filterDiffusion } from './particle-filter';
export type { DiffusionOptions, DiffusionSpec } from './spec';
