// Runs antithetic paths from a model's last close, for the pricers that read them at a few horizons.
import type { AnchorCheck } from './anchor-check';
import { type MonteCarloOptions, pairDrawer, pairedPaths } from './draws';
import { Ensemble, factorOn, type Scale } from './ensemble';
import type { ModelState } from './model-state';

export const USUAL_PATHS = 100_000;

export interface Run extends MonteCarloOptions {
  /** Trading days, in any order. */
  horizons: readonly number[];
  /** The anchor's factors, if there is an anchor. */
  scale?: Scale;
  /** Observes each day's variance, so that the caller can ask it for warnings. */
  check?: AnchorCheck;
}

/**
 * Calls `read` with the paths at each horizon, nearest first. The draws go day by day, so what is read at one horizon
 * does not depend on the others.
 */
export function runPaths(state: ModelState, run: Run, read: (ensemble: Ensemble, days: number) => void): void {
  const { horizons, scale = [], check } = run;
  const drawPairs = pairDrawer(state, run);
  const ensemble = new Ensemble(state, pairedPaths(run, USUAL_PATHS)).startAt(state.today);
  const draws = new Float64Array(ensemble.size);
  let day = 0;
  for (const horizon of [...new Set(horizons)].sort((a, b) => a - b)) {
    for (; day < horizon; day++) {
      check?.observe(ensemble, day);
      ensemble.advance(drawPairs(draws), factorOn(scale, day));
    }
    ensemble.checkFinite();
    read(ensemble, horizon);
  }
}
