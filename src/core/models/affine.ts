// Models whose expected variance is linear in the state: E[(h, q)'] = alpha0 (1, 1) + Gamma (h, q).
import { dot, total } from '../stats/columns';
import { normalCdf, normalDensity } from '../stats/distributions';
import { chain, constant, type Dual, difference, power, product, quotient, sum } from './dual';
import { type Curve, type Dynamics, PERSISTENCE_CEILING, type States } from './model';

/** Gamma, row by row. */
type Transition = readonly [Dual, Dual, Dual, Dual];

/** E[(u - lambda)^2] for a standard normal u. */
export const meanSquare = (lambda: Dual): Dual => sum(1, product(lambda, lambda));

/** P(u < lambda) */
export const downProbability = (lambda: Dual): Dual =>
  chain(normalCdf(lambda.value), [lambda], [normalDensity(lambda.value)]);

/** E[(u - lambda)^2; u < lambda], the papers' S. */
export function downMeanSquare(lambda: Dual): Dual {
  const x = lambda.value;
  const density = normalDensity(x);
  const probability = normalCdf(x);
  return chain(x * density + (1 + x * x) * probability, [lambda], [2 * (density + x * probability)]);
}

/**
 * The coefficients of 1, h and q in the mean of the next `days` expected variances. They are summed term by term,
 * since the closed form loses its digits as persistence nears 1, where many maxima lie.
 */
function coefficientsOf(alpha0: Dual, gamma: Transition, days: number): Dual[] {
  const [a, b, c, d] = gamma.map((entry) => entry.value);
  // Entry 0 is a value; entries 1 to 4 are its derivatives by a, b, c and d. (left, right) is Gamma^k's first row.
  const [left, right, onLevel, onLongRun, onIntercept] = Array.from({ length: 5 }, () => new Float64Array(5));
  left[0] = 1;
  for (let day = 0; day < days; day++) {
    const leftValue = left[0];
    const rightValue = right[0];
    for (let at = 0; at < 5; at++) {
      onIntercept[at] += onLevel[at] + onLongRun[at];
      onLevel[at] += left[at] / days;
      onLongRun[at] += right[at] / days;
      const nextLeft = left[at] * a + right[at] * c;
      right[at] = left[at] * b + right[at] * d;
      left[at] = nextLeft;
    }
    left[1] += leftValue;
    right[2] += leftValue;
    left[3] += rightValue;
    right[4] += rightValue;
  }
  const dual = (entries: Float64Array): Dual => chain(entries[0], gamma, entries.subarray(1));
  return [product(alpha0, dual(onIntercept)), dual(onLevel), dual(onLongRun)];
}

function affineCurve(alpha0: Dual, gamma: Transition, horizons: readonly number[], states: States): Curve {
  return {
    coefficients: horizons.map((days) => coefficientsOf(alpha0, gamma, days)),
    combine(coefficients: number[], into: Float64Array): void {
      const { level, longRun } = states;
      const intercept = +coefficients[0];
      const onLevel = +coefficients[1];
      const onLongRun = +coefficients[2];
      for (let at = 0; at < into.length; at++) into[at] = intercept + onLevel * level[at] + onLongRun * longRun[at];
    },
    addStateSlopes(
      coefficients: number[],
      weights: Float64Array,
      byLevel: Float64Array,
      byLongRun: Float64Array,
    ): void {
      const onLevel = +coefficients[1];
      const onLongRun = +coefficients[2];
      for (let at = 0; at < weights.length; at++) {
        byLevel[at] += onLevel * weights[at];
        byLongRun[at] += onLongRun * weights[at];
      }
    },
    project: (weights: Float64Array): number[] => [
      total(weights),
      dot(weights, states.level),
      dot(weights, states.longRun),
    ],
  };
}

/** E[h'] = alpha0 + persistence h */
export function oneComponent(alpha0: Dual, persistence: Dual): Dynamics {
  const none = constant(0);
  return {
    stationarity: () => [difference(PERSISTENCE_CEILING, persistence)],
    persistence: () => persistence,
    longRunVariance: () => quotient(alpha0, difference(1, persistence)),
    curve: (horizons, states) => affineCurve(alpha0, [persistence, none, none, none], horizons, states),
  };
}

/** E[(h, q)'] = alpha0 (1, 1) + Gamma (h, q) */
export function twoComponents(alpha0: Dual, gamma: Transition): Dynamics {
  const [a, b, c, d] = gamma;
  const characteristic = (x: number): Dual => difference(product(difference(x, a), difference(x, d)), product(b, c));
  return {
    // Jury's conditions. Unlike the largest eigenvalue, they stay smooth where the two eigenvalues meet.
    stationarity: () => [
      characteristic(PERSISTENCE_CEILING),
      characteristic(-PERSISTENCE_CEILING),
      difference(PERSISTENCE_CEILING ** 2, characteristic(0)),
    ],
    persistence(): Dual {
      const gap = difference(a, d);
      const discriminant = sum(product(gap, gap), product(4, b, c));
      if (discriminant.value <= 0) return power(characteristic(0), 0.5);
      return product(0.5, sum(product(Math.sign(a.value + d.value), sum(a, d)), power(discriminant, 0.5)));
    },
    longRunVariance: () => quotient(product(alpha0, sum(difference(1, d), b)), characteristic(1)),
    curve: (horizons, states) => affineCurve(alpha0, gamma, horizons, states),
  };
}
