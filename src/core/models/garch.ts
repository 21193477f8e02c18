import { meanSquare, oneComponent } from './affine';
import { product, sum } from './dual';
import { defineModel, NOT_NEGATIVE } from './model';

/** Bollerslev (1986). */
export const garch = defineModel({
  name: 'garch',
  equation: "h' = alpha0 + alpha1 e^2 + beta1 h",
  parameters: { alpha0: NOT_NEGATIVE, alpha1: NOT_NEGATIVE, beta1: NOT_NEGATIVE },

  recursion: ({ alpha0, alpha1, beta1 }) => ({
    step(day): void {
      day.level = alpha0 + beta1 * day.level + alpha1 * day.shock * day.shock;
    },
    differentiate({ level, shock }, { level: weight }, slopes, gradient): void {
      slopes.level = weight * beta1;
      slopes.shock = weight * 2 * alpha1 * shock;
      gradient[0] += weight;
      gradient[1] += weight * shock * shock;
      gradient[2] += weight * level;
    },
  }),

  dynamics: ({ alpha0, alpha1, beta1, lambda1 }) =>
    oneComponent(alpha0, sum(product(alpha1, meanSquare(lambda1)), beta1)),

  starts: [
    { alpha1: 0.1, beta1: 0.86 },
    { alpha1: 0.03, beta1: 0.96 },
    { alpha1: 0.2, beta1: 0.5 },
  ],
  intercept: ({ alpha1, beta1 }, variance) => variance * (1 - alpha1 - beta1),
});
