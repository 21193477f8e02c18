// The options of `fit` and `evaluate`: what each means, its default, and how it is checked.
import { checkKeys, finite, InputError, oneOf, positive, quoted, wholeNumber } from '../input';
import { INDEX_NAMES, type IndexName, isMarket } from '../market/market';
import { type Year, yearOf } from '../market/year';
import { type ModelName, modelDefined, modelNamed, type ParameterName } from '../models';
import type { ComponentOption } from '../models/components';
import { COMPONENT_OPTIONS, COMPONENTS } from '../models/components';
import { checkedRange } from '../models/definition';
import { MEANS, type MeanName } from '../models/means';
import type { MeasureName } from '../models/measures';
import type { Model, ModelDefinition, Values } from '../models/model';
import type { Process } from '../models/process';
import { processOf } from '../models/process';
import type { ShockName } from '../models/shocks';
import type { VixErrorsName } from '../models/vix-errors';
import type { Unit } from './unit';

/** Values by parameter name. */
export type Params = Partial<Record<ParameterName, number>>;

/** A value for each of the parameters that a result has. */
export type Estimates = Params & Values;

/** `[lower, upper]` by parameter name. `null` keeps the model's own bound on that side. */
export type Bounds = Partial<Record<ParameterName, readonly (number | null)[]>>;

/** What to estimate. Only `model` is required. */
export interface ModelOptions {
  /** The variance equation: a name, or what `defineModel` gave. */
  model: ModelName | ModelDefinition;
  /** Where a `spec` keeps a model of your own, whose name is then its `model`. */
  definition?: ModelDefinition;
  /** Whose likelihood is maximised. The default is `'both'`, or `'returns'` where there is no VIX to compare. */
  data?: 'both' | 'returns' | 'vix';
  /** The VIX's share of the objective with `data: 'both'`. The default is 0.5. */
  vixWeight?: number;
  /** `'LRNVR'` (Duan 1995), the default, or `'mLRNVR'` (Zhang and Zhang 2020), which adds `lambda2`. */
  measure?: MeasureName;
  /** Which beta runs the variance through the sample under the mLRNVR. The default is `'physical'`. */
  variancePath?: 'physical' | 'separate' | 'risk-neutral';
  /** The VIX's maturities to fit, such as `['vix', 'vix3m']`, or their trading days, such as `{ vix: 22 }`. */
  maturities?: readonly IndexName[] | Partial<Record<IndexName, number>>;
  /** Errors are measured in daily volatility (`'level'`, the default), in daily variance, or as a log ratio. */
  vixScale?: 'level' | 'squared' | 'log';
  /** `'iid'`, the default, or `'ar1'`, which adds the errors' autocorrelation `vixRho`. */
  vixErrors?: VixErrorsName;
  /** The returns in a year, for the VIX and other volatilities. The default is 252, or 365 if the market never closes. */
  daysPerYear?: number;
  /** `'duan'`, the default, with the premium `lambda1`; `'constant'`, with `mu`; or `'ar1'`, with `mu` and `ar1`. */
  mean?: MeanName;
  /** The shocks' distribution. The default is `'normal'`. `'t'` adds `nu`, and `'skewed-t'` adds `nu` and `xi`. */
  shocks?: ShockName;
  /** Parameters to hold at a value. */
  fixed?: Params;
  /** Bounds that replace the model's own, such as `{ lambda1: [0, 1] }`. */
  bounds?: Bounds;
  /** Keeps the long-run component of a component model the slower one. The default is true. */
  orderedComponents?: boolean;
  /** Whether a plain array of returns is in percent. By default their size decides. */
  unit?: Unit;
}

/** The first day's variance and, in a component model, its long-run part. */
export interface Initial {
  h: number;
  q?: number;
  /** Any other state of a model of your own. */
  [state: string]: number | undefined;
}

/** The options with every default filled in. Spread it to vary a fit: `{ ...result.spec, data: 'vix' }`. */
export interface Spec
  extends Required<Omit<ModelOptions, 'unit' | 'definition'>>,
    Pick<ModelOptions, 'unit' | 'definition'> {
  model: ModelName;
  fixed: Estimates;
  maturities: Partial<Record<IndexName, number>>;
}

/** The longest maturity or horizon that an option may ask for, in trading days. */
export const LONGEST_HORIZON = 10_000;

