// The random shocks behind a simulation, and the checks of its options.
import { wholeNumber } from '../input';
import { standardised } from '../models/shocks';
import { Random } from '../stats/random';
import { distributionOf, type ModelState } from './model-state';

export interface MonteCarloOptions {
  /** How many paths to draw. Four times as many halve the standard error. */
  paths?: number;
  /** The same seed gives the same draws. The default is 1. */
  seed?: number;
}

/** A century of trading days. */
export const LONGEST_HORIZON = 25_200;

export const MOST_PATHS = 10_000_000;

export const randomFrom = ({ seed = 1 }: MonteCarloOptions): Random => new Random(seed);

/** Paths come in antithetic pairs, so an odd number is rounded up. A standard error needs two pairs. */
export const pairedPaths = ({ paths }: MonteCarloOptions, byDefault: number): number =>
  2 * Math.ceil(wholeNumber('paths', paths ?? byDefault, 4, MOST_PATHS) / 2);

/** Gives a function that fills a column with the model's shocks, in antithetic pairs: entries 2i and 2i + 1. */
export function pairDrawer(state: ModelState, options: MonteCarloOptions): (draws: Float64Array) => Float64Array {
  const [draw, antitheticOf] = distributionOf(state).sampler(state.params, randomFrom(options));
  return (draws) => {
    for (let at = 0; at < draws.length; at += 2) {
      draws[at] = draw();
      draws[at + 1] = antitheticOf(draws[at]);
    }
    return draws;
  };
}

/**
 * One column of shocks a day. Each holds the same evenly spaced quantiles in a new order (a Latin hypercube), which
 * removes the Monte Carlo error from any sum whose terms each depend on one day's shock.
 */
export function stratifiedShocks(
  quantile: (probability: number) => number,
  days: number,
  paths: number,
  seed: number,
): Float64Array[] {
  const random = new Random(seed);
  const quantiles = standardised(Float64Array.from({ length: paths }, (_, at) => quantile((at + 0.5) / paths)));
  return Array.from({ length: days }, () => {
    const column = quantiles.slice();
    // Fisher and Yates's shuffle.
    for (let at = paths - 1; at > 0; at--) {
      const other = Math.floor((at + 1) * random.uniform());
      const moved = column[other];
      column[other] = column[at];
      column[at] = moved;
    }
    return column;
  });
}

/** The standard error of a mean over independent pairs, from the sums of their values and of the squares. */
export const pairError = (sum: number, squares: number, pairs: number): number =>
  Math.sqrt(Math.max(0, squares - (sum * sum) / pairs) / (pairs * (pairs - 1)));
