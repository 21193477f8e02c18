import { modelFrom, notNegative } from '../model';

/** Bollerslev (1986). */
export const garch = modelFrom(
  {
    name: 'garch',
    equations: ["h' = alpha0 + alpha1 * e^2 + beta1 * h"],
    start: { alpha0: 4e-6, alpha1: 0.1, beta1: 0.86 },
    bounds: notNegative('alpha0', 'alpha1', 'beta1'),
  },
  {
    starts: [
      { alpha1: 0.03, beta1: 0.96 },
      { alpha1: 0.2, beta1: 0.5 },
    ],
  },
);
