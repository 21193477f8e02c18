// Corsi's (2009) heterogeneous autoregression: one regression a horizon, on the means of a day, a week and a month.
import { InputError } from '../input';
import { total } from '../stats/columns';
import { regress } from '../stats/regression';
import { inner } from '../stats/vectors';

const SPANS = [1, 5, 22];
const FIRST_ORIGIN = 21;
const LEAST_PAIRS = 10;

/**
 * Fits a logarithmic `series` on its first `known` days, and gives the forecasts of its exponential from any day.
 * The mean of the exponentiated residuals turns a forecast of the logarithm into one of the level (Duan 1983).
 */
export function harForecaster(
  series: Float64Array,
  known: number,
  horizons: readonly number[],
): (origin: number) => number[] {
  const means = SPANS.map((span) => {
    let sum = 0;
    return series.map((value, t) => {
      sum += value - (t < span ? 0 : series[t - span]);
      return sum / span;
    });
  });
  const regressorsAt = (t: number): number[] => [1, means[0][t], means[1][t], means[2][t]];
  const fits = horizons.map((horizon) => {
    const needed = FIRST_ORIGIN + horizon + LEAST_PAIRS;
    if (known < needed) throw new InputError(`A HAR for ${horizon} days ahead needs ${needed} days, but has ${known}.`);
    const outcome = series.subarray(FIRST_ORIGIN + horizon, known);
    const { coefficients } = regress(
      outcome,
      means.map((column) => column.subarray(FIRST_ORIGIN, known - horizon)),
    );
    const ratios = outcome.map((value, at) => Math.exp(value - inner(coefficients, regressorsAt(FIRST_ORIGIN + at))));
    return { coefficients, smearing: total(ratios) / ratios.length };
  });
  return (t) => fits.map(({ coefficients, smearing }) => smearing * Math.exp(inner(coefficients, regressorsAt(t))));
}
