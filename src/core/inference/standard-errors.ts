import type { Likelihood } from '../estimate/likelihood';
import type { ParameterSpace } from '../estimate/space';
import type { Values } from '../models/model';
import type { OptimiserResult } from '../numerics/optimiser';
import { inner, unitVector } from '../numerics/vectors';
import { type DeltaMethod, deltaMethod, ERROR_KINDS, type ErrorKind } from './covariance';
import { type Derived, derivedAt } from './derived';
import type { Geometry } from './identification';

export interface Inference {
  stdErrors: Record<ErrorKind, Values>;
  derived: Derived;
}

/** The standard errors of the parameters and of their functions, for those that the data determine. */
export function inferenceAt(
  likelihood: Likelihood,
  space: ParameterSpace,
  ascent: OptimiserResult,
  geometry: Geometry,
): Inference {
  const errorsOf = deltaMethod(likelihood, space, ascent, geometry);
  const errorsIfEstimable: DeltaMethod = (slope) => {
    const reach = (directions: number[][]): number =>
      Math.hypot(...directions.map((direction) => inner(slope, direction)));
    const extent = Math.hypot(...slope.map((entry, at) => entry / Math.sqrt(ascent.curvature[at][at] || 1)));
    return reach(geometry.flat) <= 1e-4 * extent && reach(geometry.basis) > 1e-6 * extent ? errorsOf(slope) : {};
  };
  const stdErrors: Inference['stdErrors'] = { hessian: {}, opg: {}, robust: {}, hac: {} };
  for (const [at, name] of space.free.entries()) {
    if (geometry.withoutError.includes(name)) continue;
    const errors = errorsIfEstimable(unitVector(space.free.length, at, space.scales[at]));
    for (const kind of ERROR_KINDS) if (errors[kind] !== undefined) stdErrors[kind][name] = errors[kind];
  }
  return { stdErrors, derived: derivedAt(space, likelihood.sample, ascent.point, errorsIfEstimable) };
}
