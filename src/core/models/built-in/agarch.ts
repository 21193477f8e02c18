import { modelFrom, notNegative } from '../model';

/** Engle and Ng's (1993) nonlinear asymmetric model, which other packages call NGARCH or NAGARCH. */
export const agarch = modelFrom(
  {
    name: 'agarch',
    equations: ["h' = alpha0 + alpha1 * (e - theta * sqrt(h))^2 + beta1 * h"],
    start: { alpha0: 4e-6, alpha1: 0.08, beta1: 0.83, theta: 0.8 },
    bounds: notNegative('alpha0', 'alpha1', 'beta1'),
  },
  {
    starts: [
      { alpha1: 0.02, beta1: 0.95, theta: 0.7 },
      { alpha1: 0.04, beta1: 0.55, theta: 3 },
      { alpha1: 0.1, beta1: 0.6, theta: -0.5 },
    ],
    nests: { model: 'garch', embed: (params) => ({ ...params, theta: 0 }) },
  },
);
