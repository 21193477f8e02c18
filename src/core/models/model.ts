// A variance model is its equations. This file checks and parses them, and the rest of the folder derives all else.
import { checkKeys, finite, InputError, oneOf, quoted } from '../input';
import { apply, dependsOn, type Node, nodesOf, substitute, subtract, variable } from '../numerics/compiler/graph';
import { NAME, Parser, RESERVED } from '../numerics/compiler/parse';

export type Values = Record<string, number>;

export interface ModelDefinition {
  name: string;
  /** One for each state, such as `"h' = w + a * e^2 + b * h"`. A prime marks tomorrow's value. */
  equations: readonly string[];
  /** Names the parameters, with values that suit daily returns in fractions. */
  start: Values;
  /** `[lower, upper]` by parameter, with `null` for none. The default is no bounds. */
  bounds?: Record<string, readonly (number | null)[]>;
  /** Inequalities between parameters, such as `'b <= rho'`. Stationarity is derived, and need not be given. */
  constraints?: readonly string[];
  /** What `lambda1` multiplies in Duan's mean. The default is `'volatility'`. */
  premium?: 'volatility' | 'variance';
  /** The parameters on which the mLRNVR acts. The defaults are `alpha1` or `alpha`, and `beta1` or `beta`. */
  alpha?: string;
  beta?: string;
}

/** Risk-neutral, in h' = omega + beta h + alpha (z - gamma sqrt(h))^2. */
export type HestonNandi = Record<'omega' | 'alpha' | 'beta' | 'gamma', number>;

/** What is known of a built-in model besides its equations. */
export interface BuiltInHints {
  /** Where else searches begin. The intercept is set to suit the data wherever it is left out. */
  starts?: Values[];
  /** The power of the variance with which a parameter's start grows, where it is not 0. */
  units?: Values;
  /** The inequality that keeps the long-run component the slower one. */
  ordering?: string;
  /** A simpler model, and the parameters at which this one equals it under the LRNVR. */
  nests?: { model: string; embed(params: Values): Values };
  /** The model in the form for which options have a closed form. */
  hestonNandi?(params: Values): HestonNandi;
  /** Why these parameters are not to be trusted, if they are not. */
  trouble?(params: Values): string | undefined;
  /** A model with the same parameters, whose expectations stand in for this one's. Only to repeat a paper's misprint. */
  expectedAs?: Model;
}

/** It holds where `slack` is not negative. */
export interface Inequality {
  text: string;
  slack: Node;
}

export interface Model extends BuiltInHints {
  definition: ModelDefinition;
  /** Its own, without the mean's or the shocks'. */
  parameters: string[];
  /** `h` first. */
  states: string[];
  /** Tomorrow's states, of today's, `e`, `z` and the parameters. The first is ln h if the model is `logarithmic`. */
  next: Node[];
  logarithmic: boolean;
  constraints: Inequality[];
  order?: Inequality;
  alpha?: string;
  beta?: string;
  latex: string;
}

export const [H, E, Z] = ['h', 'e', 'z'].map(variable);

const [MOST_STATES, MOST_PARAMETERS] = [4, 16];
const MEAN_PARAMETERS = ['lambda1', 'mu'];
const LEFT_SIDE = new RegExp(`^\\s*(?:log\\s*\\(\\s*)?(${NAME.source})['′’]`, 'u');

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

function checkName(name: string, taken: string[]): void {
  if (NAME.exec(name)?.[0] !== name) throw new InputError(`${quoted(name)} is no name. Use letters, digits and _.`);
  if ([...RESERVED, ...taken].includes(name) || name in {}) {
    throw new InputError(`The name ${name} has another meaning already. Choose another.`);
  }
}

function statesOf(equations: readonly string[]): string[] {
  const states = equations.map((text) => {
    const [, state] = LEFT_SIDE.exec(text) ?? [];
    if (state) return state;
    throw new Parser(text, []).mistake("An equation begins with tomorrow's state, as in h' = or log(h') =.");
  });
  if (!states.includes('h')) throw new InputError("No equation gives the variance. Add one that begins with h' =.");
  const twice = states.find((state, at) => states.indexOf(state) < at);
  if (twice) throw new InputError(`Two equations give ${twice}'. Remove one.`);
  for (const state of states) checkName(state, MEAN_PARAMETERS);
  return ['h', ...states.filter((state) => state !== 'h')];
}

