import { downMeanSquare, downProbability, twoComponents } from './affine';
import { cgarch } from './cgarch';
import { difference, product, sum } from './dual';
import { defineModel, NOT_NEGATIVE } from './model';

/** CGARCH with a larger short-run response to falls (Engle and Lee 1993; Overduin 2024). */
export const acgarch = defineModel({
  name: 'acgarch',
  equation: "h' = q' + (alpha1 + theta [e <= 0]) (e^2 - q) + beta1 (h - q),  q' = alpha0 + rho q + phi (e^2 - h)",
  parameters: { ...cgarch.parameters, theta: NOT_NEGATIVE },
  ordering: cgarch.ordering,
  // At e = 0 the term theta (e^2 - q) switches on with the value -theta q.
  crease: ({ theta }) => (theta === 0 ? undefined : 'cliff'),

  recursion: ({ alpha0, alpha1, beta1, rho, phi, theta }) => ({
    step(day): void {
      const { level, longRun } = day;
      const square = day.shock * day.shock;
      day.longRun = alpha0 + rho * longRun + phi * (square - level);
      day.level = day.longRun + (beta1 * (level - longRun) + (alpha1 + theta * day.down) * (square - longRun));
    },
    differentiate({ level, longRun, shock, down }, weights, slopes, gradient): void {
      const square = shock * shock;
      const response = alpha1 + theta * down;
      const short = weights.level;
      const long = weights.level + weights.longRun;
      slopes.level = short * beta1 - long * phi;
      slopes.longRun = long * rho - short * (response + beta1);
      slopes.shock = 2 * shock * (short * response + long * phi);
      gradient[0] += long;
      gradient[1] += short * (square - longRun);
      gradient[2] += short * (level - longRun);
      gradient[3] += long * longRun;
      gradient[4] += long * (square - level);
      gradient[5] += short * (square - longRun) * down;
    },
  }),

  dynamics({ alpha0, alpha1, beta1, rho, phi, theta, lambda1 }) {
    const premium = product(lambda1, lambda1);
    return twoComponents(alpha0, [
      sum(alpha1, beta1, product(sum(phi, alpha1), premium), product(theta, downMeanSquare(lambda1))),
      // The indicator multiplies q here, so its mean is N(lambda). The thesis prints S.
      difference(rho, alpha1, beta1, product(theta, downProbability(lambda1))),
      product(phi, premium),
      rho,
    ]);
  },

  starts: [
    { alpha1: 0.02, beta1: 0.86, rho: 0.99, phi: 0.02, theta: 0.08 },
    { alpha1: 0, beta1: 0.96, rho: 0.96, phi: 0.03, theta: 0.04 },
    { alpha1: 0, beta1: 0.8, rho: 0.9995, phi: 0, theta: 0.05 },
    { alpha0: 0, alpha1: 0.04, beta1: 0.85, rho: 0.9995, phi: 0, theta: 0.07 },
    // A long-run component that dies away, and the cliffs with it.
    { alpha0: 0, alpha1: 0, beta1: 0.9, rho: 0.97, phi: 0, theta: 0.15 },
    { alpha1: 0.02, beta1: 0.6, rho: 0.99, phi: 0.01, theta: 0.2 },
    { alpha1: 0.002, beta1: 0.98, rho: 0.92, phi: 0.08, theta: 0.02 },
  ],
  intercept: cgarch.intercept,
  nests: { model: 'cgarch', embed: (params) => ({ ...params, theta: 0 }) },
});
