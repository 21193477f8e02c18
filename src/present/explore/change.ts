// A change of model, data or measure, and what the sliders carry over to it.
import type { FitOptions } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { modelOf, processFor, resolveSpec, type Spec } from '../../core/estimate/spec';
import { InputError } from '../../core/input';
import { optionsOf, picked, type Start } from './call';
import { type Setup, setupOf, startOf } from './setup';

export interface Change {
  /** The options of the call, without `start` and `fixed`. */
  given: FitOptions;
  /** What the lists now show. */
  chosen: Record<string, string>;
  /** The sliders before the change. */
  from: Setup;
  /** Where the sliders last stood for the chosen model, if it has been shown before. */
  remembered?: Start;
}

const specOf = (data: Data, options: FitOptions): Spec => resolveSpec(options, ['maxIterations', 'initial'], data);

/** The given options under the chosen lists. Bounds and initial states are for one model's parameters alone. */
function optionsAfter(data: Data, { given, chosen }: Change): FitOptions {
  const { bounds, initial, ...shared } = given;
  const options = { ...shared, model: chosen.model } as FitOptions;
  const unchanged = specOf(data, options);
  for (const list of ['data', 'measure'] as const) {
    if (chosen[list] && chosen[list] !== unchanged[list]) Object.assign(options, { [list]: chosen[list] });
  }
  if (chosen.model !== given.model) return options;
  const { names } = processFor(specOf(data, options));
  return { ...options, ...(bounds && { bounds: picked(bounds, names) }), ...(initial && { initial }) };
}

/** The first feasible start of another model, among some that keep less and less of the last model's values. */
function carriedStart(data: Data, options: FitOptions, from: Setup): Start {
  const [before, after] = [modelOf(from.options), modelOf(options)];
  const samePremium = before.definition.premium === after.definition.premium;
  const sameUnits = samePremium && before.logarithmic === after.logarithmic;
  const process = processFor(specOf(data, options));
  const common = process.names.filter((name) => name in from.values);
  // The mean's and the shocks' parameters mean the same under any variance equation. The shift of beta does not.
  const ofThisModel = [...after.parameters, process.nameOf('beta-shift')];
  if (!samePremium) ofThisModel.push(process.nameOf('premium'));
  const general = common.filter((name) => !ofThisModel.includes(name));
  const comparable = sameUnits ? common : general;
  const needed = comparable.filter((name) => general.includes(name) || from.held.includes(name));
  for (const names of [comparable, needed, general]) {
    const held = from.held.filter((name) => names.includes(name));
    try {
      return startOf(data, optionsOf({ options, values: picked(from.values, names), held }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return startOf(data, options);
}

/** A model that has been shown before gets its values back, even if they are infeasible, so that none is lost. */
export function setupAfter(data: Data, change: Change): Setup {
  const { from, remembered } = change;
  const options = optionsAfter(data, change);
  const start = remembered
    ? { values: { ...startOf(data, options).values, ...remembered.values }, held: remembered.held }
    : carriedStart(data, options, from);
  return setupOf(data, options, start);
}
