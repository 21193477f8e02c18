// From simulated prices at an expiry to the value of an option.
//
// Everything here is undiscounted and in units of the forward F. A path's `ratio` is R = S_T / F, and `strike` is k = K / F.
// The option that is out of the money is the put if k < 1, and otherwise the call.
import { total, zeroColumns } from '../numerics/columns';
import { pairError } from '../simulate/draws';
import { explosive } from '../simulate/ensemble';

/** The value of the option that is out of the money at a strike. */
export interface TimeValue {
  /** The expected payoff. */
  mean: number;
  /** The Monte Carlo error of `mean`. */
  error: number;
  /** The value's derivative by the forward. */
  delta: number;
}

/** The prices at one expiry, over the forward. Entries 2i and 2i + 1 are an antithetic pair. */
interface Outcomes {
  ratios: Float64Array;
  /** The sum over the pairs of (R - 1)^2, where R is the mean of the pair's two ratios. */
  pairSquares: number;
  /** The standard deviation of one ratio. */
  deviation: number;
}

/**
 * The empirical martingale correction (Duan and Simonato 1998) scales the prices to average the forward. They do it
 * daily, but the variance does not depend on the price, so doing it at expiry comes to the same.
 * `growth` holds the paths' log returns, and `ratios` is a buffer that is overwritten.
 */
export function outcomesOf(growth: Float64Array, ratios: Float64Array): Outcomes {
  for (let path = 0; path < growth.length; path++) ratios[path] = Math.exp(growth[path]);
  const scale = ratios.length / total(ratios);
  if (!(scale > 0 && scale < Infinity)) throw explosive();
  let pairSquares = 0;
  let squares = 0;
  for (let path = 0; path < ratios.length; path += 2) {
    ratios[path] *= scale;
    ratios[path + 1] *= scale;
    const first = ratios[path] - 1;
    const second = ratios[path + 1] - 1;
    pairSquares += 0.25 * (first + second) * (first + second);
    squares += first * first + second * second;
  }
  return { ratios, pairSquares, deviation: Math.sqrt(squares / ratios.length) };
}

/**
 * The mean payoff P of the option that is out of the money at `strike`. With sign = 1 for a call and -1 for a put,
 *
 *   delta = E[sign R; exercised] = E[P] + sign k Prob(exercised).
 *
 * The martingale correction makes the paths depend on each other. By the delta method, the standard error is that of the
 * mean of P - delta (R - 1). The independent draws are the antithetic pairs, so P and R are first averaged in each pair.
 */
export function timeValue({ ratios, pairSquares, deviation }: Outcomes, strike: number): TimeValue {
  const paths = ratios.length;
  const sign = strike < 1 ? -1 : 1;
  let sum = 0;
  let squares = 0;
  let products = 0;
  let exercised = 0;
  for (let path = 0; path < paths; path += 2) {
    const first = sign * (ratios[path] - strike);
    const second = sign * (ratios[path + 1] - strike);
    // (x + |x|) / 2 is max(x, 0) with no branch to mispredict. The other half in 0.25 averages the pair.
    const payoff = 0.25 * (first + Math.abs(first) + (second + Math.abs(second)));
    sum += payoff;
    squares += payoff * payoff;
    products += payoff * (0.5 * (ratios[path] + ratios[path + 1]) - 1);
    exercised += +(first > 0) + +(second > 0);
  }
  // No path says anything of this strike, so the error is about what one path across it would add.
  if (exercised === 0) return { mean: 0, error: deviation / paths, delta: 0 };
  const mean = (2 * sum) / paths;
  const delta = mean + (sign * strike * exercised) / paths;
  // The sum of (P - delta (R - 1))^2, multiplied out. The sum itself is that of P, since the ratios average 1.
  const adjustedSquares = squares - 2 * delta * products + delta * delta * pairSquares;
  return { mean, delta, error: pairError(sum, adjustedSquares, paths / 2) };
}

/** How many of the rising `edges` are below `value`. This bisection has no branch for the processor to mispredict. */
function countBelow(edges: Float64Array, value: number): number {
  let below = 0;
  let candidates = edges.length + 1;
  while (candidates > 1) {
    const half = candidates >> 1;
    below += half * Number(edges[below + half - 1] < value);
    candidates -= half;
  }
  return below;
}

/**
 * The means of `timeValue` at rising strikes, without their errors, in one pass that counts the paths between each two
 * strikes. Undefined if the prices overflow.
 */
export function timeValuesAt(growth: Float64Array, strikes: number[]): number[] | undefined {
  const ratios = new Float64Array(growth.length);
  for (let path = 0; path < growth.length; path++) ratios[path] = Math.exp(growth[path]);
  const mean = total(ratios) / ratios.length;
  if (!(mean > 0 && mean < Infinity)) return undefined;
  const [counts, sums] = zeroColumns(2, strikes.length + 1);
  // Multiplying the strikes by the mean does the same as the martingale correction, which divides the prices by it.
  const edges = Float64Array.from(strikes, (strike) => strike * mean);
  for (let path = 0; path < ratios.length; path++) {
    const below = countBelow(edges, ratios[path]);
    counts[below]++;
    sums[below] += ratios[path];
  }
  let count = 0;
  let sum = 0;
  return strikes.map((strike, at) => {
    // The put pays on the paths below its strike, and put-call parity gives the call.
    count += counts[at];
    sum += sums[at];
    const put = (strike * count - sum / mean) / ratios.length;
    return strike < 1 ? put : put + 1 - strike;
  });
}
