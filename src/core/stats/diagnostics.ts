// Tests of a model's residuals. Each gives a statistic with its chi-square p-value.
import { mean } from 'simple-statistics';
import { wholeNumber } from '../input';
import { chiSquareTail } from './distributions';
import { autocorrelation, moments, varyingSeries } from './moments';
import { regress } from './regression';

export interface TestResult {
  statistic: number;
  degreesOfFreedom: number;
  /** The probability of a statistic at least this large, if the null hypothesis is true. */
  pValue: number;
}

export const chiSquareTest = (statistic: number, degreesOfFreedom: number): TestResult => ({
  statistic,
  degreesOfFreedom,
  pValue: chiSquareTail(statistic, degreesOfFreedom),
});

/**
 * Jarque and Bera's test of normality: n (S^2 + (K - 3)^2 / 4) / 6, where S is the skewness and K the kurtosis.
 * A small `pValue` says that the values are not normal.
 * @example jarqueBera(result.residuals).pValue
 */
export function jarqueBera(values: ArrayLike<number>): TestResult {
  const { skewness, kurtosis } = moments(varyingSeries(values, 2));
  return chiSquareTest((values.length * (skewness ** 2 + (kurtosis - 3) ** 2 / 4)) / 6, 2);
}

/**
 * Ljung and Box's test that the first `lags` autocorrelations are zero: n (n + 2) sum r_k^2 / (n - k). For the residuals
 * of an ARMA model, `fitted` is its number of coefficients, which come off the degrees of freedom (R's `fitdf`).
 * `lags` is 20 by default.
 * @example ljungBox(result.residuals, 20).pValue
 */
export function ljungBox(values: ArrayLike<number>, lags = 20, fitted = 0): TestResult {
  const count = values.length;
  wholeNumber('lags', lags);
  let sum = 0;
  for (let lag = lags; lag > 0; lag--) sum += autocorrelation(values, lag) ** 2 / (count - lag);
  wholeNumber('The number of fitted coefficients', fitted, 0, lags - 1);
  return chiSquareTest(count * (count + 2) * sum, lags - fitted);
}

/**
 * Engle's test for volatility clustering: n R^2 from regressing the squared deviations from the mean on `lags` of their own past.
 * `lags` is 5 by default. A small `pValue` on a fit's residuals says that the model has left clustering unexplained.
 * @example archLm(result.residuals, 5).pValue
 */
export function archLm(values: ArrayLike<number>, lags = 5): TestResult {
  wholeNumber('lags', lags);
  // The first `lags` days are lost, and the rest must outnumber the regression's lags + 1 coefficients.
  const series = varyingSeries(values, 2 * lags + 2);
  const centre = mean(series);
  const squares = series.map((value) => (value - centre) ** 2);
  const outcome = varyingSeries(squares.slice(lags), 2, 'The squared deviations are');
  const laggedBy = (lag: number): number[] => squares.slice(lags - lag, -lag);
  const regressors = Array.from({ length: lags }, (_, at) => laggedBy(at + 1));
  return chiSquareTest(outcome.length * regress(outcome, regressors).rSquared, lags);
}
