import { chain, type Dual, type Duals, power, product } from '../models/dual';
import { type Side, under } from '../models/measure';
import type { ErrorKind } from './covariance';
import type { Likelihood } from './likelihood';

/** A function of the parameters. It has no errors when it is unidentified or held by a constraint. */
export interface Estimate {
  value: number;
  stdErrors: Partial<Record<ErrorKind, number>>;
}

export interface LongRun {
  persistence: Estimate;
  /** The trading days in which a shock to expected variance halves. Infinite on the limit of stationarity. */
  halfLife: Estimate;
  /** The root of the unconditional variance, in percent a year. Infinite on the limit of stationarity. */
  longRunVolatility: Estimate;
}

export interface Derived {
  physical: LongRun;
  riskNeutral: LongRun;
}

export function derivedAt(
  { model, spec, sample }: Likelihood,
  params: Duals,
  errorsOf: (quantity: Dual) => Estimate['stdErrors'],
): Derived {
  const estimate = (quantity: Dual): Estimate => ({ value: quantity.value, stdErrors: errorsOf(quantity) });
  const longRun = (side: Side): LongRun => {
    const dynamics = model.dynamics(under(side, params, spec.variancePath));
    const persistence = dynamics.persistence();
    if (persistence.value > 1 - 1e-7) {
      const unbounded = { value: Infinity, stdErrors: {} };
      return { persistence: estimate(persistence), halfLife: unbounded, longRunVolatility: unbounded };
    }
    const decay = Math.log(persistence.value);
    const halfLife = -Math.LN2 / decay;
    return {
      persistence: estimate(persistence),
      halfLife: estimate(chain(halfLife, [persistence], [-halfLife / (decay * persistence.value)])),
      longRunVolatility: estimate(
        product(sample.unit === 'percent' ? 1 : 100, power(product(spec.daysPerYear, dynamics.longRunVariance()), 0.5)),
      ),
    };
  };
  return { physical: longRun('physical'), riskNeutral: longRun('risk-neutral') };
}
