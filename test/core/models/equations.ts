// The models written out a second time, as the papers print them, to check the library against.
import { Random } from '../../../src/core/stats/random';

const down = (e) => (e <= 0 ? 1 : 0);

function components(p, h, q, e, response) {
  const longRun = p.alpha0 + p.rho * q + p.phi * (e ** 2 - h);
  return [longRun + response * (e ** 2 - q) + p.beta1 * (h - q), longRun];
}

/** Tomorrow's [h, q] from today's and the shock e. */
export const NEXT = {
  garch: (p, h, q, e) => [p.alpha0 + p.alpha1 * e ** 2 + p.beta1 * h, q],
  tgarch: (p, h, q, e) => [p.alpha0 + (p.alpha1 + p.theta * down(e)) * e ** 2 + p.beta1 * h, q],
  agarch: (p, h, q, e) => [p.alpha0 + p.alpha1 * (e - p.theta * Math.sqrt(h)) ** 2 + p.beta1 * h, q],
  egarch(p, h, q, e) {
    const z = e / Math.sqrt(h);
    const news = p.alpha1 * z + p.kappa * (Math.abs(z) - Math.sqrt(2 / Math.PI));
    return [Math.exp(p.alpha0 + p.beta1 * Math.log(h) + news), q];
  },
  cgarch: (p, h, q, e) => components(p, h, q, e, p.alpha1),
  acgarch: (p, h, q, e) => components(p, h, q, e, p.alpha1 + p.theta * down(e)),
  cngarch(p, h, q, e) {
    const news = (theta) => e ** 2 - h - 2 * theta * Math.sqrt(h) * e;
    const longRun = p.alpha0 + p.rho * q + p.phi * news(p.theta2);
    return [longRun + p.beta1 * (h - q) + p.alpha1 * news(p.theta), longRun];
  },
};

/** Parameters well inside every constraint. */
export const TRUE = {
  garch: { alpha0: 3e-6, alpha1: 0.09, beta1: 0.88, lambda1: 0.15 },
  tgarch: { alpha0: 3e-6, alpha1: 0.04, beta1: 0.87, theta: 0.1, lambda1: 0.15 },
  agarch: { alpha0: 3e-6, alpha1: 0.07, beta1: 0.85, theta: 0.7, lambda1: 0.15 },
  egarch: { alpha0: -0.28, alpha1: -0.1, beta1: 0.97, kappa: 0.15, lambda1: 0.15 },
  cgarch: { alpha0: 1e-6, alpha1: 0.1, beta1: 0.7, rho: 0.99, phi: 0.03, lambda1: 0.15 },
  acgarch: { alpha0: 1e-6, alpha1: 0.06, beta1: 0.7, rho: 0.99, phi: 0.02, theta: 0.08, lambda1: 0.15 },
  cngarch: { alpha0: 1e-6, alpha1: 0.07, beta1: 0.8, theta: 0.8, rho: 0.99, phi: 0.03, theta2: 0.3, lambda1: 0.1 },
};

export const MODEL_NAMES = Object.keys(TRUE);

export const riskNeutralBeta = (p) => p.beta1 - Math.SQRT2 * p.alpha1 * (p.lambda2 ?? 0);

/** The state before each of the excess returns, and after the last. */
export function plainFilter(next, p, returns, firstVariance) {
  const states = [[firstVariance, firstVariance]];
  let logLik = 0;
  for (const excess of returns) {
    const [h, q] = states.at(-1);
    const e = excess - p.lambda1 * Math.sqrt(h) + h / 2;
    logLik -= (Math.log(2 * Math.PI * h) + e ** 2 / h) / 2;
    states.push(next(p, h, q, e));
  }
  return { states, logLik };
}

/** The mean variance over `days` from a state by simulation, with each shock shifted down by `shift` deviations. */
export function simulatedMeanVariance(next, p, state, days, shift, paths) {
  const random = new Random(11);
  let [sum, squares] = [0, 0];
  for (let path = 0; path < paths; path++) {
    let [now, mean] = [state, 0];
    for (let day = 0; day < days; day++) {
      mean += now[0] / days;
      now = next(p, now[0], now[1], Math.sqrt(now[0]) * (random.normal() - shift));
    }
    sum += mean;
    squares += mean ** 2;
  }
  return { mean: sum / paths, error: Math.sqrt((squares / paths - (sum / paths) ** 2) / paths) };
}
