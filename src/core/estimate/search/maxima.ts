// The distinct maxima that a global search has found so far.
import type { Iterate, OptimiserResult } from '../../numerics/optimiser';
import { plusScaled, quadraticForm } from '../../numerics/vectors';

/** Two searches that reach one maximum agree in their values to within this. */
const SAME_VALUE = 1e-4;

/** A search's expected gain matches its shortfall from a maximum if they differ by less than this share. */
const SAME_GAIN = 0.5;

/** The squared distance of a point from a maximum, in that maximum's standard errors. */
export const squaredDistance = (maximum: OptimiserResult, point: number[]): number =>
  quadraticForm(maximum.curvature, plusScaled(point, -1, maximum.point));

/** Whether a point is within one standard error of a maximum, and no higher. */
const belongsTo = (maximum: OptimiserResult, { point, value }: Iterate): boolean =>
  value < maximum.value + SAME_VALUE && squaredDistance(maximum, point) < 1;

export class Maxima {
  /** Best first. */
  all: OptimiserResult[] = [];

  get best(): OptimiserResult | undefined {
    return this.all[0];
  }

  has(iterate: Iterate): boolean {
    return this.all.some((maximum) => belongsTo(maximum, iterate));
  }

  /** Whether a search is near a known maximum, and the gain that it expects would take it to just that height. */
  isHeadingFor(iterate: Iterate, expectedGain: number): boolean {
    return this.all.some((maximum) => {
      const shortfall = maximum.value - iterate.value;
      return Math.abs(expectedGain - shortfall) < SAME_GAIN * shortfall && belongsTo(maximum, iterate);
    });
  }

  /** Of results that end within one standard error of each other, only the highest is kept. */
  add(...results: OptimiserResult[]): void {
    const candidates = [...this.all, ...results].sort((a, b) => b.value - a.value);
    this.all = [];
    for (const candidate of candidates) if (!this.has(candidate)) this.all.push(candidate);
  }

  /** Replaces each maximum by what `search` makes of it. */
  improve(search: (maximum: OptimiserResult) => OptimiserResult): void {
    const improved = this.all.map(search);
    this.all = [];
    this.add(...improved);
  }
}
