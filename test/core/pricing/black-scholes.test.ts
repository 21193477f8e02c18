import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blackScholes, impliedVolatility } from '../../../src';

const today = { spot: 100, rate: 0.05 };

test('Black-Scholes gives the textbook prices', () => {
  const option = { ...today, strike: 100, days: 252, volatility: 0.2 };
  expect(blackScholes({ ...option, type: 'call' })).toBeCloseTo(10.450583572, 8);
  expect(blackScholes({ ...option, type: 'put' })).toBeCloseTo(5.573526022, 8);
  expect(blackScholes({ ...option, type: 'put', days: 0, strike: 110 })).toBe(10);
});

test('a forward does the work of a dividend yield', () => {
  const option = { ...today, type: 'call', strike: 90, days: 126, volatility: 0.3 } as const;
  expect(blackScholes({ ...option, forward: 100 * Math.exp(0.015) })).toBeCloseTo(
    blackScholes({ ...option, dividendYield: 0.02 }),
    12,
  );
});

test('the implied volatility inverts the price up to 30 standard deviations from the money', () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const anywhere = fc.integer({ min: -3000, max: 3000 }).map((hundredths) => hundredths / 100);
  fc.assert(
    fc.property(anywhere, between(0.01, 2), fc.integer({ min: 1, max: 756 }), (away, volatility, days) => {
      const strike = 100 * Math.exp(Math.max(-20, Math.min(20, away * volatility * Math.sqrt(days / 252))));
      const option = { spot: 100, rate: 0, type: away < 0 ? 'put' : 'call', strike, days } as const;
      const price = blackScholes({ ...option, volatility });
      expect(impliedVolatility({ ...option, price }) / volatility).toBeCloseTo(1, 8);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('a call in the money has the volatility of the put at its strike', () => {
  const option = { ...today, type: 'call', strike: 70, days: 21 } as const;
  expect(impliedVolatility({ ...option, price: blackScholes({ ...option, volatility: 0.3 }) })).toBeCloseTo(0.3, 7);
});

test('a price that no volatility gives has none', () => {
  const option = { spot: 100, rate: 0, type: 'call', strike: 80, days: 21 } as const;
  for (const price of [-1, 19, 20, 20 + 1e-14, 100, 101]) expect(impliedVolatility({ ...option, price })).toBeNaN();
  expect(impliedVolatility({ ...option, days: 0, price: 21 })).toBeNaN();
});
