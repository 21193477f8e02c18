import { wholeNumber } from '../input';
import { chiSquareTail } from './distributions';
import { autocorrelation, checkedSeries, moments } from './moments';
import { regress } from './regression';

export interface TestResult {
  statistic: number;
  degreesOfFreedom: number;
  pValue: number;
}

export const chiSquareTest = (statistic: number, degreesOfFreedom: number): TestResult => ({
  statistic,
  degreesOfFreedom,
  pValue: chiSquareTail(statistic, degreesOfFreedom),
});

/**
 * Jarque and Bera's test of normality: n (S^2 + (K - 3)^2 / 4) / 6.
 * @example jarqueBera(result.residuals).pValue
 */
export function jarqueBera(values: ArrayLike<number>): TestResult {
  const { skewness, kurtosis } = moments(values);
  return chiSquareTest((values.length * (skewness ** 2 + (kurtosis - 3) ** 2 / 4)) / 6, 2);
}

/**
 * Ljung and Box's test that the first `lags` autocorrelations are zero: n (n + 2) sum r_k^2 / (n - k).
 * @example ljungBox(result.residuals, 20).pValue
 */
export function ljungBox(values: ArrayLike<number>, lags = 20): TestResult {
  const count = values.length;
  let sum = 0;
  for (let lag = wholeNumber('lags', lags); lag > 0; lag--) sum += autocorrelation(values, lag) ** 2 / (count - lag);
  return chiSquareTest(count * (count + 2) * sum, lags);
}

/**
 * Engle's test for volatility clustering: n R^2 from regressing the squares on `lags` of their own past.
 * @example archLm(result.residuals, 5).pValue
 */
export function archLm(values: ArrayLike<number>, lags = 5): TestResult {
  const squares = checkedSeries(values, 2 * wholeNumber('lags', lags) + 2).map((value) => value * value);
  const past = Array.from({ length: lags }, (_, at) => squares.slice(lags - at - 1, -at - 1));
  return chiSquareTest((squares.length - lags) * regress(squares.slice(lags), past).rSquared, lags);
}
