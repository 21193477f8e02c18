// The checks that take a while show a progress bar unasked. The core has no display, so the bar is added here.
import * as checks from '../core/checks';
import { progress } from './progress';

/**
 * Fits a model to the first `window` returns, then to those that end `every` days later, and so on, with a progress bar.
 * Each fit is the one that `fit` gives for those days, so without a `start` each search is global. `show` draws each
 * parameter with its band.
 * @param options Those of `fit`, with `window` (1,260) and `every` (63).
 * @example show(await rollingFits(market, { model: 'garch', window: 1260, every: 63 }))
 */
export const rollingFits: typeof checks.rollingFits = (market, options) =>
  checks.rollingFits(market, { onProgress: progress('Fitting'), ...options });

/**
 * A confidence band for any number or list that is computed from a result, such as the model's VIX, with a progress bar.
 * It shows the uncertainty of the parameters alone, one day at a time, and not the model's errors. Every draw of the
 * parameters respects their bounds and stationarity.
 * @param compute Is given the fit, and then the result of `evaluate` at each draw.
 * @param options `level` (0.95), `errors` (`'hac'`), `draws` (400) and `seed`.
 * @example confidenceBand(fit(market, { model: 'egarch' }), (result) => result.impliedVix.vix)
 */
export const confidenceBand: typeof checks.confidenceBand = (fit, compute, options) =>
  checks.confidenceBand(fit, compute, { onProgress: progress('Drawing'), ...options });
