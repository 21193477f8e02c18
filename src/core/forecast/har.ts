// Corsi's (2009) heterogeneous autoregression: one regression a horizon, on the means of a day, a week and a month.
//
//   outcome(t, horizon) = c + daily x(t) + weekly mean(x, the last 5 days) + monthly mean(x, the last 22 days) + error
import { InputError } from '../input';
import { regress } from '../stats/regression';
import { knownMean, meanOf } from './means';

const [DAY, WEEK, MONTH] = [1, 5, 22];

/** The first position that has a whole month up to and including it. */
const FIRST_ORIGIN = MONTH - 1;

const LEAST_OBSERVATIONS = 10;

function tooFewDays(series: Float64Array, horizon: number): InputError {
  const needed = FIRST_ORIGIN + horizon + LEAST_OBSERVATIONS;
  const missing = series.filter((value) => !Number.isFinite(value)).length;
  const fault =
    series.length < needed
      ? `needs ${needed} days, but has ${series.length}. Use a longer window.`
      : `needs ${needed} days with hardly a gap, but ${missing} of its ${series.length} are missing. Use a fuller series.`;
  return new InputError(`A HAR for a ${horizon}-day horizon ${fault}`);
}

/**
 * Fits a logarithmic `series` on its first `known` days, and gives the forecasts of its exponential from any day.
 * `outcomeAt` is the logarithm to be forecast, by default the series at the horizon. Days with a gap are passed over.
 * The mean of the exponentiated residuals turns a forecast of the logarithm into one of the level (Duan 1983).
 */
export function harForecaster(
  series: Float64Array,
  known: number,
  horizons: readonly number[],
  outcomeAt = (origin: number, horizon: number): number => series[origin + horizon],
): (origin: number) => number[] {
  const [day, week, month] = [DAY, WEEK, MONTH].map((span) =>
    series.map((_, t) => knownMean(series, t + 1 - span, t + 1)),
  );
  const fits = horizons.map((horizon) => {
    const origins: number[] = [];
    const outcomes: number[] = [];
    for (let t = FIRST_ORIGIN; t + horizon < known; t++) {
      const outcome = outcomeAt(t, horizon);
      // The sum is finite only if all four are.
      const isComplete = Number.isFinite(outcome + day[t] + week[t] + month[t]);
      if (!isComplete) continue;
      origins.push(t);
      outcomes.push(outcome);
    }
    if (origins.length < LEAST_OBSERVATIONS) throw tooFewDays(series.subarray(0, known), horizon);
    const regressors = [day, week, month].map((column) => origins.map((t) => column[t]));
    const [constant, daily, weekly, monthly] = regress(outcomes, regressors).coefficients;
    const fitted = (t: number): number => constant + daily * day[t] + weekly * week[t] + monthly * month[t];
    const smearing = meanOf(origins.map((t, at) => Math.exp(outcomes[at] - fitted(t))));
    return (t: number): number => smearing * Math.exp(fitted(t));
  });
  return (t) => fits.map((forecastFrom) => forecastFrom(t));
}
