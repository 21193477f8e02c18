import { modelFrom, notNegative } from '../model';

/** CGARCH with a larger short-run response to falls (Engle and Lee 1993; Overduin 2024). */
export const acgarch = modelFrom(
  {
    name: 'acgarch',
    equations: [
      "h' = q' + (alpha1 + theta * (e <= 0)) * (e^2 - q) + beta1 * (h - q)",
      "q' = alpha0 + rho * q + phi * (e^2 - h)",
    ],
    start: { alpha0: 1e-6, alpha1: 0.02, beta1: 0.86, rho: 0.99, phi: 0.02, theta: 0.08 },
    bounds: notNegative('alpha0', 'alpha1', 'beta1', 'rho', 'phi', 'theta'),
  },
  {
    ordering: 'rho >= alpha1 + beta1',
    starts: [
      { alpha1: 0, beta1: 0.96, rho: 0.96, phi: 0.03, theta: 0.04 },
      { alpha1: 0, beta1: 0.8, rho: 0.9995, phi: 0, theta: 0.05 },
      { alpha0: 0, alpha1: 0.04, beta1: 0.85, rho: 0.9995, phi: 0, theta: 0.07 },
      // A long-run component that dies away, and the likelihood's jumps with it.
      { alpha0: 0, alpha1: 0, beta1: 0.9, rho: 0.97, phi: 0, theta: 0.15 },
      { alpha1: 0.02, beta1: 0.6, rho: 0.99, phi: 0.01, theta: 0.2 },
      { alpha1: 0.002, beta1: 0.98, rho: 0.92, phi: 0.08, theta: 0.02 },
    ],
    nests: { model: 'cgarch', embed: (params) => ({ ...params, theta: 0 }) },
  },
);
