// The global search: climbs from starts scaled to the data and from the fit of every model that this one nests.
import type { ModelName } from '../../models';
import type { Values } from '../../models/model';
import { typicalDay } from '../../models/typical-day';
import { hasConverged, type Iterate, MAX_ITERATIONS, maximise, type OptimiserResult } from '../../numerics/optimiser';
import { inner, plusScaled, times } from '../../numerics/vectors';
import { Likelihood } from '../likelihood';
import type { Sample } from '../sample';
import { ParameterSpace } from '../space';
import { processFor, type Spec, vixShare } from '../spec';
import { feasibleNear, typicalStarts } from '../start';
import { maximiseIn } from './beta-shift';
import { continued, settle } from './breakpoints';
import { nearbyPiece, searchJumps } from './jumps';

/** A restriction of a spec, and the way from its parameters back to the spec's own. */
interface Nested {
  spec: Spec;
  embed(params: Values): Values;
}

function nestedIn(spec: Spec): Nested[] {
  const { nests, order } = processFor(spec).model;
  const nested: Nested[] = [];
  const add = (change: Partial<Spec>, embed: Nested['embed']): void => {
    const simpler = { ...spec, ...change };
    const { names } = processFor(simpler);
    const shared = <Given extends object>(values: Given): Given =>
      Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name))) as Given;
    nested.push({ spec: { ...simpler, fixed: shared(spec.fixed), bounds: shared(spec.bounds) }, embed });
  };
  if (nests) add({ model: nests.model as ModelName }, nests.embed);
  if (spec.measure === 'mLRNVR') add({ measure: 'LRNVR' }, (params) => ({ ...params, lambda2: 0 }));
  if (spec.vixErrors === 'ar1') add({ vixErrors: 'iid' }, (params) => ({ ...params, vixRho: 0 }));
  if (spec.shocks === 'skewed-t') add({ shocks: 't' }, (params) => ({ ...params, xi: 1 }));
  if (order && !spec.orderedComponents) add({ orderedComponents: true }, (params) => params);
  return nested;
}

const ROUGHNESS = { smooth: 0, kink: 1e-3, jump: 3 };

/**
 * In a logarithmic model a start can be orders of magnitude off in the level of variance. A full step from there lands
 * where the variance path is chaotic, so the intercept is set right first.
 */
function levelled(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: number[],
  maxIterations: number,
): OptimiserResult | undefined {
  const { process, variance, free } = space;
  const axis = free.indexOf(process.once(typicalDay).intercept ?? '');
  const dynamics = process.model.logarithmic && process.dynamics(likelihood.vixWeight ? 'risk-neutral' : 'physical');
  if (axis < 0 || !dynamics || Math.abs(Math.log(dynamics(space.valuesAt(start)).longRunVariance() / variance)) < 2)
    return undefined;
  const [lower, upper] = [space.lower, space.upper].map((ends) => start.with(axis, ends[axis]));
  const options = { maxIterations: Math.min(12, maxIterations), roughness: () => 100, precision: 10 };
  return maximise({ ...space.problem(likelihood), lower, upper }, start, options);
}

function climb(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: number[],
  maxIterations: number,
): OptimiserResult | undefined {
  const roughness = (point: number[]): number => ROUGHNESS[space.smoothnessAt(point)];
  // Fits with a constant mean are compared with other packages' to five digits.
  const precision = space.spec.mean === 'constant' ? 1e-11 : undefined;
  const first = levelled(likelihood, space, start, maxIterations);
  const options = { maxIterations: maxIterations + 1 - (first?.iterates.length ?? 1), roughness, precision };
  const problem = space.problem(likelihood);
  const main = maximiseIn(space, problem, first?.point ?? start, options);
  const ascent = first && main ? continued(first, main) : main;
  if (!ascent?.stalled || hasConverged(ascent) || roughness(ascent.point) > 0) return ascent;
  // Where two components nearly coincide, the correction for the ridge can itself be what stalls the search.
  const left = maxIterations + 1 - ascent.iterates.length;
  const rest = maximiseIn(space, { ...problem, hasRidge: false }, ascent.point, { ...options, maxIterations: left });
  return rest ? continued(ascent, rest) : ascent;
}

