// The cumulant generating function of a log-linear model's noise, K(w) = ln E[exp(w noise)].
//
// A VIX of n days needs K at n values of w. So that this does not take n integrals, K comes from the noise's moments:
//   K(w) = w centre + ln(1 + sum over k of w^k E[(noise - centre)^k] / k!).
// For EGARCH, exp(K(w)) is the iota of Overduin's (2024) equation 29.
import { type Dual, differentiable } from '../numerics/compiler/generate';
import { apply, multiply, type Node, substitute, subtract, variable } from '../numerics/compiler/graph';
import { expectation, largestError } from './expectation';
import { type Integral, U } from './quadrature';
import type { Shocks } from './shocks';

/** How many terms the series has. */
const MOMENTS = 18;

/** The series is used if its last term is below this. Otherwise each K(w) is an integral of its own. */
const SERIES_TOLERANCE = 1e-13;

/** A term below this adds nothing to a sum near 1. */
const NEGLIGIBLE = 1e-17;

/**
 * The centre is the noise at this draw. Any modest draw makes the series converge fast, but at a round one the noise may
 * be singular, as ln |z| is at 0.
 */
const ORDINARY_DRAW = 0.4321;

const W = variable('#w');

export interface Cumulant {
  /** K(w), with its derivatives by the parameters and, last, by w. */
  at(w: number): Dual;
  integrationError(): number;
}

const isExact = ({ value, error }: Integral): boolean => Number.isFinite(value) && error === undefined;

/** 1 + the sum over k of w^k moments[k - 1], with its derivatives by the parameters and, last, by w. */
function seriesAt(w: number, moments: Dual[]): Dual {
  const byW = moments[0].slope.length;
  const slope = new Array<number>(byW + 1).fill(0);
  let value = 1;
  let powerOfW = 1;
  for (let k = 1; k <= MOMENTS; k++) {
    const moment = moments[k - 1];
    slope[byW] += k * powerOfW * moment.value;
    powerOfW *= w;
    value += powerOfW * moment.value;
    for (let at = 0; at < byW; at++) slope[at] += powerOfW * moment.slope[at];
    // An odd moment can be zero by symmetry, so only an even one shows that the series has ended.
    if (k % 2 === 0 && Math.abs(powerOfW * moment.value) < NEGLIGIBLE) break;
  }
  return { value, slope };
}

/** `noise` is a function of the `parameters` and the draw U. */
export function cumulantOf(
  noise: Node,
  parameters: readonly Node[],
  shocks: Shocks,
): (values: readonly number[], historicalShocks?: Float64Array) => Cumulant {
  const centreNode = substitute(noise, [[U, ORDINARY_DRAW]]);
  const deviation = subtract(noise, centreNode);
  // Term k is deviation^k / k!, so each of the moments below includes its factorial.
  const terms = [deviation];
  for (let k = 2; k <= MOMENTS; k++) terms.push(multiply(terms[k - 2], deviation, 1 / k));
  const centreAt = differentiable([centreNode], parameters);
  const momentsAt = expectation(terms, parameters, shocks);
  const integralAt = expectation([apply('exp', multiply(W, deviation))], [...parameters, W], shocks);
  const byW = parameters.length;

  return (values, historicalShocks) => {
    const [centre] = centreAt(values);
    const moments = momentsAt(values, historicalShocks);
    const lastMoment = Math.abs(moments[MOMENTS - 1].value);
    // For |w| <= 1 the first comparison implies the second, and it spares a power for each day of the horizon.
    const seriesHolds = (w: number): boolean =>
      lastMoment < SERIES_TOLERANCE || lastMoment * w ** MOMENTS < SERIES_TOLERANCE;
    const integral = (w: number) => integralAt([...values, w], historicalShocks);
    return {
      at(w) {
        // With M = E[exp(w deviation)], K = ln M + w centre, and so dK = dM / M + d(w centre).
        const { value, slope } = seriesHolds(w) ? seriesAt(w, moments) : integral(w)[0];
        for (let at = 0; at < byW; at++) slope[at] = slope[at] / value + w * centre.slope[at];
        slope[byW] = slope[byW] / value + centre.value;
        return { value: Math.log(value) + w * centre.value, slope };
      },
      // A series of exact moments is exact, so there is no need to integrate only to learn that.
      integrationError: () => (seriesHolds(1) && moments.every(isExact) ? 0 : largestError(integral(1))),
    };
  };
}
