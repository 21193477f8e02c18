// Seeded random equations, checked against finite differences and against a plain simulation of the same text.
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { defineModel, evaluate, simulatePaths } from '../../../src';
import { likelihoodOf } from '../../../src/core/estimate/evaluate';
import { program } from '../../../src/core/numerics/compiler/generate';
import { add, apply, dependsOn, multiply, variable } from '../../../src/core/numerics/compiler/graph';
import { poolableLogs } from '../../../src/core/numerics/compiler/pooled-logs';
import { exponential } from '../../../src/core/numerics/exponential';
import { Random } from '../../../src/core/stats/random';
import { trueMarket } from '../estimate/markets';
import { plainFilter } from './equations';

const market = trueMarket('tgarch', { days: 120, maturities: ['vix', 'vix3m'] });
const START = { w: 0.03, a: 0.05, b: 0.8, c: 0.3, d: 0.6 };

function randomModel(seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
  const shock = () => pick('z', '(z - c)', '(e / sqrt(h) + c)', '(d * z)', '(c - z)');
  // Each is at least 0, and grows no faster than z^2, or than |z| if `slow`.
  const news = (slow, depth = 0) =>
    pick(
      () => `abs(${shock()})`,
      () => `(${shock()} ${pick('<', '<=', '>', '>=')} ${pick('0', 'd', '-c')})`,
      () => `log(1 + ${shock()}^2)`,
      () => `sqrt(d + ${shock()}^2)`,
      () => `1 / (1 + exp(${shock()}))`,
      () => '(abs(z) > 1 + c)',
      () => `1 / (1 + exp(60 * (${shock()} + 1)))`,
      () => `exp(-400 * (${shock()} - d)^2)`,
      () => `(abs(${shock()}) < 0.2 * c)`,
      () => `(${shock()}^2)^0.35`,
      () => (slow ? 'abs(z)^d' : pick(`${shock()}^2`, `abs(${shock()})^(1 + d)`, '(e < 0) * e^2 / h')),
      () => (depth < 2 ? `(${news(slow, depth + 1)} + c * ${news(slow, depth + 1)})` : 'd'),
    )();
  const kind = pick('one', 'two', 'three', 'log', 'nonlinear', 'signed', 'root', 'target', 'log target');
  const equations = {
    one: [`h' = w * 1e-4 + b * h + a * h * ${news()} + 1e-6 * ${news()}`],
    two: [
      `q' = w * 1e-4 + 0.9 * q + 0.02 * h * ${news()}`,
      `h' = (1 - b) * q' + b * h + a * ${pick('h', 'q')} * ${news()}`,
    ],
    three: [`h' = w * 1e-4 + b * h + a * q + 0.03 * p`, `q' = h * ${news()}`, "p' = q"],
    log: [`log(h') = -1.8 - w + b * log(h) + a * ${news(true)} - 0.1 * ${shock()}`],
    nonlinear: [`h' = (w * 0.01 + b * sqrt(h) + a * sqrt(h) * ${news(true)})^2`],
    // p is as often negative as positive, so none of these is p.
    signed: [
      `h' = w * 1e-4 + b * h + a * ${pick('sqrt(p^2)', '(p^4)^0.25', 'abs(p)', '(p^2)^1.5 / p^2')}`,
      "p' = h * z",
    ],
    root: [`h' = w * 1e-4 + b * h + a * (sqrt(q) * (z - c))^2`, `q' = 1e-5 + 0.5 * q + 0.1 * h * ${news()}`],
    target: [`h' = v * (1 - a - b) + b * h + a * h * ${news()}`, "v' = v"],
    'log target': [`log(h') = (1 - b) * log(v) + b * log(h) + a * ${news(true)}`, "v' = v"],
  }[kind];
  const start = Object.fromEntries(
    Object.entries(START).filter(([name]) => new RegExp(`\\b${name}\\b`).test(equations.join())),
  );
  const shocks = kind.startsWith('log') ? 'normal' : pick('normal', 'normal', 't', 'skewed-t');
  const params = {
    ...start,
    lambda1: 0.2,
    ...(shocks !== 'normal' && { nu: 9 }),
    ...(shocks === 'skewed-t' && { xi: 0.8 }),
  };
  return { seed, kind, equations, shocks, params, model: defineModel({ name: 'random', equations, start }) };
}

