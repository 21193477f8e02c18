import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ParameterSpace } from '../../../src/core/estimate/space';
import { resolveSpec } from '../../../src/core/estimate/spec';
import { identificationAt } from '../../../src/core/inference/identification';
import { hasConverged, maximise } from '../../../src/core/numerics/optimiser';
import { solveQuadratic } from '../../../src/core/numerics/quadratic';
import { inner, plusScaled, times, unitVector } from '../../../src/core/numerics/vectors';

describe('solveQuadratic', () => {
  const vector = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 3, maxLength: 3 });
  const rows = fc.array(fc.record({ value: fc.integer({ min: 0, max: 3 }), slope: vector }), { maxLength: 7 });
  const root = [
    [2, 0, 0],
    [1, 1, 0],
    [-1, 3, 0.5],
  ];
  const curvature = root.map((row) => times(root, row));

  it('meets the KKT conditions, also when rows repeat or are empty', () => {
    const property = fc.property(vector, rows, (gradient, given) => {
      const all = [...given, ...given.slice(0, 1)];
      const { step, multipliers } = solveQuadratic(root, gradient, all);
      let residual = plusScaled(gradient, -1, times(curvature, step));
      for (const [at, { value, slope }] of all.entries()) {
        expect(value + inner(slope, step)).toBeGreaterThan(-1e-7);
        expect(multipliers[at]).toBeGreaterThanOrEqual(0);
        expect(multipliers[at] * (value + inner(slope, step))).toBeCloseTo(0, 5);
        residual = plusScaled(residual, multipliers[at], slope);
      }
      expect(Math.hypot(...residual)).toBeLessThan(1e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('maximise', () => {
  /** x + y, which cannot be computed beyond `edge`, on the unit disc. */
  function disc(edge, lower = [-Infinity, -Infinity]) {
    return {
      lower,
      upper: [Infinity, Infinity],
      constraints: ([x, y]) => [{ value: 1 - x * x - y * y, slope: [-2 * x, -2 * y] }],
      value: ([x, y]) => (x > edge ? Number.NaN : x + y),
      gradient: () => [1, 1],
      curvature: () => [unitVector(2, 0), unitVector(2, 1)],
    };
  }

  it('ends on a curved constraint with its multiplier, and never leaves the region', () => {
    const ascent = maximise(disc(1), [-0.9, 0.1]);
    expect(hasConverged(ascent)).toBe(true);
    expect(ascent.value).toBeCloseTo(Math.SQRT2, 6);
    expect(ascent.multipliers[0]).toBeCloseTo(Math.SQRT1_2, 3);
    for (const { point } of ascent.iterates) expect(Math.hypot(...point)).toBeLessThan(1 + 1e-13);
  });

  it('lands exactly on a bound', () => {
    expect(maximise(disc(1, [0.8, -Infinity]), [0.9, 0]).point[0]).toBe(0.8);
  });

  it('backs off where the objective cannot be computed, and does not call that edge a maximum', () => {
    const ascent = maximise(disc(0.2), [0, 0]);
    expect(ascent.point[0]).toBeCloseTo(0.2, 4);
    expect(hasConverged(ascent)).toBe(false);
  });
});

describe('identificationAt', () => {
  it('offers no standard errors where the derivatives overflow', () => {
    const space = new ParameterSpace(resolveSpec({ model: 'garch' }, [], false), 1e-4);
    const point = [0.1, 0.1, 0.8, 0];
    const curvature = point.map(() => point.map(() => Number.NaN));
    expect(identificationAt(space, { point, curvature })).toMatchObject({ withoutError: space.free, free: [] });
  });
});
