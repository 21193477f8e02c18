import { InputError, wholeNumber } from '../input';
import { hacBandwidth } from '../stats/long-run';
import { meanTest } from '../stats/mean-test';
import { checkedSeries } from '../stats/moments';

export interface DieboldMariano {
  /** The first forecaster's mean loss less the second's, so that a negative value favours the first. */
  meanDifference: number;
  stdError: number;
  statistic: number;
  /** Two-sided. */
  pValue: number;
}

export const LEAST_LOSSES = 10;

/**
 * Diebold and Mariano's (1995) test that two forecasters have the same expected loss, with a HAC standard error.
 * Forecasts `horizon` days ahead overlap, so the bandwidth is at least twice that.
 * @param losses The first forecaster's daily losses. A negative statistic favours it.
 * @param otherLosses The second forecaster's, for the same days.
 * @param horizon How many days ahead the forecasts look. The default is 1.
 * @example
 * const { variance } = fit(market, { model: 'garch', data: 'returns' });
 * const lossesOf = (forecasts: number[]) => market.returns.map((r, t) => (r * r - forecasts[t]) ** 2);
 * dieboldMariano(lossesOf(variance), lossesOf(variance.map(() => 1e-4))).pValue;
 */
export function dieboldMariano(losses: ArrayLike<number>, otherLosses: ArrayLike<number>, horizon = 1): DieboldMariano {
  const own = checkedSeries(losses, LEAST_LOSSES);
  const other = checkedSeries(otherLosses, LEAST_LOSSES);
  const days = own.length;
  if (other.length !== days) {
    throw new InputError(`The losses have ${days} and ${other.length} values. Give both for the same days.`);
  }
  const differences = new Float64Array(own.map((loss, t) => loss - other[t]));
  const leastBandwidth = 2 * wholeNumber('horizon', horizon);
  const bandwidth = Math.min(days / 2, Math.max(leastBandwidth, hacBandwidth([differences])));
  const { mean: meanDifference, ...test } = meanTest(differences, bandwidth);
  return { meanDifference, ...test };
}
