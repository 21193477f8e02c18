// The global search: local searches from many starts, in a short list of stages. It is deterministic.
//
// To add a stage, write a `Stage` and list it in `STAGES`. Most stages make starts with `feasibleNear` and give them to
// `searchFrom`. A stage that refines what has been found uses `maxima.improve`. Bear in mind that:
//   - every stage also runs on each special case of the model, so it must read its spec from `search.space`;
//   - `maxima` is empty if no start has been feasible so far;
//   - the stages share one likelihood, which stands wherever it was last evaluated;
//   - only `acrossBreakpoints` makes a search converge on a kink or a jump, so new starts belong before it;
//   - test/core/estimate/stages.test.ts needs, for each stage, a sample on which the search ends lower without it.
import type { Values } from '../../models/model';
import {
  continued,
  hasConverged,
  type Iterate,
  MAX_ITERATIONS,
  maximise,
  type OptimiserResult,
} from '../../numerics/optimiser';
import { Likelihood } from '../likelihood';
import { type SpecialCase, specialCasesOf } from '../nesting';
import { ParameterSpace } from '../space';
import { feasibleNear, typicalStarts } from '../start';
import { finishOnBreakpoint } from './breakpoints';
import { hasUsedUp, ROUGHLY } from './effort';
import { searchJumps } from './jumps';
import { followGradient } from './local';
import { Maxima, squaredDistance } from './maxima';
import { besidePremium, peaksAlongPremium } from './premium';

/** What the stages of one search share. */
interface Search {
  likelihood: Likelihood;
  space: ParameterSpace;
  maxIterations: number;
  maxima: Maxima;
  /** The maxima of a special case, found by the same stages. */
  maximaOf(specialCase: SpecialCase): Values[];
}

export type Stage = (search: Search) => void;

/** A maximum of a special case is no use as a start if its log-likelihood is this far below that case's best. */
const HOPELESS_GAP = 500;

/**
 * How many maxima to search from, if the special case differs only in an option such as `shocks`, which moves them little.
 * If it is another variance model, only its best is used.
 */
const MAXIMA_FROM_OPTION = 3;

/** The VIX often pulls the premium far from what the returns say. These starts are in units of its scale. */
const OTHER_PREMIUMS = [0.8, 0.5, -0.8];

/** A start for lambda2, in units of its scale, at which the risk-neutral variance is far more persistent. */
const LARGE_BETA_SHIFT = -2;

const ITERATIONS_ALONG_BOUNDS = 15;

/** Jumps can hide a few points of log-likelihood, so a runner-up this close to the leader may be the higher. */
const CLOSE_RUNNER_UP = 5;

/** Maxima are in different basins if they are this many standard errors apart. */
const OTHER_BASIN = 5;

/**
 * A local search from `start`, whose end joins the maxima. It gets at most the optimiser's usual MAX_ITERATIONS. The rest
 * of the user's `maxIterations` is kept for `continueLeader`.
 */
function searchFrom({ likelihood, space, maxIterations, maxima }: Search, start: number[] | undefined): void {
  if (!start) return;
  // A search that is heading for a known maximum is stopped early, but only if the likelihood is smooth. Among kinks there
  // may be a slightly higher maximum right beside the known one.
  const isKnown = (iterate: Iterate, expectedGain: number): boolean =>
    maxima.isHeadingFor(iterate, expectedGain) && space.smoothnessAt(iterate.point) === 'smooth';
  const result = followGradient(likelihood, space, start, Math.min(maxIterations, MAX_ITERATIONS), isKnown);
  if (result && !maxima.has(result)) maxima.add(result);
}

/** The model's usual start, scaled to the data. */
const fromTypicalStart: Stage = (search) => {
  const [typical] = typicalStarts(search.space, search.likelihood.sample);
  searchFrom(search, feasibleNear(search.space, typical));
};

/** The fit of each special case, so that a model never ends below one that it nests. */
const fromSpecialCases: Stage = (search) => {
  for (const specialCase of specialCasesOf(search.space.spec)) {
    if (specialCase.isLimit) continue;
    const isSameModel = specialCase.spec.model === search.space.spec.model;
    for (const params of search.maximaOf(specialCase).slice(0, isSameModel ? MAXIMA_FROM_OPTION : 1)) {
      searchFrom(search, feasibleNear(search.space, specialCase.embed(params)));
    }
  }
};

/** The guesses of `fromOtherStarts`, which need not be feasible. */
function otherStarts({ space, likelihood }: Search): Values[] {
  const { process, scaleOf } = space;
  const typical = typicalStarts(space, likelihood.sample);
  const fitsVix = likelihood.vixWeight > 0;
  const premium = process.nameOf('premium');
  const shift = process.nameOf('beta-shift');
  const firstTwo = typical.slice(0, 2);
  const withPremium: Values[] = [];
  if (fitsVix && premium) {
    for (const [at, value] of OTHER_PREMIUMS.entries()) {
      // The premiums are paired with the first two typical starts by turns.
      withPremium.push({ ...firstTwo[at % firstTwo.length], [premium]: value * scaleOf[premium] });
    }
  }
  if (!shift) return [...typical.slice(1), ...withPremium];

  // Under the mLRNVR, `fromSpecialCases` has fitted the LRNVR from all those starts already, so few are repeated. But if
  // the VIX has a variance path of its own, there can be a maximum far from lambda2 = 0.
  const farFromNoShift = fitsVix && process.hasSeparatePath ? [typical[0], typical[typical.length - 1]] : [];
  const withShift = farFromNoShift.map((start) => ({ ...start, [shift]: LARGE_BETA_SHIFT * scaleOf[shift] }));
  return [...withPremium.slice(0, 1), ...withShift];
}

