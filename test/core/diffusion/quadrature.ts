// An exact filter for the GARCH diffusion on a fixed grid of log variances, written from the paper's equations.
// It shares no code with the library.
import type { DiffusionParams } from '../../../src/core/diffusion';
import { simulatedDiffusion } from '../../../src/core/diffusion/simulate';
import type { Market } from '../../../src/core/market';
import { weekdaysBetween } from '../../../src/core/market/dates';

const normal = (x: number, mean: number, variance: number) =>
  Math.exp((-0.5 * (x - mean) ** 2) / variance) / Math.sqrt(2 * Math.PI * variance);

export function quadrature(market: Market, params: DiffusionParams, daysPerYear = 252, nodes = 61) {
  const { mu, alpha, beta, sigma, rho, alphaQ, betaQ, delta, h0 } = params;
  const [step, tau] = [1 / daysPerYear, 30 / 365];
  const B = betaQ === 0 ? 1 : (1 - Math.exp(-betaQ * tau)) / (betaQ * tau);
  const A = betaQ === 0 ? (alphaQ * tau) / 2 : (alphaQ / betaQ) * (1 - B);
  let cloud = [{ h: h0, weight: 1 }];
  let logLik = 0;
  const variance = market.returns.map((x, t) => {
    const y = Math.log((market.indices.vix as number[])[t] / 100);
    // The grid spans eight errors on either side of the index, and stops short of a variance of zero.
    const [low, high] = [-8, 8].map((errors) => Math.log(Math.max(1e-3, (Math.exp(2 * (y + errors * delta)) - A) / B)));
    const width = (high - low) / (nodes - 1);
    const before = cloud.map(({ h, weight }) => {
      const v = Math.exp(h);
      const drift = (mu - v / 2) * step;
      const mean = h + (alpha / v - beta - sigma ** 2 / 2) * step + (sigma * rho * (x - drift)) / Math.sqrt(v);
      return { mean, weight: weight * normal(x, drift, v * step) };
    });
    cloud = Array.from({ length: nodes }, (_, node) => {
      const h = low + node * width;
      const prior = before.reduce(
        (sum, { mean, weight }) => sum + weight * normal(h, mean, sigma ** 2 * (1 - rho ** 2) * step),
        0,
      );
      return { h, weight: width * prior * normal(y, Math.log(A + B * Math.exp(h)) / 2, delta ** 2) };
    });
    const mass = cloud.reduce((sum, { weight }) => sum + weight, 0);
    logLik += Math.log(mass);
    for (const node of cloud) node.weight /= mass;
    return cloud.reduce((sum, { h, weight }) => sum + weight * Math.exp(h), 0);
  });
  return { logLik, variance };
}

/** Like the S&P 500, with a strong leverage effect and a noisy index. */
export const LEVERED = {
  mu: 0.06,
  alpha: 0.2,
  beta: 5,
  sigma: 2.5,
  rho: -0.7,
  alphaQ: 0.1,
  betaQ: -2,
  delta: 0.02,
  h0: -3.2,
};

export const PRINTED = {
  mu: 0.0377,
  alpha: 1.8293,
  beta: 10.9872,
  sigma: 2.0439,
  rho: 0.0073,
  alphaQ: -0.1757,
  betaQ: 0.5935,
  delta: 0.003,
  h0: Math.log(0.09),
};

export const simulated = (params: DiffusionParams, days: number, seed = 1) =>
  simulatedDiffusion(params, weekdaysBetween('2000-01-03', '2020-01-01').slice(0, days + 1), {
    daysPerYear: 252,
    tau: 30 / 365,
    seed,
  });
