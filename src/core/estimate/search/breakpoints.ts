// Where one of a model's indicators switches on some day, as when that day's shock changes sign, the likelihood has a
// breakpoint: a kink in EGARCH, a jump in ACGARCH. Between breakpoints lie smooth pieces. So a maximum on a breakpoint is
// an ordinary constrained maximum of the piece that it bounds, with the indicators held at their values.
import {
  constraintsOnStep,
  continued,
  hasConverged,
  type Iterate,
  maximise,
  nearestFeasible,
  type OptimiserResult,
  ridgedRoot,
} from '../../numerics/optimiser';
import { type LinearConstraint, solveQuadratic } from '../../numerics/quadratic';
import { plusScaled } from '../../numerics/vectors';
import type { Likelihood } from '../likelihood';
import type { ParameterSpace } from '../space';
import { maximiseIn } from './beta-shift';
import { ROUGHLY } from './effort';

/** How far inside its piece a point stays, in standard deviations of the day's return. */
const MARGIN = 1e-9;

/**
 * The optimiser lets a constraint be broken by a tiny tolerance. A breakpoint's constraint is multiplied by this, which
 * widens that tolerance to a tenth of MARGIN.
 */
const CONSTRAINT_SCALE = 1e-4;

/** A step that is meant to cross a jump, or not to, clears it by this many standard deviations. */
const CLEARANCE = 1e-5;

/** How many of each indicator's nearest breakpoints become the constraints of a piece. */
const WATCHED = 24;

/** How many of each indicator's nearest jumps a search tries to cross. */
const CROSSINGS_TRIED = 10;

const ITERATIONS_IN_PIECE = 30;

/** Log-likelihoods that differ by less than this are equal but for rounding. */
const ROUNDING = 1e-9;

/** A smaller gain in log-likelihood is not worth a move to another piece. */
const SMALL_GAIN = 1e-5;

/** How often a search may move on to a higher neighbouring piece. */
const MOST_MOVES = 12;

/** How many more tries it then has to converge where it is. */
const LAST_TRIES = 4;

/** A day on which an indicator is near its switch. The constraint holds while that indicator keeps its value. */
interface Breakpoint extends LinearConstraint {
  /** The constraint's value wherever the likelihood stands now. */
  currentValue(): number;
}

/** The days whose distances are smallest in size, nearest first. A full sort would take longer than the likelihood does. */
function nearestDays(distances: Float64Array, count: number): number[] {
  const days: number[] = [];
  let limit = Infinity;
  for (let day = 0; day < distances.length; day++) {
    const size = Math.abs(distances[day]);
    if (!(size < limit)) continue;
    const place = days.findLastIndex((other) => Math.abs(distances[other]) <= size) + 1;
    days.splice(place, 0, day);
    if (days.length > count) limit = Math.abs(distances[days.pop() as number]);
  }
  return days;
}

/** The breakpoints nearest to the point at which the likelihood stands. */
function nearestBreakpoints(likelihood: Likelihood, space: ParameterSpace, count: number): Breakpoint[] {
  const paths = new Set([likelihood.path]);
  if (likelihood.vixWeight > 0) paths.add(likelihood.pricingPath);
  const breakpoints: Breakpoint[] = [];
  for (const path of paths) {
    for (const [indicator, slopes] of path.distanceSlopes().entries()) {
      const distances = path.distances[indicator];
      for (const day of nearestDays(distances, count)) {
        // The distance is negative where the indicator is 1, and a constraint must be positive where it holds.
        const sign = path.indicators[indicator][day] === 1 ? -1 : 1;
        const currentValue = (): number => sign * distances[day] - MARGIN;
        const slope = space.slopeOf(slopes.map((column) => sign * column[day]));
        breakpoints.push({ value: currentValue(), slope, currentValue });
      }
    }
  }
  return breakpoints;
}