/** The maximum that a climb from `start` leads to. Undefined if the likelihood cannot be computed at the start. */
export function searchLocally(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: number[],
  maxIterations: number,
): OptimiserResult | undefined {
  const ascent = climb(likelihood, space, start, maxIterations);
  if (!ascent || hasConverged(ascent) || ascent.iterates.length > maxIterations) return ascent;
  const smoothness = space.smoothnessAt(ascent.point);
  return smoothness === 'smooth' ? ascent : (smoothness === 'jump' ? nearbyPiece : settle)(likelihood, space, ascent);
}

function searchBreakpoints(likelihood: Likelihood, space: ParameterSpace, ascent: OptimiserResult): OptimiserResult {
  const smoothness = space.smoothnessAt(ascent.point);
  if (smoothness === 'jump') return searchJumps(likelihood, space, ascent);
  return smoothness === 'kink' && !hasConverged(ascent) ? settle(likelihood, space, ascent) : ascent;
}

/** The squared distance from a maximum, in its own standard errors. */
function distance(top: OptimiserResult, point: number[]): number {
  const gap = plusScaled(point, -1, top.point);
  return inner(gap, times(top.curvature, gap));
}

const endsAt = (top: OptimiserResult, { point, value }: Iterate): boolean =>
  value < top.value + 1e-4 && distance(top, point) < 1;

/** Keeps the highest of each group of ascents that ended together, best first. */
function distinct(ascents: OptimiserResult[]): OptimiserResult[] {
  const kept: OptimiserResult[] = [];
  for (const ascent of ascents.toSorted((a, b) => b.value - a.value)) {
    if (!kept.some((top) => endsAt(top, ascent))) kept.push(ascent);
  }
  return kept;
}

function ownStarts(space: ParameterSpace, sample: Sample): Values[] {
  const { spec, scaleOf } = space;
  const typical = typicalStarts(space, sample);
  // The VIX often pulls the equity premium far from what the returns say.
  const premiums = vixShare(spec) > 0 && spec.mean === 'duan' ? [0.8, 0.5, -0.8] : [];
  const withPremium = premiums.map((premium, at) => ({
    ...typical[(at % 2) % typical.length],
    lambda1: premium * scaleOf.lambda1,
  }));
  if (spec.measure === 'LRNVR') return [...typical, ...withPremium];
  // A path of its own lets the risk-neutral variance have quite another memory, at a maximum far from lambda2 = 0.
  const apart = spec.variancePath === 'separate' && vixShare(spec) > 0 ? [typical[0], ...typical.slice(-1)] : [];
  // The search under the LRNVR has been through the other shapes already, and passes on what it found.
  return [
    typical[0],
    ...withPremium.slice(0, 1),
    ...apart.map((shape) => ({ ...shape, lambda2: -2 * scaleOf.lambda2 })),
  ];
}

/** A start on a bound stands for the maxima on that bound, so it first climbs a little way along it. */
function alongBounds(likelihood: Likelihood, space: ParameterSpace, start: number[]): number[] {
  if (start.every((value, at) => value !== space.lower[at])) return start;
  const upper = space.upper.map((bound, at) => (start[at] === space.lower[at] ? start[at] : bound));
  return (
    maximise({ ...space.problem(likelihood), upper }, start, { maxIterations: 15, roughness: () => 1 })?.point ?? start
  );
}

/**
 * The VIX alone says little about the equity premium, which decides the shocks' signs, so a model with kinks has maxima
 * all along it. These are the first point and the peaks of a rough profile to each side.
 */
