import { type EvaluateOptions, evaluate } from '../../../src/core/estimate';
import { marketFrom } from '../../../src/core/market';
import { simulatedSeries } from '../../../src/core/market/simulated';

export const market = marketFrom({ ...simulatedSeries(), from: '2015-01-02', to: '2019-12-31' });

export const PARAMS = {
  garch: { alpha0: 2e-6, alpha1: 0.06, beta1: 0.91, lambda1: 0.3 },
  tgarch: { alpha0: 2e-6, alpha1: 0.02, beta1: 0.9, theta: 0.09, lambda1: 0.2 },
  agarch: { alpha0: 2e-6, alpha1: 0.05, beta1: 0.88, theta: 0.7, lambda1: 0.15 },
  egarch: { alpha0: -0.2, alpha1: -0.08, beta1: 0.978, kappa: 0.1, lambda1: 0.1 },
  cgarch: { alpha0: 1e-6, alpha1: 0.05, beta1: 0.85, rho: 0.99, phi: 0.02, lambda1: 0.2 },
  acgarch: { alpha0: 1e-6, alpha1: 0.02, beta1: 0.85, rho: 0.985, phi: 0.02, theta: 0.04, lambda1: 0.2 },
};

export type Name = keyof typeof PARAMS;
export const NAMES = Object.keys(PARAMS) as Name[];

export const resultOf = (model: Name, options: Partial<EvaluateOptions> = {}) =>
  evaluate(market, {
    model,
    ...options,
    params: { ...PARAMS[model], ...(options.measure === 'mLRNVR' && { lambda2: -0.02 }), ...options.params },
  });

/** GARCH with no memory: Black-Scholes at 20% a year. */
export const constantVariance = resultOf('garch', {
  params: { alpha0: 0.04 / 252, alpha1: 0, beta1: 0, lambda1: 0.1 },
});

/** Moves of about 1% either way, which are too even to take any variance below zero within the sample. */
export const evenMarket = {
  ...market,
  returns: market.returns.map((_, day) => (-1) ** day * (0.01 + 0.002 * Math.sin(day))),
};

/** With phi above beta1, a quiet day after a wild one takes the variance below zero. */
export const turnsNegative = evaluate(evenMarket, {
  model: 'cgarch',
  params: { alpha0: 1e-5, alpha1: 0.6, beta1: 0, rho: 0.9, phi: 0.2, lambda1: 0 },
});
