import { meanSquare, oneComponent } from './affine';
import { product, sum } from './dual';
import { defineModel, NOT_NEGATIVE, UNBOUNDED } from './model';

/** Engle and Ng's (1993) nonlinear asymmetric model, which other packages call NGARCH or NAGARCH. */
export const agarch = defineModel({
  name: 'agarch',
  equation: "h' = alpha0 + alpha1 (e - theta sqrt(h))^2 + beta1 h",
  parameters: { alpha0: NOT_NEGATIVE, alpha1: NOT_NEGATIVE, beta1: NOT_NEGATIVE, theta: UNBOUNDED },

  recursion: ({ alpha0, alpha1, beta1, theta }) => ({
    step(day): void {
      const news = day.shock - theta * day.volatility;
      day.level = alpha0 + beta1 * day.level + alpha1 * news * news;
    },
    differentiate({ level, volatility, shock }, { level: weight }, slopes, gradient): void {
      const news = shock - theta * volatility;
      const byNews = weight * 2 * alpha1 * news;
      slopes.level = weight * beta1;
      slopes.shock = byNews;
      slopes.volatility = -byNews * theta;
      gradient[0] += weight;
      gradient[1] += weight * news * news;
      gradient[2] += weight * level;
      gradient[3] -= byNews * volatility;
    },
  }),

  dynamics: ({ alpha0, alpha1, beta1, theta, lambda1 }) =>
    oneComponent(alpha0, sum(product(alpha1, meanSquare(sum(lambda1, theta))), beta1)),

  starts: [
    { alpha1: 0.08, beta1: 0.83, theta: 0.8 },
    { alpha1: 0.02, beta1: 0.95, theta: 0.7 },
    { alpha1: 0.04, beta1: 0.55, theta: 3 },
    { alpha1: 0.1, beta1: 0.6, theta: -0.5 },
  ],
  intercept: ({ alpha1, beta1, theta }, variance) => variance * (1 - alpha1 * (1 + theta * theta) - beta1),
  nests: { model: 'garch', embed: (params) => ({ ...params, theta: 0 }) },
});
