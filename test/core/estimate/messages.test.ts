import { describe, expect, it } from 'vitest';
import { evaluate, fit } from '../../../src/core/estimate';
import { InputError } from '../../../src/core/input';
import { TRUE } from '../models/equations';
import { trueMarket } from './markets';

const market = trueMarket('garch', { days: 300 });

function expectRefusal(work, message) {
  expect(work).toThrow(InputError);
  expect(work).toThrow(message);
}

describe('fit names the cause and the cure', () => {
  it.each([
    [{ model: undefined }, /model is required.*'egarch'/],
    [{ model: 'EGARCH' }, /Did you mean 'egarch'/],
    [{ strat: {} }, /Unknown option 'strat'. Did you mean 'start'/],
    [{ measure: 'mlrnvr' }, /Did you mean 'mLRNVR'/],
    [{ data: 'return' }, /Did you mean 'returns'/],
    [{ vixWeight: 1.5 }, /vixWeight must be from 0 to 1/],
    [{ daysPerYear: 0 }, /daysPerYear must be above zero/],
    [{ maxIterations: 1.5 }, /maxIterations must be a whole number/],
    [{ orderedComponents: 'no' }, /true or false/],
    [{ maturities: [] }, /at least one index/],
    [{ maturities: 'vix' }, /such as \['vix'\]/],
    [{ maturities: ['vix3M'] }, /Did you mean 'vix3m'/],
    [{ maturities: { vix: 21.5 } }, /maturities.vix must be a whole number/],
    [{ maturities: ['vix6m'] }, /no vix6m series.*data: 'returns'/],
    [{ start: { beta: 0.9 } }, /'beta'. Did you mean 'beta1'/],
    [{ start: { theta: 0.1 } }, /Unknown garch parameter in start 'theta'/],
    [{ start: { lambda2: 0 } }, /exists only with measure: 'mLRNVR'/],
    [{ start: [0.1, 0.8] }, /Expected an object/],
    [{ start: { beta1: '0.9' } }, /start.beta1 must be a finite number/],
    [{ start: { alpha1: -0.1 } }, /start.alpha1 = -0.1 is infeasible.*alpha1 >= 0/],
    [{ start: { alpha1: 0.2, beta1: 0.9 } }, /alpha1 = 0.2, beta1 = 0.9.*stationarity/],
    [{ start: { ...TRUE.garch, lambda1: 2 } }, /risk-neutral persistence/],
    [{ model: 'egarch', start: { beta1: 1.01 } }, /stationarity/],
    [{ model: 'cgarch', start: { beta1: 0.9, rho: 0.5 } }, /rho >= alpha1 \+ beta1/],
    [{ measure: 'mLRNVR', start: { alpha1: 0.1, beta1: 0.5, lambda2: 9 } }, /risk-neutral beta of at least 0/],
    [{ model: 'egarch', start: { alpha0: 50 } }, /At start the variance overflows/],
    [{ start: { beta1: 0.5 }, bounds: { beta1: [0.8, 1] } }, /beta1 >= 0.8/],
    [{ start: { beta1: 0.5 }, fixed: { beta1: 0.8 } }, /fixed at 0.8 but starts at 0.5/],
    [{ fixed: { alpha0: -1 } }, /fixed.alpha0 = -1 is infeasible/],
    [{ fixed: { alpha1: 0.3, beta1: 0.8 } }, /fixed and bounds is infeasible.*stationarity/],
    [{ model: 'egarch', fixed: { alpha0: 50 } }, /variance overflows/],
    [{ bounds: { beta1: 0.9 } }, /bounds.beta1 must be \[lower, upper\]/],
    [{ bounds: { beta1: [0.9, 0.1] } }, /lower one first/],
  ])('of %j', (options, message) => {
    expectRefusal(() => fit(market, { model: 'garch', ...options }), message);
  });

  const { returns } = market;
  it.each([
    ['a promise', Promise.resolve(market), /await/],
    ['a file name', 'spx.csv', /market or an array/],
    ['a short sample', returns.slice(0, 20), /20 returns.*at least 50/],
    ['a hole', returns.with(7, Number.NaN), /Position 7/],
    ['constant returns', returns.map(() => 0.001), /constant/],
    ['returns in percent', returns.map((value) => 100 * value), /percent.*divide them by 100/],
    ['a constant index', { ...market, indices: { vix: returns.map(() => 20) } }, /vix is constant at 20/],
    ['a short index', { ...market, indices: { vix: [20, 21] } }, /2 values for 300 returns/],
    ['an index of zero', { ...market, indices: { vix: market.indices.vix.with(3, 0) } }, /Position 3 of vix/],
    ['too few rates', { ...market, rates: [2] }, /1 values for 300 returns/],
  ])('of %s', (_, data, message) => {
    expectRefusal(() => fit(data, { model: 'garch' }), message);
  });

  it('of asking a plain array for the VIX', () => {
    expectRefusal(() => fit(returns, { model: 'garch', data: 'both' }), /has no VIX/);
  });
});

describe('evaluate', () => {
  it('lists the parameters that are missing', () => {
    expectRefusal(() => evaluate(market, { model: 'tgarch', params: TRUE.garch }), /params lacks theta/);
  });

  it('accepts a point outside the constraints, but not one with a negative variance', () => {
    const at = (change) => evaluate(market, { model: 'garch', params: { ...TRUE.garch, ...change } });
    expect(at({ beta1: 0.92 }).persistence).toBeGreaterThan(1);
    expectRefusal(() => at({ alpha0: -1e-3 }), /turns negative/);
  });
});
