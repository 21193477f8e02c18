import { inverse, Matrix } from 'ml-matrix';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadMarket, type Market } from '../../../src';
import { type DiffusionParams, evaluateDiffusion, filterDiffusion, fitDiffusion } from '../../../src/core/diffusion';
import { diffusionSummary, isDiffusionResult } from '../../../src/present/diffusion';
import { dataDir, describeWithData } from '../../support/data';
import { LEVERED, PRINTED, quadrature, simulated } from './quadrature';

const NAMES = Object.keys(LEVERED) as (keyof DiffusionParams)[];

describe('fitDiffusion', () => {
  const market = simulated(LEVERED, 300, 2);
  const fitted = fitDiffusion(market);
  const errors = fitted.stdErrors.hessian as DiffusionParams;

  it('recovers the parameters of a long simulated sample within its standard errors', () => {
    const { params, stdErrors, converged } = fitDiffusion(simulated(LEVERED, 2000, 3));
    expect(converged).toBe(true);
    for (const name of NAMES) {
      expect(Math.abs(params[name] - LEVERED[name]), name).toBeLessThan(3 * (stdErrors.hessian[name] as number));
    }
  });

  it('reports the likelihood that evaluateDiffusion gives, and no nearby point has more', () => {
    const at = (params: DiffusionParams) => evaluateDiffusion(market, { params }).logLik;
    expect(at(fitted.params)).toBe(fitted.logLik);
    for (const name of NAMES) {
      for (const side of [-0.1, 0.1]) {
        expect(at({ ...fitted.params, [name]: fitted.params[name] + side * errors[name] })).toBeLessThan(fitted.logLik);
      }
    }
  });

  it('gives the standard errors of the exact likelihood’s Hessian', () => {
    const step = 0.01;
    const at = (...moves: [keyof DiffusionParams, number][]) => {
      const params = { ...fitted.params };
      for (const [name, side] of moves) params[name] += side * step * errors[name];
      return quadrature(market, params, 252, 25).logLik;
    };
    const bend = (...names: (keyof DiffusionParams)[]) =>
      [1, -1].reduce((sum, side) => sum + top - at(...names.map((name): [typeof name, number] => [name, side])), 0) /
      step ** 2;
    const top = at();
    const own = NAMES.map((name) => bend(name));
    const lower = NAMES.map((row, i) =>
      NAMES.slice(0, i).map((column, j) => (bend(row, column) - own[i] - own[j]) / 2),
    );
    const hessian = new Matrix(own.map((_, i) => own.map((_, j) => (i === j ? own[i] : (lower[i][j] ?? lower[j][i])))));
    for (const variance of inverse(hessian).diag()) expect(Math.abs(Math.sqrt(variance) - 1)).toBeLessThan(0.03);
  });

  it('finds the same maximum from a distant start', () => {
    expect(fitDiffusion(market, { start: { sigma: 0.8, rho: 0.3, betaQ: 6, delta: 0.08 } }).logLik).toBeCloseTo(
      fitted.logLik,
      2,
    );
  });

  it('holds fixed parameters, and gives them no standard error', () => {
    const held = fitDiffusion(market, { fixed: { betaQ: 0, rho: 0 } });
    expect(held.params).toMatchObject({ betaQ: 0, rho: 0 });
    expect(Object.keys(held.stdErrors.hessian)).toEqual(NAMES.filter((name) => name !== 'betaQ' && name !== 'rho'));
    expect(held.converged).toBe(true);
    expect(held.logLik).toBeLessThan(fitted.logLik - 20);
  });

  it('only evaluates when every parameter is fixed', () => {
    expect(fitDiffusion(market, { fixed: LEVERED }).logLik).toBe(evaluateDiffusion(market, { params: LEVERED }).logLik);
  });

  it('names the fault in a market or a start', () => {
    const withVix = (vix?: number[]) => ({ ...market, indices: { vix } });
    const vix = market.indices.vix as number[];
    expect(() => fitDiffusion(withVix())).toThrow(/needs a volatility index/);
    expect(() => fitDiffusion(withVix(vix.map(() => 20)))).toThrow(/VIX is constant/);
    expect(() => fitDiffusion(withVix(vix.map((value) => value / 100)))).toThrow(/Give the VIX in points/);
    expect(() => fitDiffusion(simulated(LEVERED, 20))).toThrow(/too short: 20 returns/);
    expect(() => fitDiffusion(market.returns as never)).toThrow(/must be a market/);
    expect(() => fitDiffusion(market, { start: { alpha: -1 } })).toThrow(/start.alpha = -1 is outside/);
  });

  it('is summarised with its errors, and labelled when simulated', () => {
    const { rows, simulated } = diffusionSummary(fitDiffusion(market, { fixed: { betaQ: 0 } }));
    const texts = Object.fromEntries(rows.map(({ cells }) => [cells[0].text, cells.slice(1).map(({ text }) => text)]));
    expect(texts.betaQ).toEqual(['0.0000', 'fixed']);
    expect(texts.sigma[1]).toMatch(/^\[0\.\d{4}\]$/);
    expect(simulated).toBe(true);
    expect([fitted, market, null].map(isDiffusionResult)).toEqual([true, false, false]);
  });
});

describeWithData('the 50ETF and the iVIX', () => {
  let market: Market;
  beforeAll(async () => {
    const files = { prices: 'etf50.csv', vix: 'ivix.csv' };
    market = await loadMarket({ dir: dataDir, files, from: '2015-02-09', to: '2016-02-05' });
  });

  it('have the exact likelihood of 852.4375 at the printed parameters, by quadrature and for any seed', () => {
    expect(quadrature(market, PRINTED, 240).logLik).toBeCloseTo(852.4375, 3);
    for (const seed of [1, 2, 3]) {
      expect(evaluateDiffusion(market, { params: PRINTED, daysPerYear: 240, seed }).logLik).toBeCloseTo(852.4375, 3);
    }
  });

  it('are filtered as quadrature filters them', () => {
    const { variance, logLik } = filterDiffusion(evaluateDiffusion(market, { params: PRINTED, daysPerYear: 240 }));
    const exact = quadrature(market, PRINTED, 240);
    expect(Math.abs(logLik - exact.logLik)).toBeLessThan(0.1);
    for (const [t, value] of variance.entries()) expect(value / exact.variance[t]).toBeCloseTo(1, 2);
  });

  it('peak at 852.475, with delta on its bound, and can start again from there', () => {
    const { logLik, params, converged, warnings, stdErrors } = fitDiffusion(market, { daysPerYear: 240 });
    expect(converged).toBe(true);
    expect(logLik).toBeCloseTo(852.475, 2);
    expect([params.alpha, params.beta, params.sigma].map((value) => value.toFixed(2))).toEqual([
      '1.84',
      '11.06',
      '2.04',
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(['at-bound']);
    expect(stdErrors.hessian.delta).toBeUndefined();
    expect(fitDiffusion(market, { daysPerYear: 240, start: params }).logLik).toBeCloseTo(logLik, 5);
  });
});
