import { checkKeys, InputError, oneOf, wholeNumber } from '../input';
import { yearOf } from '../market/year';
import { expectedVariance } from '../models/dynamics';
import type { Measure } from '../models/process';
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
 * At each day's close, the root of the mean variance expected over the next `days`, in index points. The difference
 * between the two measures is the model's volatility risk premium.
 * @example expectedVolatility(result, { measure: 'physical', days: 21 })
 */
export function expectedVolatility(result: Result, options: ExpectedVolatilityOptions = {}): number[] & WithWarnings {
  checkKeys('option', options, ['measure', 'days']);
  const { process, spec, sample, path, pricingPath } = likelihoodOf(result);
  const side = oneOf('measure', options.measure ?? 'risk-neutral', ['risk-neutral', 'physical']);
  const days = wholeNumber(
    'days',
    options.days ?? spec.maturities.vix ?? yearOf(result.market).indexDays.vix,
    1,
    LONGEST_HORIZON,
  );
  const states = (side === 'physical' ? path : pricingPath).ahead;
  const [reason, dynamicsAt] = [process.whyNoExpectation(side), process.dynamics(side)];
  if (reason || !dynamicsAt) throw new InputError(`${reason} simulatePaths gives the variance on each path.`);
  const [expected] = expectedVariance(dynamicsAt(valuesOf(process, result.params)), [days], states);
  return withWarnings(indexPoints(expected, spec.daysPerYear / (sample.unit === 'percent' ? 1e4 : 1)), result);
}
