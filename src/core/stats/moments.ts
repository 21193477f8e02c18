import { max, mean, min, sumNthPowerDeviations } from 'simple-statistics';
import { checkNumbers, InputError, wholeNumber } from '../input';
import { dot, total } from '../numerics/columns';

export interface Moments {
  mean: number;
  /** Divided by n - 1. */
  variance: number;
  skewness: number;
  /** Not in excess: 3 for a normal distribution. */
  kurtosis: number;
  max: number;
  min: number;
}

/** A plain copy of a series that has at least `least` numbers and no holes. */
export function checkedSeries(values: ArrayLike<number>, least: number): number[] {
  if (!(values?.length >= least)) {
    throw new InputError(`This statistic needs at least ${least} values, but got ${values?.length ?? 0}.`);
  }
  checkNumbers('the series', values);
  return Array.from(values);
}

/** A series whose range is below this share of its level varies only by rounding. */
const ROUNDING = 1e-14;

/** As `checkedSeries`, for a statistic that divides by the variance. */
export function varyingSeries(values: ArrayLike<number>, least: number, what = 'The series is'): number[] {
  const series = checkedSeries(values, least);
  if (max(series) - min(series) > ROUNDING * Math.abs(series[0])) return series;
  throw new InputError(`${what} constant, so this statistic is not defined. Check that it is the right column.`);
}

/**
 * The summary that the papers print: mean, variance, skewness, kurtosis, maximum and minimum.
 * Skewness and kurtosis have no small-sample correction.
 * @example moments(market.returns).kurtosis
 */
export function moments(values: ArrayLike<number>): Moments {
  const series = checkedSeries(values, 2);
  const centre = mean(series);
  const count = series.length;
  const deviations = Float64Array.from(series).map((value) => value - centre);
  const squares = deviations.map((each) => each * each);
  const secondMoment = total(squares) / count;
  return {
    mean: centre,
    variance: total(squares) / (count - 1),
    skewness: dot(squares, deviations) / count / secondMoment ** 1.5,
    kurtosis: dot(squares, squares) / count / secondMoment ** 2,
    max: max(series),
    min: min(series),
  };
}

/**
 * The sample autocorrelation at `lag`, about the whole sample's mean (Box and Jenkins).
 * @example autocorrelation(market.indices.vix, 10)
 */
export function autocorrelation(values: ArrayLike<number>, lag: number): number {
  const series = varyingSeries(values, wholeNumber('lag', lag, 0) + 2);
  const centre = mean(series);
  let sum = 0;
  for (let at = lag; at < series.length; at++) sum += (series[at] - centre) * (series[at - lag] - centre);
  return sum / sumNthPowerDeviations(series, 2);
}