/** Tomorrow's states, with every prime on a right side replaced by its own equation. */
function solved(equations: readonly string[], states: string[], names: string[]): { next: Node[]; latex: string } {
  const primed = states.map((state) => variable(`${state}'`));
  const rules = new Map<Node, Node>();
  const lines = equations.map((text) => {
    const parser = new Parser(text, [...names, ...states, ...states.map((state) => `${state}'`), 'e', 'z']);
    const left = parser.sum();
    const state = primed.find((each) => left.node === each || left.node === apply('log', each));
    if (!state) throw parser.mistake("The left side must be a state alone, as in h' or log(h').");
    parser.expect('=');
    const right = parser.expression();
    parser.expect();
    rules.set(state, left.node === state ? right.node : apply('exp', right.node));
    return `${left.latex} &= ${right.latex}`;
  });
  const next = primed.map((state) => states.reduce((node) => substitute(node, rules), state));
  if (next.some((node) => dependsOn(node, primed))) {
    throw new InputError("Tomorrow's states are defined by each other in a circle. Drop a prime from a right side.");
  }
  return { next, latex: `\\begin{aligned} ${lines.join(' \\\\ ')} \\end{aligned}` };
}

function inequality(text: string, names: string[]): Inequality {
  const parser = new Parser(text, names);
  const left = parser.sum().node;
  const sign = parser.expect('<=', '>=', '<', '>');
  const right = parser.sum().node;
  parser.expect();
  return { text, slack: sign.startsWith('<') ? subtract(right, left) : subtract(left, right) };
}

export function modelFrom(definition: ModelDefinition, lore: BuiltInHints = {}): Model {
  checkKeys('option', definition, ['name', 'equations', 'start', 'bounds', 'constraints', 'premium', 'alpha', 'beta']);
  const { name, equations, start, bounds = {}, constraints = [], premium = 'volatility' } = definition;
  if (typeof name !== 'string' || !/^\P{C}{1,60}$/u.test(name)) {
    throw new InputError("A model needs a name of 1 to 60 characters, such as name: 'mine'.");
  }
  checkTexts('equations', equations, 1, MOST_STATES, "h' = w + a * e^2 + b * h");
  checkTexts('constraints', constraints, 0, MOST_PARAMETERS, 'b <= rho');
  oneOf('premium', premium, ['volatility', 'variance']);
  if (
    typeof start !== 'object' ||
    start === null ||
    Array.isArray(start) ||
    Object.keys(start).length > MOST_PARAMETERS
  ) {
    throw new InputError(`start must name up to ${MOST_PARAMETERS} parameters, as in { w: 2e-6, a: 0.1, b: 0.85 }.`);
  }
  const states = statesOf(equations);
  const names = [...new Set([...Object.keys(start), ...MEAN_PARAMETERS])];
  for (const [key, value] of Object.entries(start)) {
    checkName(key, states);
    finite(`start.${key}`, value);
  }
  checkKeys('parameter in bounds', bounds, names);
  for (const [key, range] of Object.entries(bounds)) {
    const [lower, upper] = checkedRange(`bounds.${key}`, range);
    if (start[key] < (lower ?? -Infinity) || start[key] > (upper ?? Infinity)) {
      throw new InputError(
        `start.${key} = ${start[key]} is outside its bounds, [${lower}, ${upper}]. Change one of them.`,
      );
    }
  }
  const { next, latex } = solved(equations, states, names);
  const used = nodesOf(next).map((node) => node.name);
  const idle = Object.keys(start).find((key) => !used.includes(key) && !MEAN_PARAMETERS.includes(key));
  if (idle) throw new InputError(`start names ${idle}, which no equation uses. Remove it, or check the equations.`);
  const parameters = Object.keys(start).filter((key) => used.includes(key) && key !== 'lambda1');
  const role = (key: 'alpha' | 'beta'): string | undefined =>
    definition[key] === undefined
      ? [`${key}1`, key].find((usual) => parameters.includes(usual))
      : oneOf(`parameter for ${key}`, definition[key], parameters);
  const logarithmic = next[0].operation === 'exp';
  return {
    ...lore,
    definition: structuredClone(definition),
    parameters,
    states,
    next: logarithmic ? next.with(0, next[0].inputs[0]) : next,
    logarithmic,
    constraints: constraints.map((text) => inequality(text, parameters)),
    order: lore.ordering ? inequality(lore.ordering, parameters) : undefined,
    alpha: role('alpha'),
    beta: role('beta'),
    latex,
  };
}

/** Bounds that keep the named parameters from falling below zero. */
export const notNegative = (...names: string[]): NonNullable<ModelDefinition['bounds']> =>
  Object.fromEntries(names.map((name) => [name, [0, null]]));
