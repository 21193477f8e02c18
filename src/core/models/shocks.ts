// The distributions of the standardised shock z: the values of the option `shocks`. Each has mean 0 and variance 1.
//
// To add one, write a `Shocks` in this file and list it in `SHOCKS`. The likelihood and its derivatives, the implied
// VIX, simulation and value at risk all follow from that, and test/core/models/distributions.test.ts checks that its
// parts agree. Write a corner, such as Laplace's density has at zero, with `absolute`, so that the search can find it.
// So that editors show it, also name it in the comment on `shocks` in estimate/spec.ts.
// Options are priced only with normal or historical shocks.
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
import type { Component, Parameter } from './parameter';

/** Something to draw shocks from. `params` holds all of a model's parameters, by name. */
export interface Distribution {
  quantile(params: Values): (probability: number) => number;
  /** E[z | z is below its quantile at this probability], from which the expected shortfall comes. */
  tailMean(params: Values): (probability: number) => number;
  /** Gives a function that makes one draw, and one that makes that draw's antithetic twin. */
  sampler(params: Values, random: Random): [draw: () => number, twin: (draw: number) => number];
}

export interface Shocks extends Distribution, Component {
  /**
   * ln f(z), as an expression that the compiler can differentiate. A parameter is `variable(name)` in it. Integrals ask
   * for it very far into the tails, so take the largest term out of a sum of exponentials, which would underflow.
   */
  logDensity(z: Node): Node;
  /** The z at which the density changes its formula, even if its slope is continuous there. Integrals are cut at it. */
  kink?: Node;
  /**
   * E[exp(cz)] is infinite for every c but 0, so that EGARCH has no VIX. Set it for any tail that falls more slowly than
   * an exponential: a power of z, as the t's does, or a lognormal. With lighter tails that mean is integrated.
   */
  hasPowerTails: boolean;
}

const opposite = (draw: number): number => -draw;

/** f(z) = exp(-z^2 / 2) / sqrt(2 pi) */
const normal: Shocks = {
  parameters: [],
  hasPowerTails: false,
  logDensity: (z) => add(-0.5 * Math.log(2 * Math.PI), multiply(-0.5, power(z, 2))),
  quantile: () => normalQuantile,
  tailMean: () => (probability) => -normalDensity(normalQuantile(probability)) / probability,
  sampler: (_, random) => [() => random.normal(), opposite],
};

const [NU, XI] = ['nu', 'xi'].map(variable);

/** The t has a variance only above 2 degrees of freedom, and becomes the normal as they grow. */
const degreesOfFreedom: Parameter = {
  name: 'nu',
  start: 8,
  scale: 8,
  limits: [2.05, 500],
  mustExceed: 2,
  nestsAt: Infinity,
};

/** ln f(0) = ln Gamma((nu + 1) / 2) - ln Gamma(nu / 2) - ln(pi (nu - 2)) / 2 */
const LOG_PEAK = subtract(
  subtract(apply('logGamma', multiply(0.5, add(NU, 1))), apply('logGamma', multiply(0.5, NU))),
  multiply(0.5, apply('log', multiply(Math.PI, add(NU, -2)))),
);

/** ln f(z) = ln f(0) - (nu + 1) / 2 ln(1 + z^2 / (nu - 2)) */
const studentLogDensity = (z: Term): Node =>
  subtract(LOG_PEAK, multiply(multiply(0.5, add(NU, 1)), apply('log', add(1, divide(power(z, 2), add(NU, -2))))));

/** The factor that gives Student's t a variance of 1. */
const toUnitVariance = (nu: number): number => Math.sqrt(1 - 2 / nu);

const unitQuantile = (probability: number, nu: number): number => studentQuantile(probability, nu) * toUnitVariance(nu);

/** The integral of `unitQuantile` from 0 to `probability`. */
function partialMean(probability: number, nu: number): number {
  const t = studentQuantile(probability, nu);
  return (-toUnitVariance(nu) * (nu + t * t) * studentDensity(t, nu)) / (nu - 1);
}

/** Student's t, scaled to a variance of 1 (Bollerslev 1987). */
const student: Shocks = {
  parameters: [degreesOfFreedom],
  nests: 'normal',
  hasPowerTails: true,
  logDensity: studentLogDensity,
  quantile: (params) => (probability) => unitQuantile(probability, params.nu),
  tailMean: (params) => (probability) => partialMean(probability, params.nu) / probability,
  sampler: ({ nu }, random) => [() => random.student(nu) * toUnitVariance(nu), opposite],
};

