import { describe, expect, it } from 'vitest';
import { calibrate, carryForward, fromParameters, priceOptions, priceVixFutures, simulatePaths } from '../../../src';
import { evaluate } from '../../../src/core/estimate';
import { marketFrom } from '../../../src/core/market';
import { saveFit } from '../../../src/files/fit-file';
import { givenTable } from '../../../src/present/given-table';
import { market, PARAMS, resultOf } from './support';

const terms = { spot: 100, rate: 0.03 };
const listed = [10, 30, 63].flatMap((days) =>
  [-1.5, -0.75, 0, 0.6, 1.2].map((z) => ({
    type: z < 0 ? 'put' : 'call',
    strike: 100 * Math.exp(0.012 * z * Math.sqrt(days)),
    days,
  })),
);
const quoted = (model, more) => priceOptions(model, { ...terms, contracts: listed, paths: 40_000, ...more });
const withPrices = (prices) => listed.map((contract, at) => ({ ...contract, price: prices[at].price }));
const rmse = (ours, theirs) =>
  100 *
  Math.sqrt(ours.reduce((sum, { impliedVol }, at) => sum + (impliedVol - theirs[at].impliedVol) ** 2, 0) / ours.length);

const truth = quoted(
  fromParameters({
    model: 'agarch',
    params: { alpha0: 3e-6, alpha1: 0.06, beta1: 0.8, theta: 1.4 },
    state: { h: 2e-4 },
  }),
);
const contracts = withPrices(truth);

describe('calibrate', () => {
  it('finds the model behind a chain, on fresh random numbers too, and reports its progress', () => {
    const errors = [];
    const found = calibrate(resultOf('agarch'), { ...terms, contracts, onProgress: ({ rmse }) => errors.push(rmse) });
    expect([found.converged, found.warnings, found.date]).toEqual([true, undefined, market.to]);
    expect(errors).toHaveLength(found.iterations);
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(rmse(quoted(resultOf('agarch')), truth)).toBeGreaterThan(2);
    expect(rmse(quoted(found, { seed: 9 }), truth)).toBeLessThan(0.25);
    expect(found.state.h / 2e-4).toBeCloseTo(1, 0);
  });

  it('leaves out a price that exceeds its intrinsic value by rounding alone', () => {
    const atIntrinsic = [50, 55, 60, 65, 70].flatMap((strike) =>
      [10, 30, 63].map((days) => ({
        type: 'call',
        strike,
        days,
        price: 100 - strike * Math.exp((-0.03 * days) / 252),
      })),
    );
    const calibrated = (all) =>
      calibrate(resultOf('agarch'), { ...terms, contracts: all, paths: 1000, maxIterations: 2 });
    expect(calibrated([...contracts, ...atIntrinsic]).params).toEqual(calibrated(contracts).params);
  });

  it('says when it stopped short, and so does every price from it', () => {
    const found = calibrate(resultOf('egarch', { measure: 'mLRNVR' }), {
      ...terms,
      contracts,
      paths: 1000,
      maxIterations: 1,
    });
    expect(found.converged).toBe(false);
    expect(quoted(found, { paths: 4 })[0].warnings[0].code).toBe('not-converged');
  });

  it('counts the prices that have no implied volatility, and holds what is fixed', () => {
    const start = resultOf('garch', { fixed: { beta1: 0.91 } });
    const more = [...contracts, { type: 'call', strike: 50, days: 10, price: 1 }];
    const found = calibrate(start, { ...terms, contracts: more, paths: 1000 });
    expect([found.contracts, found.params.beta1]).toEqual([15, 0.91]);
    expect(found.warnings.at(-1).message).toMatch(/^1 of the prices/);
  });

  it.each([
    [listed, /contracts\[0\].price must be a finite number/],
    [contracts.slice(0, 3), /Only 3 contracts.*6 numbers/],
  ])('%#: refuses too little to go on', (given, message) => {
    expect(() => calibrate(resultOf('agarch'), { ...terms, contracts: given })).toThrow(message);
  });
});

describe('carryForward', () => {
  const upTo = (to) => marketFrom({ ...market.series, from: market.from, to });
  const earlier = evaluate(upTo('2019-12-10'), { model: 'agarch', params: PARAMS.agarch });
  const found = calibrate(earlier, { ...terms, contracts, shocks: 'historical', paths: 1000 });
  const vix = (model, more) => priceVixFutures(model, { days: [0], paths: 4, ...more })[0].price;

  it('keeps the shocks that the model was calibrated with', () => {
    const draws = (model, more) => simulatePaths(model, { days: 1, paths: 5, ...more }).returns;
    expect(draws(found)).toEqual(draws(found, { shocks: 'historical' }));
    expect(draws(found)).not.toEqual(draws(found, { shocks: 'model' }));
    expect(carryForward(found, market).historicalShocks).toEqual(found.historicalShocks);
  });

  it('moves the state as the filter does', () => {
    const since = marketFrom({ ...market.series, from: '2019-12-10', to: market.to });
    const filtered = evaluate(since, { ...found.spec, params: found.params, initial: found.state });
    const [[h]] = simulatePaths(filtered, { days: 1, paths: 1 }).variance;
    for (const each of [market, since]) expect(carryForward(found, each).state.h / h).toBeCloseTo(1, 12);
  });

  it("moves the model's index in proportion to the market's, in one step or two", () => {
    const moved = (vix(found) * market.indices.vix.at(-1)) / earlier.market.indices.vix.at(-1);
    expect(vix(carryForward(found, market))).toBeCloseTo(moved, 9);
    expect(vix(carryForward(carryForward(found, upTo('2019-12-18')), market))).toBeCloseTo(moved, 9);
    expect(vix(carryForward(found, market, { indices: false }))).toBe(
      vix(carryForward(found, market), { anchor: false }),
    );
    expect(vix(carryForward(found, market), { anchor: true })).toBeCloseTo(market.indices.vix.at(-1), 9);
  });

  it('stops at a chosen day, as if the market ended there', () => {
    expect(carryForward(found, market, { to: '2019-12-18' })).toEqual(carryForward(found, upTo('2019-12-18')));
    expect(() => carryForward(found, market, { to: '2019-12-09' })).toThrow(/Give a day from the model's/);
  });

  it('is shown with its error, and is refused by saveFit with the cure', () => {
    const { title, notes } = givenTable(found);
    expect(title).toContain('AGARCH calibrated to option prices, on 2019-12-10');
    expect(notes.join(' ')).toContain(`15 prices by an RMSE of ${found.rmse.toFixed(2)}`);
    expect(() => saveFit(found as never, 'unused.json')).toThrow(/JSON.stringify/);
  });

  it('refuses a market that lacks its day, and a model that has none', () => {
    expect(() => carryForward(found, upTo('2019-06-03'))).toThrow(/2019-12-10, which is no day of this market/);
    expect(() => carryForward(earlier, market)).toThrow(/needs a result of calibrate/);
  });
});
