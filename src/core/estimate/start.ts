import { InputError } from '../input';
import type { Values } from '../models/model';
import { typicalDay } from '../models/typical-day';
import { total } from '../numerics/columns';
import { nearestFeasible } from '../numerics/optimiser';
import { unitVector } from '../numerics/vectors';
import { Random } from '../stats/random';
import type { Sample } from './sample';
import { ParameterSpace, rescaled } from './space';

/** For a model that has only its author's start: that with a fitting intercept, and some seeded variations of it. */
function variationsOf(shape: Values): Values[] {
  const random = new Random(1);
  // A value like a persistence varies in its distance from 1.
  const varied = (value: number, factor: number): number =>
    value > 0.5 && value < 1 ? value ** factor : value * factor;
  return [0, 0.5, 0.5, 1, 1, 1.5].map((spread) =>
    Object.fromEntries(
      Object.entries(shape).map(([name, value]) => [name, varied(value, Math.exp(spread * random.normal()))]),
    ),
  );
}

/** The model's starting values, the most typical first, completed with a mean that suits the data. */
export function typicalStarts({ process, scaleOf }: ParameterSpace, { returns, variance }: Sample): Values[] {
  const { model, shocks } = process;
  const mu = total(returns) / returns.length;
  const lambda1 = Math.max(-0.3, Math.min(0.3, mu / Math.sqrt(variance))) * scaleOf.lambda1;
  const { [process.once(typicalDay).intercept ?? '']: _, ...shape } = model.definition.start;
  const shapes = model.starts ? [shape, ...model.starts] : [model.definition.start, ...variationsOf(shape)];
  return shapes.map((each) => ({
    mu,
    lambda1,
    lambda2: 0,
    vixRho: 0.5,
    ...shocks.start,
    ...rescaled(model, each, variance),
  }));
}

/**
 * A feasible point near `guess` that keeps the fixed parameters. An intercept that is not given is set last, to match
 * the sample's variance.
 */
export function feasibleNear(space: ParameterSpace, guess: Values): number[] | undefined {
  const { names, process, variance } = space;
  const wanted = { ...guess, ...space.fixed };
  const { intercept, interceptChange } = process.once(typicalDay);
  const withIntercept = (params: Values): Values => {
    if (!intercept || intercept in wanted) return params;
    const value = interceptChange(
      names.map((name) => (name === intercept ? 0 : params[name])),
      variance,
    );
    return { ...params, [intercept]: process.model.logarithmic ? value : Math.max(value, 1e-3 * variance) };
  };
  const plain = space.free.map((_, at) => unitVector(space.free.length, at));
  const point = nearestFeasible(space, plain, space.pointOf(withIntercept(wanted)));
  return point && nearestFeasible(space, plain, space.pointOf(withIntercept(space.paramsAt(point))));
}

const listed = (params: Values): string =>
  Object.entries(params)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

export function checkWithinBounds(option: string, given: Values, space: ParameterSpace): void {
  for (const [name, value] of Object.entries(given)) {
    const [lower, upper] = space.boundsOf(name);
    if (value >= lower && value <= upper) continue;
    const rule = value < lower ? `${name} >= ${lower}` : `${name} <= ${upper}`;
    throw new InputError(
      `${option}.${name} = ${value} is infeasible: it breaks the bound ${rule}. Change it, or set bounds.`,
    );
  }
}

/** Names the rule that `given` breaks whatever the other parameters are. */
export function infeasible(option: string, given: Values, space: ParameterSpace, sample: Sample): InputError {
  const calm = Object.fromEntries(space.names.map((name) => [name, Math.max(0, space.boundsOf(name)[0])]));
  const typical = { ...calm, ...typicalStarts(space, sample)[0] };
  const brokenAt = (others: Values): string[] =>
    space
      .rules(space.pointOf({ ...others, ...given }))
      .filter(({ slack }) => slack.value < 0)
      .map(({ text }) => text);
  const always = brokenAt(typical).filter((text) => brokenAt(calm).includes(text));
  const [rule = 'the bounds together with stationarity'] = [...always, ...brokenAt(typical)];
  const values = listed({ ...given, ...space.fixed });
  return new InputError(
    `${option} is infeasible${values && ` (${values})`}: it breaks ${rule}. Move it inside that rule.`,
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
  const rest = new ParameterSpace(space.spec, space.variance, given);
  for (const guess of typicalStarts(space, sample)) {
    const point = feasibleNear(rest, guess);
    if (point) return space.pointOf(rest.paramsAt(point));
  }
  throw infeasible('start', given, space, sample);
}