function peaksOfPremium(likelihood: Likelihood, space: ParameterSpace, top: OptimiserResult, axis: number): number[][] {
  return [-1, 1].flatMap((side) => {
    const profile: Iterate[] = [top];
    for (let last: Iterate = top, step = 0.1; profile.length < 14 && last.value > top.value - 150; step *= 1.2) {
      const [lower, upper] = [space.lower, space.upper].map((ends) => ends.with(axis, last.point[axis] + side * step));
      if (lower[axis] < space.lower[axis] || upper[axis] > space.upper[axis]) break;
      // The last two points predict the next.
      const before = profile.at(-2)?.point ?? last.point;
      const guess = feasibleNear(
        space,
        space.paramsAt(plusScaled(last.point, 1.2, plusScaled(last.point, -1, before)).with(axis, lower[axis])),
      );
      const next =
        guess &&
        maximise({ ...space.problem(likelihood), lower, upper }, guess, { maxIterations: 4, roughness: () => 1 });
      if (!next) break;
      profile.push(next);
      last = next;
    }
    return profile
      .filter(({ value }, at) => at === 1 || (value > profile[at - 1]?.value && !(profile[at + 1]?.value > value)))
      .map(({ point }) => point);
  });
}

/** Kinks also make small maxima between the profile's steps, which a start just to one side steps over. */
const besidePremium = (space: ParameterSpace, { point }: OptimiserResult, axis: number): number[][] =>
  [-0.05, 0.05]
    .map((shift) => feasibleNear(space, space.paramsAt(point.with(axis, point[axis] + shift))))
    .filter((start) => start !== undefined);

/** The distinct maxima, best first. Empty if no start is feasible. */
export function searchGlobally(
  likelihood: Likelihood,
  space: ParameterSpace,
  maxIterations: number,
  solved = new Map<string, OptimiserResult[]>(),
): OptimiserResult[] {
  const { sample, spec } = likelihood;
  const inherited = nestedIn(spec).flatMap((nested) => {
    const simpler = new ParameterSpace(nested.spec, sample.variance);
    const key = JSON.stringify(nested.spec);
    const tops = solved.get(key) ?? searchGlobally(new Likelihood(sample, nested.spec), simpler, maxIterations, solved);
    solved.set(key, tops);
    return tops
      .filter(({ value }, _, [best]) => value > best.value - 500)
      .slice(0, nested.spec.model === spec.model ? 3 : 1)
      .map(({ point }) => nested.embed(simpler.paramsAt(point)));
  });

  const trial = Math.min(maxIterations, MAX_ITERATIONS);
  let maxima: OptimiserResult[] = [];
  const [first, ...others] = ownStarts(space, sample);
  for (const guess of [first, ...inherited, ...others]) {
    const feasible = feasibleNear(space, guess);
    const start = feasible && (others.includes(guess) ? alongBounds(likelihood, space, feasible) : feasible);
    const ascent = start && climb(likelihood, space, start, trial);
    if (ascent && !maxima.some((top) => endsAt(top, ascent))) maxima = distinct([...maxima, ascent]);
  }
  const premium = space.free.indexOf('lambda1');
  if (maxima[0] && premium >= 0 && likelihood.returnsWeight === 0 && space.smoothnessAt(maxima[0].point) === 'kink') {
    const withClimbs = (starts: number[][]): OptimiserResult[] =>
      distinct(maxima.concat(starts.flatMap((start) => climb(likelihood, space, start, trial) ?? [])));
    maxima = withClimbs(peaksOfPremium(likelihood, space, maxima[0], premium));
    maxima = withClimbs(besidePremium(space, maxima[0], premium));
  }
  // A curved ridge, such as that of a constant alpha1 theta^2, takes thousands of steps. Only the leader gets them.
  if (maxima[0]?.iterates.length > trial && maxIterations > trial) {
    const further = climb(likelihood, space, maxima[0].point, maxIterations - trial);
    if (further) maxima = distinct(maxima.with(0, continued(maxima[0], further)));
  }
  // Jumps can hide a few points of likelihood, so the runner-up is searched too if it is close and in another basin.
  const contends = (ascent: OptimiserResult, rank: number): boolean =>
    rank === 0 || (rank === 1 && ascent.value > maxima[0].value - 5 && distance(maxima[0], ascent.point) > 25);
  return distinct(
    maxima.map((ascent, rank) =>
      contends(ascent, rank) && ascent.iterates.length <= maxIterations
        ? searchBreakpoints(likelihood, space, ascent)
        : ascent,
    ),
  );
}
