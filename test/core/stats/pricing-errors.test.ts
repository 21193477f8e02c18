import { expect, test } from 'vitest';
import { errorStatistics } from '../../../src/core/stats/pricing-errors';

test('the statistics of a small sample are those worked by hand', () => {
  const statistics = errorStatistics([10, 12, 14, 16, 18], [9, 12, 10, 15, 19]);
  // The errors are 1, 0, 4, 1 and -1, and the market's standard deviation is sqrt(10).
  expect(statistics).toMatchObject({ meanError: 1, mae: 1.4, mse: 3.8, outsideBand: 0.2 });
  expect(statistics.standardDeviation).toBeCloseTo(Math.sqrt(3.5), 12);
  expect(statistics.correlation).toBeCloseTo(46 / Math.sqrt(40 * 66), 12);
  // SciPy's ttest_ind with equal_var=False.
  expect(statistics.pValue).toBeCloseTo(0.6761699, 5);
});

test('series of different lengths are refused', () => {
  expect(() => errorStatistics([1, 2, 3], [1, 2, 3, 4])).toThrow('3 and 4 values');
});
