import { expect, test } from 'vitest';
import { fit } from '../../src/core/estimate';
import { Random } from '../../src/core/stats/random';
import { distributionTest } from '../../src/papers';

test('Pearson’s test rejects the normal for t shocks, and accepts the t', () => {
  const random = new Random(1);
  let variance = 1e-4;
  const returns = Array.from({ length: 4000 }, () => {
    const shock = Math.sqrt(variance * 0.6) * random.student(5);
    variance = 2e-6 + 0.08 * shock ** 2 + 0.9 * variance;
    return shock;
  });
  const [normal, t] = ['normal', 't'].map((shocks) => distributionTest(fit(returns, { model: 'garch', shocks })));
  expect([normal.degreesOfFreedom, t.degreesOfFreedom]).toEqual([19, 18]);
  expect(normal.pValue).toBeLessThan(1e-6);
  expect(t.pValue).toBeGreaterThan(0.01);
  for (const tail of [t.below, t.above]) expect(tail).toBeCloseTo(0.01, 2);
});
