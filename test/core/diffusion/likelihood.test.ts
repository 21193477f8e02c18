import { mean, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { diffusionIndex, evaluateDiffusion, filterDiffusion } from '../../../src/core/diffusion';
import { InputError } from '../../../src/core/input';
import { LEVERED, PRINTED, quadrature, simulated } from './quadrature';

const market = simulated(LEVERED, 150);

describe('diffusionIndex', () => {
  it.each([-6, -0.12, -1e-9, 0, 1e-13, 0.1, 0.125, 3, 40])(
    'is the root of the mean expected variance at betaQ = %s',
    (betaQ) => {
      const [alphaQ, tau, steps] = [0.3, 30 / 365, 20_000];
      const step = tau / steps;
      let [variance, sum] = [0.05, 0];
      for (let at = 0; at < steps; at++) {
        const middle = variance + ((alphaQ - betaQ * variance) * step) / 2;
        sum += middle;
        variance += (alphaQ - betaQ * middle) * step;
      }
      expect(diffusionIndex({ alphaQ, betaQ }, 0.05)).toBeCloseTo(100 * Math.sqrt(sum / steps), 7);
    },
  );

  it('has A = alphaQ tau / 2 and B = 1 at betaQ = 0', () => {
    expect(diffusionIndex({ alphaQ: 0.2, betaQ: 0 }, 0.04, 0.5)).toBeCloseTo(30, 12);
  });

  it('refuses a variance at which a negative alphaQ leaves no index', () => {
    expect(() => diffusionIndex(PRINTED, 0.001)).toThrow(/only for a variance above 0.007/);
  });
});

describe('evaluateDiffusion', () => {
  it.each([
    ['an index that pins the state', PRINTED, 0.001],
    ['leverage and a noisy index', LEVERED, 0.05],
    ['betaQ = 0', { ...LEVERED, betaQ: 0 }, 0.05],
    ['almost no error in the index', { ...LEVERED, delta: 1e-6 }, 0.001],
  ])('agrees with quadrature under %s', (_, params, tolerance) => {
    const sample = simulated(params, 150);
    expect(Math.abs(evaluateDiffusion(sample, { params }).logLik - quadrature(sample, params).logLik)).toBeLessThan(
      tolerance,
    );
  });

  it('agrees with quadrature when the index is far noisier than the variance', () => {
    const params = { ...LEVERED, delta: 0.1 };
    const sample = simulated(params, 60);
    const { logLik } = evaluateDiffusion(sample, { params, draws: 512 });
    expect(Math.abs(logLik - quadrature(sample, params, 252, 161).logLik)).toBeLessThan(0.05);
  });

  it('has a likelihood on days when the index is below any that the model can give', () => {
    const params = { ...LEVERED, alphaQ: 1, delta: 0.05 };
    expect(Math.min(...(market.indices.vix as number[]))).toBeLessThan(diffusionIndex(params, 1e-12));
    const result = evaluateDiffusion(market, { params, draws: 512 });
    expect(Math.abs(result.logLik - filterDiffusion(result, { particles: 20_000 }).logLik)).toBeLessThan(1);
  });

  it('states an error that matches its spread over seeds', () => {
    const runs = Array.from({ length: 60 }, (_, seed) => evaluateDiffusion(market, { params: LEVERED, seed }));
    const ratio =
      mean(runs.map(({ logLikError }) => logLikError)) / sampleStandardDeviation(runs.map(({ logLik }) => logLik));
    expect(ratio).toBeGreaterThan(0.6);
    expect(ratio).toBeLessThan(1.6);
  });

  it('is smooth in the parameters, since the draws are common', () => {
    const at = (sigma: number) => evaluateDiffusion(market, { params: { ...LEVERED, sigma } }).logLik;
    const slope = (step: number) => (at(2.5 + step) - at(2.5 - step)) / (2 * step);
    expect(slope(1e-6)).toBeCloseTo(slope(1e-4), 4);
  });

  it('takes 32 draws and 5 iterations by default, and repeats itself', () => {
    const result = evaluateDiffusion(market, { params: LEVERED });
    expect(result.spec).toMatchObject({ draws: 32, iterations: 5, daysPerYear: 252 });
    expect(evaluateDiffusion(market, { ...result.spec, params: result.params }).logLik).toBe(result.logLik);
    expect(evaluateDiffusion(market, { params: LEVERED, seed: 2 }).logLik).not.toBe(result.logLik);
  });

  it.each([
    [{ params: { ...LEVERED, rho: 1 } }, /params.rho is a correlation/],
    [{ params: { ...LEVERED, delta: 0 } }, /params.delta must be above zero/],
    [{ params: { ...LEVERED, h0: undefined } }, /lacks h0.*Math.log/],
    [{ params: { ...LEVERED, alphaq: 1 } }, /Did you mean 'alphaQ'/],
    [{ params: { ...LEVERED, h0: 2000 } }, /no likelihood/],
    [{ params: LEVERED, draws: 33 }, /draws must be even/],
    [{ params: LEVERED, tau: 30 }, /tau is in years/],
    [{ params: LEVERED, draw: 8 }, /Did you mean 'draws'/],
  ])('names the fault in bad options (%#)', (options, message) => {
    expect(() => evaluateDiffusion(market, options as never)).toThrow(message);
    expect(() => evaluateDiffusion(market, options as never)).toThrow(InputError);
  });
});

describe('filterDiffusion', () => {
  const result = evaluateDiffusion(market, { params: LEVERED });
  const exact = quadrature(market, LEVERED);
  const worstError = (variance: number[]) =>
    Math.max(...variance.map((value, t) => Math.abs(value / exact.variance[t] - 1)));

  it.each([
    ['index', 5000],
    ['transition', 30_000],
  ] as const)('agrees with quadrature when it draws from the %s', (proposal, particles) => {
    const { logLik, variance } = filterDiffusion(result, { proposal, particles });
    expect(Math.abs(logLik - exact.logLik)).toBeLessThan(0.4);
    expect(worstError(variance)).toBeLessThan(0.01);
  });

  it('keeps its particles alive with the index, where blind draws lose most', () => {
    const pinned = evaluateDiffusion(simulated(PRINTED, 100), { params: PRINTED });
    expect(mean(filterDiffusion(pinned).effectiveParticles)).toBeGreaterThan(950);
    expect(mean(filterDiffusion(pinned, { proposal: 'transition' }).effectiveParticles)).toBeLessThan(100);
  });

  it('uses no later day', () => {
    const shorter = evaluateDiffusion(simulated(LEVERED, 80), { params: LEVERED });
    expect(filterDiffusion(shorter).variance).toEqual(filterDiffusion(result).variance.slice(0, 80));
  });

  it('gives as the premium the physical drift less the risk-neutral one', () => {
    const { variance, volatility, premium } = filterDiffusion(result);
    expect(premium[9]).toBeCloseTo(0.2 - 5 * variance[9] - (0.1 + 2 * variance[9]), 12);
    expect(volatility[9]).toBeCloseTo(100 * Math.sqrt(variance[9]), 12);
  });

  it('refuses what is not a diffusion, and an unknown proposal', () => {
    expect(() => filterDiffusion(market as never)).toThrow(/result of fitDiffusion/);
    expect(() => filterDiffusion(result, { proposal: 'indx' as never })).toThrow(/Did you mean 'index'/);
  });
});
