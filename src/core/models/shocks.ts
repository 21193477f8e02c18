// The distributions of the standardised shock. Each has mean 0 and variance 1.
import { dot, total } from '../numerics/columns';
import { program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  divide,
  multiply,
  type Node,
  power,
  subtract,
  type Term,
  variable,
} from '../numerics/compiler/graph';
import { normalDensity, normalQuantile, studentDensity, studentQuantile } from '../stats/distributions';
import type { Random } from '../stats/random';
import type { Values } from './model';

/** Something to draw shocks from. */
export interface Distribution {
  quantile(params: Values): (probability: number) => number;
  /** The mean of the lowest draws, which make up this share of all. */
  tailMean(params: Values): (probability: number) => number;
  /** Gives a function that makes one draw, and one that makes that draw's antithetic twin. */
  sampler(params: Values, random: Random): [draw: () => number, twin: (draw: number) => number];
}

export interface Shocks extends Distribution {
  start: Values;
  /** Limits that no bound can widen. */
  limits: Record<string, [number, number]>;
  logDensity(z: Node): Node;
  /** Where the density has its peak, if not at 0. It is not smooth there. */
  mode?: Node;
}

const [NU, XI] = ['nu', 'xi'].map(variable);

/** The density of the standardised t at its peak, in logarithms. */
const LOG_PEAK = subtract(
  subtract(apply('logGamma', multiply(0.5, add(NU, 1))), apply('logGamma', multiply(0.5, NU))),
  multiply(0.5, apply('log', multiply(Math.PI, add(NU, -2)))),
);

const studentLogDensity = (z: Term): Node =>
  subtract(LOG_PEAK, multiply(multiply(0.5, add(NU, 1)), apply('log', add(1, divide(power(z, 2), add(NU, -2))))));

const unitStudent = (probability: number, nu: number): number =>
  studentQuantile(probability, nu) * Math.sqrt(1 - 2 / nu);

/** The integral of `unitStudent` from 0 to `probability`. */
function partialMean(probability: number, nu: number): number {
  const t = studentQuantile(probability, nu);
  return (-Math.sqrt(1 - 2 / nu) * (nu + t * t) * studentDensity(t, nu)) / (nu - 1);
}

// Fernández and Steel (1998) stretch the t by xi above zero and by 1 / xi below. Its mean and deviation follow from E|t|.
const MEAN_SIZE = divide(multiply(2, add(NU, -2), apply('exp', LOG_PEAK)), add(NU, -1));
const SKEWED_MEAN = multiply(MEAN_SIZE, subtract(XI, power(XI, -1)));
const SKEWED_DEVIATION = power(subtract(add(power(XI, 2), power(XI, -2), -1), power(SKEWED_MEAN, 2)), 0.5);
const skewedMoments = program(() => ({ scalars: [NU, XI], finals: [SKEWED_MEAN, SKEWED_DEVIATION] }));

const NU_LIMITS: [number, number] = [2.05, 500];

export const SHOCKS = {
  normal: {
    start: {},
    limits: {},
    logDensity: (z) => add(-0.5 * Math.log(2 * Math.PI), multiply(-0.5, power(z, 2))),
    quantile: () => normalQuantile,
    tailMean: () => (probability) => -normalDensity(normalQuantile(probability)) / probability,
    sampler: (_, random) => [() => random.normal(), (draw) => -draw],
  },
  t: {
    start: { nu: 8 },
    limits: { nu: NU_LIMITS },
    logDensity: studentLogDensity,
    quantile:
      ({ nu }) =>
      (probability) =>
        unitStudent(probability, nu),
    tailMean:
      ({ nu }) =>
      (probability) =>
        partialMean(probability, nu) / probability,
    sampler: ({ nu }, random) => [() => random.student(nu) * Math.sqrt(1 - 2 / nu), (draw) => -draw],
  },
  'skewed-t': {
    start: { nu: 8, xi: 1 },
    limits: { nu: NU_LIMITS, xi: [0.1, 10] },
    logDensity(z) {
      const y = add(SKEWED_MEAN, multiply(SKEWED_DEVIATION, z));
      const squeeze = add(power(XI, -1), multiply(apply('negative', y), subtract(XI, power(XI, -1))));
      const height = divide(multiply(2, SKEWED_DEVIATION), add(XI, power(XI, -1)));
      return add(apply('log', height), studentLogDensity(multiply(y, squeeze)));
    },
    mode: divide(multiply(-1, SKEWED_MEAN), SKEWED_DEVIATION),
    quantile({ nu, xi }) {
      const [mean, deviation] = skewedMoments([nu, xi]);
      const below = 1 / (1 + xi * xi);
      return (p) =>
        ((p < below ? unitStudent(p / below / 2, nu) / xi : -xi * unitStudent((1 - p) / (1 - below) / 2, nu)) - mean) /
        deviation;
    },
    tailMean({ nu, xi }) {
      const [mean, deviation] = skewedMoments([nu, xi]);
      const below = 1 / (1 + xi * xi);
      const partial = (p: number): number =>
        p < below
          ? (2 * below * partialMean(p / below / 2, nu)) / xi
          : mean + 2 * (1 - below) * xi * partialMean((1 - p) / (1 - below) / 2, nu);
      return (p) => (partial(p) / p - mean) / deviation;
    },
    sampler({ nu, xi }, random) {
      const [mean, deviation] = skewedMoments([nu, xi]);
      let [size, side] = [0, 0];
      const placed = (uniform: number): number =>
        ((uniform < 1 / (1 + xi * xi) ? -size / xi : size * xi) - mean) / deviation;
      const draw = (): number => {
        [size, side] = [Math.abs(random.student(nu)) * Math.sqrt(1 - 2 / nu), random.uniform()];
        return placed(side);
      };
      return [draw, () => placed(1 - side)];
    },
  },
} satisfies Record<string, Shocks>;

export type ShockName = keyof typeof SHOCKS;

/** A copy that is moved and stretched to mean 0 and variance 1. */
export function standardised(values: ArrayLike<number>): Float64Array {
  const column = new Float64Array(values);
  const mean = total(column) / column.length;
  for (let at = 0; at < column.length; at++) column[at] -= mean;
  const deviation = Math.sqrt(dot(column, column) / column.length);
  return column.map((value) => value / deviation);
}

/** Equal weight on each of the rising `sample`. A draw's twin has the same rank from the other end. */
export const empirical = (sample: Float64Array): Distribution => ({
  quantile: () => (probability) => sample[Math.max(0, Math.ceil(probability * sample.length - 1e-9) - 1)],
  tailMean: () => (probability) => {
    const count = probability * sample.length;
    const whole = Math.floor(count);
    return (total(sample.subarray(0, whole)) + (count - whole) * sample[whole]) / count;
  },
  sampler(_, random) {
    let rank = 0;
    const draw = (): number => {
      rank = Math.floor(sample.length * random.uniform());
      return sample[rank];
    };
    return [draw, () => sample[sample.length - 1 - rank]];
  },
});
