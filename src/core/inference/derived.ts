import type { Sample } from '../estimate/sample';
import type { ParameterSpace } from '../estimate/space';
import type { Measure } from '../models/process';
import type { ErrorKind } from './covariance';

/** A function of the parameters. It has no errors when it is unidentified or held by a constraint. */
export interface Estimate {
  value: number;
  stdErrors: Partial<Record<ErrorKind, number>>;
}

/** All three are NaN for a model whose expected variance has no closed form. */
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
  space: ParameterSpace,
  { unit }: Sample,
  point: number[],
  errorsOf: (slope: number[]) => Estimate['stdErrors'],
): Derived {
  const longRun = (side: Measure): LongRun => {
    const measuresAt = (at: number[]): number[] => {
      const dynamics = space.process.dynamics(side)?.(space.valuesAt(at));
      if (!dynamics) return [Number.NaN, Number.NaN, Number.NaN];
      const persistence = dynamics.persistence();
      if (persistence > 1 - 1e-7) return [persistence, Infinity, Infinity];
      const variance = space.process.whyNoExpectation(side) ? Infinity : dynamics.longRunVariance();
      return [
        persistence,
        -Math.LN2 / Math.log(persistence),
        (unit === 'percent' ? 1 : 100) * Math.sqrt(space.spec.daysPerYear * variance),
      ];
    };
    const values = measuresAt(point);
    // Central differences, with a step that stays well short of a persistence of 1.
    const step = Math.max(1e-9, 1e-5 * (1 - values[0]));
    const moved = point.map((value, at) => [1, -1].map((sign) => measuresAt(point.with(at, value + sign * step))));
    const [persistence, halfLife, longRunVolatility] = values.map((value, measure) => {
      const slope = moved.map(([above, below]) => (above[measure] - below[measure]) / (2 * step));
      return { value, stdErrors: slope.every(Number.isFinite) ? errorsOf(slope) : {} };
    });
    return { persistence, halfLife, longRunVolatility };
  };
  return { physical: longRun('physical'), riskNeutral: longRun('risk-neutral') };
}
