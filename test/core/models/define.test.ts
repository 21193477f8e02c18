import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import katex from 'katex';
import { describe, expect, it } from 'vitest';
import * as library from '../../../dist';
import { MODELS } from '../../../dist/core/models';
import { viewsOf } from '../../../dist/present/show';
import { scratch } from '../../app/support';
import { codes, relative, warning } from '../estimate/markets';
import { market } from '../pricing/support';

const { defineModel, evaluate, fit } = library;

/** Rises and falls each have their own coefficient. That is TGARCH in other parameters, so every answer is known. */
const definition = {
  name: 'split',
  equations: ["h' = ω + (rise * (z > 0) + fall * (0 >= e)) * e^2 + t * h"],
  start: { ω: 2e-6, rise: 0.03, t: 0.87, fall: 0.15 },
  bounds: { ω: [0, null], rise: [0, null], t: [0, Infinity] },
  alpha: 'rise',
  beta: 't',
};
const split = defineModel(definition);
const [ours, known] = [split, 'tgarch'].map((model) => fit(market, { model }));

const numbersIn = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(numbersIn) : [value]);

function expectAlike(first, second) {
  const [left, right] = [first, second].map((value) => numbersIn(value).filter(Number.isFinite));
  expect(left).toHaveLength(right.length);
  expect(left.length).toBeGreaterThan(0);
  for (const [at, value] of left.entries())
    expect(Math.abs(value - right[at])).toBeLessThanOrEqual(1e-3 * Math.abs(value));
}

describe('a model of your own', () => {
  it.each([
    { data: 'returns' },
    { data: 'vix' },
    { data: 'returns', measure: 'mLRNVR' },
    { measure: 'mLRNVR' },
    { measure: 'mLRNVR', variancePath: 'separate' },
    { measure: 'mLRNVR', variancePath: 'risk-neutral' },
    { maturities: ['vix9d', 'vix', 'vix1y'], vixErrors: 'ar1', vixScale: 'log' },
    { data: 'returns', mean: 'constant' },
    { shocks: 'skewed-t' },
  ])('is fitted with %j', (options) => {
    const [found, reference] = [split, 'tgarch'].map((model) => fit(market, { model, ...options }));
    expect(found.converged).toBe(true);
    expect(found.objective).toBeCloseTo(reference.objective, 3);
    expect(codes(found)).toEqual(codes(reference));
  });

  it.each([1e-2, 100])('is fitted to returns %f times the size that its start suits', (factor) => {
    const returns = market.returns.map((value) => factor * value);
    const [found, reference] = [split, 'tgarch'].map((model) => fit(returns, { model, mean: 'constant' }));
    expect(found.objective).toBeCloseTo(reference.objective, 3);
  });

  it('has standard errors of every kind', () => {
    expect(relative(ours.params.fall, known.params.alpha1 + known.params.theta)).toBeLessThan(1e-3);
    for (const kind in ours.stdErrors) expectAlike(ours.stdErrors[kind].t, known.stdErrors[kind].beta1);
    expectAlike(ours.derived, known.derived);
  });

  const contracts = [{ type: 'put', strike: 95, days: 42 }];
  it.each([
    ['expectedVolatility', (result) => library.expectedVolatility(result, { measure: 'physical' })],
    ['simulatePaths', (result) => library.simulatePaths(result, { days: 5, paths: 10 }).prices],
    ['priceOptions', (result) => library.priceOptions(result, { spot: 100, rate: 0.02, contracts, paths: 2000 })],
    ['priceVixFutures', (result) => library.priceVixFutures(result, { days: [21], paths: 2000 })],
    ['tailProbabilities', (result) => library.tailProbabilities(result, { days: 21, fall: 0.03, paths: 2000 })],
    ['forecast', (result) => library.forecast(result)],
    ['profileLikelihood', (result) => library.profileLikelihood(result, 'lambda1', { values: [0.1, 0.2] }).logLik],
  ])('works in %s', (_, work) => {
    expectAlike(work(ours), work(known));
  });

  it('is tested against its own restriction, and gives way to another model in its spec', () => {
    expect(library.likelihoodRatio(fit(market, { model: split, fixed: { rise: 0.01 } }), ours).degreesOfFreedom).toBe(
      1,
    );
    expect(fit(market, { ...ours.spec, model: 'tgarch' }).spec).toEqual(known.spec);
  });

  it('works in a backtest on threads', async () => {
    const { forecasts } = await library.backtest(market, { models: [split, 'tgarch'], from: '2019-11-01', workers: 2 });
    expectAlike(...['split', 'tgarch'].map((model) => forecasts.find(({ name }) => name === model)));
  });

  it('is saved with its equations, which are parsed again and never run', () => {
    const path = join(scratch(), 'fit.json');
    library.saveFit(ours, path);
    const { spec, params } = library.loadFit(path);
    expect(spec).toEqual(ours.spec);
    expect(evaluate(market, { ...spec, params }).logLik).toEqual(ours.logLik);
    writeFileSync(path, readFileSync(path, 'utf8').replace('t * h', 't * h + (globalThis.ran = 1)'));
    expect(() => library.loadFit(path)).toThrow(/damaged fit.*Unknown name globalThis/);
    expect(globalThis.ran).toBeUndefined();
  });

  it('is typeset, as every built-in model is', () => {
    const [{ latex }] = viewsOf(split);
    expect(latex).toContain('\\mathbb{1}_{z > 0}');
    expect(viewsOf(known.spec)[0].latex).toContain("h' &= \\alpha_{0} + ");
    for (const each of [{ latex }, ...Object.values(MODELS)]) katex.renderToString(each.latex, { strict: false });
  });

  it('keeps to its constraints', () => {
    const bound = fit(market, { model: defineModel({ ...definition, constraints: ['fall <= 2 * rise'] }) });
    expect(bound.params.fall).toBeCloseTo(2 * bound.params.rise, 9);
    expect(warning(bound, 'at-bound')).toContain('fall <= 2 * rise');
  });

  it('may be integrated, as RiskMetrics is', () => {
    const ewma = defineModel({ name: 'ewma', equations: ["h' = b * h + (1 - b) * e^2"], start: { b: 0.94 } });
    const found = fit(market.returns, { model: ewma, mean: 'constant' });
    expect([found.converged, found.derived.physical.halfLife.value]).toEqual([true, Infinity]);
  });
});

