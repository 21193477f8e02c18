import { modelFrom, notNegative } from '../model';

/** Glosten, Jagannathan and Runkle (1993), which other packages call GJR-GARCH. */
export const tgarch = modelFrom(
  {
    name: 'tgarch',
    equations: ["h' = alpha0 + (alpha1 + theta * (e < 0)) * e^2 + beta1 * h"],
    start: { alpha0: 4e-6, alpha1: 0.03, beta1: 0.87, theta: 0.12 },
    bounds: notNegative('alpha0', 'alpha1', 'beta1', 'theta'),
  },
  {
    starts: [
      { alpha1: 0.005, beta1: 0.96, theta: 0.05 },
      { alpha1: 0.05, beta1: 0.5, theta: 0.3 },
    ],
    nests: { model: 'garch', embed: (params) => ({ ...params, theta: 0 }) },
  },
);
