import { mean, sampleCorrelation, sampleStandardDeviation, sampleVariance } from 'simple-statistics';
import { InputError } from '../input';
import { twoSidedStudent } from './distributions';
import { checkedSeries } from './moments';

export interface ErrorStatistics {
  /** The mean of market minus model. */
  meanError: number;
  /** The standard deviation of the errors. */
  standardDeviation: number;
  /** The mean absolute error. */
  mae: number;
  /** The mean squared error. */
  mse: number;
  /** The square root of `mse`. */
  rmse: number;
  /** From Welch's t-test that the two means are equal. It treats the days as independent, which they are not. */
  pValue: number;
  /** The share of days on which the error exceeds one standard deviation of the market series. */
  outsideBand: number;
  /** The correlation of the model's series with the market's. */
  correlation: number;
}

/**
 * How far a model's series lies from the market's: the mean error, its spread, the RMSE and the correlation. An error is
 * the market less the model, and the two series must be for the same days.
 * @example errorStatistics(market.indices.vix, result.impliedVix.vix).rmse
 */
export function errorStatistics(observed: ArrayLike<number>, implied: ArrayLike<number>): ErrorStatistics {
  const market = checkedSeries(observed, 3);
  const model = checkedSeries(implied, 3);
  if (market.length !== model.length) {
    throw new InputError(`The series have ${market.length} and ${model.length} values. Give both for the same days.`);
  }
  const errors = market.map((value, at) => value - model[at]);
  const band = sampleStandardDeviation(market);
  const mse = mean(errors.map((error) => error * error));
  // Welch's test, with Satterthwaite's degrees of freedom for two samples of one size.
  const marketVariance = sampleVariance(market);
  const modelVariance = sampleVariance(model);
  const standardError = Math.sqrt((marketVariance + modelVariance) / market.length);
  const degreesOfFreedom =
    ((market.length - 1) * (marketVariance + modelVariance) ** 2) / (marketVariance ** 2 + modelVariance ** 2);
  return {
    meanError: mean(errors),
    standardDeviation: sampleStandardDeviation(errors),
    mae: mean(errors.map(Math.abs)),
    mse,
    rmse: Math.sqrt(mse),
    pValue: twoSidedStudent(mean(errors) / standardError, degreesOfFreedom),
    outsideBand: errors.filter((error) => Math.abs(error) > band).length / errors.length,
    correlation: sampleCorrelation(market, model),
  };
}
