import type { Likelihood } from '../estimate/likelihood';
import type { ParameterSpace } from '../estimate/space';
import { addScaled, gram, zeroColumns } from '../numerics/columns';
import type { OptimiserResult } from '../numerics/optimiser';
import { cholesky, inner, plusScaled, solveCholesky, solveLower, times, unitVector, zeros } from '../numerics/vectors';
import { hacBandwidth, longRunCovariance } from '../stats/long-run';
import type { Geometry } from './identification';

export const ERROR_KINDS = ['hessian', 'opg', 'robust', 'hac'] as const;
export type ErrorKind = (typeof ERROR_KINDS)[number];

/** The standard errors of a function of the coordinates with the given slope, by the delta method. */
export type DeltaMethod = (slope: number[]) => Partial<Record<ErrorKind, number>>;

const within = (basis: number[][], matrix: number[][]): number[][] =>
  basis.map((direction) => times(basis, times(matrix, direction)));

/** Recombines the basis so that a unit step along any member is about one standard error, and none is correlated. */
function whitened(basis: number[][], curvature: number[][]): number[][] {
  const root = cholesky(within(basis, curvature));
  if (!root || basis.length === 0) return basis;
  const mixes = basis.map((_, at) => solveLower(root, unitVector(basis.length, at)));
  return basis.map((_, row) =>
    basis.reduce((sum, member, at) => plusScaled(sum, mixes[at][row], member), zeros(curvature.length)),
  );
}

/** Minus the Hessian of the Lagrangian, by differences of the exact gradient with the model's indicators held still. */
function observedCurvature(
  likelihood: Likelihood,
  space: ParameterSpace,
  ascent: OptimiserResult,
  basis: number[][],
): number[][] {
  const step = 1e-4;
  const gradientAt = (point: number[]): number[] => {
    likelihood.at(space.valuesAt(point), { holdIndicators: true });
    return space
      .constraints(point)
      .reduce(
        (sum, { slope }, at) => plusScaled(sum, ascent.multipliers[at], slope),
        space.slopeOf(likelihood.gradient()),
      );
  };
  return basis.map((direction) => {
    const change = plusScaled(
      gradientAt(plusScaled(ascent.point, -step, direction)),
      -1,
      gradientAt(plusScaled(ascent.point, step, direction)),
    );
    return times(basis, change).map((value) => value / (2 * step));
  });
}

/** All four covariance estimates, within the directions that are identified and free. */
export function deltaMethod(
  likelihood: Likelihood,
  space: ParameterSpace,
  ascent: OptimiserResult,
  geometry: Geometry,
): DeltaMethod {
  const basis = whitened(geometry.basis, ascent.curvature);
  if (basis.length === 0) return () => ({});
  likelihood.at(space.valuesAt(ascent.point));
  const scores = zeroColumns(basis.length, likelihood.path.days);
  const scoresByPart = likelihood.parts().flatMap(({ weight, scores: all }) => {
    const own = space.select(all);
    for (const [row, direction] of basis.entries()) {
      for (const [at, column] of own.entries())
        addScaled(scores[row], weight * direction[at] * space.scales[at], column);
    }
    return own;
  });
  const outerProduct = gram(scores);
  // Each part is looked at alone as well, since the returns' white scores would hide the VIX's persistent ones.
  const longRun = longRunCovariance(scores, hacBandwidth([...scores, ...scoresByPart]));
  const outerRoot = cholesky(outerProduct);
  // Where a kink or a jump holds the maximum, the smooth part may curve upwards. The expected curvature never does.
  const hessianRoot =
    cholesky(observedCurvature(likelihood, space, ascent, basis)) ?? cholesky(within(basis, ascent.curvature));

  return (slope) => {
    const reduced = times(basis, slope);
    const errors: Partial<Record<ErrorKind, number>> = {};
    if (outerRoot) errors.opg = Math.sqrt(inner(reduced, solveCholesky(outerRoot, reduced)));
    if (hessianRoot) {
      const influence = solveCholesky(hessianRoot, reduced);
      errors.hessian = Math.sqrt(inner(reduced, influence));
      errors.robust = Math.sqrt(inner(influence, times(outerProduct, influence)));
      errors.hac = Math.sqrt(inner(influence, times(longRun, influence)));
    }
    return errors;
  };
}
