export { fromParameters, type GivenModel, type PricingModel } from './given';
export { type SimulateMarketOptions, simulateMarket } from './market';
export { type NewsImpact, type NewsImpactOptions, newsImpact } from './news-impact';
export { type SimulatedPaths, type SimulateOptions, simulatePaths } from './paths';
