import { mean, rootMeanSquare, sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { simulatePaths, tailProbabilities } from '../../../src';
import { evaluate } from '../../../src/core/estimate';
import { normalCdf } from '../../../src/core/stats/distributions';
import { constantVariance, evenMarket, market, NAMES, resultOf, turnsNegative } from './support';

const dates = market.dates.filter((_, day) => day % 40 === 0);

test.each([
  [{ rate: 0.1 }, 0.1 / 4],
  [{ rate: 0.1, daysPerYear: 365 }, (0.1 * 63) / 365],
  [{}, market.rates[market.rates.length - 1] / 400],
  [{ rate: 0, measure: 'physical' as const }, 63 * 0.1 * Math.sqrt(0.04 / 252)],
])('constant variance gives the lognormal probability with %o', (options, drift) => {
  const [{ date, probability, stdError }] = tailProbabilities(constantVariance, {
    days: 63,
    fall: 0.1,
    paths: 40_000,
    ...options,
  });
  expect(date).toBe(market.to);
  expect(Math.abs(probability - normalCdf((Math.log(0.9) - drift + 0.005) / 0.1))).toBeLessThan(3.5 * stdError);
});

test.each(NAMES)('%s: a date has the same probability alone as among many', (model) => {
  const result = resultOf(model);
  const options = { days: 42, fall: 0.05, paths: 1000 };
  const alone = dates.flatMap((date) => tailProbabilities(result, { ...options, dates: [date] }));
  const together = tailProbabilities(result, { ...options, dates });
  const changedPaths = together.map(({ probability }, at) =>
    Math.round(1000 * Math.abs(probability - alone[at].probability)),
  );
  // Interpolation may carry a path that ends on the threshold across it.
  expect(mean(changedPaths) * dates.length).toBeLessThanOrEqual(1);
  expect(new Set(alone.map(({ probability }) => probability)).size).toBeGreaterThan(10);
});

test('it agrees with counting the simulated paths', () => {
  const result = resultOf('agarch', { measure: 'mLRNVR', variancePath: 'separate' });
  const { prices } = simulatePaths(result, { days: 30, paths: 20_000, date: dates[9], spot: 1, seed: 2 });
  const [{ probability, stdError }] = tailProbabilities(result, {
    days: 30,
    fall: 0.06,
    dates: [dates[9]],
    paths: 20_000,
  });
  expect(Math.abs(mean(prices.map((path) => +(path[29] < 0.94))) - probability)).toBeLessThan(
    3.5 * Math.SQRT2 * stdError,
  );
});

test.each([0.06, 0.005])('the stated error matches the spread over seeds, for a fall of %d', (fall) => {
  const result = resultOf('tgarch');
  const runs = Array.from(
    { length: 600 },
    (_, seed) => tailProbabilities(result, { days: 21, fall, paths: 600, seed })[0],
  );
  const spread = sampleStandardDeviation(runs.map(({ probability }) => probability));
  expect(Math.abs(rootMeanSquare(runs.map(({ stdError }) => stdError)) / spread - 1)).toBeLessThan(0.09);
});

test('a date with no close starts from the close before it', () => {
  const [friday, sunday] = tailProbabilities(resultOf('garch'), {
    days: 21,
    fall: 0.03,
    paths: 500,
    dates: ['2018-02-09', '2018-02-11'],
  });
  expect(sunday).toEqual({ ...friday, date: '2018-02-11' });
});

test('floored paths are counted, also where many dates could have been interpolated', () => {
  expect(tailProbabilities(turnsNegative, { days: 63, paths: 500 })[0].floored).toBeGreaterThan(0.05);
  const params = { alpha0: 5e-5, alpha1: -0.1, beta1: 0.4, theta: 0.3, lambda1: 0 };
  const result = evaluate(evenMarket, { model: 'tgarch', params });
  const options = { days: 63, fall: 0, paths: 500 };
  const together = tailProbabilities(result, { ...options, dates });
  expect(together[3].floored).toBeGreaterThan(0.01);
  expect(together[3]).toEqual(tailProbabilities(result, { ...options, dates: [dates[3]] })[0]);
});

test.each([
  [{ fall: 20 }, /such as 0.2 for a fall of 20%/],
  [{ dates: ['2030-01-02'] }, /2030-01-02 is outside the sample/],
  [{ dates: ['1/2/2018'] }, /must be a date written as text/],
  [{ dates: '2018-01-02' }, /dates must be a list/],
  [{ measure: 'LRNVR' }, /Choose from 'risk-neutral', 'physical'/],
  [{ days: undefined }, /days must be a whole number/],
])('%o is refused with its cause', (change, message) => {
  expect(() => tailProbabilities(constantVariance, { days: 5, ...change } as never)).toThrow(message);
});
