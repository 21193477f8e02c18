import { modelFrom } from '../model';

/** Nelson (1991). Here alpha1 carries the sign of the shock and kappa its size, as in the papers. */
export const egarch = modelFrom(
  {
    name: 'egarch',
    equations: ["log(h') = alpha0 + beta1 * log(h) + alpha1 * z + kappa * (abs(z) - sqrt(2 / pi))"],
    start: { alpha0: -0.28, alpha1: -0.1, beta1: 0.97, kappa: 0.15 },
  },
  {
    starts: [
      { alpha1: -0.03, beta1: 0.995, kappa: 0.05 },
      { alpha1: 0, beta1: 0.8, kappa: 0.3 },
    ],
    trouble: ({ kappa }) =>
      kappa < 0
        ? 'A negative kappa makes large shocks lower the variance, so its path can collapse or overflow on other data. ' +
          'Use a longer sample, or bounds: { kappa: [0, null] }.'
        : undefined,
  },
);
