// Corsi's (2009) heterogeneous autoregression: one regression a horizon, on the means of a day, a week and a month.
import { InputError } from '../input';
import { regress } from '../stats/regression';
import { knownMean, meanOf } from './means';

const SPANS = [1, 5, 22];
const FIRST_ORIGIN = 21;
const LEAST_PAIRS = 10;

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
  const [day, week, month] = SPANS.map((span) => series.map((_, t) => knownMean(series, t + 1 - span, t + 1)));
  const fits = horizons.map((horizon) => {
    const [origins, outcomes]: number[][] = [[], []];
    for (let t = FIRST_ORIGIN; t + horizon < known; t++) {
      const outcome = outcomeAt(t, horizon);
      if (!Number.isFinite(outcome + day[t] + week[t] + month[t])) continue;
      origins.push(t);
      outcomes.push(outcome);
    }
    if (origins.length < LEAST_PAIRS) {
      const [needed, has] = [FIRST_ORIGIN + horizon + LEAST_PAIRS, series.subarray(0, known).filter(Number.isFinite)];
      throw new InputError(`A HAR for ${horizon} days ahead needs ${needed} days in a row, but has ${has.length}.`);
    }
    const regressors = [day, week, month].map((column) => origins.map((t) => column[t]));
    const [constant, daily, weekly, monthly] = regress(outcomes, regressors).coefficients;
    const fitted = (t: number): number => constant + daily * day[t] + weekly * week[t] + monthly * month[t];
    const smearing = meanOf(origins.map((t, at) => Math.exp(outcomes[at] - fitted(t))));
    return (t: number): number => smearing * Math.exp(fitted(t));
  });
  return (t) => fits.map((forecastFrom) => forecastFrom(t));
}
