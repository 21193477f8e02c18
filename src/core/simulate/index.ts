export { fromParameters, type GivenModel, type PricingModel } from './given';
export { type SimulatedPaths, type SimulateOptions, simulatePaths } from './paths';
