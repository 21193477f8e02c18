import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { priceVixFutures } from '../../../src';
import { constantVariance, NAMES, resultOf } from './support';

test.each(NAMES)(
  "%s: a future that expires today is the model's VIX, and a later one lies below the forward VIX",
  (model) => {
    const options = { measure: 'mLRNVR', variancePath: 'separate', maturities: { vix: 21, vix3m: 42 } } as const;
    const result = resultOf(model, options);
    const [month, twoMonths] = [result.impliedVix.vix?.at(-1) ?? 0, result.impliedVix.vix3m?.at(-1) ?? 0];
    const [later, today] = priceVixFutures(result, { days: [21, 0], paths: 20_000 });
    expect(today.price).toBeCloseTo(month, 8);
    expect(today.stdError).toBe(0);
    expect(priceVixFutures(result, { days: [0], index: 'vix3m', paths: 4 })[0].price).toBeCloseTo(twoMonths, 8);
    // By Jensen's inequality, and by a few percent at this volatility of variance.
    const forward = Math.sqrt(2 * twoMonths ** 2 - month ** 2);
    expect(later.price).toBeLessThan(forward);
    expect(later.price).toBeGreaterThan(0.95 * forward);
  },
);

test('constant variance gives a flat curve', () => {
  for (const { price } of priceVixFutures(constantVariance, { days: [1, 63], paths: 10 }))
    expect(price).toBeCloseTo(20, 10);
});

test('the stated error matches the spread over seeds', () => {
  const result = resultOf('garch');
  const runs = Array.from({ length: 600 }, (_, seed) => priceVixFutures(result, { days: [10], paths: 600, seed })[0]);
  const spread = sampleStandardDeviation(runs.map(({ price }) => price));
  expect(Math.abs(mean(runs.map(({ stdError }) => stdError)) / spread - 1)).toBeLessThan(0.09);
});
