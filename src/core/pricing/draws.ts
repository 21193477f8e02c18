import { finite, InputError, wholeNumber } from '../input';
import { Random } from '../stats/random';
import { Ensemble } from './ensemble';
import type { Process } from './process';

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
export const pairedPaths = ({ paths }: MonteCarloOptions, usual: number): number =>
  2 * Math.ceil(wholeNumber('paths', paths ?? usual, 4, MOST_PATHS) / 2);

/** Refuses a rate or a yield that is plainly in percent. */
export function annualFraction(what: string, value: unknown): number {
  if (Math.abs(finite(what, value)) < 1) return value as number;
  throw new InputError(`${what} is ${value}, which looks like percent. Give a fraction a year, such as 0.05 for 5%.`);
}

export function checkList(what: string, list: unknown, example: string): void {
  if (!Array.isArray(list)) throw new InputError(`${what} must be a list, such as ${example}.`);
}

/** Fills `draws` with standard normals, each followed by its negative. */
export function drawPairs(random: Random, draws: Float64Array): Float64Array {
  for (let at = 0; at < draws.length; at += 2) {
    const z = random.normal();
    draws[at] = z;
    draws[at + 1] = -z;
  }
  return draws;
}

/** The standard error of a mean over independent pairs, from the sums of their values and of the squares. */
export const pairError = (sum: number, squares: number, pairs: number): number =>
  Math.sqrt(Math.max(0, squares - (sum * sum) / pairs) / (pairs * (pairs - 1)));

/**
 * Runs antithetic paths from the sample's last day and reads them at each of `horizons`, nearest first. The draws go
 * day by day, so what is read at one horizon does not depend on the others.
 */
export function walk(
  process: Process,
  options: MonteCarloOptions,
  horizons: readonly number[],
  read: (ensemble: Ensemble, days: number) => void,
): void {
  const random = randomFrom(options);
  const ensemble = new Ensemble(process, pairedPaths(options, 100_000)).startAt(process.states.level.length - 1);
  const draws = new Float64Array(ensemble.size);
  let day = 0;
  for (const days of [...new Set(horizons)].sort((a, b) => a - b)) {
    for (; day < days; day++) ensemble.advance(drawPairs(random, draws));
    ensemble.checkFinite();
    read(ensemble, days);
  }
}
