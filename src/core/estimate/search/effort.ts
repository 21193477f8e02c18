// How hard a local search tries.
import type { OptimiserOptions, OptimiserResult } from '../../numerics/optimiser';

/** For a search that only prepares the start of another. It does not insist on gains below one point of log-likelihood. */
export const ROUGHLY: OptimiserOptions = { roughness: () => 1 };

/** Whether a search has taken this many iterations. Its first iterate is its start, which does not count as one. */
export const hasUsedUp = ({ iterates }: OptimiserResult, iterations: number): boolean =>
  iterates.length - 1 >= iterations;
