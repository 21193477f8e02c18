import { twoComponents } from './affine';
import { difference, product, sum } from './dual';
import { defineModel, NOT_NEGATIVE } from './model';

/** Engle and Lee (1993): the variance h reverts quickly to q, which itself reverts slowly. */
export const cgarch = defineModel({
  name: 'cgarch',
  equation: "h' = q' + alpha1 (e^2 - q) + beta1 (h - q),  q' = alpha0 + rho q + phi (e^2 - h)",
  parameters: { alpha0: NOT_NEGATIVE, alpha1: NOT_NEGATIVE, beta1: NOT_NEGATIVE, rho: NOT_NEGATIVE, phi: NOT_NEGATIVE },
  ordering: ({ alpha1, beta1, rho }) => difference(rho, alpha1, beta1),

  recursion: ({ alpha0, alpha1, beta1, rho, phi }) => ({
    step(day): void {
      const { level, longRun } = day;
      const square = day.shock * day.shock;
      day.longRun = alpha0 + rho * longRun + phi * (square - level);
      day.level = day.longRun + (beta1 * (level - longRun) + alpha1 * (square - longRun));
    },
    differentiate({ level, longRun, shock }, weights, slopes, gradient): void {
      const square = shock * shock;
      const short = weights.level;
      const long = weights.level + weights.longRun;
      slopes.level = short * beta1 - long * phi;
      slopes.longRun = long * rho - short * (alpha1 + beta1);
      slopes.shock = 2 * shock * (short * alpha1 + long * phi);
      gradient[0] += long;
      gradient[1] += short * (square - longRun);
      gradient[2] += short * (level - longRun);
      gradient[3] += long * longRun;
      gradient[4] += long * (square - level);
    },
  }),

  dynamics({ alpha0, alpha1, beta1, rho, phi, lambda1 }) {
    const premium = product(lambda1, lambda1);
    return twoComponents(alpha0, [
      sum(alpha1, beta1, product(sum(phi, alpha1), premium)),
      difference(rho, alpha1, beta1),
      product(phi, premium),
      rho,
    ]);
  },

  starts: [
    { alpha1: 0.08, beta1: 0.84, rho: 0.99, phi: 0.02 },
    { alpha1: 0.07, beta1: 0.88, rho: 0.9995, phi: 0 },
    // A long-run component that only drifts down.
    { alpha0: 0, alpha1: 0.08, beta1: 0.87, rho: 0.9995, phi: 0 },
    { alpha1: 0.05, beta1: 0.3, rho: 0.97, phi: 0.06 },
    { alpha1: 0.15, beta1: 0.6, rho: 0.995, phi: 0.005 },
    { alpha1: 0.02, beta1: 0.96, rho: 0.99, phi: 0.02 },
    // The components the other way round.
    { alpha1: 0.01, beta1: 0.98, rho: 0.92, phi: 0.08 },
  ],
  intercept: ({ rho }, variance) => variance * (1 - rho),
  nests: {
    model: 'garch',
    embed: (params) => ({ ...params, alpha1: 0, beta1: 0, rho: params.alpha1 + params.beta1, phi: params.alpha1 }),
  },
});
