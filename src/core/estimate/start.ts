// Starting values: those that a model suggests, and a user's own, each made into a feasible point.
import { InputError } from '../input';
import type { Values } from '../models/model';
import { applyRule } from '../models/parameter';
import { rescaled, typicalDay } from '../models/typical-day';
import { total } from '../numerics/columns';
import { nearestFeasible } from '../numerics/optimiser';
import { identity } from '../numerics/vectors';
import { Random } from '../stats/random';
import type { Sample } from './sample';
import { ParameterSpace } from './space';

/** A variation multiplies each parameter by exp(spread * z), with z standard normal. One is made for each spread. */
const VARIATION_SPREADS = [0, 0.5, 0.5, 1, 1, 1.5];

/** A start's intercept is at least this share of the sample variance. */
const LEAST_INTERCEPT = 1e-3;

/** Seeded variations of a start, for a model that has no other starts than its author's. */
function variationsOf(start: Values): Values[] {
  const random = new Random(1);
  // A value between 0.5 and 1 is probably a persistence. A power keeps it below 1, and scales its distance from 1.
  const varied = (value: number, factor: number): number =>
    value > 0.5 && value < 1 ? value ** factor : value * factor;
  return VARIATION_SPREADS.map((spread) =>
    Object.fromEntries(
      Object.entries(start).map(([name, value]) => [name, varied(value, Math.exp(spread * random.normal()))]),
    ),
  );
}

/** Leaves out the variance's intercept, so that `feasibleNear` chooses one that suits the sample. */
export function withoutIntercept({ process }: ParameterSpace, params: Values): Values {
  const { intercept } = process.once(typicalDay);
  return Object.fromEntries(Object.entries(params).filter(([name]) => name !== intercept));
}

/** The model's starting values, the most typical first, each completed with those of the mean and the other options. */
export function typicalStarts(space: ParameterSpace, { returns, variance }: Sample): Values[] {
  const { model, declared } = space.process;
  const given = { ...space.setting, meanReturn: total(returns) / returns.length };
  const ofOptions = declared.filter(({ name }) => !model.parameters.includes(name));
  const shared = Object.fromEntries(ofOptions.map(({ name, start }) => [name, applyRule(start, given)]));
  const usual = withoutIntercept(space, model.definition.start);
  // Built-in models list further starts. For a model that has only one, variations of it are made up.
  const starts = model.starts ? [usual, ...model.starts] : [model.definition.start, ...variationsOf(usual)];
  return starts.map((start) => ({ ...shared, ...rescaled(model, start, variance) }));
}

/**
 * A feasible point near `guess` that keeps the fixed parameters. An intercept that is not given is set last, so that the
 * model's variance matches the sample's.
 */
export function feasibleNear(space: ParameterSpace, guess: Values): number[] | undefined {
  const { names, process, variance } = space;
  const wanted = { ...guess, ...space.fixed };
  const { intercept, interceptChange } = process.once(typicalDay);
  const withIntercept = (params: Values): Values => {
    if (!intercept || intercept in wanted) return params;
    const values = names.map((name) => (name === intercept ? 0 : params[name]));
    const value = interceptChange(values, variance);
    // A typical day cannot be computed for a regressor of unknown size, such as one whose logarithm is taken.
    if (!Number.isFinite(value)) return { ...params, [intercept]: process.model.definition.start[intercept] };
    return { ...params, [intercept]: process.model.logarithmic ? value : Math.max(value, LEAST_INTERCEPT * variance) };
  };
  const euclidean = identity(space.free.length);
  const projected = (params: Values): number[] | undefined =>
    nearestFeasible(space, euclidean, space.pointOf(withIntercept(params)));
  // The first projection may move the other parameters, and the intercept must then follow them.
  const point = projected(wanted);
  return point && projected(space.paramsAt(point));
}

const listed = (params: Values): string =>
  Object.entries(params)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

export function checkWithinBounds(option: string, given: Values, space: ParameterSpace): void {
  for (const [name, value] of Object.entries(given)) {
    const [lower, upper] = space.boundsOf(name);
    if (value >= lower && value <= upper) continue;
    const bound = value < lower ? `${name} >= ${lower}` : `${name} <= ${upper}`;
    throw new InputError(
      `${option}.${name} = ${value} is infeasible: it breaks the bound ${bound}. Change it, or set bounds.`,
    );
  }
}

/** An error that names the constraint that `given` breaks, and by preference one that no other parameter could mend. */
export function infeasible(option: string, given: Values, space: ParameterSpace, sample: Sample): InputError {
  const smallest = Object.fromEntries(space.names.map((name) => [name, Math.max(0, space.boundsOf(name)[0])]));
  const typical = { ...smallest, ...typicalStarts(space, sample)[0] };
  const brokenWith = (others: Values): string[] =>
    space
      .namedConstraints(space.pointOf({ ...others, ...given }))
      .filter(({ slack }) => slack.value < 0)
      .map(({ text }) => text);
  const broken = brokenWith(typical);
  const alwaysBroken = broken.find((text) => brokenWith(smallest).includes(text));
  const constraint = alwaysBroken ?? broken[0] ?? 'the bounds together with stationarity';
  const values = listed({ ...given, ...space.fixed });
  return new InputError(
    `${option} is infeasible${values && ` (${values})`}: it breaks ${constraint}. Move it inside that rule.`,
  );
}

/** The user's start exactly, with any parameter that it leaves out filled in so that the whole is feasible. */
export function completeStart(given: Values, space: ParameterSpace, sample: Sample): number[] {
  checkWithinBounds('start', given, space);
  const clash = Object.keys(given).find((name) => name in space.fixed && space.fixed[name] !== given[name]);
  if (clash) {
    throw new InputError(
      `${clash} is fixed at ${space.fixed[clash]} but starts at ${given[clash]}. Remove one of the two.`,
    );
  }
  if (space.free.every((name) => name in given) && space.allows(space.pointOf(given))) return space.pointOf(given);
  // With the given parameters held, the others are taken from the first typical start that can be made feasible.
  const rest = new ParameterSpace(space.spec, space.variance, given);
  for (const guess of typicalStarts(space, sample)) {
    const point = feasibleNear(rest, guess);
    if (point) return space.pointOf(rest.paramsAt(point));
  }
  throw infeasible('start', given, space, sample);
}
