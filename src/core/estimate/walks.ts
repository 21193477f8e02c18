// Creases part one hill into many peaks. A walk across the hill finds the high ones, and a climb finishes each.
import { along, inner, solveLower, unit } from '../stats/vectors';
import { climbCell, continued, settle } from './creases';
import type { Likelihood } from './likelihood';
import { type Ascent, maximise, restore, ridgedRoot, rowsAt, type Visit } from './optimiser';
import { solveQuadratic } from './quadratic';
import type { Space } from './space';

/** A walk along one coordinate's profile, measured in its standard errors. */
interface Walk {
  /** The default is the mean's parameter, which decides most of the signs. */
  axis?: number;
  errors: number;
  stepsPerError: number;
}

/**
 * The highest points on a walk to either side. The cliffs add up to a random walk, with peaks several standard errors
 * from the top of the smooth hill.
 */
function peaksAlong(likelihood: Likelihood, space: Space, from: Ascent, plan: Walk): Visit[] {
  const { axis = space.free.findIndex((name) => name === 'lambda1' || name === 'mu'), errors, stepsPerError } = plan;
  const problem = space.problem(likelihood);
  const size = from.point.length;
  const root = ridgedRoot(from.curvature);
  if (axis < 0 || !root) return [];
  const spread = solveLower(root, unit(size, axis));
  const stride = Math.min(Math.sqrt(inner(spread, spread)), 4 / Math.sqrt(likelihood.path.days)) / stepsPerError;
  let highest = from.value;
  const [left, right] = [-stride, stride].map((move) => {
    const walk: Visit[] = [];
    let point: number[] | undefined = from.point;
    for (let value = problem.value(point); walk.length < errors * stepsPerError && value > highest - 25; ) {
      const forced = [1, -1].map((side) => ({ value: -side * move, slope: unit(size, axis, side) }));
      const { step } = solveQuadratic(root, problem.gradient(), [
        ...rowsAt(space, point, space.constraints(point)),
        ...forced,
      ]);
      point = restore(space, root, along(point, 1, step));
      if (!point) break;
      value = problem.value(point);
      if (value > highest) highest = value;
      if (!Number.isNaN(value)) walk.push({ point, value });
    }
    return walk;
  });
  const walk = [...left.reverse(), from, ...right];
  return walk
    .filter(({ value }, at) => !(walk[at - 1]?.value > value || walk[at + 1]?.value > value))
    .sort((a, b) => b.value - a.value)
    .slice(0, 4);
}

/** The top of the highest cell on a short walk from an ascent's end, for a model whose likelihood has cliffs. */
export function nearbyCell(likelihood: Likelihood, space: Space, ascent: Ascent): Ascent {
  const [peak = ascent] = peaksAlong(likelihood, space, ascent, { errors: 2, stepsPerError: 6 });
  const visits = peak === ascent ? ascent.visits : [...ascent.visits, peak];
  return settle(likelihood, space, { ...ascent, ...peak, visits }, 0);
}

/** The best cell on a walk. Only the first walk, along the mean, needs to climb the cell that it sets out from. */
function bestCell(likelihood: Likelihood, space: Space, ascent: Ascent, walk: Walk): Ascent {
  return peaksAlong(likelihood, space, ascent, walk)
    .flatMap((peak) =>
      peak === ascent && walk.axis !== undefined ? [] : (climbCell(likelihood, space, peak, ascent.curvature) ?? []),
    )
    .reduce((best, cell) => (cell.value > best.value ? continued(ascent, cell) : best), ascent);
}

/** Up to this many days, estimates are loose enough for every parameter to move the cliffs, and walks are cheap. */
export const SHORT_SAMPLE = 1600;

/** The best cell within many standard errors of an ascent's end. */
export function searchCliffs(likelihood: Likelihood, space: Space, ascent: Ascent, walks = 3): Ascent {
  let best = bestCell(likelihood, space, ascent, { errors: 8, stepsPerError: 8 });
  // A much better cell may have better ones still beyond the end of the first walk.
  if (walks > 1 && best.value > ascent.value + 3) return searchCliffs(likelihood, space, best, walks - 1);
  for (const axis of likelihood.path.days <= SHORT_SAMPLE ? space.free.keys() : []) {
    best = bestCell(likelihood, space, best, { axis, errors: 3, stepsPerError: 6 });
  }
  return settle(likelihood, space, best);
}

/** The best maximum near an ascent's end, for a model whose kinks can part one hill into several. */
export function searchKinks(likelihood: Likelihood, space: Space, ascent: Ascent): Ascent {
  // Without the returns a standard error spans more kinks.
  const stepsPerError = likelihood.returnsWeight > 0 ? 2 : 4;
  return peaksAlong(likelihood, space, ascent, { errors: 8, stepsPerError })
    .filter((peak) => peak !== ascent && peak.value > ascent.value - 5)
    .flatMap(({ point }) => maximise(space.problem(likelihood), point) ?? [])
    .reduce((best, next) => (next.value > best.value + 1e-4 ? continued(ascent, next) : best), ascent);
}
