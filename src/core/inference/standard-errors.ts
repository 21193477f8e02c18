// The standard errors and covariances that a fit reports. By the delta method, two functions of the estimate with the
// slopes a and b have the covariance a' V b, where V is the estimate's own (covariance.ts).
import type { Likelihood } from '../estimate/likelihood';
import type { ParameterSpace } from '../estimate/space';
import type { Values } from '../models/model';
import { lazily, lazyRecord } from '../numerics/lazy';
import type { OptimiserResult } from '../numerics/optimiser';
import { quadraticForm, sandwich, times, unitVector } from '../numerics/vectors';
import { covariancesAt, ERROR_KINDS, type ErrorKind } from './covariance';
import { type Derived, derivedAt, type Estimate } from './derived';
import type { Identification } from './identification';

/** By two parameters. */
export type CovarianceMatrix = Record<string, Values>;

/** Each part is computed when it is first read. */
export interface Inference {
  stdErrors: Record<ErrorKind, Values>;
  covariance: Record<ErrorKind, CovarianceMatrix>;
  derived(): Derived;
}

/** A slope's part along the flat directions counts as zero if it is below this share of the slope's length. */
const NONE_ALONG_FLAT = 1e-4;

/** The same for its part along the free directions. */
const NONE_ALONG_FREE = 1e-6;

/** A function has a standard error if no flat direction changes it, and some free direction does. */
function isEstimable(slope: number[], { flat, free }: Identification, information: number[][]): boolean {
  // Each parameter is measured in its conditional standard error, as it is in the directions.
  const length = Math.hypot(...slope.map((entry, at) => entry / Math.sqrt(information[at][at] || 1)));
  const lengthAlong = (directions: number[][]): number => Math.hypot(...times(directions, slope));
  return lengthAlong(flat) <= NONE_ALONG_FLAT * length && lengthAlong(free) > NONE_ALONG_FREE * length;
}

export function inferenceAt(
  atMaximum: () => Likelihood,
  space: ParameterSpace,
  maximum: OptimiserResult,
  identification: Identification,
): Inference {
  const { directions, byKind } = covariancesAt(atMaximum, space, maximum, identification.free);
  const hasError = (slope: number[]): boolean => isEstimable(slope, identification, maximum.curvature);
  const estimated = space.free
    .map((name, at) => ({ name, slope: unitVector(space.free.length, at, space.scales[at]) }))
    .filter(({ name, slope }) => !identification.withoutError.includes(name) && hasError(slope));
  const slopesAlongDirections = estimated.map(({ slope }) => times(directions, slope));

  function covarianceOf(kind: ErrorKind): CovarianceMatrix {
    const alongDirections = byKind[kind];
    if (!alongDirections) return {};
    const matrix = sandwich(slopesAlongDirections, alongDirections);
    // Both halves are read from one triangle, so that rounding leaves the matrix symmetric.
    const row = (i: number): Values =>
      Object.fromEntries(estimated.map(({ name }, j) => [name, matrix[Math.max(i, j)][Math.min(i, j)]]));
    return Object.fromEntries(estimated.map(({ name }, i) => [name, row(i)]));
  }

  const stdErrorsOf = (kind: ErrorKind): Values =>
    Object.fromEntries(Object.entries(covarianceOf(kind)).map(([name, row]) => [name, Math.sqrt(row[name])]));

  function errorsOfFunction(slope: number[]): Estimate['stdErrors'] {
    const errors: Estimate['stdErrors'] = {};
    for (const kind of hasError(slope) ? ERROR_KINDS : []) {
      const alongDirections = byKind[kind];
      if (alongDirections) errors[kind] = Math.sqrt(quadraticForm(alongDirections, times(directions, slope)));
    }
    return errors;
  }

  return {
    stdErrors: lazyRecord(ERROR_KINDS, stdErrorsOf),
    covariance: lazyRecord(ERROR_KINDS, covarianceOf),
    derived: lazily(() => derivedAt(atMaximum(), space, maximum.point, errorsOfFunction)),
  };
}
