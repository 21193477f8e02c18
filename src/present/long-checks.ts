// The checks that take a while show a progress bar unasked. The core has no display, so the bar is added here.
import * as checks from '../core/checks';
import { progress } from './progress';

export const rollingFits: typeof checks.rollingFits = (market, options) =>
  checks.rollingFits(market, { onProgress: progress('Fitting'), ...options });

export const confidenceBand: typeof checks.confidenceBand = (fit, compute, options) =>
  checks.confidenceBand(fit, compute, { onProgress: progress('Drawing'), ...options });
