// A variance model as a user writes it, and what `defineModel` refuses before it reads the right side of any equation.
import { checkKeys, finite, InputError, oneOf, quoted } from '../input';
import { NAME, RESERVED } from '../numerics/compiler/parse';
import { stateGivenBy } from './equations';

/** Numbers by name. */
export type Values = Record<string, number>;

/** A variance model as plain data. */
export interface ModelDefinition {
  /** What tables and messages call the model. */
  name: string;
  /** One for each state, such as `"h' = w + a * e^2 + b * h"`. A prime marks tomorrow's value. */
  equations: readonly string[];
  /** Names the parameters, with values that suit daily returns in fractions. */
  start: Values;
  /** `[lower, upper]` by parameter, with `null` for none. The default is no bounds. */
  bounds?: Record<string, readonly (number | null)[]>;
  /** Inequalities between parameters, such as `'b <= rho'`. Stationarity is derived, and need not be given. */
  constraints?: readonly string[];
  /**
   * The market's daily series that the equations read, each with its expected value on a future day, or `null` if it
   * has none. For example `{ realised: 'm * h' }`.
   */
  regressors?: Record<string, string | null>;
  /** What `lambda1` multiplies in Duan's mean. The default is `'volatility'`. */
  premium?: 'volatility' | 'variance';
  /** The parameter that is alpha in the mLRNVR's beta - sqrt(2) alpha lambda2. The default is `alpha1` or `alpha`. */
  alpha?: string;
  /** The parameter that the mLRNVR shifts. The default is `beta1` or `beta`. */
  beta?: string;
}

const MOST_STATES = 4;
const MOST_PARAMETERS = 16;
const MOST_REGRESSORS = 8;

const OPTIONS = ['name', 'equations', 'start', 'bounds', 'constraints', 'regressors', 'premium', 'alpha', 'beta'];

/** An equation may use these with no entry in `start`. */
export const MEAN_PARAMETERS = ['lambda1', 'mu'];

export function checkedRange(what: string, range: unknown): (number | null)[] {
  const isEnd = (end: unknown): boolean => end === null || (typeof end === 'number' && !Number.isNaN(end));
  if (Array.isArray(range) && range.length === 2 && range.every(isEnd)) return [...range];
  throw new InputError(`${what} must be [lower, upper], such as [0, Infinity], but is ${quoted(range)}.`);
}

function checkTexts(what: string, texts: unknown, least: number, most: number, example: string): void {
  const isList = Array.isArray(texts) && texts.every((text) => typeof text === 'string');
  if (isList && texts.length >= least && texts.length <= most) return;
  throw new InputError(`${what} must be a list of ${least} to ${most} texts, such as ["${example}"].`);
}

const isRecord = (value: unknown, mostEntries: number): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && Object.keys(value).length <= mostEntries;

function checkName(name: string, taken: string[]): void {
  if (NAME.exec(name)?.[0] !== name) throw new InputError(`${quoted(name)} is no name. Use letters, digits and _.`);
  // Every JavaScript object already has names such as `constructor`.
  if ([...RESERVED, ...taken].includes(name) || name in {}) {
    throw new InputError(`The name ${name} has another meaning already. Choose another.`);
  }
}

function checkedStates(equations: readonly string[]): string[] {
  checkTexts('equations', equations, 1, MOST_STATES, "h' = w + a * e^2 + b * h");
  const states = equations.map(stateGivenBy);
  if (!states.includes('h')) throw new InputError("No equation gives the variance. Add one that begins with h' =.");
  const twice = states.find((state, at) => states.indexOf(state) < at);
  if (twice) throw new InputError(`Two equations give ${twice}'. Remove one.`);
  for (const state of states) checkName(state, MEAN_PARAMETERS);
  return ['h', ...states.filter((state) => state !== 'h')];
}

function checkParameters({ start, bounds = {} }: ModelDefinition, states: string[]): void {
  if (!isRecord(start, MOST_PARAMETERS)) {
    throw new InputError(`start must name up to ${MOST_PARAMETERS} parameters, as in { w: 2e-6, a: 0.1, b: 0.85 }.`);
  }
  for (const [name, value] of Object.entries(start)) {
    checkName(name, states);
    finite(`start.${name}`, value);
  }
  checkKeys('parameter in bounds', bounds, [...new Set([...Object.keys(start), ...MEAN_PARAMETERS])]);
  for (const [name, range] of Object.entries(bounds)) {
    const [lower, upper] = checkedRange(`bounds.${name}`, range);
    if (start[name] < (lower ?? -Infinity) || start[name] > (upper ?? Infinity)) {
      throw new InputError(
        `start.${name} = ${start[name]} is outside its bounds, [${lower}, ${upper}]. Change one of them.`,
      );
    }
  }
}

function checkRegressors({ regressors = {}, start }: ModelDefinition, states: string[]): void {
  const isExpectedValue = (text: unknown): boolean => text === null || typeof text === 'string';
  if (!isRecord(regressors, MOST_REGRESSORS) || !Object.values(regressors).every(isExpectedValue)) {
    throw new InputError(
      `regressors must name up to ${MOST_REGRESSORS} series, each with its expected value on a future day as text, ` +
        "or with null if it has none, as in { realised: 'm * h' }.",
    );
  }
  for (const name of Object.keys(regressors)) checkName(name, [...states, ...Object.keys(start), ...MEAN_PARAMETERS]);
}

/** Gives the names of the states, `h` first. */
export function checkDefinition(definition: ModelDefinition): string[] {
  checkKeys('option', definition, OPTIONS);
  const { name, equations, constraints = [], premium = 'volatility' } = definition;
  if (typeof name !== 'string' || !/^\P{C}{1,60}$/u.test(name)) {
    throw new InputError("A model needs a name of 1 to 60 characters, such as name: 'mine'.");
  }
  const states = checkedStates(equations);
  checkTexts('constraints', constraints, 0, MOST_PARAMETERS, 'b <= rho');
  oneOf('premium', premium, ['volatility', 'variance']);
  checkParameters(definition, states);
  checkRegressors(definition, states);
  return states;
}
