import { mean } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { evaluate, fit, type ModelOptions } from '../../../src/core/estimate';
import { likelihoodAt } from '../../../src/core/estimate/evaluate';
import { forecast } from '../../../src/core/forecast';
import { FORECASTING, Projector } from '../../../src/core/forecast/projector';
import { marketPart } from '../../../src/core/market/slice';
import { MODEL_NAMES } from '../../../src/core/models';
import { stateOfLikelihood } from '../../../src/core/simulate/model-state';
import { Random } from '../../../src/core/stats/random';
import { simulatedMarket } from './sample';

const market = simulatedMarket('2012-01-03', '2014-12-31');
const garch = { alpha0: 3e-6, alpha1: 0.1, beta1: 0.85, lambda1: 0.4 };

describe('forecast', () => {
  const result = evaluate(market, { model: 'garch', params: garch });
  const last = result.variance.length - 1;
  const tomorrow = 3e-6 + (0.1 * result.residuals[last] ** 2 + 0.85) * result.variance[last];
  const meanVariance = (from: number, persistence: number, days: number) => {
    const longRun = 3e-6 / (1 - persistence);
    return longRun + ((from - longRun) * (1 - persistence ** days)) / (days * (1 - persistence));
  };

  it('lets the variance revert at the physical rate', () => {
    for (const { horizon, variance } of forecast(result)) {
      expect(variance / meanVariance(tomorrow, 0.95, horizon)).toBeCloseTo(1, 10);
    }
  });

  it('averages the risk-neutral VIX over physical paths, as a plain simulation does', () => {
    const random = new Random(5);
    for (const { horizon, vix } of forecast(result)) {
      const draws = Array.from({ length: 100_000 }, () => {
        let variance = tomorrow;
        for (let day = 0; day < horizon; day++) variance = 3e-6 + (0.1 * random.normal() ** 2 + 0.85) * variance;
        return 100 * Math.sqrt(252 * meanVariance(variance, 0.1 * 1.16 + 0.85, 21));
      });
      expect(Math.abs((vix as number) / mean(draws) - 1)).toBeLessThan(0.004);
    }
  });

  it('adds the last day’s pricing error', () => {
    const error = (market.indices.vix as number[])[last] - (result.impliedVix.vix as number[])[last];
    for (const { vix = 0, vixWithError = 0 } of forecast(result)) expect(vixWithError - vix).toBeCloseTo(error, 9);
  });

  it('gives a horizon the same numbers whatever others are asked for', () => {
    expect(forecast(result, { horizons: [5] })).toEqual([forecast(result, { horizons: [63, 5] })[1]]);
  });

  it('gives only the variance for plain returns in any unit', () => {
    const percent = fit(
      market.returns.map((value) => 100 * value),
      { model: 'garch', mean: 'constant' },
    );
    const [{ variance, ...rest }] = forecast(percent, { horizons: [1] });
    const { alpha0 = 0, alpha1 = 0, beta1 = 0 } = percent.params;
    expect(variance).toBeCloseTo(alpha0 + (alpha1 * percent.residuals[last] ** 2 + beta1) * percent.variance[last], 10);
    expect(rest).toEqual({ horizon: 1 });
  });

  it('names the fault in its input', () => {
    expect(() => forecast(market as never)).toThrow(/result of fit/);
    expect(() => forecast(result, { horizons: [0] })).toThrow(/horizon must be a whole number/);
    expect(() => forecast(result, { horizons: 5 as never })).toThrow(/must be a list/);
  });
});

describe('a model carried past its sample', () => {
  const specs: ModelOptions[] = [
    ...MODEL_NAMES.map((model) => ({ model })),
    { model: 'garch', measure: 'mLRNVR', variancePath: 'separate', fixed: { lambda2: -0.1 } },
    { model: 'garch', measure: 'mLRNVR', variancePath: 'risk-neutral', fixed: { lambda2: -0.1 } },
    { model: 'egarch', measure: 'mLRNVR', maturities: { vix: 22 }, daysPerYear: 365 },
    { model: 'tgarch', mean: 'constant' },
  ];

  it.each(specs)('forecasts from each later day as it would from a sample that ends there: %j', (options) => {
    const known = 700;
    const { spec, params, initial } = fit(market, {
      ...options,
      data: 'returns',
      start: { beta1: 0.8 },
      bounds: /^a?c/.test(options.model) ? { rho: [0, 0.97] } : {},
    });
    const [horizons, vixDays] = [[1, 5], spec.maturities.vix];
    const projector = new Projector(
      stateOfLikelihood(likelihoodAt(market, spec, params, initial), params, FORECASTING),
      {
        horizons,
        paths: 200,
        seed: 1,
        vixDays,
      },
    );
    for (const day of [known, known + 30]) {
      const sofar = evaluate(marketPart(market, 0, day + 1), { ...spec, params, initial });
      const { variance, vix } = projector.from(day);
      expect(forecast(sofar, { horizons })).toMatchObject(
        horizons.map((_, at) => ({ variance: variance[at], vix: vix.ahead[at] })),
      );
      expect(vix.today).toBeCloseTo(sofar.impliedVix.vix[day], 7);
    }
  });
});
