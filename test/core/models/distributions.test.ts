// The parts of every entry of SHOCKS must describe one distribution. A new entry is checked here with no further work.
import { describe, expect, it } from 'vitest';
import { SHOCKS } from '../../../src/core/models/shocks';
import { program } from '../../../src/core/numerics/compiler/generate';
import { variable } from '../../../src/core/numerics/compiler/graph';
import { Random } from '../../../src/core/stats/random';

const PROBABILITIES = [0.01, 0.2, 0.5, 0.7, 0.95];
const FAR = 1e4;

/** The midpoint rule in asinh z, which reaches far into the tails. */
function integral(f, upTo = FAR) {
  const [from, steps] = [Math.asinh(-FAR), 50_000];
  const step = (Math.asinh(upTo) - from) / steps;
  let sum = 0;
  for (let at = 0.5; at < steps; at++) sum += f(Math.sinh(from + at * step)) * Math.cosh(from + at * step) * step;
  return sum;
}

describe.each(Object.entries(SHOCKS))('%s shocks', (_, shocks) => {
  // A start is often a special case, such as no skewness, so each parameter is moved off it.
  const params = Object.fromEntries(shocks.parameters.map(({ name, start }) => [name, 0.8 * start || 0.2]));
  const scalars = ['z', ...Object.keys(params)].map(variable);
  const logDensity = program(() => ({ scalars, finals: [shocks.logDensity(scalars[0])] }));
  const values = Object.values(params);
  const density = (z) => Math.exp(logDensity([z, ...values])[0]);
  const quantile = shocks.quantile(params);

  it('have a density with mass 1, mean 0 and variance 1', () => {
    for (const [order, moment] of [1, 0, 1].entries()) {
      expect(integral((z) => z ** order * density(z))).toBeCloseTo(moment, 5);
    }
  });

  it('have the quantiles and tail means of that density', () => {
    for (const p of PROBABILITIES) {
      expect(integral(density, quantile(p))).toBeCloseTo(p, 5);
      expect(integral((z) => z * density(z), quantile(p)) / p).toBeCloseTo(shocks.tailMean(params)(p), 4);
    }
  });

  it('are drawn from it, as are their twins', () => {
    const [draw, twin] = shocks.sampler(params, new Random(4));
    for (const next of [draw, () => twin(draw())]) {
      const draws = Array.from({ length: 50_000 }, next);
      for (const p of PROBABILITIES) {
        const limit = quantile(p);
        const share = draws.filter((value) => value < limit).length / draws.length;
        expect(Math.abs(share - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / draws.length));
      }
    }
  });
});
