import { normalCdf, normalDensity } from '../stats/distributions';
import { logLinear, type StepMoment } from './log-linear';
import { defineModel, UNBOUNDED } from './model';

/** E|z| */
const MEAN_SIZE = Math.sqrt(2 / Math.PI);

/** ln E[exp(w (ln h' - beta1 ln h))] for z = u - lambda: the log of the thesis's iota (29), with w = beta1^i. */
function stepMoment(w: number, alpha0: number, alpha1: number, kappa: number, lambda: number): StepMoment {
  const below = w * (alpha1 - kappa);
  const above = w * (alpha1 + kappa);
  const left = Math.exp(below * (below / 2 - lambda)) * normalCdf(lambda - below);
  const right = Math.exp(above * (above / 2 - lambda)) * normalCdf(above - lambda);
  const mass = left + right;
  const byBelow = ((below - lambda) * left - normalDensity(lambda)) / mass;
  const byAbove = ((above - lambda) * right + normalDensity(lambda)) / mass;
  const drift = alpha0 - kappa * MEAN_SIZE;
  return {
    value: w * drift + Math.log(mass),
    byPower: drift + byBelow * (alpha1 - kappa) + byAbove * (alpha1 + kappa),
    byInputs: [w, w * (byBelow + byAbove), w * (byAbove - byBelow - MEAN_SIZE), -(below * left + above * right) / mass],
  };
}

/** Nelson (1991). Here alpha1 carries the sign of the shock and kappa its size, as in the papers. */
export const egarch = defineModel({
  name: 'egarch',
  equation: "ln h' = alpha0 + beta1 ln h + alpha1 z + kappa (|z| - sqrt(2/pi))",
  parameters: { alpha0: UNBOUNDED, alpha1: UNBOUNDED, beta1: UNBOUNDED, kappa: UNBOUNDED },
  logarithmic: true,
  crease: () => 'kink',
  trouble: ({ kappa }) =>
    kappa < 0
      ? 'A negative kappa makes large shocks lower the variance, so its path can collapse or overflow on other data. Use a longer sample, or bounds: { kappa: [0, null] }.'
      : undefined,

  recursion: ({ alpha0, alpha1, beta1, kappa }) => ({
    step(day): void {
      const z = day.shock / day.volatility;
      day.level = alpha0 - kappa * MEAN_SIZE + beta1 * day.level + (alpha1 + kappa * (1 - 2 * day.down)) * z;
    },
    differentiate({ level, volatility, shock, down }, { level: weight }, slopes, gradient): void {
      const inverse = 1 / volatility;
      const z = shock * inverse;
      const sign = 1 - 2 * down;
      slopes.level = weight * beta1;
      slopes.shock = weight * ((alpha1 + kappa * sign) * inverse);
      slopes.volatility = -slopes.shock * z;
      gradient[0] += weight;
      gradient[1] += weight * z;
      gradient[2] += weight * level;
      gradient[3] += weight * (sign * z - MEAN_SIZE);
    },
  }),

  dynamics: ({ alpha0, alpha1, beta1, kappa, lambda1 }) =>
    logLinear(beta1, [alpha0, alpha1, kappa, lambda1], (w) =>
      stepMoment(w, alpha0.value, alpha1.value, kappa.value, lambda1.value),
    ),

  starts: [
    { alpha1: -0.1, beta1: 0.97, kappa: 0.15 },
    { alpha1: -0.03, beta1: 0.995, kappa: 0.05 },
    { alpha1: 0, beta1: 0.8, kappa: 0.3 },
  ],
  intercept: ({ beta1 }, variance) => (1 - beta1) * Math.log(variance),
});
