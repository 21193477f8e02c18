// Jumps in the likelihood part one maximum into many local ones. A scan along a parameter's profile finds the high ones,
// and a climb finishes each.

import {
  constraintsOnStep,
  type Iterate,
  nearestFeasible,
  type OptimiserResult,
  ridgedRoot,
} from '../../numerics/optimiser';
import { solveQuadratic } from '../../numerics/quadratic';
import { inner, plusScaled, solveLower, unitVector } from '../../numerics/vectors';
import type { Likelihood } from '../likelihood';
import type { ParameterSpace } from '../space';
import { climbPiece, continued, settle } from './breakpoints';

/** A scan along one coordinate's profile, measured in its standard errors. */
interface Scan {
  /** The default is the mean's parameter, which decides most of the signs. */
  axis?: number;
  errors: number;
  stepsPerError: number;
}

/**
 * The highest points on a scan to either side. The jumps add up to a random walk, with peaks several standard errors
 * from the top of the smooth trend.
 */
function peaksAlong(likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult, plan: Scan): Iterate[] {
  const { axis = space.free.findIndex((name) => name === 'lambda1' || name === 'mu'), errors, stepsPerError } = plan;
  const problem = space.problem(likelihood);
  const size = from.point.length;
  const root = ridgedRoot(from.curvature);
  if (axis < 0 || !root) return [];
  const spread = solveLower(root, unitVector(size, axis));
  const stride = Math.min(Math.sqrt(inner(spread, spread)), 4 / Math.sqrt(likelihood.path.days)) / stepsPerError;
  let highest = from.value;
  const [left, right] = [-stride, stride].map((move) => {
    const scan: Iterate[] = [];
    let point: number[] | undefined = from.point;
    for (let value = problem.value(point); scan.length < errors * stepsPerError && value > highest - 25; ) {
      const forced = [1, -1].map((side) => ({ value: -side * move, slope: unitVector(size, axis, side) }));
      const { step } = solveQuadratic(root, problem.gradient(), [
        ...constraintsOnStep(space, point, space.constraints(point)),
        ...forced,
      ]);
      point = nearestFeasible(space, root, plusScaled(point, 1, step));
      if (!point) break;
      value = problem.value(point);
      if (value > highest) highest = value;
      if (!Number.isNaN(value)) scan.push({ point, value });
    }
    return scan;
  });
  const scan = [...left.reverse(), from, ...right];
  return scan
    .filter(({ value }, at) => !(scan[at - 1]?.value > value || scan[at + 1]?.value > value))
    .sort((a, b) => b.value - a.value)
    .slice(0, 4);
}

/** The top of the highest piece on a short scan from an ascent's end, for a model whose likelihood has jumps. */
export function nearbyPiece(likelihood: Likelihood, space: ParameterSpace, ascent: OptimiserResult): OptimiserResult {
  const [peak = ascent] = peaksAlong(likelihood, space, ascent, { errors: 2, stepsPerError: 10 });
  const iterates = peak === ascent ? ascent.iterates : [...ascent.iterates, peak];
  return settle(likelihood, space, { ...ascent, ...peak, iterates }, 0);
}

/** The best piece on a scan. Only the first scan, along the mean, needs to climb the piece that it sets out from. */
function bestPiece(
  likelihood: Likelihood,
  space: ParameterSpace,
  ascent: OptimiserResult,
  scan: Scan,
): OptimiserResult {
  return peaksAlong(likelihood, space, ascent, scan)
    .flatMap((peak) =>
      peak === ascent && scan.axis !== undefined ? [] : (climbPiece(likelihood, space, peak, ascent.curvature) ?? []),
    )
    .reduce((best, piece) => (piece.value > best.value ? continued(ascent, piece) : best), ascent);
}

/** Up to this many days, estimates are loose enough for every parameter to move the jumps, and scans are cheap. */
const SHORT_SAMPLE = 1600;

/** The best piece within many standard errors of an ascent's end. */
export function searchJumps(
  likelihood: Likelihood,
  space: ParameterSpace,
  ascent: OptimiserResult,
  scans = 3,
): OptimiserResult {
  let best = bestPiece(likelihood, space, ascent, { errors: 8, stepsPerError: 8 });
  // A much better piece may have better ones still beyond the end of the first scan.
  if (scans > 1 && best.value > ascent.value + 3) return searchJumps(likelihood, space, best, scans - 1);
  for (const axis of likelihood.path.days <= SHORT_SAMPLE ? space.free.keys() : []) {
    best = bestPiece(likelihood, space, best, { axis, errors: 3, stepsPerError: 6 });
  }
  return settle(likelihood, space, best);
}
