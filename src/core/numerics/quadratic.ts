// The optimiser's subproblem: maximise g . d - d' L L' d / 2 over the step d, subject to linear constraints.
//
// In the coordinates x = L' d, that is to find the feasible point nearest to the unconstrained maximum L^-1 g. That point
// is the unconstrained maximum plus a non-negative weight times each constraint's normal. Lawson and Hanson's (1974)
// active-set method finds those weights, also when binding constraints repeat each other.
import { cholesky, inner, plusScaled, solveCholesky, solveLower, solveUpper, zeros } from './vectors';

/** A linear constraint on a step d: value + slope . d >= 0. */
export interface LinearConstraint {
  value: number;
  slope: number[];
}

export interface QuadraticStep {
  step: number[];
  /** One for each constraint, and zero unless it binds. */
  multipliers: number[];
}

/** This is added to a diagonal, to keep the system solvable when binding constraints repeat each other. */
const JITTER = 1e-13;

/** A constraint that is broken by less than this share of the step's length is met. */
const ROUNDING = 1e-13;

/** The method ends long before each constraint has entered the active set this often. */
const MOST_ROUNDS_PER_CONSTRAINT = 3;

/** A constraint in the coordinates x: offset + normal . x >= 0, with a normal of length 1. */
interface HalfSpace {
  offset: number;
  normal: number[];
  /** The length that the normal had before it was scaled. */
  length: number;
  /** Its Lagrange multiplier in these coordinates. The method updates it in place. */
  weight: number;
}

function halfSpaceOf(root: number[][], { value, slope }: LinearConstraint): HalfSpace {
  const normal = solveLower(root, slope);
  const length = Math.sqrt(inner(normal, normal)) || 1;
  return { offset: value / length, normal: normal.map((entry) => entry / length), length, weight: 0 };
}

const slackAt = (x: number[], { offset, normal }: HalfSpace): number => offset + inner(normal, x);

function mostViolated(x: number[], all: HalfSpace[], binding: HalfSpace[]): HalfSpace | undefined {
  let worst: HalfSpace | undefined;
  let lowestSlack = -ROUNDING * Math.sqrt(inner(x, x));
  for (const each of all) {
    const slack = slackAt(x, each);
    if (slack < lowestSlack && !binding.includes(each)) [worst, lowestSlack] = [each, slack];
  }
  return worst;
}

/** The weights, of any sign, with which every binding constraint holds exactly. */
function weightsForEquality(unconstrained: number[], binding: HalfSpace[]): number[] | undefined {
  const root = cholesky(binding.map((a) => binding.map((b) => inner(a.normal, b.normal) + (a === b ? JITTER : 0))));
  if (!root) return undefined;
  const shortfalls = binding.map((each) => -slackAt(unconstrained, each));
  const weights = solveCholesky(root, shortfalls);
  // One refinement undoes the jitter's bias, which would let a step leak through constraints that are nearly parallel.
  return plusScaled(weights, JITTER, solveCholesky(root, weights));
}

/** Moves the weights towards equality, releasing each constraint whose weight reaches zero. Gives those that still bind. */
function reweighted(unconstrained: number[], candidates: HalfSpace[]): HalfSpace[] | undefined {
  let binding = candidates;
  for (;;) {
    const targets = weightsForEquality(unconstrained, binding);
    if (!targets) return undefined;
    // The share of the way to its target that each weight can go before it is zero.
    const room = binding.map(({ weight }, at) => (targets[at] < 0 ? weight / (weight - targets[at]) : 1));
    const share = Math.min(1, ...room);
    for (const [at, each] of binding.entries()) {
      const isReleased = share < 1 && room[at] === share;
      each.weight = isReleased ? 0 : each.weight + share * (targets[at] - each.weight);
    }
    // A constraint that has just entered has no weight yet, and stays if nothing could move.
    binding = binding.filter(({ weight }, at) => weight > 0 || (share === 0 && room[at] > 0));
    if (!(share < 1)) return binding;
  }
}

/** Solves the problem at the head of this file. `root` is the Cholesky factor L, and `gradient` is g. */
export function solveQuadratic(root: number[][], gradient: number[], constraints: LinearConstraint[]): QuadraticStep {
  const unconstrained = solveLower(root, gradient);
  const unconstrainedStep = solveUpper(root, unconstrained);
  if (constraints.every(({ value, slope }) => value + inner(slope, unconstrainedStep) >= 0)) {
    return { step: unconstrainedStep, multipliers: zeros(constraints.length) };
  }

  const all = constraints.map((constraint) => halfSpaceOf(root, constraint));
  let binding: HalfSpace[] = [];
  let x = unconstrained;
  for (let round = 0; round < MOST_ROUNDS_PER_CONSTRAINT * all.length; round++) {
    const worst = mostViolated(x, all, binding);
    if (!worst) break;
    const stillBinding = reweighted(unconstrained, [...binding, worst]);
    if (!stillBinding) return { step: solveUpper(root, x), multipliers: zeros(all.length) };
    binding = stillBinding;
    x = binding.reduce((sum, { weight, normal }) => plusScaled(sum, weight, normal), unconstrained);
  }
  return { step: solveUpper(root, x), multipliers: all.map(({ weight, length }) => weight / length) };
}