/** A start on a lower bound is meant to find a maximum on that bound, so it is held there for its first iterations. */
function alongBounds({ likelihood, space }: Search, start: number[]): number[] {
  const isOnBound = start.map((value, at) => value === space.lower[at]);
  if (!isOnBound.includes(true)) return start;
  const upper = space.upper.map((bound, at) => (isOnBound[at] ? start[at] : bound));
  const options = { ...ROUGHLY, maxIterations: ITERATIONS_ALONG_BOUNDS };
  return maximise({ ...space.problem(likelihood), upper }, start, options)?.point ?? start;
}

/** The model's other starts, which differ in persistence, and starts with other premiums. */
const fromOtherStarts: Stage = (search) => {
  for (const guess of otherStarts(search)) {
    const start = feasibleNear(search.space, guess);
    searchFrom(search, start && alongBounds(search, start));
  }
};

/** The VIX alone says little about the premium, which decides the shocks' signs, so kinks make maxima all along it. */
const alongPremium: Stage = ({ likelihood, space, maxIterations, maxima }) => {
  const axis = space.axisOf('premium');
  if (!maxima.best || axis < 0 || likelihood.returnsWeight > 0) return;
  if (space.smoothnessAt(maxima.best.point) !== 'kink') return;
  const searchFromEach = (starts: number[][]): void => {
    const iterations = Math.min(maxIterations, MAX_ITERATIONS);
    maxima.add(...starts.flatMap((start) => followGradient(likelihood, space, start, iterations) ?? []));
  };
  searchFromEach(peaksAlongPremium(likelihood, space, maxima.best, axis));
  searchFromEach(besidePremium(space, maxima.best, axis));
};

/** A curved ridge, such as that of a constant alpha1 theta^2, takes thousands of iterations. Only the leader gets them. */
const continueLeader: Stage = ({ likelihood, space, maxIterations, maxima }) => {
  const leader = maxima.best;
  if (!leader || !hasUsedUp(leader, MAX_ITERATIONS) || maxIterations <= MAX_ITERATIONS) return;
  const further = followGradient(likelihood, space, leader.point, maxIterations - MAX_ITERATIONS);
  if (further) maxima.improve((maximum) => (maximum === leader ? continued(leader, further) : maximum));
};

/** Where the likelihood has kinks or jumps, the leader and a close runner-up are carried on across them. */
const acrossBreakpoints: Stage = ({ likelihood, space, maxIterations, maxima }) => {
  const [leader, second] = maxima.all;
  const isClose = second && second.value > leader.value - CLOSE_RUNNER_UP;
  const isRival = isClose && squaredDistance(leader, second.point) > OTHER_BASIN ** 2;
  const contenders = isRival ? [leader, second] : [leader];
  maxima.improve((maximum) => {
    if (!contenders.includes(maximum) || hasUsedUp(maximum, maxIterations)) return maximum;
    const smoothness = space.smoothnessAt(maximum.point);
    if (smoothness === 'jump') return searchJumps(likelihood, space, maximum);
    return smoothness === 'kink' && !hasConverged(maximum) ? finishOnBreakpoint(likelihood, space, maximum) : maximum;
  });
};

/** In the order in which they run. */
export const STAGES = {
  fromTypicalStart,
  fromSpecialCases,
  fromOtherStarts,
  alongPremium,
  continueLeader,
  acrossBreakpoints,
};

/** The distinct maxima, best first. Empty if no start is feasible. */
export function searchGlobally(
  likelihood: Likelihood,
  space: ParameterSpace,
  maxIterations: number,
  stages: Stage[] = Object.values(STAGES),
): OptimiserResult[] {
  const { sample } = likelihood;
  // Two special cases often share one of their own, which is then searched once.
  const solved = new Map<string, Values[]>();

  function runStages(ofLikelihood: Likelihood, inSpace: ParameterSpace): OptimiserResult[] {
    const search = { likelihood: ofLikelihood, space: inSpace, maxIterations, maxima: new Maxima(), maximaOf };
    for (const stage of stages) stage(search);
    return search.maxima.all;
  }

  function maximaOf({ spec }: SpecialCase): Values[] {
    const key = JSON.stringify(spec);
    if (!solved.has(key)) {
      const simpler = new ParameterSpace(spec, sample.variance);
      const maxima = runStages(new Likelihood(sample, spec), simpler);
      const useful = maxima.filter(({ value }) => value > maxima[0].value - HOPELESS_GAP);
      solved.set(
        key,
        useful.map(({ point }) => simpler.paramsAt(point)),
      );
    }
    return solved.get(key) as Values[];
  }

  return runStages(likelihood, space);
}
