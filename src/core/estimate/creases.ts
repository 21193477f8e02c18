// Where a day's shock changes sign, EGARCH's likelihood has a kink and ACGARCH's has a cliff. Between these creases
// the likelihood is smooth, so a maximum on one is an ordinary constrained maximum of the cell that it bounds.
import type { Path } from '../models/filter';
import { along } from '../stats/vectors';
import { maximiseIn } from './beta-shift';
import type { Likelihood } from './likelihood';
import { type Ascent, hasConverged, maximise, restore, ridgedRoot, rowsAt, type Visit } from './optimiser';
import { type Row, solveQuadratic } from './quadratic';
import type { Space } from './space';

/** How far inside its cell a point stays, in standard deviations of the day's return. */
const MARGIN = 1e-9;

/** A day whose shock is near zero. The row is positive while that shock keeps its sign. */
interface Crease extends Row {
  path: Path;
  day: number;
  sign: number;
}

const slackOf = ({ path, day, sign }: Pick<Crease, 'path' | 'day' | 'sign'>): number =>
  (sign * path.shock[day]) / path.volatility[day] - MARGIN;

/** The creases nearest to the point at which the likelihood stands. */
function nearestCreases(likelihood: Likelihood, space: Space, count: number): Crease[] {
  const { path: own, pricingPath, vixWeight } = likelihood;
  return [...new Set([own, vixWeight > 0 ? pricingPath : own])].flatMap((path) => {
    const { level } = likelihood.tangents(path);
    const sizes = path.shock.subarray(0, path.days).map((shock, day) => Math.abs(shock) / path.volatility[day]);
    const limit = sizes.slice().sort()[count - 1];
    const creases: Crease[] = [];
    for (let day = 0; day < path.days && creases.length < 2 * count; day++) {
      if (!(sizes[day] <= limit)) continue;
      const root = path.volatility[day];
      const sign = 1 - 2 * path.down[day];
      const byLevel = (2 * path.convexity * root - path.lambda) * (path.logarithmic ? 0.5 : 0.5 / (root * root));
      const slope = level.map((column) => sign * byLevel * column[day]);
      slope[path.inputs.length - 1] -= sign * (path.convexity > 0 ? 1 : 1 / root);
      creases.push({ path, day, sign, value: slackOf({ path, day, sign }), slope: space.slopeOf(slope) });
    }
    return creases;
  });
}

/** The maximum of the cell around `from`, or undefined if the climb left the cell by a crease that was not watched. */
export function climbCell(
  likelihood: Likelihood,
  space: Space,
  from: Visit,
  curvature: number[][],
): Ascent | undefined {
  const problem = space.problem(likelihood);
  problem.value(from.point);
  const creases = nearestCreases(likelihood, space, 24);
  let last = { point: from.point, value: from.value };
  const held = (point: number[]): number => {
    if (point !== last.point) last = { point, value: likelihood.at(space.valuesAt(point), { holdSigns: true }) };
    return last.value;
  };
  const constraints = (point: number[]): Row[] => {
    held(point);
    // Scaled down, so that the optimiser's tolerance for a constraint is a tenth of the margin.
    return [
      ...space.constraints(point),
      ...creases.map((crease) => ({ value: 1e-4 * slackOf(crease), slope: crease.slope.map((entry) => 1e-4 * entry) })),
    ];
  };
  const ascent = maximiseIn(space, { ...problem, value: held, constraints, staleSlopes: true }, from.point, {
    maxIterations: 30,
    curvature,
  });
  const value = ascent ? problem.value(ascent.point) : Number.NaN;
  return ascent && Math.abs(value - ascent.value) < 1e-9 ? ascent : undefined;
}

/** The best point just across one of the nearest cliffs, with the others kept on their sides or not. */
function hop(likelihood: Likelihood, space: Space, from: Ascent): Visit {
  const problem = space.problem(likelihood);
  problem.value(from.point);
  const gradient = problem.gradient();
  const creases = nearestCreases(likelihood, space, 10).map(({ value, slope }) => ({ value: value - 1e-5, slope }));
  const rows = rowsAt(space, from.point, space.constraints(from.point));
  const root = ridgedRoot(from.curvature);
  let best: Visit = from;
  for (const crease of root ? creases : []) {
    const across = { value: -crease.value - 2e-5, slope: crease.slope.map((entry) => -entry) };
    for (const kept of [creases.filter((other) => other !== crease), []]) {
      const { step } = solveQuadratic(root as number[][], gradient, [...rows, across, ...kept]);
      const point = restore(space, root as number[][], along(from.point, 1, step));
      const value = point ? problem.value(point) : Number.NaN;
      if (point && value > best.value) best = { point, value };
    }
  }
  return best;
}

/** Joins two ascents into one trace. */
export const continued = (before: Ascent, after: Ascent): Ascent => ({
  ...after,
  visits: [...before.visits, ...after.visits.slice(after.visits[0].point === before.point ? 1 : 0)],
});

/** The best point that can be reached by crossing a crease. */
const beyond = (likelihood: Likelihood, space: Space, from: Ascent): Visit =>
  space.creaseAt(from.point) === 'cliff'
    ? hop(likelihood, space, from)
    : (maximise(space.problem(likelihood), from.point, { curvature: from.curvature, roughness: () => 1 }) ?? from);

/**
 * Carries on from an ascent that stalled on a crease, to a point that meets the first-order conditions there. It moves
 * on to a higher cell next door at most `moves` times.
 */
export function settle(likelihood: Likelihood, space: Space, ascent: Ascent, moves = 12): Ascent {
  let best = ascent;
  let from: Visit = ascent;
  for (let round = 0; round < moves + 4; round++) {
    const cell = climbCell(likelihood, space, from, best.curvature);
    const reached = cell ?? maximiseIn(space, space.problem(likelihood), from.point);
    if (!reached || reached.value < best.value - 1e-5) break;
    best = continued(best, reached);
    from = round < moves ? beyond(likelihood, space, best) : best;
    if (from.value < best.value + 1e-5 && hasConverged(best)) break;
  }
  return best;
}
