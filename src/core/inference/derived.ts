// The functions of the parameters that say how long shocks last, and where the variance goes in the long run.
import type { Likelihood } from '../estimate/likelihood';
import type { ParameterSpace } from '../estimate/space';
import type { Measure } from '../models/measures';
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

/** A persistence above this is on the limit of stationarity. */
const ON_LIMIT = 1 - 1e-7;

/** The slopes come from central differences. Their step is this share of 1 - persistence, so as to stay stationary. */
const STEP_SHARE = 1e-5;

/** A smaller step would be lost in rounding. */
const LEAST_STEP = 1e-9;

/** The three values of a `LongRun`, without their standard errors. */
type Figures = Record<keyof LongRun, number>;

function figuresAt({ process, sample, spec, path }: Likelihood, values: number[], measure: Measure): Figures {
  const dynamics = process.dynamics(measure)?.(values);
  if (!dynamics) return { persistence: Number.NaN, halfLife: Number.NaN, longRunVolatility: Number.NaN };
  const persistence = dynamics.persistence();
  if (persistence > ON_LIMIT) return { persistence, halfLife: Infinity, longRunVolatility: Infinity };
  const variance = process.whyNoExpectation(measure) ? Infinity : dynamics.longRunVariance(path.first());
  const toPercent = sample.unit === 'percent' ? 1 : 100;
  return {
    persistence,
    halfLife: -Math.LN2 / Math.log(persistence),
    longRunVolatility: toPercent * Math.sqrt(spec.daysPerYear * variance),
  };
}

/** `likelihood` stands at `point`, and `errorsOf` gives the standard errors of a function from its slope. */
export function derivedAt(
  likelihood: Likelihood,
  space: ParameterSpace,
  point: number[],
  errorsOf: (slope: number[]) => Estimate['stdErrors'],
): Derived {
  const longRun = (measure: Measure): LongRun => {
    const at = (where: number[]): Figures => figuresAt(likelihood, space.valuesAt(where), measure);
    const figures = at(point);
    const step = Math.max(LEAST_STEP, STEP_SHARE * (1 - figures.persistence));
    const above = point.map((value, axis) => at(point.with(axis, value + step)));
    const below = point.map((value, axis) => at(point.with(axis, value - step)));
    const estimate = (name: keyof LongRun): Estimate => {
      const slope = point.map((_, axis) => (above[axis][name] - below[axis][name]) / (2 * step));
      return { value: figures[name], stdErrors: slope.every(Number.isFinite) ? errorsOf(slope) : {} };
    };
    return {
      persistence: estimate('persistence'),
      halfLife: estimate('halfLife'),
      longRunVolatility: estimate('longRunVolatility'),
    };
  };
  return { physical: longRun('physical'), riskNeutral: longRun('risk-neutral') };
}
