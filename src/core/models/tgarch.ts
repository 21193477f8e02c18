import { downMeanSquare, meanSquare, oneComponent } from './affine';
import { product, sum } from './dual';
import { defineModel, NOT_NEGATIVE } from './model';

/** Glosten, Jagannathan and Runkle (1993), which other packages call GJR-GARCH. */
export const tgarch = defineModel({
  name: 'tgarch',
  equation: "h' = alpha0 + (alpha1 + theta [e < 0]) e^2 + beta1 h",
  parameters: { alpha0: NOT_NEGATIVE, alpha1: NOT_NEGATIVE, beta1: NOT_NEGATIVE, theta: NOT_NEGATIVE },

  recursion: ({ alpha0, alpha1, beta1, theta }) => ({
    step(day): void {
      day.level = alpha0 + beta1 * day.level + (alpha1 + theta * day.down) * (day.shock * day.shock);
    },
    differentiate({ level, shock, down }, { level: weight }, slopes, gradient): void {
      slopes.level = weight * beta1;
      slopes.shock = weight * 2 * (alpha1 + theta * down) * shock;
      gradient[0] += weight;
      gradient[1] += weight * shock * shock;
      gradient[2] += weight * level;
      gradient[3] += weight * shock * shock * down;
    },
  }),

  dynamics: ({ alpha0, alpha1, beta1, theta, lambda1 }) =>
    oneComponent(alpha0, sum(product(alpha1, meanSquare(lambda1)), product(theta, downMeanSquare(lambda1)), beta1)),

  starts: [
    { alpha1: 0.03, beta1: 0.87, theta: 0.12 },
    { alpha1: 0.005, beta1: 0.96, theta: 0.05 },
    { alpha1: 0.05, beta1: 0.5, theta: 0.3 },
  ],
  intercept: ({ alpha1, beta1, theta }, variance) => variance * (1 - alpha1 - beta1 - theta / 2),
  nests: { model: 'garch', embed: (params) => ({ ...params, theta: 0 }) },
});