// Stretching the t by xi above zero and by 1 / xi below gives a variable y with
//   E[y] = E|t| (xi - 1 / xi)   and   var(y) = xi^2 + 1 / xi^2 - 1 - E[y]^2.
const MEAN_ABSOLUTE_T = divide(multiply(2, add(NU, -2), apply('exp', LOG_PEAK)), add(NU, -1));
const SKEWED_MEAN = multiply(MEAN_ABSOLUTE_T, subtract(XI, power(XI, -1)));
const SKEWED_DEVIATION = power(subtract(add(power(XI, 2), power(XI, -2), -1), power(SKEWED_MEAN, 2)), 0.5);
const skewedMoments = program(() => ({ scalars: [NU, XI], finals: [SKEWED_MEAN, SKEWED_DEVIATION] }));

/** The probability that y is negative. */
const shareBelowZero = (xi: number): number => 1 / (1 + xi * xi);

/**
 * Fernández and Steel's (1998) skewed t: z is y, less its mean and over its standard deviation. With g for the density
 * of the t of variance 1,
 *   f(z) = 2 sd(y) / (xi + 1 / xi) g(y xi) for y < 0,   and the same with g(y / xi) for y >= 0.
 */
const skewedStudent: Shocks = {
  parameters: [degreesOfFreedom, { name: 'xi', start: 1, limits: [0.1, 10], mustExceed: 0, nestsAt: 1 }],
  nests: 't',
  hasPowerTails: true,
  logDensity(z) {
    const y = add(SKEWED_MEAN, multiply(SKEWED_DEVIATION, z));
    const undoStretch = add(power(XI, -1), multiply(apply('negative', y), subtract(XI, power(XI, -1))));
    const height = divide(multiply(2, SKEWED_DEVIATION), add(XI, power(XI, -1)));
    return add(apply('log', height), studentLogDensity(multiply(y, undoStretch)));
  },
  kink: divide(multiply(-1, SKEWED_MEAN), SKEWED_DEVIATION),
  quantile({ nu, xi }) {
    const [mean, deviation] = skewedMoments([nu, xi]);
    const below = shareBelowZero(xi);
    return (p) => {
      const y = p < below ? unitQuantile(p / below / 2, nu) / xi : -xi * unitQuantile((1 - p) / (1 - below) / 2, nu);
      return (y - mean) / deviation;
    };
  },
  tailMean({ nu, xi }) {
    const [mean, deviation] = skewedMoments([nu, xi]);
    const below = shareBelowZero(xi);
    const partialMeanOfY = (p: number): number =>
      p < below
        ? (2 * below * partialMean(p / below / 2, nu)) / xi
        : mean + 2 * (1 - below) * xi * partialMean((1 - p) / (1 - below) / 2, nu);
    return (p) => (partialMeanOfY(p) / p - mean) / deviation;
  },
  sampler({ nu, xi }, random) {
    const [mean, deviation] = skewedMoments([nu, xi]);
    // A draw is a size, and a uniform number that picks its side. Its twin has the same size and the opposite number.
    let size = 0;
    let uniform = 0;
    const onSide = (pick: number): number => ((pick < shareBelowZero(xi) ? -size / xi : size * xi) - mean) / deviation;
    const draw = (): number => {
      size = Math.abs(random.student(nu)) * toUnitVariance(nu);
      uniform = random.uniform();
      return onSide(uniform);
    };
    return [draw, () => onSide(1 - uniform)];
  },
};

/** The first is the default. */
export const SHOCKS = { normal, t: student, 'skewed-t': skewedStudent };

export type ShockName = keyof typeof SHOCKS;

/** A copy that is moved and stretched to mean 0 and variance 1. */
export function standardised(values: ArrayLike<number>): Float64Array {
  const column = new Float64Array(values);
  const mean = total(column) / column.length;
  for (let at = 0; at < column.length; at++) column[at] -= mean;
  const deviation = Math.sqrt(dot(column, column) / column.length);
  return column.map((value) => value / deviation);
}

/** This keeps a count such as 0.07 * 100, which rounding puts just above 7, from being rounded up to 8. */
const COUNT_ROUNDING = 1e-9;

/** Equal weight on each entry of the sorted `sample`. A draw's twin has the same rank from the other end. */
export const empirical = (sample: Float64Array): Distribution => ({
  quantile: () => (probability) => {
    const rank = Math.ceil(probability * sample.length - COUNT_ROUNDING);
    return sample[Math.max(0, rank - 1)];
  },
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
