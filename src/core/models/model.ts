// A variance model is its equations. This file turns their text into a `Model`, and the rest of the folder derives all
// else from that: the filter, its derivatives, the expected variance and the simulation step.
import { InputError, oneOf } from '../input';
import { multiply, type Node, nodesOf, substitute, variable } from '../numerics/compiler/graph';
import { parseRelation } from '../numerics/compiler/parse';
import { checkDefinition, MEAN_PARAMETERS, type ModelDefinition, type Values } from './definition';
import { parseEquations, parseExpectedValue } from './equations';

export type { ModelDefinition, Values };

/** The risk-neutral parameters of h' = omega + beta h + alpha (z - gamma sqrt(h))^2. */
export type HestonNandi = Record<'omega' | 'alpha' | 'beta' | 'gamma', number>;

/** What is known of a built-in model besides its equations. */
export interface BuiltInHints {
  /** Where else searches begin. The intercept is set to suit the data wherever it is left out. */
  starts?: Values[];
  /** A parameter's start is proportional to the sample variance to this power. The default is 0. */
  units?: Values;
  /** The inequality that keeps the long-run component the slower one. */
  ordering?: string;
  /** A simpler model, and the parameters at which this one equals it under the LRNVR. */
  nests?: { model: string; embed(params: Values): Values };
  /** The model in the form for which options have a closed form. */
  hestonNandi?(params: Values): HestonNandi;
  /** Why these parameters are not to be trusted, if they are not. */
  trouble?(params: Values): string | undefined;
}

/** An inequality between parameters. It holds where `slack` is not negative. */
export interface Inequality {
  text: string;
  slack: Node;
}

/** An outside series. Its value on a day enters the equations beside that day's shock. */
export interface Regressor {
  name: string;
  /** What stands for it on a future day, and on a day that the series lacks. */
  expected?: Node;
}

export interface Model extends BuiltInHints {
  definition: ModelDefinition;
  /** Its own, without the mean's or the shocks'. */
  parameters: string[];
  /** `h` first. */
  states: string[];
  regressors: Regressor[];
  /** The equation gives ln h', and so the first state is stored as ln h. */
  logarithmic: boolean;
  /** Tomorrow's stored states, as functions of today's states, `e`, `z`, the regressors and the parameters. */
  next: Node[];
  /** The equations from which expected variances are derived: `next`, with the regressors at their expected values. */
  expectedNext: Node[];
  constraints: Inequality[];
  /** The hints' `ordering`, parsed. */
  order?: Inequality;
  /** The names of the parameters on which the mLRNVR acts, if the model has them. */
  alpha?: string;
  beta?: string;
  /** The equations, typeset. */
  latex: string;
}

/** The variance, the shock and the standardised shock, as the equations name them. */
export const [H, E, Z] = ['h', 'e', 'z'].map(variable);

function inequality(text: string, names: string[]): Inequality {
  const { sign, difference } = parseRelation(text, names, ['<=', '>=', '<', '>']);
  return { text, slack: sign.startsWith('<') ? multiply(-1, difference) : difference };
}

/** `node` with each regressor that has an expected value replaced by it. */
export function atExpectedValues(node: Node, regressors: Regressor[]): Node {
  return substitute(
    node,
    regressors.flatMap(({ name, expected }) => (expected ? [[variable(name), expected] as const] : [])),
  );
}

function checkAllUsed(option: string, names: string[], used: (string | undefined)[]): void {
  const unused = names.find((name) => !used.includes(name) && !MEAN_PARAMETERS.includes(name));
  if (!unused) return;
  throw new InputError(`${option} names ${unused}, which no equation uses. Remove it, or check the equations.`);
}

/** Checks and parses a definition. */
export function modelFrom(definition: ModelDefinition, hints: BuiltInHints = {}): Model {
  const states = checkDefinition(definition);
  const { equations, start, constraints = [], regressors: series = {} } = definition;
  const names = [...new Set([...Object.keys(start), ...MEAN_PARAMETERS])];
  const { next: asWritten, lines } = parseEquations(equations, states, [...names, ...Object.keys(series)]);
  const regressors = Object.entries(series).map(([name, text]): Regressor => {
    if (text === null) return { name };
    const { expected, line } = parseExpectedValue(name, text, [...names, ...states]);
    lines.push(line);
    return { name, expected };
  });

  // log(h') = x has been parsed as h' = exp(x). Such a model stores ln h, whose next value is x itself.
  const logarithmic = asWritten[0].operation === 'exp';
  const next = logarithmic ? asWritten.with(0, asWritten[0].inputs[0]) : asWritten;
  const expectedNext = next.map((node) => atExpectedValues(node, regressors));

  const used = nodesOf([...next, ...expectedNext]).map((node) => node.name);
  checkAllUsed('regressors', Object.keys(series), used);
  checkAllUsed('start', Object.keys(start), used);
  // An entry for lambda1 only gives Duan's premium a start.
  const parameters = Object.keys(start).filter((name) => used.includes(name) && name !== 'lambda1');
  const parameterFor = (key: 'alpha' | 'beta'): string | undefined =>
    definition[key] === undefined
      ? [`${key}1`, key].find((usual) => parameters.includes(usual))
      : oneOf(`parameter for ${key}`, definition[key], parameters);

  return {
    ...hints,
    definition: structuredClone(definition),
    parameters,
    states,
    regressors,
    logarithmic,
    next,
    expectedNext,
    constraints: constraints.map((text) => inequality(text, parameters)),
    order: hints.ordering ? inequality(hints.ordering, parameters) : undefined,
    alpha: parameterFor('alpha'),
    beta: parameterFor('beta'),
    latex: `\\begin{aligned} ${lines.join(' \\\\ ')} \\end{aligned}`,
  };
}

/** Bounds that keep the named parameters from falling below zero. */
export const notNegative = (...names: string[]): NonNullable<ModelDefinition['bounds']> =>
  Object.fromEntries(names.map((name) => [name, [0, null]]));
