// Jumps in the likelihood split one maximum into many small ones. The jumps add up like a random walk, so the highest
// piece can lie several standard errors from the top of the smooth trend. A scan along a parameter's profile finds the
// high pieces, and a local search finishes each.
import {
  constraintsOnStep,
  continued,
  type Iterate,
  nearestFeasible,
  type OptimiserResult,
  ridgedRoot,
} from '../../numerics/optimiser';
import { solveQuadratic } from '../../numerics/quadratic';
import { inner, plusScaled, solveLower, unitVector } from '../../numerics/vectors';
import type { Likelihood } from '../likelihood';
import type { ParameterSpace } from '../space';
import { finishOnBreakpoint, maximisePiece } from './breakpoints';

/** How far a scan goes to each side, in standard errors of its parameter, and how finely. */
interface Scan {
  reach: number;
  stepsPerError: number;
}

const SHORT_SCAN: Scan = { reach: 2, stepsPerError: 10 };
const LONG_SCAN: Scan = { reach: 8, stepsPerError: 8 };
const SCAN_OF_EACH_PARAMETER: Scan = { reach: 3, stepsPerError: 6 };

const PEAKS_KEPT = 4;

/** A scan takes a standard error to be at most this / sqrt(days), so that its steps stay small on a flat profile. */
const LARGEST_ERROR = 4;

/** A long scan that gains this much may have better pieces still beyond its end, so it is repeated from there. */
const LARGE_GAIN = 3;
const MOST_LONG_SCANS = 3;

/** Up to this many days, estimates are loose enough for every parameter to move the jumps, and scans are cheap. */
const SHORT_SAMPLE = 1600;

/**
 * The axis of the mean's parameter, which decides most of the shocks' signs, or -1 if it is fixed. A mean has a premium
 * (lambda1) or an intercept (mu), and the axis of the one that it lacks is -1.
 */
const meanAxis = (space: ParameterSpace): number => Math.max(space.axisOf('premium'), space.axisOf('intercept'));

/** The highest peaks on a scan to both sides of `from`, which may be one of them. */
function peaksAlong(
  likelihood: Likelihood,
  space: ParameterSpace,
  from: OptimiserResult,
  axis: number,
  { reach, stepsPerError }: Scan,
): Iterate[] {
  const problem = space.problem(likelihood);
  const size = from.point.length;
  const root = ridgedRoot(from.curvature);
  if (axis < 0 || !root) return [];
  // With L L' for the curvature, the parameter's standard error is the length of L^-1 times its unit vector.
  const spread = solveLower(root, unitVector(size, axis));
  const standardError = Math.min(Math.sqrt(inner(spread, spread)), LARGEST_ERROR / Math.sqrt(likelihood.path.days));

  /** A Newton step from where the likelihood stands, in which the scanned parameter moves by exactly `move`. */
  const stepped = (point: number[], move: number): number[] | undefined => {
    // The equality is written as two inequalities: step - move >= 0 and move - step >= 0.
    const exactly = [1, -1].map((sign) => ({ value: -sign * move, slope: unitVector(size, axis, sign) }));
    const constraints = [...constraintsOnStep(space, point, space.constraints(point)), ...exactly];
    const { step } = solveQuadratic(root, problem.gradient(), constraints);
    return nearestFeasible(space, root, plusScaled(point, 1, step));
  };

  // A scan goes on however far it falls, since in a long sample a deep valley can lie before the highest piece.
  const scanToward = (sign: number): Iterate[] => {
    const passed: Iterate[] = [];
    let point: number[] | undefined = from.point;
    // The first step needs the gradient at `from`.
    problem.value(point);
    while (passed.length < reach * stepsPerError) {
      point = stepped(point, (sign * standardError) / stepsPerError);
      if (!point) break;
      const value = problem.value(point);
      if (Number.isNaN(value)) break;
      passed.push({ point, value });
    }
    return passed;
  };

  const scan = [...scanToward(-1).reverse(), from, ...scanToward(1)];
  const peaks = scan.filter(({ value }, at) => !(scan[at - 1]?.value > value || scan[at + 1]?.value > value));
  return peaks.sort((a, b) => b.value - a.value).slice(0, PEAKS_KEPT);
}

/** The maximum of the highest piece on a short scan. A local search of a likelihood with jumps ends with this. */
export function bestNearbyPiece(likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult): OptimiserResult {
  const [peak = from] = peaksAlong(likelihood, space, from, meanAxis(space), SHORT_SCAN);
  const iterates = peak === from ? from.iterates : [...from.iterates, peak];
  const movesToOtherPieces = 0;
  return finishOnBreakpoint(likelihood, space, { ...from, ...peak, iterates }, movesToOtherPieces);
}

/** The highest maximum of the pieces around `peaks`, or `from` if none is higher. */
function bestPiece(
  likelihood: Likelihood,
  space: ParameterSpace,
  from: OptimiserResult,
  peaks: Iterate[],
): OptimiserResult {
  let best = from;
  for (const peak of peaks) {
    const piece = maximisePiece(likelihood, space, peak, from.curvature);
    if (piece && piece.value > best.value) best = continued(from, piece);
  }
  return best;
}

/** The best piece within many standard errors of `from`. */
export function searchJumps(likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult): OptimiserResult {
  let best = from;
  for (let scans = 0; scans < MOST_LONG_SCANS; scans++) {
    const before = best;
    best = bestPiece(likelihood, space, before, peaksAlong(likelihood, space, before, meanAxis(space), LONG_SCAN));
    if (!(best.value > before.value + LARGE_GAIN)) break;
  }
  if (likelihood.path.days <= SHORT_SAMPLE) {
    for (const axis of space.free.keys()) {
      // The piece that a scan sets out from has been maximised already.
      const peaks = peaksAlong(likelihood, space, best, axis, SCAN_OF_EACH_PARAMETER).filter((peak) => peak !== best);
      best = bestPiece(likelihood, space, best, peaks);
    }
  }
  return finishOnBreakpoint(likelihood, space, best);
}
