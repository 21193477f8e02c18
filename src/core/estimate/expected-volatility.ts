// The volatility that a model expects on each day of its sample, under either measure.
import { checkKeys, InputError, oneOf, wholeNumber } from '../input';
import { yearOf } from '../market/year';
import { expectedVariance } from '../models/dynamics';
import type { Measure } from '../models/measures';
import { indexPoints, likelihoodOf, type Result, valuesOf } from './evaluate';
import { LONGEST_HORIZON } from './spec';
import { type WithWarnings, withWarnings } from './warnings';

export interface ExpectedVolatilityOptions {
  /** `'risk-neutral'`, the default, gives the implied VIX. `'physical'` gives the forecast of realised volatility. */
  measure?: Measure;
  /** Trading days ahead. The default is the result's own for the VIX, else 21. */
  days?: number;
}

/**
 * At each day's close, the root of the mean variance that is expected over the next days, in points as the VIX is.
 * The difference between the two measures is the model's volatility risk premium.
 *
 * - `measure` is `'risk-neutral'`, the default, which gives the implied VIX, or `'physical'`, which gives a forecast.
 * - `days` is the horizon in trading days. The default is the VIX's.
 * @example expectedVolatility(result, { measure: 'physical', days: 21 })
 */
export function expectedVolatility(result: Result, options: ExpectedVolatilityOptions = {}): number[] & WithWarnings {
  checkKeys('option', options, ['measure', 'days']);
  const { process, spec, sample, path, pricingPath } = likelihoodOf(result);
  const measure = oneOf('measure', options.measure ?? 'risk-neutral', ['risk-neutral', 'physical']);
  const days = wholeNumber(
    'days',
    options.days ?? spec.maturities.vix ?? yearOf(result.market).indexDays.vix,
    1,
    LONGEST_HORIZON,
  );
  const states = (measure === 'physical' ? path : pricingPath).ahead;
  const noFuture = process.whyNoFuture();
  if (noFuture) throw new InputError(noFuture);
  const reason = process.whyNoExpectation(measure);
  const dynamicsAt = process.dynamics(measure);
  if (reason || !dynamicsAt) throw new InputError(`${reason} simulatePaths gives the variance on each path.`);
  // The sample's own variances may be in percent squared.
  const toFractions = sample.unit === 'percent' ? 1e-4 : 1;
  const [expected] = expectedVariance(dynamicsAt(valuesOf(process, result.params)), [days], states);
  return withWarnings(indexPoints(expected, spec.daysPerYear * toFractions), result);
}
