import { describe, expect, it } from 'vitest';
import { modelConfidenceSet } from '../../../src';
import { Random } from '../../../src/core/stats/random';

/** Losses that share a common part, with independent noise of their own and these means. */
function lossesWith(means: number[], random: Random) {
  const common = Array.from({ length: 500 }, () => 5 * random.normal() ** 2);
  return Object.fromEntries(means.map((centre) => common.map((shared) => shared + centre + random.normal())).entries());
}

function shareOf(trials: number, means: number[], holds: (inSet: boolean[]) => boolean): number {
  const random = new Random(1);
  const sets = Array.from({ length: trials }, (_, seed) =>
    modelConfidenceSet(lossesWith(means, random), { draws: 300, seed }),
  );
  return sets.filter((members) => holds(members.map(({ inSet }) => inSet))).length / trials;
}

describe('modelConfidenceSet', () => {
  const column = (k: number, shift: number) =>
    Array.from({ length: 400 }, (_, t) => ((t * t * (k + 3) + 7 * k * t) % 101) / 101 + shift);
  const losses = { a: column(0, 0), b: column(1, -0.01), c: column(2, -0.005), d: column(3, 0.03) };

  it("gives the p-values of Python's arch", () => {
    // MCS(losses, 0.1, reps=200000, block_size=5, method='R', bootstrap='circular')
    const theirs = [1, 0.3342, 0.3342, 0.00043];
    const members = modelConfidenceSet(losses, { blockLength: 5, draws: 100_000 });
    for (const [at, { pValue, inSet }] of members.entries()) {
      expect(pValue).toBeCloseTo(theirs[at], 2);
      expect(inSet).toBe(theirs[at] >= 0.1);
    }
  });

  it('keeps all of six equal forecasters about nine times in ten', () => {
    const kept = shareOf(400, [0, 0, 0, 0, 0, 0], (inSet) => inSet.every(Boolean));
    expect(Math.abs(kept - 0.9)).toBeLessThan(3 * Math.sqrt((0.9 * 0.1) / 400));
  });

  it('drops those that are five standard errors worse, and keeps the best', () => {
    const worse = 5 * Math.sqrt(2 / 500);
    expect(
      shareOf(100, [0, worse, worse, worse], (inSet) => inSet.join() === 'true,false,false,false'),
    ).toBeGreaterThan(0.95);
  });

  it('lengthens its blocks when the differences persist', () => {
    const pValueOf = (options = {}) => modelConfidenceSet(slow, options)[1].pValue;
    const slow = { a: losses.a, b: losses.a.map((loss, t) => loss + 0.1 + Math.sin(t / 15)) };
    expect(pValueOf({ blockLength: 1 })).toBeLessThan(0.05);
    expect(pValueOf()).toBeGreaterThan(0.3);
  });

  it('keeps both of two forecasters with the same losses', () => {
    expect(modelConfidenceSet({ a: losses.a, twin: losses.a }).map(({ pValue }) => pValue)).toEqual([1, 1]);
  });

  it.each([
    [{ a: losses.a }, {}, /two or more forecasters/],
    [{ a: losses.a, b: losses.b.slice(1) }, {}, /a has 400 losses and b 399/],
    [{ a: [1, 2], b: [2, 1] }, {}, /at least 30/],
    [{ a: losses.a, b: losses.b.with(3, Number.NaN) }, {}, /losses of b/],
    [losses, { confidence: 0.1 }, /such as 0.9/],
    [losses, { blockLength: 300 }, /blockLength must be a whole number from 1 to 200/],
  ])('names fault %#', (given, options, message) => {
    expect(() => modelConfidenceSet(given, options)).toThrow(message);
  });
});