/** The test's own reading of the equations, as JavaScript. The second argument holds the states other than h. */
function plainStep(equations) {
  const lines = equations.map((text) =>
    text
      .replace(/^log\(h'\) = (.*)/, "h' = exp($1)")
      .replace(/(\w)'/g, 'next.$1')
      .replaceAll('^', '**'),
  );
  const body = `const { abs, sqrt, exp, log } = Math, z = e / sqrt(h), next = {};
    const { q = others, p = others, v = others } = others; ${lines.join(';')}; return [next.h, next];`;
  return new Function('{ w, a, b, c, d }', 'h', 'others', 'e', body);
}

describe.each(Array.from({ length: 60 }, (_, seed) => randomModel(seed)))(
  'seed $seed, $kind, $shocks',
  ({ kind, equations, shocks, params, model }) => {
    const result = evaluate(market, { model, shocks, params, maturities: ['vix', 'vix3m'] });

    it('filters as its text says', () => {
      const excess = market.returns.map((value) => value - 2 / 36_500);
      const { states, logLik } = plainFilter(plainStep(equations), params, excess, result.initial.h);
      expect(result.variance.at(-1) / states.at(-2)[0]).toBeCloseTo(1, 10);
      if (shocks === 'normal') expect(result.logLik.returns).toBeCloseTo(logLik, 8);
    });

    it('has the gradient of its finite differences', () => {
      const likelihood = likelihoodOf(result);
      const [values, gradient] = [Object.values(result.params), likelihood.gradient()];
      for (const [at, value] of values.entries()) {
        const moved = (by) => likelihood.at(values.with(at, value * (1 + by)), { holdIndicators: true });
        const slope = (moved(1e-6) - moved(-1e-6)) / 2e-6;
        expect(Math.abs(gradient[at] * value - slope), `${likelihood.names[at]} in ${equations}`).toBeLessThan(
          1e-4 + 1e-6 * Math.abs(slope),
        );
      }
    });

    const hasNoVix = kind === 'nonlinear' || kind === 'signed';
    it(hasNoVix ? 'implies no VIX' : 'implies the VIX that its paths average to', () => {
      if (hasNoVix) return expect(result.warnings.map(({ code }) => code)).toContain('no-vix');
      const means = simulatePaths(result, { days: 21, paths: 4000 }).variance.map(mean);
      const closedForm = (result.impliedVix.vix.at(-1) / 100) ** 2 / 252;
      expect(Math.abs(mean(means) - closedForm)).toBeLessThan((4 * sampleStandardDeviation(means)) / Math.sqrt(4000));
    });
  },
);

describe('pooled logarithms', () => {
  const [c, x] = ['c', 'x'].map(variable);
  const log = apply('log', x);
  const column = Float64Array.from({ length: 100 }, (_, at) => 0.01 + (at % 7));
  const sumOf = (term, poolsLogs) =>
    program(() => ({ scalars: [c], reads: [[x, 0]], sums: [term], poolsLogs }))([1.5], [column], column.length)[0];

  it.each([
    ['a constant multiple', add(x, multiply(c, log)), [log]],
    ['a changing multiple', multiply(x, log), []],
    ['a square', multiply(log, log), []],
    ['the input of a switch', add(log, apply('negative', log)), []],
  ])('leave a sum as it is, with %s', (_, term, pooled) => {
    expect(poolableLogs([term], [], (node) => dependsOn(node, [x]))).toEqual(pooled);
    expect(sumOf(term, true)).toBeCloseTo(sumOf(term, false), 10);
  });
});

it("the loops' exponential is Math.exp to within rounding, and is that itself beyond its table", () => {
  const random = new Random(1);
  const points = Array.from({ length: 100_000 }, () => 64 * random.uniform() - 32);
  const errors = [...points, 1 / 128, -1 / 128, 31.999999, -31.999999].map((x) =>
    Math.abs(exponential(x) / Math.exp(x) - 1),
  );
  expect(errors.reduce((largest, error) => Math.max(largest, error))).toBeLessThanOrEqual(2 * Number.EPSILON);
  for (const x of [0, 32, -32, 710, -750, Infinity, -Infinity, NaN]) expect(exponential(x)).toBe(Math.exp(x));
});