/** The maximum of the piece around `from`. Undefined if the search left the piece by a breakpoint that was not watched. */
export function maximisePiece(
  likelihood: Likelihood,
  space: ParameterSpace,
  from: Iterate,
  curvature: number[][],
): OptimiserResult | undefined {
  const problem = space.problem(likelihood);
  problem.value(from.point);
  const breakpoints = nearestBreakpoints(likelihood, space, WATCHED);

  let last: Iterate = { point: from.point, value: from.value };
  const valueOfPiece = (point: number[]): number => {
    if (point !== last.point) last = { point, value: likelihood.at(space.valuesAt(point), { holdIndicators: true }) };
    return last.value;
  };
  const constraints = (point: number[]): LinearConstraint[] => {
    // This runs the filter at the point, which updates the distances.
    valueOfPiece(point);
    const edges = breakpoints.map(({ currentValue, slope }) => ({
      value: CONSTRAINT_SCALE * currentValue(),
      slope: slope.map((entry) => CONSTRAINT_SCALE * entry),
    }));
    return [...space.constraints(point), ...edges];
  };

  // The breakpoints' slopes were computed at `from` and are not updated, which `staleSlopes` tells the optimiser.
  const piece = { ...problem, value: valueOfPiece, constraints, staleSlopes: true };
  const result = maximiseIn(space, piece, from.point, { maxIterations: ITERATIONS_IN_PIECE, curvature });
  const stayedInside = result && Math.abs(problem.value(result.point) - result.value) < ROUNDING;
  return stayedInside ? result : undefined;
}

/** The best point just across one of the nearest jumps, or `from` if none is better. */
function acrossJump(likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult): Iterate {
  const problem = space.problem(likelihood);
  problem.value(from.point);
  const gradient = problem.gradient();
  const root = ridgedRoot(from.curvature);
  if (!root) return from;
  const usual = constraintsOnStep(space, from.point, space.constraints(from.point));
  const nearest = nearestBreakpoints(likelihood, space, CROSSINGS_TRIED);
  const staying = nearest.map(({ value, slope }) => ({ value: value - CLEARANCE, slope }));

  let best: Iterate = from;
  for (const [at, { value, slope }] of nearest.entries()) {
    const crossing = { value: -value - CLEARANCE, slope: slope.map((entry) => -entry) };
    const othersStaying = staying.toSpliced(at, 1);
    // Two Newton steps are tried: one that crosses this jump alone, and one that may cross others too.
    for (const others of [othersStaying, []]) {
      const { step } = solveQuadratic(root, gradient, [...usual, crossing, ...others]);
      const point = nearestFeasible(space, root, plusScaled(from.point, 1, step));
      const reached = point ? problem.value(point) : Number.NaN;
      if (point && reached > best.value) best = { point, value: reached };
    }
  }
  return best;
}

/** The best point that can be reached by crossing a breakpoint. The gradient itself leads across a kink. */
function acrossBreakpoint(likelihood: Likelihood, space: ParameterSpace, from: OptimiserResult): Iterate {
  if (space.smoothnessAt(from.point) === 'jump') return acrossJump(likelihood, space, from);
  return maximise(space.problem(likelihood), from.point, { ...ROUGHLY, curvature: from.curvature }) ?? from;
}

/**
 * Carries on from a search that stalled on a breakpoint, to a point that meets the first-order conditions there. It moves
 * on to a higher neighbouring piece at most `moves` times. Each round maximises the current piece, and then looks across
 * its breakpoints for a better point at which to begin the next.
 */
export function finishOnBreakpoint(
  likelihood: Likelihood,
  space: ParameterSpace,
  stalled: OptimiserResult,
  moves = MOST_MOVES,
): OptimiserResult {
  let best = stalled;
  let from: Iterate = stalled;
  for (let round = 0; round < moves + LAST_TRIES; round++) {
    // If the search slips out of its piece, an ordinary search takes its place.
    const reached =
      maximisePiece(likelihood, space, from, best.curvature) ??
      maximiseIn(space, space.problem(likelihood), from.point);
    if (!reached || reached.value < best.value - SMALL_GAIN) break;
    best = continued(best, reached);
    from = round < moves ? acrossBreakpoint(likelihood, space, best) : best;
    if (from.value < best.value + SMALL_GAIN && hasConverged(best)) break;
  }
  return best;
}