export const MODEL_OPTIONS: (keyof ModelOptions)[] = [
  'model',
  'definition',
  'data',
  'vixWeight',
  'measure',
  'variancePath',
  'maturities',
  'vixScale',
  'vixErrors',
  'daysPerYear',
  'mean',
  'shocks',
  'fixed',
  'bounds',
  'orderedComponents',
  'unit',
];

/** A spec that was spread over another `model` still has its `definition`, which then no longer counts. */
function ownDefinition({ model, definition }: ModelOptions): ModelDefinition | undefined {
  if (typeof model === 'object' && model !== null) return model;
  return definition && definition.name === model ? definition : undefined;
}

export function modelOf(options: ModelOptions): Model {
  const own = ownDefinition(options);
  return own ? modelDefined(own) : modelNamed(options.model);
}

export const processFor = (spec: Spec): Process => processOf(modelOf(spec), spec);

export const parameterNames = (spec: Spec): string[] => processFor(spec).names;

/** The w of the objective, which is (1 - w) times the returns' log-likelihood plus w times the VIX's. */
export const vixShare = (spec: Spec): number => ({ both: spec.vixWeight, returns: 0, vix: 1 })[spec.data];

/** The `vixWeight` at which the returns and the VIX count alike. */
const EQUAL_SHARES = 0.5;

/**
 * Whether the objective is the log-likelihood of the returns, of the VIX, or of both with equal weights. With unequal
 * weights it is none, so no chi-square distribution applies to it.
 */
export const isLogLikelihood = (spec: Spec): boolean => [0, EQUAL_SHARES, 1].includes(vixShare(spec));

/**
 * max(w, 1 - w). Searches divide the objective by this. With equal shares they then maximise the plain sum of the two
 * log-likelihoods, whose Hessian gives the usual standard errors.
 */
export const largerShare = (spec: Spec): number => Math.max(vixShare(spec), 1 - vixShare(spec));

/** The option that adds a parameter, such as "shocks: 't' or 'skewed-t'". Undefined if none does. */
function optionThatAdds(name: string): string | undefined {
  for (const option of COMPONENT_OPTIONS) {
    const values = Object.entries(COMPONENTS[option])
      .filter(([, { parameters }]) => parameters.some((parameter) => parameter.name === name))
      .map(([value]) => quoted(value));
    if (values.length > 0) return `${option}: ${values.join(' or ')}`;
  }
  return undefined;
}

/** The entries of an option that is keyed by parameter, each name checked against the model's. */
function entriesOf<Value>(option: string, given: Partial<Record<string, Value>>, spec: Spec): [string, Value][] {
  const { names } = processFor(spec);
  const entries = Object.entries(given ?? {}).filter((entry): entry is [string, Value] => entry[1] !== undefined);
  for (const [name] of entries) {
    const addedBy = !names.includes(name) && optionThatAdds(name);
    if (addedBy) throw new InputError(`${option} names '${name}', which exists only with ${addedBy}.`);
  }
  checkKeys(`${spec.model} parameter in ${option}`, given, names);
  return entries;
}

export const checkedValues = (option: string, given: Params, spec: Spec): Values =>
  Object.fromEntries(entriesOf(option, given, spec).map(([name, value]) => [name, finite(`${option}.${name}`, value)]));

/** A value for every parameter, in the model's order. */
export function checkedParams(given: Params, spec: Spec): Estimates {
  const params: Values = { ...spec.fixed, ...checkedValues('params', given, spec) };
  const { names, declared } = processFor(spec);
  const missing = names.filter((name) => !(name in params));
  if (missing.length > 0)
    throw new InputError(`params lacks ${missing.join(', ')}. This model needs ${names.join(', ')}.`);
  for (const { name, mustExceed = -Infinity } of declared) {
    if (params[name] > mustExceed) continue;
    throw new InputError(`This model needs ${name} above ${mustExceed}, but it is ${params[name]}. Correct params.`);
  }
  return Object.fromEntries(names.map((name) => [name, params[name]]));
}

const checkedBounds = (given: Bounds, spec: Spec): Bounds =>
  Object.fromEntries(
    entriesOf('bounds', given, spec).map(([name, range]) => [name, checkedRange(`bounds.${name}`, range)]),
  );

