import { modelFrom, notNegative } from '../model';

/** Engle and Lee (1993): the variance h reverts quickly to q, which itself reverts slowly. */
export const cgarch = modelFrom(
  {
    name: 'cgarch',
    equations: ["h' = q' + alpha1 * (e^2 - q) + beta1 * (h - q)", "q' = alpha0 + rho * q + phi * (e^2 - h)"],
    start: { alpha0: 1e-6, alpha1: 0.08, beta1: 0.84, rho: 0.99, phi: 0.02 },
    bounds: notNegative('alpha0', 'alpha1', 'beta1', 'rho', 'phi'),
  },
  {
    ordering: 'rho >= alpha1 + beta1',
    starts: [
      { alpha1: 0.07, beta1: 0.88, rho: 0.9995, phi: 0 },
      // A long-run component that only drifts down.
      { alpha0: 0, alpha1: 0.08, beta1: 0.87, rho: 0.9995, phi: 0 },
      { alpha1: 0.05, beta1: 0.3, rho: 0.97, phi: 0.06 },
      { alpha1: 0.15, beta1: 0.6, rho: 0.995, phi: 0.005 },
      { alpha1: 0.02, beta1: 0.96, rho: 0.99, phi: 0.02 },
      // The components the other way round.
      { alpha1: 0.01, beta1: 0.98, rho: 0.92, phi: 0.08 },
    ],
    nests: {
      model: 'garch',
      embed: (params) => ({ ...params, alpha1: 0, beta1: 0, rho: params.alpha1 + params.beta1, phi: params.alpha1 }),
    },
  },
);
