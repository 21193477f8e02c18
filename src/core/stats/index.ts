export { archLm, jarqueBera, ljungBox, type TestResult } from './diagnostics';
export { autocorrelation, type Moments, moments } from './moments';
export { type ErrorStatistics, errorStatistics } from './pricing-errors';
