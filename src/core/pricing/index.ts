export { blackScholes, type Contract, impliedVolatility } from './black-scholes';
export { type CalibrateOptions, type Calibration, calibrate } from './calibrate';
export { carryForward } from './carry';
export { fromParameters, type GivenModel, type IndexLevels, type PricingModel } from './given';
export { type OptionPrice, type PricingOptions, priceOptions } from './options';
export { type SimulatedPaths, type SimulateOptions, simulatePaths } from './paths';
export { type TailOptions, type TailProbability, tailProbabilities } from './tail';
export { priceVixFutures, type VixFuture, type VixFuturesOptions } from './vix-futures';
export { refitYearly } from './yearly';
