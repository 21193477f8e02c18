import { InputError, wholeNumber } from '../input';
import { total } from '../numerics/columns';
import { twoSidedStudent } from '../stats/distributions';
import { hacBandwidth, longRunCovariance } from '../stats/long-run';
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

/** The integrals of Parzen's kernel and of its square. */
const PARZEN_AREA = 3 / 4;
const PARZEN_SQUARE = 151 / 280;

/**
 * Diebold and Mariano's (1995) test that two forecasters have the same expected loss, with a HAC standard error.
 * Forecasts `horizon` days ahead overlap, so the bandwidth is at least twice that.
 * @example dieboldMariano(ourSquaredErrors, theirSquaredErrors, 5).pValue
 */
export function dieboldMariano(losses: ArrayLike<number>, otherLosses: ArrayLike<number>, horizon = 1): DieboldMariano {
  const own = checkedSeries(losses, LEAST_LOSSES);
  const other = checkedSeries(otherLosses, LEAST_LOSSES);
  const days = own.length;
  if (other.length !== days) {
    throw new InputError(`The losses have ${days} and ${other.length} values. Give both for the same days.`);
  }
  const differences = new Float64Array(own.map((loss, t) => loss - other[t]));
  const bandwidth = Math.min(days / 2, Math.max(2 * wholeNumber('horizon', horizon), hacBandwidth([differences])));
  const meanDifference = total(differences) / days;
  // Taking out the sample's mean takes this share of the variance with it.
  const lost = (PARZEN_AREA * bandwidth) / days;
  const stdError = Math.sqrt(longRunCovariance([differences], bandwidth)[0][0] / (1 - lost)) / days;
  const statistic = meanDifference === 0 ? 0 : meanDifference / stdError;
  // A wide bandwidth leaves few independent pieces of the sample, and Student's t with that many allows for it.
  const pValue = Number.isFinite(statistic) ? twoSidedStudent(statistic, days / (PARZEN_SQUARE * bandwidth)) : 0;
  return { meanDifference, stdError, statistic, pValue };
}
