// Starts along the premium, for a model with kinks that is fitted to the VIX alone.
import { type Iterate, maximise } from '../../numerics/optimiser';
import { plusScaled } from '../../numerics/vectors';
import type { Likelihood } from '../likelihood';
import type { ParameterSpace } from '../space';
import { feasibleNear } from '../start';
import { ROUGHLY } from './effort';

/** The profile's first step, in units of the premium's scale, and the factor by which each step exceeds the last. */
const FIRST_STEP = 0.1;
const STEP_GROWTH = 1.2;
const MOST_STEPS = 13;

/** The profile ends where the log-likelihood has fallen by this much. */
const DEEPEST_FALL = 150;

/** The profile need only be rough. */
const ITERATIONS_A_STEP = 4;

const HALF_STEP = FIRST_STEP / 2;

/** The likelihood with the premium held at values further and further to one side, and the rest roughly fitted. */
function roughProfile(
  likelihood: Likelihood,
  space: ParameterSpace,
  from: Iterate,
  axis: number,
  sign: number,
): Iterate[] {
  const profile = [from];
  for (let step = FIRST_STEP; profile.length <= MOST_STEPS; step *= STEP_GROWTH) {
    const last = profile[profile.length - 1];
    const premium = last.point[axis] + sign * step;
    if (!(last.value > from.value - DEEPEST_FALL) || premium < space.lower[axis] || premium > space.upper[axis]) break;

    // The last two points predict the next.
    const lastMove = plusScaled(last.point, -1, (profile.at(-2) ?? last).point);
    const predicted = plusScaled(last.point, STEP_GROWTH, lastMove).with(axis, premium);
    const start = feasibleNear(space, space.paramsAt(predicted));
    const held = { lower: space.lower.with(axis, premium), upper: space.upper.with(axis, premium) };
    const options = { ...ROUGHLY, maxIterations: ITERATIONS_A_STEP };
    const next = start && maximise({ ...space.problem(likelihood), ...held }, start, options);
    if (!next) break;
    profile.push(next);
  }
  return profile;
}

/** The first point and the peaks of a rough profile to each side of a maximum. */
export function peaksAlongPremium(
  likelihood: Likelihood,
  space: ParameterSpace,
  from: Iterate,
  axis: number,
): number[][] {
  return [-1, 1].flatMap((sign) => {
    const profile = roughProfile(likelihood, space, from, axis, sign);
    const isPeak = (at: number): boolean =>
      profile[at].value > profile[at - 1]?.value && !(profile[at + 1]?.value > profile[at].value);
    // Position 0 is the maximum itself, so position 1 is the first step away from it.
    return profile.filter((_, at) => at === 1 || isPeak(at)).map(({ point }) => point);
  });
}

/** Kinks also make small maxima between the profile's steps, which a start just to one side steps over. */
export const besidePremium = (space: ParameterSpace, { point }: Iterate, axis: number): number[][] =>
  [-HALF_STEP, HALF_STEP]
    .map((move) => feasibleNear(space, space.paramsAt(point.with(axis, point[axis] + move))))
    .filter((start) => start !== undefined);
