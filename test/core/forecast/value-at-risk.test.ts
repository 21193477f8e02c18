import { mean, sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { defineModel, evaluate, fromParameters, marketFrom, valueAtRisk } from '../../../src';
import { SHOCKS } from '../../../src/core/models/shocks';
import { Random } from '../../../src/core/stats/random';
import { market, PARAMS, resultOf } from '../pricing/support';

/** The 1% value at risk and expected shortfall of each shock, from SciPy's quadrature of its density. */
const TAILS = [
  ['normal', {}, [2.326347874040823, 2.665214220345917]],
  ['t', { nu: 5 }, [2.6064635693842795, 3.448836760048017]],
  ['skewed-t', { nu: 5, xi: 0.8 }, [2.9706139389864665, 4.010068687974029]],
] as const;
const NORMAL = TAILS[0][2];

const { lambda1, ...garch } = PARAMS.garch;

const nextVariance = ({ variance, residuals }) =>
  garch.alpha0 + (garch.alpha1 * residuals.at(-1) ** 2 + garch.beta1) * variance.at(-1);
const duanMean = (h: number, rate: number) => rate + lambda1 * Math.sqrt(h) - h / 2;

function expectRisk(risk, tail: readonly number[], centre: number, h: number) {
  expect(risk.valueAtRisk).toBeCloseTo(Math.sqrt(h) * tail[0] - centre, 8);
  expect(risk.expectedShortfall).toBeCloseTo(Math.sqrt(h) * tail[1] - centre, 8);
}

describe.each(TAILS)('with %s shocks', (shocks, shape, tail) => {
  it.each([0.001, 0.05, 0.45, 0.8])('the tail mean at %d is the mean of the quantiles below it', (level) => {
    const quantile = SHOCKS[shocks].quantile(shape);
    // The midpoint rule, with p = level u^4 to tame the end.
    const nodes = Array.from({ length: 1000 }, (_, at) => (at + 0.5) / 1000);
    const integral = mean(nodes.map((u) => 4 * u ** 3 * quantile(level * u ** 4)));
    expect(SHOCKS[shocks].tailMean(shape)(level)).toBeCloseTo(integral, 5);
  });

  it("one day is exact under Duan's mean", () => {
    const result = resultOf('garch', { shocks, data: 'returns', params: shape });
    const h = nextVariance(result);
    expectRisk(valueAtRisk(result), tail, duanMean(h, market.rates.at(-1) / 100 / 252), h);
  });

  it('one day is exact from parameters alone', () => {
    const params = { ...garch, ...shape, mu: 4e-4 };
    const given = fromParameters({ model: 'garch', mean: 'constant', shocks, params, state: { h: 1.2e-4 } });
    expectRisk(valueAtRisk(given), tail, 4e-4, 1.2e-4);
  });
});

describe('one day', () => {
  it('reads historical shocks off the residuals as they are', () => {
    const result = evaluate(market.returns.slice(0, 250), {
      model: 'garch',
      mean: 'constant',
      params: { ...garch, mu: 4e-4 },
    });
    const [worst, second, third] = result.residuals.map((z) => -z).sort((a, b) => b - a);
    const tail = [third, (worst + second + third / 2) / 2.5];
    expectRisk(valueAtRisk(result, { shocks: 'historical' }), tail, 4e-4, nextVariance(result));
    expect(() => valueAtRisk(result, { shocks: 'historical', level: 0.001 })).toThrow(/1000 historical shocks/);
  });

  it('earns a 365th of the rate on a market that never closes', () => {
    const dates = market.prices.map((_, day) => new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10));
    const coin = marketFrom({ prices: { dates, values: market.prices }, rate: 5 });
    const result = evaluate(coin, { model: 'garch', data: 'returns', params: PARAMS.garch });
    const h = nextVariance(result);
    expectRisk(valueAtRisk(result), NORMAL, duanMean(h, 0.05 / 365), h);
  });
});

describe.each([{ days: 1 }, { days: 5, paths: 2000 }, { days: 5, paths: 2000, shocks: 'historical' as const }])(
  'with %j',
  (options) => {
    const constant = { model: 'garch', mean: 'constant' } as const;
    const risk = valueAtRisk(evaluate(market.returns, { ...constant, params: { ...garch, mu: 4e-4 } }), options);

    it('returns in percent give a risk in percent', () => {
      const params = { ...garch, alpha0: 1e4 * garch.alpha0, mu: 0.04 };
      const percent = market.returns.map((value) => 100 * value);
      expect(valueAtRisk(evaluate(percent, { ...constant, params }), options)).toEqual({
        valueAtRisk: expect.closeTo(100 * risk.valueAtRisk, 8),
        expectedShortfall: expect.closeTo(100 * risk.expectedShortfall, 8),
        ...(risk.shortfallError && { shortfallError: expect.closeTo(100 * risk.shortfallError, 8) }),
      });
    });

    it('a model of your own gives what its built-in twin gives', () => {
      const start = { w: garch.alpha0, a: garch.alpha1, b: garch.beta1 };
      const model = defineModel({ name: 'mine', equations: ["h' = w + a * e^2 + b * h"], start });
      const own = evaluate(market.returns, { model, mean: 'constant', params: { ...start, mu: 4e-4 } });
      expect(valueAtRisk(own, options).valueAtRisk).toBeCloseTo(risk.valueAtRisk, 12);
    });
  },
);

