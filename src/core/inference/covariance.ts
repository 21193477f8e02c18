// The four estimates of the estimator's covariance. With H for minus the Hessian and s_t for day t's score:
//   hessian   H^-1
//   opg       (sum of s_t s_t')^-1
//   robust    H^-1 (sum of s_t s_t') H^-1                     (White 1982; Bollerslev and Wooldridge 1992)
//   hac       H^-1 (the long-run covariance of s_t) H^-1      (Andrews 1991)
// In the two sandwiches, s_t also allows for the VIX errors' covariance being estimated (estimate/vix-scores.ts).
//
// All four are computed within the directions in which the estimate is identified and free to move
// (identification.ts). The OPG is the outer product of gradients, and the HAC estimate allows for autocorrelated scores.
import type { Likelihood, Part } from '../estimate/likelihood';
import type { ParameterSpace } from '../estimate/space';
import { addScaled, gram, zeroColumns } from '../numerics/columns';
import { lazily, lazyRecord } from '../numerics/lazy';
import { lagrangianGradient, type OptimiserResult } from '../numerics/optimiser';
import {
  cholesky,
  inverseFromCholesky,
  plusScaled,
  sandwich,
  solveLower,
  times,
  transposed,
} from '../numerics/vectors';
import { hacBandwidth, longRunCovariance } from '../stats/long-run';
import { cornerCurvature } from './corner-curvature';

export const ERROR_KINDS = ['hessian', 'opg', 'robust', 'hac'] as const;
export type ErrorKind = (typeof ERROR_KINDS)[number];

type Matrix = number[][];

export interface Covariances {
  /** The directions, one a row, in the coordinates of the space's points. */
  directions: Matrix;
  /** The covariance of the estimate's moves along those directions. Undefined if a matrix to invert is singular. */
  byKind: Record<ErrorKind, Matrix | undefined>;
}

/** The step of the differences that give the Hessian, in standard errors. */
const DIFFERENCE_STEP = 1e-4;

function inverse(matrix: Matrix): Matrix | undefined {
  const root = cholesky(matrix);
  return root && inverseFromCholesky(root);
}

/**
 * Recombines the directions so that a unit step along any is about one standard error, and no two are correlated. With D
 * for the directions and L L' = D information D', the new ones are L^-1 D.
 */
function standardised(directions: Matrix, information: Matrix): Matrix {
  const root = cholesky(sandwich(directions, information));
  return root ? transposed(transposed(directions).map((column) => solveLower(root, column))) : directions;
}

/**
 * Minus the Hessian, by central differences of the exact gradient. The indicators are held, so that no step crosses a
 * kink. It is the Hessian of the Lagrangian, which allows for the curvature of a constraint that binds.
 */
function minusHessian(
  likelihood: Likelihood,
  space: ParameterSpace,
  maximum: OptimiserResult,
  directions: Matrix,
): Matrix {
  const ofCorner = cornerCurvature(likelihood, space.valuesAt(maximum.point));
  const anyBinds = maximum.multipliers.some((multiplier) => multiplier !== 0);
  const gradientAfter = (step: number, direction: number[]): number[] => {
    const point = plusScaled(maximum.point, step, direction);
    likelihood.at(space.valuesAt(point), { holdIndicators: true });
    const gradient = space.slopeOf(likelihood.gradient());
    return anyBinds ? lagrangianGradient(gradient, space.constraints(point), maximum.multipliers) : gradient;
  };
  const ofPiece = directions.map((direction) => {
    const behind = gradientAfter(-DIFFERENCE_STEP, direction);
    const ahead = gradientAfter(DIFFERENCE_STEP, direction);
    const fallInGradient = plusScaled(behind, -1, ahead);
    return times(directions, fallInGradient).map((value) => value / (2 * DIFFERENCE_STEP));
  });
  if (!ofCorner) return ofPiece;
  return sandwich(directions, space.curvatureOf(ofCorner)).map((row, at) => plusScaled(row, 1, ofPiece[at]));
}

/** The daily scores of the whole objective, with a column for each direction. */
function scoresAlong(
  directions: Matrix,
  space: ParameterSpace,
  parts: Part[],
  which: 'plain' | 'influence',
): Float64Array[] {
  const scores = zeroColumns(directions.length, parts[0][which][0].length);
  for (const part of parts) {
    for (const [at, column] of space.select(part[which]).entries()) {
      const factor = part.weight * space.scales[at];
      for (const [row, direction] of directions.entries()) addScaled(scores[row], factor * direction[at], column);
    }
  }
  return scores;
}

/** Each kind is computed when it is first read. `atMaximum` gives a likelihood that stands at the maximum. */
export function covariancesAt(
  atMaximum: () => Likelihood,
  space: ParameterSpace,
  maximum: OptimiserResult,
  freeDirections: Matrix,
): Covariances {
  const directions = standardised(freeDirections, maximum.curvature);
  const parts = lazily(() => atMaximum().parts());
  const influence = lazily(() => scoresAlong(directions, space, parts(), 'influence'));
  // Where a kink or a jump holds the maximum, the smooth part may curve upwards. The information, which never does,
  // then takes the Hessian's place. With shocks that are not normal, the returns' information is estimated by the outer
  // product of their scores, so the hessian, opg and robust errors can then be equal.
  const inverseHessian = lazily(
    () =>
      inverse(minusHessian(atMaximum(), space, maximum, directions)) ??
      inverse(sandwich(directions, maximum.curvature)),
  );
  const betweenInverseHessians = (middle: Matrix): Matrix | undefined => {
    const bread = inverseHessian();
    return bread && sandwich(bread, middle);
  };

  const estimators: Record<ErrorKind, () => Matrix | undefined> = {
    hessian: inverseHessian,
    opg: () => inverse(gram(scoresAlong(directions, space, parts(), 'plain'))),
    robust: () => betweenInverseHessians(gram(influence())),
    hac() {
      // The bandwidth looks at each part alone too, since in their sum the returns' uncorrelated scores would hide
      // the autocorrelation of the VIX's.
      const ofEachPart = parts().flatMap((part) => space.select(part.influence));
      const bandwidth = hacBandwidth([...influence(), ...ofEachPart]);
      return betweenInverseHessians(longRunCovariance(influence(), bandwidth));
    },
  };
  const byKind = lazyRecord(ERROR_KINDS, (kind) => (directions.length > 0 ? estimators[kind]() : undefined));
  return { directions, byKind };
}
