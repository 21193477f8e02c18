// The global search: climbs from starts scaled to the data and from the fit of every model that this one nests.
import { type ModelName, modelNamed } from '../models';
import type { Values } from '../models/model';
import { along, inner, times } from '../stats/vectors';
import { maximiseIn } from './beta-shift';
import { continued, settle } from './creases';
import { Likelihood } from './likelihood';
import { type Ascent, type AscentOptions, hasConverged, MAX_ITERATIONS, maximise, type Visit } from './optimiser';
import type { Sample } from './sample';
import { Space } from './space';
import { parameterNames, type Spec, vixShare } from './spec';
import { feasibleNear, typicalStarts } from './start';
import { nearbyCell, SHORT_SAMPLE, searchCliffs, searchKinks } from './walks';

/** A restriction of a spec, and the way from its parameters back to the spec's own. */
interface Nested {
  spec: Spec;
  embed(params: Values): Values;
}

function nestedIn(spec: Spec): Nested[] {
  const { nests, ordering } = modelNamed(spec.model);
  const nested: Nested[] = [];
  const add = (change: Partial<Spec>, embed: Nested['embed']): void => {
    const simpler = { ...spec, ...change };
    const names = parameterNames(simpler);
    const shared = (values: object): object =>
      Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
    nested.push({ spec: { ...simpler, fixed: shared(spec.fixed), bounds: shared(spec.bounds) }, embed });
  };
  if (nests) add({ model: nests.model as ModelName }, nests.embed);
  if (spec.measure === 'mLRNVR') add({ measure: 'LRNVR' }, (params) => ({ ...params, lambda2: 0 }));
  if (spec.vixErrors === 'ar1') add({ vixErrors: 'iid' }, (params) => ({ ...params, vixRho: 0 }));
  if (ordering && !spec.orderedComponents) add({ orderedComponents: true }, (params) => params);
  return nested;
}

const ROUGHNESS = { kink: 1e-3, cliff: 3, none: 0 };

function climb(likelihood: Likelihood, space: Space, start: number[], options: AscentOptions): Ascent | undefined {
  const roughness = (point: number[]): number => ROUGHNESS[space.creaseAt(point) ?? 'none'];
  // Fits with a constant mean are compared with other packages' to five digits.
  const precision = space.spec.mean === 'constant' ? 1e-11 : undefined;
  return maximiseIn(space, space.problem(likelihood), start, { ...options, roughness, precision });
}

/** The maximum that a climb from `start` leads to. Undefined if the likelihood cannot be computed at the start. */
export function searchLocally(
  likelihood: Likelihood,
  space: Space,
  start: number[],
  maxIterations: number,
): Ascent | undefined {
  const ascent = climb(likelihood, space, start, { maxIterations });
  if (!ascent || hasConverged(ascent) || ascent.visits.length > maxIterations) return ascent;
  const crease = space.creaseAt(ascent.point);
  return crease ? (crease === 'cliff' ? nearbyCell : settle)(likelihood, space, ascent) : ascent;
}

function searchCreases(likelihood: Likelihood, space: Space, ascent: Ascent): Ascent {
  const crease = space.creaseAt(ascent.point);
  if (crease === 'cliff') return searchCliffs(likelihood, space, ascent);
  const best = crease ? searchKinks(likelihood, space, ascent) : ascent;
  return crease && !hasConverged(best) ? settle(likelihood, space, best) : best;
}

/** The squared distance from a maximum, in its own standard errors. */
function distance(top: Ascent, point: number[]): number {
  const gap = along(point, -1, top.point);
  return inner(gap, times(top.curvature, gap));
}

const endsAt = (top: Ascent, { point, value }: Visit): boolean => value < top.value + 1e-4 && distance(top, point) < 1;

/** On a known maximum's own hill: the drop and the slope towards it are both those of its paraboloid. */
function isOnHill(top: Ascent, visit: Visit, gradient: number[]): boolean {
  const twiceDrop = 2 * (top.value - visit.value);
  const slopeRatio = inner(gradient, along(top.point, -1, visit.point)) / twiceDrop;
  const dropRatio = distance(top, visit.point) / twiceDrop;
  return (
    endsAt(top, visit) ||
    (twiceDrop < 400 && Math.abs(Math.log(slopeRatio)) < 0.35 && Math.abs(Math.log(dropRatio)) < 1.1)
  );
}

/**
 * Whether a hill that looks like a paraboloid may still have several peaks: in a short sample, or where kinks cut a
 * ridge that the returns do not pin down. Cliffs do so too, but they get a search of their own.
 */
function mayHidePeaks({ path, returnsWeight }: Likelihood, space: Space, top: Ascent): boolean {
  const crease = space.creaseAt(top.point);
  return crease !== 'cliff' && (path.days <= SHORT_SAMPLE || (crease === 'kink' && returnsWeight === 0));
}