describe('a model whose expected variance has no closed form', () => {
  const start = { w: 4e-4, a: 0.08, b: 0.9 };
  const model = defineModel({ name: 'taylor', equations: ["h' = (w + a * abs(e) + b * sqrt(h))^2"], start });
  const found = fit(market, { model });

  it('is fitted to returns, and says why there is no VIX', () => {
    expect([found.converged, found.spec.data, found.impliedVix]).toEqual([true, 'returns', {}]);
    expect(warning(found, 'no-vix')).toMatch(/not linear in today's/);
    expect(() => fit(market, { model, data: 'both' })).toThrow(/implies no VIX. Use data: 'returns'/);
    expect(() => library.priceVixFutures(found, { days: [5] })).toThrow(/implies no VIX/);
    expect(() => fit(market, { model, measure: 'mLRNVR' })).toThrow(/does not name its alpha and beta/);
    expect(JSON.stringify(viewsOf(found))).not.toMatch(/NaN|n\/a/);
  });

  it('is forecast by simulation', () => {
    const { w, a, b } = found.params;
    const [first, second] = library.forecast(found, { horizons: [1, 2], paths: 2000 }).map(({ variance }) => variance);
    const [level, size] = [w + b * Math.sqrt(first), a * Math.sqrt(first)];
    expect(
      relative(2 * second - first, level ** 2 + 2 * level * size * Math.sqrt(2 / Math.PI) + size ** 2),
    ).toBeLessThan(1e-4);
  });
});

describe('a mistake in a definition', () => {
  const start = { w: 1e-6, b: 0.9 };
  const define = (more) => () => defineModel({ name: 'bad', equations: ["h' = w + b * h"], start, ...more });

  it.each([
    ["h' = w + bb * h", /Unknown name bb. Did you mean b\?/, 'bb'],
    ["h' = w + b h", /operator is missing before h/, ' h'],
    ["h' = w + b * h ** 2", /power with \^/, '**'],
    ["h' = w + b * tanh(h)", /Unknown function tanh/, 'tanh'],
    ["h' = w + * b * h", /Expected a number/, '* b'],
    ["h' = w + b * h; process.exit()", /found ;/, ';'],
    ["h' = w + b * h * (0 < e < 1)", /do not chain/, '< 1'],
    ['h = w + b * h', /begins with tomorrow's state/, 'h ='],
  ])('%s is shown with its place', (equation, message, culprit) => {
    const column = equation.indexOf(culprit) + culprit.search(/\S/);
    expect(define({ equations: [equation] })).toThrow(message);
    expect(define({ equations: [equation] })).toThrow(`\n  ${equation}\n  ${' '.repeat(column)}^`);
  });

  it.each([
    [{ equations: ["h' = (w + b * h"] }, /Expected \), but found the end/],
    [{ equations: [`h' = w + b * ${'('.repeat(30)}h${')'.repeat(30)}`] }, /nests more than 24 deep/],
    [{ equations: [`h' = w + b * h${' + h'.repeat(200)}`] }, /limit is 500/],
    [{ equations: "h' = w + b * h" }, /must be a list/],
    [{ equations: ["q' = w + b * q"] }, /No equation gives the variance/],
    [{ equations: ["h' = w + q'", "q' = b * h'"] }, /in a circle/],
    [{ equations: ["h' = w", "h' = b * h"] }, /Two equations/],
    [{ start: { ...start, g: 1 } }, /g, which no equation uses/],
    [{ start: { ...start, z: 1 } }, /z has another meaning/],
    [{ start: { ...start, constructor: 1 } }, /constructor has another meaning/],
    [{ start: { ...start, 'a b': 1 } }, /is no name/],
    [{ start: { w: '1', b: 0.9 } }, /start.w must be a finite number/],
    [{ bounds: { b: [0, 0.5] } }, /outside its bounds/],
    [{ constraints: ['b + w'] }, /Expected <= or >=/],
    [{ beta: 'c' }, /Unknown parameter for beta/],
  ])('%j is refused', (more, message) => {
    expect(define(more)).toThrow(message);
  });

  it('a name that the shocks need is refused only with those shocks', () => {
    const model = defineModel({
      name: 'clash',
      equations: ["h' = xi + nu * e^2 + 0.85 * h"],
      start: { xi: 4e-6, nu: 0.1 },
    });
    expect(fit(market, { model }).converged).toBe(true);
    expect(() => fit(market, { model, shocks: 't' })).toThrow(/uses the name nu/);
  });
});
