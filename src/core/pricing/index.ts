export { blackScholes, type Contract, impliedVolatility } from './black-scholes';
export { type CalibrateOptions, type Calibration, calibrate } from './calibrate';
export { carryForward } from './carry';
export { type OptionPrice, type PricingOptions, priceOptions } from './options';
export { type TailOptions, type TailProbability, tailProbabilities } from './tail';
export { priceVixFutures, type VixFuture, type VixFuturesOptions } from './vix-futures';
export { refitYearly, type YearlyResult } from './yearly';