/** At its pace over the last ten iterations, the climb would need hundreds more to draw level. */
function isHopeless(visits: Visit[], best?: Ascent): boolean {
  if (!best || visits.length < 20) return false;
  const { value } = visits[visits.length - 1];
  return best.value - value > 20 + 30 * (value - visits[visits.length - 11].value);
}

/** Keeps the highest of each group of ascents that ended together, best first. */
function distinct(ascents: Ascent[]): Ascent[] {
  const kept: Ascent[] = [];
  for (const ascent of ascents.toSorted((a, b) => b.value - a.value)) {
    if (!kept.some((top) => endsAt(top, ascent))) kept.push(ascent);
  }
  return kept;
}

function ownStarts(space: Space, sample: Sample): Values[] {
  const { spec } = space;
  const typical = typicalStarts(space, sample);
  // The VIX often pulls the equity premium far from what the returns say.
  const premiums = vixShare(spec) > 0 && spec.mean === 'duan' ? [0.8, 0.5, -0.8] : [];
  const withPremium = premiums.map((lambda1, at) => ({ ...typical[(at % 2) % typical.length], lambda1 }));
  if (spec.measure === 'LRNVR') return [...typical, ...withPremium];
  // A path of its own lets the risk-neutral variance have quite another memory, on a hill far from lambda2 = 0.
  const apart = spec.variancePath === 'separate' && vixShare(spec) > 0 ? [typical[0], ...typical.slice(-1)] : [];
  // The search under the LRNVR has been through the other shapes already, and passes on what it found.
  return [typical[0], ...withPremium.slice(0, 1), ...apart.map((shape) => ({ ...shape, lambda2: -2 }))];
}

/** A start on a bound stands for the maxima on that bound, so it first climbs a little way along it. */
function alongBounds(likelihood: Likelihood, space: Space, start: number[]): number[] {
  if (start.every((value, at) => value !== space.lower[at])) return start;
  const upper = space.upper.map((bound, at) => (start[at] === space.lower[at] ? start[at] : bound));
  return (
    maximise({ ...space.problem(likelihood), upper }, start, { maxIterations: 15, roughness: () => 1 })?.point ?? start
  );
}

/** The distinct maxima, best first. Empty if no start is feasible. */
export function searchGlobally(
  likelihood: Likelihood,
  space: Space,
  maxIterations: number,
  solved = new Map<string, Ascent[]>(),
): Ascent[] {
  const { sample, spec } = likelihood;
  const inherited = nestedIn(spec).flatMap((nested) => {
    const simpler = new Space(nested.spec, sample.variance);
    const key = JSON.stringify(nested.spec);
    const tops = solved.get(key) ?? searchGlobally(new Likelihood(sample, nested.spec), simpler, maxIterations, solved);
    solved.set(key, tops);
    return tops
      .filter(({ value }, _, [best]) => value > best.value - 500)
      .slice(0, nested.spec.model === spec.model ? 3 : 1)
      .map(({ point }) => nested.embed(simpler.paramsAt(point)));
  });

  const trial = Math.min(maxIterations, MAX_ITERATIONS);
  let maxima: Ascent[] = [];
  const abandon = (visits: Visit[], gradient: number[]): boolean => {
    const visit = visits[visits.length - 1];
    const isKnown = (top: Ascent): boolean =>
      mayHidePeaks(likelihood, space, top) ? endsAt(top, visit) : isOnHill(top, visit, gradient);
    return maxima.some(isKnown) || isHopeless(visits, maxima[0]);
  };
  const [first, ...others] = ownStarts(space, sample);
  for (const guess of [first, ...inherited, ...others]) {
    const feasible = feasibleNear(space, guess);
    const start = feasible && (others.includes(guess) ? alongBounds(likelihood, space, feasible) : feasible);
    const ascent = start && climb(likelihood, space, start, { maxIterations: trial, abandon });
    if (ascent && !maxima.some((top) => endsAt(top, ascent))) maxima = distinct([...maxima, ascent]);
  }
  // A curved ridge, such as that of a constant alpha1 theta^2, takes thousands of steps. Only the leader gets them.
  if (maxima[0]?.visits.length > trial && maxIterations > trial) {
    const further = climb(likelihood, space, maxima[0].point, { maxIterations: maxIterations - trial });
    if (further) maxima = distinct(maxima.with(0, continued(maxima[0], further)));
  }
  // Creases can hide a few points of likelihood, so the runner-up is searched too if it is close and on another hill.
  const contends = (ascent: Ascent, rank: number): boolean =>
    rank === 0 || (rank === 1 && ascent.value > maxima[0].value - 5 && distance(maxima[0], ascent.point) > 25);
  return distinct(
    maxima.map((ascent, rank) =>
      contends(ascent, rank) && ascent.visits.length <= maxIterations
        ? searchCreases(likelihood, space, ascent)
        : ascent,
    ),
  );
}