function checkedMaturities(given: NonNullable<ModelOptions['maturities']>, { indexDays }: Year): Spec['maturities'] {
  if (typeof given !== 'object' || Object.keys(given).length === 0) {
    throw new InputError("maturities must name at least one index, such as ['vix'] or { vix: 22 }.");
  }
  const entries: [string, unknown][] = Array.isArray(given)
    ? given.map((name) => [name, indexDays[name as IndexName]])
    : Object.entries(given);
  return Object.fromEntries(
    entries.map(([name, days]) => [
      oneOf('index', name, INDEX_NAMES),
      wholeNumber(`maturities.${name}`, days, 1, LONGEST_HORIZON),
    ]),
  );
}

export function checkedInitial(given: Initial | undefined, spec: Spec, option = 'initial'): Initial | undefined {
  if (given === undefined) return undefined;
  // A model without a long-run component ignores q, so that one `initial` can serve several models.
  checkKeys(`state in ${option}`, given, [...new Set([...processFor(spec).states, 'q'])]);
  const states = Object.entries(given).filter(([, value]) => value !== undefined);
  return {
    ...Object.fromEntries(states.map(([name, value]) => [name, finite(`${option}.${name}`, value)])),
    h: positive(`${option}.h`, given.h),
  };
}

/** Whoever gives one of these means the VIX to be fitted. */
const VIX_OPTIONS = ['vixWeight', 'maturities', 'vixScale', 'vixErrors'] as const;

/** Whether a fit is to returns alone when its options do not say. Unknown `data` is taken to have a VIX. */
function defaultsToReturns(options: ModelOptions, data: unknown): boolean {
  if (data && !isMarket(data)) return true;
  if (VIX_OPTIONS.some((option) => options[option] !== undefined)) return false;
  // A VIX that was supplied but does not cover the window is refused later, with the reason.
  const hasNoVix = isMarket(data) && !data.indices.vix && !data.joins?.vix?.unavailable;
  const meanReadsYesterday = Boolean(MEANS[options.mean as MeanName]?.firstLag);
  return hasNoVix || meanReadsYesterday;
}

/**
 * Checks the options and fills in the defaults, which suit `data` if it is given. `extra` are the caller's own options,
 * which the spec leaves out. The spec shares no object with the options.
 */
export function resolveSpec(options: ModelOptions, extra: string[], data?: unknown): Spec {
  checkKeys('option', options, [...MODEL_OPTIONS, ...extra]);
  const year = yearOf(data);
  // The first of the choices is the default.
  const choice = <Choice extends string>(name: keyof ModelOptions, choices: Choice[]): Choice =>
    oneOf(name, options[name] ?? choices[0], choices);
  const component = <Option extends ComponentOption>(option: Option): Spec[Option] =>
    choice(option, Object.keys(COMPONENTS[option])) as Spec[Option];
  const { definition } = modelOf(options);
  const spec: Spec = {
    model: definition.name as ModelName,
    ...(ownDefinition(options) && { definition: structuredClone(definition) }),
    data: choice('data', defaultsToReturns(options, data) ? ['returns', 'both', 'vix'] : ['both', 'returns', 'vix']),
    vixWeight: finite('vixWeight', options.vixWeight ?? EQUAL_SHARES),
    measure: component('measure'),
    variancePath: choice('variancePath', ['physical', 'separate', 'risk-neutral']),
    maturities: checkedMaturities(options.maturities ?? ['vix'], year),
    vixScale: choice('vixScale', ['level', 'squared', 'log']),
    vixErrors: component('vixErrors'),
    daysPerYear: positive('daysPerYear', options.daysPerYear ?? year.daysPerYear),
    mean: component('mean'),
    shocks: component('shocks'),
    fixed: {},
    bounds: {},
    orderedComponents: options.orderedComponents ?? true,
    ...(options.unit !== undefined && { unit: choice<Unit>('unit', ['fraction', 'percent']) }),
  };
  if (spec.vixWeight < 0 || spec.vixWeight > 1) {
    throw new InputError(`vixWeight must be from 0 to 1, but is ${spec.vixWeight}.`);
  }
  if (typeof spec.orderedComponents !== 'boolean') {
    throw new InputError(`orderedComponents must be true or false, but is ${quoted(spec.orderedComponents)}.`);
  }
  const noVix = processFor(spec).whyNoExpectation('risk-neutral');
  if (noVix && options.data === undefined) spec.data = 'returns';
  if (noVix && vixShare(spec) > 0) throw new InputError(`${noVix} It therefore implies no VIX. Use data: 'returns'.`);
  return {
    ...spec,
    fixed: checkedValues('fixed', options.fixed ?? {}, spec),
    bounds: checkedBounds(options.bounds ?? {}, spec),
  };
}
