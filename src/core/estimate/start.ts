import { InputError } from '../input';
import type { Values } from '../models/model';
import { total } from '../stats/columns';
import { unit } from '../stats/vectors';
import { restore } from './optimiser';
import type { Sample } from './sample';
import { Space } from './space';

/** The model's starting shapes, completed with a mean that suits the data. */
export function typicalStarts(space: Space, sample: Sample): Values[] {
  const mu = total(sample.returns) / sample.returns.length;
  const lambda1 = Math.max(-0.3, Math.min(0.3, mu / Math.sqrt(sample.variance)));
  return space.model.starts.map((shape) => ({ ...shape, mu, lambda1, lambda2: 0, vixRho: 0.5 }));
}

/**
 * A feasible point near `guess` that keeps the fixed parameters. An `alpha0` that is not given is set last, to match
 * the sample's variance.
 */
export function feasibleNear(space: Space, guess: Values): number[] | undefined {
  const wanted = { ...guess, ...space.fixed };
  const withIntercept = (params: Values): Values => {
    const alpha0 = space.model.intercept(params, space.variance);
    return {
      ...params,
      alpha0: wanted.alpha0 ?? (space.model.logarithmic ? alpha0 : Math.max(alpha0, 1e-3 * space.variance)),
    };
  };
  const plain = space.free.map((_, at) => unit(space.free.length, at));
  const point = restore(space, plain, space.pointOf(withIntercept(wanted)));
  return point && restore(space, plain, space.pointOf(withIntercept(space.paramsAt(point))));
}

const listed = (params: Values): string =>
  Object.entries(params)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

export function checkWithinBounds(option: string, given: Values, space: Space): void {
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
export function infeasible(option: string, given: Values, space: Space, sample: Sample): InputError {
  const calm = Object.fromEntries(space.names.map((name) => [name, Math.max(0, space.boundsOf(name)[0])]));
  const [typical] = typicalStarts(space, sample);
  const brokenAt = (others: Values): string[] =>
    space
      .rules(space.pointOf({ ...others, ...given }))
      .filter(({ slack }) => slack.value < 0)
      .map(({ text }) => text);
  const always = brokenAt({ alpha0: 0, ...typical }).filter((text) => brokenAt(calm).includes(text));
  const [rule = 'the bounds together with stationarity'] = [...always, ...brokenAt({ alpha0: 0, ...typical })];
  const values = listed({ ...given, ...space.fixed });
  return new InputError(
    `${option} is infeasible${values && ` (${values})`}: it breaks ${rule}. Move it inside that rule.`,
  );
}

/** The user's start exactly, with any parameter that it leaves out filled in so that the whole is feasible. */
export function completeStart(given: Values, space: Space, sample: Sample): number[] {
  checkWithinBounds('start', given, space);
  const clash = Object.keys(given).find((name) => name in space.fixed && space.fixed[name] !== given[name]);
  if (clash) {
    throw new InputError(
      `${clash} is fixed at ${space.fixed[clash]} but starts at ${given[clash]}. Remove one of the two.`,
    );
  }
  if (space.free.every((name) => name in given) && space.allows(space.pointOf(given))) return space.pointOf(given);
  const rest = new Space(space.spec, space.variance, given);
  for (const guess of typicalStarts(space, sample)) {
    const point = feasibleNear(rest, guess);
    if (point) return space.pointOf(rest.paramsAt(point));
  }
  throw infeasible('start', given, space, sample);
}
