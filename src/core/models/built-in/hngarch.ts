import { modelFrom, notNegative } from '../model';

/** Heston and Nandi (2000), whose lambda is our lambda1 - 1/2. */
export const hngarch = modelFrom(
  {
    name: 'hngarch',
    equations: ["h' = alpha0 + beta1 * h + alpha1 * (z - theta * sqrt(h))^2"],
    start: { alpha0: 1e-7, alpha1: 4e-6, beta1: 0.8, theta: 190 },
    bounds: notNegative('alpha0', 'alpha1', 'beta1'),
    premium: 'variance',
  },
  {
    hestonNandi: ({ alpha0, alpha1, beta1, theta, lambda1 }) => ({
      omega: alpha0,
      alpha: alpha1,
      beta: beta1,
      gamma: theta + lambda1,
    }),
    units: { alpha1: 1, theta: -0.5 },
    starts: [
      { alpha1: 1.5e-6, beta1: 0.7, theta: 430 },
      { alpha1: 8e-6, beta1: 0.88, theta: 0 },
    ],
  },
);
