// How far a simulated expected shortfall can be trusted.
//
//   shortfall = value at risk + mean(excess) / level, where a path's excess is max(loss − value at risk, 0).
//
// An error in the value at risk cancels to first order, so the shortfall's error is that of the mean excess.
import type { WithWarnings } from '../estimate/warnings';
import { total } from '../numerics/columns';
import { pairError } from '../simulate/draws';

/** The worst paths are this share of those beyond the value at risk. */
const WORST_SHARE = 0.01;

/**
 * The worst share q of the paths carries q (1 - ln q) of an exponential excess, which is 6%. Of a generalised Pareto
 * excess whose variance is only just infinite (shape 1/2) it carries 2 sqrt(q) - q, which is 19%. From there on a
 * standard error understates how much the mean moves with the seed.
 */
const MOST_CARRIED = 0.19;

/** With fewer paths than this beyond the value at risk, the worst one carries that much by chance. */
const LEAST_PATHS_TO_JUDGE = 100;

/** `returns` are the simulated log returns, in which entries 2i and 2i + 1 are an antithetic pair. */
export function shortfallPrecision(
  returns: Float64Array,
  valueAtRisk: number,
  level: number,
): { shortfallError: number } & WithWarnings {
  const excesses = returns.map((value) => Math.max(-value - valueAtRisk, 0));
  let sum = 0;
  let squares = 0;
  for (let path = 0; path < excesses.length; path += 2) {
    const pairMean = (excesses[path] + excesses[path + 1]) / 2;
    sum += pairMean;
    squares += pairMean ** 2;
  }
  const shortfallError = pairError(sum, squares, excesses.length / 2) / level;

  const tail = excesses.filter((excess) => excess > 0).sort();
  const worst = tail.subarray(tail.length - Math.ceil(WORST_SHARE * tail.length));
  const carried = total(worst) / total(tail);
  if (tail.length < LEAST_PATHS_TO_JUDGE || carried < MOST_CARRIED) return { shortfallError };
  const message =
    `The worst ${worst.length} of the ${tail.length} paths beyond the value at risk carry ${Math.round(100 * carried)}% of ` +
    'the loss beyond it, so the expected shortfall moves with the seed by more than its standard error shows. ' +
    'The value at risk is sound. Shorten the horizon, or use a less persistent model.';
  return { shortfallError, warnings: [{ code: 'few-paths', message }] };
}
