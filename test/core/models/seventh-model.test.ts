import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import * as library from '../../../src';
import { MODELS } from '../../../src/core/models';
import { downMeanSquare, meanSquare, oneComponent } from '../../../src/core/models/affine';
import { difference, product, sum } from '../../../src/core/models/dual';
import { defineModel, NOT_NEGATIVE } from '../../../src/core/models/model';
import { relative } from '../estimate/markets';

/** Rises and falls each have their own coefficient. That is TGARCH in other parameters, so every answer is known. */
const split = defineModel({
  name: 'split',
  equation: "h' = alpha0 + (alpha1 [e > 0] + gamma [e <= 0]) e^2 + beta1 h",
  parameters: { alpha0: NOT_NEGATIVE, alpha1: NOT_NEGATIVE, beta1: NOT_NEGATIVE, gamma: NOT_NEGATIVE },
  recursion: ({ alpha0, alpha1, beta1, gamma }) => ({
    step(day) {
      day.level = alpha0 + (day.down ? gamma : alpha1) * day.shock ** 2 + beta1 * day.level;
    },
    differentiate({ level, shock, down }, { level: weight }, slopes, gradient) {
      slopes.level = weight * beta1;
      slopes.shock = weight * 2 * (down ? gamma : alpha1) * shock;
      gradient[0] += weight;
      gradient[down ? 3 : 1] += weight * shock ** 2;
      gradient[2] += weight * level;
    },
  }),
  dynamics({ alpha0, alpha1, beta1, gamma, lambda1 }) {
    const falls = downMeanSquare(lambda1);
    const rises = difference(meanSquare(lambda1), falls);
    return oneComponent(alpha0, sum(product(alpha1, rises), product(gamma, falls), beta1));
  },
  starts: [{ alpha1: 0.03, beta1: 0.87, gamma: 0.15 }],
  intercept: ({ alpha1, beta1, gamma }, variance) => variance * (1 - beta1 - (alpha1 + gamma) / 2),
  nests: { model: 'garch', embed: (params) => ({ ...params, gamma: params.alpha1 }) },
});

const { fit } = library;
let market;
let ours;
let known;

beforeAll(async () => {
  MODELS.push(split);
  vi.stubEnv('GARCH_VIX_DATA', '');
  market = await library.loadMarket({ from: '2012-01-03', to: '2019-12-31' });
  [ours, known] = ['split', 'tgarch'].map((model) => fit(market, { model }));
});

afterAll(() => {
  MODELS.pop();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const numbersIn = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(numbersIn) : [value]);

function expectAlike(first, second) {
  const [left, right] = [first, second].map((value) => numbersIn(value).filter(Number.isFinite));
  expect(left).toHaveLength(right.length);
  expect(left.length).toBeGreaterThan(0);
  for (const [at, value] of left.entries()) {
    expect(Math.abs(value - right[at])).toBeLessThanOrEqual(1e-3 * Math.abs(value));
  }
}

describe('a model that is added to the list', () => {
  it.each([
    { data: 'returns' },
    { data: 'vix' },
    { data: 'both' },
    { data: 'returns', measure: 'mLRNVR' },
    { data: 'vix', measure: 'mLRNVR' },
    { measure: 'mLRNVR' },
    { measure: 'mLRNVR', variancePath: 'separate' },
    { measure: 'mLRNVR', variancePath: 'risk-neutral' },
    { maturities: ['vix9d', 'vix', 'vix1y'], vixErrors: 'ar1', vixScale: 'log' },
    { data: 'returns', mean: 'constant' },
  ])('is fitted with %j', (options) => {
    const [found, reference] = ['split', 'tgarch'].map((model) => fit(market, { model, ...options }));
    expect(found.converged).toBe(true);
    expect(found.objective).toBeCloseTo(reference.objective, 3);
    expect(found.warnings.map(({ code }) => code)).toEqual(reference.warnings.map(({ code }) => code));
  });

  it('has standard errors of every kind', () => {
    expect(relative(ours.params.gamma, known.params.alpha1 + known.params.theta)).toBeLessThan(1e-3);
    for (const kind in ours.stdErrors) expectAlike(ours.stdErrors[kind].beta1, known.stdErrors[kind].beta1);
    expectAlike(ours.derived, known.derived);
  });

  const garch = () => fit(market, { model: 'garch' });
  const contracts = [{ type: 'put', strike: 95, days: 42 }];
  it.each([
    ['likelihoodRatio', (result) => library.likelihoodRatio(garch(), result)],
    ['expectedVolatility', (result) => library.expectedVolatility(result, { measure: 'physical' })],
    ['simulatePaths', (result) => library.simulatePaths(result, { days: 5, paths: 10 })],
    ['priceOptions', (result) => library.priceOptions(result, { spot: 100, rate: 0.02, contracts, paths: 2000 })],
    ['priceVixFutures', (result) => library.priceVixFutures(result, { days: [21], paths: 2000 })],
    [
      'tailProbabilities',
      (result) => library.tailProbabilities(result, { days: 21, fall: 0.03, paths: 2000, dates: ['2019-12-31'] }),
    ],
    ['forecast', (result) => library.forecast(result)],
  ])('works in %s', (_, work) => {
    expectAlike(work(ours), work(known));
  });

  it('works in a backtest', async () => {
    const options = { models: ['split', 'tgarch'], from: '2019-10-01', workers: 1 };
    const { forecasts } = await library.backtest(market, options);
    expectAlike(...options.models.map((model) => forecasts.find(({ name }) => name === model)));
  });

  it('is shown alone, beside others and as a profile, with its own parameter', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    library.show(ours, { ours, known }, library.profileLikelihood(ours, 'gamma'));
    expect(log).toHaveBeenCalledTimes(3);
    for (const [text] of log.mock.calls) expect(text).toContain('gamma');
  });

  it('is offered when its name is misspelt', () => {
    expect(() => fit(market, { model: 'splat' })).toThrow(/Did you mean 'split'/);
  });
});