describe('several days', () => {
  it('are normal if the variance is constant, and earn the rate on each', () => {
    const flat = { alpha0: 1e-4, alpha1: 0, beta1: 0, lambda1 };
    const result = evaluate(marketFrom({ prices: market.series.prices, rate: 10 }), {
      model: 'garch',
      data: 'returns',
      params: flat,
    });
    const risk = valueAtRisk(result, { days: 10 });
    const [quantile, shortfall] = NORMAL.map((z) => Math.sqrt(1e-3) * z - 10 * duanMean(1e-4, 0.1 / 252));
    // Three standard errors of 100,000 paths, and a third of what the rate adds.
    expect(Math.abs(risk.valueAtRisk - quantile)).toBeLessThan(1.2e-3);
    expect(Math.abs(risk.expectedShortfall - shortfall)).toBeLessThan(1.4e-3);
  });

  it.each(['model', 'historical'] as const)('agree with a plain loop under %s shocks', (shocks) => {
    const result = resultOf('garch', { data: 'returns' });
    const { residuals } = result;
    const random = new Random(7);
    const draw = () =>
      shocks === 'model' ? random.normal() : residuals[Math.floor(residuals.length * random.uniform())];
    const losses = Float64Array.from({ length: 200_000 }, () => {
      let [h, loss] = [nextVariance(result), 0];
      for (let day = 0; day < 10; day++) {
        const e = Math.sqrt(h) * draw();
        loss -= duanMean(h, market.rates.at(-1) / 100 / 252) + e;
        h = garch.alpha0 + garch.alpha1 * e * e + garch.beta1 * h;
      }
      return loss;
    });
    const worst = [...losses.sort().subarray(-10_000)];
    const risk = valueAtRisk(result, { level: 0.05, days: 10, shocks, paths: 200_000 });
    // About three standard errors of the difference.
    expect(Math.abs(risk.valueAtRisk - worst[0])).toBeLessThan(0.02 * Math.sqrt(10 * nextVariance(result)));
    expect(Math.abs(risk.expectedShortfall - sum(worst) / 10_000)).toBeLessThan(
      0.03 * Math.sqrt(10 * nextVariance(result)),
    );
  });

  it('repeat with the seed', () => {
    const [first, again, other] = [1, 1, 2].map((seed) =>
      valueAtRisk(resultOf('cgarch'), { days: 3, paths: 2000, seed }),
    );
    expect(again).toEqual(first);
    expect(other.valueAtRisk).not.toBe(first.valueAtRisk);
  });

  it('warn that EGARCH with t shocks has no finite shortfall', () => {
    const result = resultOf('egarch', { data: 'returns', shocks: 't', params: { nu: 8 } });
    const codes = (options) =>
      (valueAtRisk(result, { paths: 2000, ...options }).warnings ?? []).map(({ code }) => code);
    expect(codes({ days: 2 })).toContain('infinite-shortfall');
    expect([...codes({ days: 1 }), ...codes({ days: 2, shocks: 'historical' })]).not.toContain('infinite-shortfall');
  });
});

describe('bad input', () => {
  it.each([
    [{ level: 0.99 }, /For the 99% value at risk, give 0.01/],
    [{ level: 5 }, /For the 95% value at risk, give 0.05/],
    [{ level: 0 }, /above 0 and below 0.5/],
    [{ level: '1%' }, /level must be a finite number/],
    [{ days: 2.5 }, /days must be a whole number/],
    [{ days: 2, paths: 100 }, /needs at least 1000 paths/],
    [{ shocks: 'historic' }, /Did you mean 'historical'/],
    [{ confidence: 0.99 }, /Unknown option 'confidence'. Choose from .*'level'/],
  ])('names the fault in %j', (options, message) => {
    expect(() => valueAtRisk(resultOf('garch'), options as never)).toThrow(message);
  });

  it('refuses a market, and historical shocks of a model without data', () => {
    expect(() => valueAtRisk(market as never)).toThrow(/Expected the result of fit/);
    const given = fromParameters({ model: 'garch', params: garch });
    expect(() => valueAtRisk(given, { shocks: 'historical' })).toThrow(/this model has none/);
  });
});
