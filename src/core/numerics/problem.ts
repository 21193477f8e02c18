// What the optimiser maximises.
import type { Region } from './region';

export interface Problem extends Region {
  /** NaN where it cannot be computed. `gradient` and `curvature` describe the last point given here. */
  value(point: number[]): number;
  gradient(): number[];
  /** A positive semi-definite stand-in for minus the Hessian. */
  curvature(): number[][];
  /** The objective has a narrow ridge that follows a contour of the first constraint. See line-search.ts. */
  hasRidge?: boolean;
}

export interface Iterate {
  point: number[];
  value: number;
}
