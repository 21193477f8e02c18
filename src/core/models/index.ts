// The built-in models by name, and `defineModel`. Begin with built-in/garch.ts, and then read model.ts,
// day-equations.ts and process.ts.
//
// These words have one meaning throughout the folder:
//   state      a variable with an equation of its own, such as the variance h or its long-run component q
//   process    a variance model together with a mean, shocks, a change of measure and VIX errors
//   e, z       the return's shock, and e / sqrt(h)
//   draw, U    the variable that has the shocks' distribution: z, plus the price of risk under the risk-neutral measure
//   switch     the point at which an indicator such as (e < 0) changes its value
//   tangent    a state's derivative by a parameter
import { InputError, oneOf } from '../input';
import { acgarch } from './built-in/acgarch';
import { agarch } from './built-in/agarch';
import { cgarch } from './built-in/cgarch';
import { cngarch } from './built-in/cngarch';
import { egarch } from './built-in/egarch';
import { garch } from './built-in/garch';
import { hngarch } from './built-in/hngarch';
import { tgarch } from './built-in/tgarch';
import { type Model, type ModelDefinition, modelFrom } from './model';

/** The models of the five papers. */
export const PAPERS_MODELS = { garch, tgarch, agarch, egarch, cgarch, acgarch };
export const MODELS = { ...PAPERS_MODELS, cngarch, hngarch };

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

/** The built-in names are offered for completion. A model of your own may have any others. */
export type ParameterName =
  | ('alpha0' | 'alpha1' | 'beta1' | 'theta' | 'theta2' | 'kappa' | 'rho' | 'phi')
  | ('lambda1' | 'lambda2' | 'mu' | 'ar1' | 'nu' | 'xi' | 'vixRho')
  | (string & {});

/** What other packages call our models. */
const OTHER_NAMES: [RegExp, ModelName][] = [
  [/^gjr(garch)?$/, 'tgarch'],
  [/^na?garch$/, 'agarch'],
  [/^csgarch$|^component/, 'cgarch'],
  [/^sgarch$/, 'garch'],
  [/^heston/, 'hngarch'],
];

/** A built-in model. A name from another package is refused with ours. */
export function modelNamed(name: unknown): Model {
  if (MODEL_NAMES.includes(name as ModelName)) return MODELS[name as ModelName];
  const letters = String(name)
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  const [, ours] = OTHER_NAMES.find(([theirs]) => theirs.test(letters)) ?? [];
  if (ours) throw new InputError(`Unknown model '${name}'. Did you mean '${ours}'? That is its name here.`);
  return MODELS[oneOf('model', name, MODEL_NAMES)];
}

/** The models of users' own, by their text, since a definition is plain data that is copied to threads, pages and files. */
const defined = new Map<string, Model>();

export function modelDefined(definition: ModelDefinition): Model {
  const key = JSON.stringify(definition, (_, value) =>
    typeof value === 'number' ? String(value) + typeof value : value,
  );
  if (!defined.has(key)) defined.set(key, modelFrom(definition));
  return defined.get(key) as Model;
}

/**
 * Makes a variance model from its equations. Give it to `fit` as the `model`, and its derivatives, its implied VIX and
 * its simulation are derived.
 *
 * - `name` is for tables and messages.
 * - `equations` has one for each state, with a prime for tomorrow. An equation may use numbers, the parameters, the
 *   states, the shock `e`, `z` for `e / sqrt(h)`, `+ - * / ^`, comparisons (0 or 1), `abs`, `sqrt`, `exp`, `log` and `pi`.
 * - `start` names the parameters, and `bounds` and `constraints` restrict them.
 * - `regressors` names the outside series that an equation reads, each with its expected value on a future day.
 * - `premium` says what `lambda1` multiplies in the mean, and `alpha` and `beta` name the parameters of the mLRNVR.
 * @example
 * const mine = defineModel({
 *   name: 'mine',
 *   equations: ["h' = w + a * e^2 + b * h"],
 *   start: { w: 2e-6, a: 0.1, b: 0.88 },
 * });
 * fit(market, { model: mine });
 */
export const defineModel = (definition: ModelDefinition): ModelDefinition =>
  structuredClone(modelDefined(definition).definition);
