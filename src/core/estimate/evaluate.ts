// A model at given parameters, run through a sample. `fit` ends here too, at its estimates.
import { InputError } from '../input';
import { type IndexName, isMarket, type Market, type Warning } from '../market/market';
import { snapshot } from '../market/snapshot';
import type { Measure } from '../models/measures';
import type { Values } from '../models/model';
import { Likelihood } from './likelihood';
import { infiniteMean, parameterWarnings } from './parameter-warnings';
import { type Data, sampleOf } from './sample';
import {
  checkedInitial,
  checkedParams,
  type Estimates,
  type Initial,
  type ModelOptions,
  type Params,
  processFor,
  resolveSpec,
  type Spec,
  vixShare,
} from './spec';
import type { Unit } from './unit';
import { inheritedWarnings } from './warnings';

export interface EvaluateOptions extends ModelOptions {
  /** The point at which to compute everything. It need not meet the constraints. */
  params: Params;
  /** The first day's states. Give a fit's own to run it through later data without changing its past. */
  initial?: Initial;
}

/** A model at given parameters, run through a sample. */
export interface Result {
  spec: Spec;
  params: Estimates;
  /** The first day's states. */
  initial: Initial;
  /** Of the returns, and so of `variance`. */
  unit: Unit;
  /** `total` is the plain sum. `vix` is 0 when there is no VIX to compare with. */
  logLik: { returns: number; vix: number; total: number };
  /** What a fit maximises: (1 - w) returns + w vix, where w is the VIX's share. */
  objective: number;
  /** Risk-neutral. It is NaN if the expected variance has no closed form. */
  persistence: number;
  /** Each return's conditional variance. */
  variance: number[];
  /** Each return's shock divided by its volatility. */
  residuals: number[];
  /** The model's VIX at each day's close, in points, by maturity. Empty if it implies none, and a warning says why. */
  impliedVix: Partial<Record<IndexName, number[]>>;
  warnings: Warning[];
  /** A copy of what the model was run through. `market` is absent when that was a plain array. */
  returns: number[];
  market?: Market;
}

export const isResult = (value: unknown): value is Result =>
  typeof value === 'object' && value !== null && 'spec' in value && 'residuals' in value;

export const notComputable = (what: string): InputError =>
  new InputError(
    `At ${what} the variance overflows or turns negative, so there is no likelihood. ` +
      'Check the values and their units: an intercept such as alpha0 is in daily variance, or in its logarithm.',
  );

/** `[entry(0), entry(1), ...]`. `Array.from` takes twenty times as long, which would slow a fit from a start. */
function listOf(length: number, entry: (at: number) => number): number[] {
  const list = new Array<number>(length);
  for (let at = 0; at < length; at++) list[at] = entry(at);
  return list;
}

/** Daily variances as annual volatilities in percent. */
export const indexPoints = (variances: Float64Array, daysPerYear: number): number[] =>
  listOf(variances.length, (t) => 100 * Math.sqrt(daysPerYear * variances[t]));

export const valuesOf = ({ names }: { names: string[] }, params: Values): number[] => names.map((name) => params[name]);

export function persistenceOf({ spec, params }: Pick<Result, 'spec' | 'params'>, measure: Measure): number {
  const process = processFor(spec);
  return process.dynamics(measure)?.(valuesOf(process, params)).persistence() ?? Number.NaN;
}

function initialOf({ process, path }: Likelihood): Initial {
  const first = path.first();
  const h = path.data.initial?.h ?? (process.model.logarithmic ? Math.exp(first[0]) : first[0]);
  return { ...Object.fromEntries(process.states.map((name, at) => [name, first[at]])), h };
}

function impliedVixOf({ curve, spec, process, pricingPath }: Likelihood, data: Data): Result['impliedVix'] {
  // A plain array may be in any unit unless the mean needs fractions, and then it has no VIX in points.
  if (!curve || !(isMarket(data) || process.mean.isExcess)) return {};
  const impliedVix: Result['impliedVix'] = {};
  for (const [at, name] of Object.keys(spec.maturities).entries()) {
    const expected = curve.basis.combine(curve.centre, curve.coefficients[at], pricingPath.ahead);
    impliedVix[name as IndexName] = indexPoints(expected, spec.daysPerYear);
  }
  return impliedVix;
}

function variancesOf({ process, path }: Likelihood): number[] {
  const { days, volatility, states } = path;
  return listOf(days, (t) => (process.model.logarithmic ? volatility[t] * volatility[t] : states[0][t]));
}

/** The result shares no object with the likelihood or the data, so an edit of one never reaches another. */
export function resultAt(likelihood: Likelihood, data: Data, params: Values): Result {
  const { spec, path, names, sample, logLik } = likelihood;
  const values = valuesOf(likelihood, params);
  if (Number.isNaN(likelihood.at(values, { price: true }))) {
    const reason = Number.isNaN(logLik.returns) ? undefined : infiniteMean(likelihood, values);
    throw reason ? new InputError(reason) : notComputable('these parameters');
  }
  const { returns } = logLik;
  const vix = Number.isNaN(logLik.vix) ? -Infinity : logLik.vix;
  const share = vixShare(spec);
  const impliedVix = impliedVixOf(likelihood, data);
  const market = isMarket(data) ? snapshot(data) : undefined;
  return {
    spec: structuredClone(spec),
    params: Object.fromEntries(names.map((name) => [name, params[name]])),
    initial: initialOf(likelihood),
    unit: sample.unit,
    logLik: { returns, vix, total: returns + vix },
    objective: share === 0 ? returns : (1 - share) * returns + share * vix,
    persistence: persistenceOf({ spec, params }, 'risk-neutral'),
    variance: variancesOf(likelihood),
    residuals: listOf(path.days, (t) => path.residuals[t]),
    impliedVix,
    warnings: [...parameterWarnings(likelihood, params, Object.values(impliedVix)), ...sample.warnings],
    ...(market ? { returns: market.returns, market } : { returns: listOf(path.days, (t) => sample.returns[t]) }),
  };
}

/** A sample variance needs two returns. */
const LEAST_RETURNS = 2;

/** The likelihood of a spec on some data, standing at `params`. */
export function likelihoodAt(data: Data, spec: Spec, params: Values, initial?: Initial): Likelihood {
  const likelihood = new Likelihood(sampleOf(data, spec, LEAST_RETURNS, initial), spec);
  likelihood.at(valuesOf(likelihood, params), { price: true });
  return likelihood;
}

/** The likelihood behind a result, standing at the result's parameters. */
export function likelihoodOf(result: Result): Likelihood {
  if (!isResult(result)) throw new InputError('Expected the result of fit or evaluate.');
  const { spec, params, market, returns, initial } = result;
  // A result does not say whether its first day's states were given or are the default. It matters, because with a
  // constant mean the default moves with the parameters. So the default is used if it gives the result's own states.
  const byDefault = likelihoodAt(market ?? returns, spec, params);
  const isDefault = Object.entries(initialOf(byDefault)).every(([name, value]) => value === (initial?.[name] ?? value));
  return isDefault ? byDefault : likelihoodAt(market ?? returns, spec, params, initial);
}

/**
 * Runs a model through the data at given parameters, with no search. The result has the log-likelihoods, each day's
 * variance and residual, and the implied VIX.
 *
 * - `params` has a value for every parameter. It need not meet the constraints, since printed estimates are rounded.
 * - `initial` gives the first day's states. Pass a fit's own to run it through later data without changing its past.
 * - `model` and the other options are those of `fit`.
 * @example evaluate(market, { model: 'garch', params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, lambda1: 0.2 } })
 */
export function evaluate(data: Data, options: EvaluateOptions): Result {
  const spec = resolveSpec(options, ['params', 'initial'], data);
  const params = checkedParams(options.params ?? {}, spec);
  // The VIX errors' covariance matrix needs more days than it has rows.
  const leastDays = Object.keys(spec.maturities).length + 1;
  const likelihood = new Likelihood(sampleOf(data, spec, leastDays, checkedInitial(options.initial, spec)), spec);
  const result = resultAt(likelihood, data, params);
  result.warnings.unshift(...inheritedWarnings(options.params));
  for (const [name, value] of Object.entries(spec.fixed)) {
    if (params[name] === value) continue;
    const message = `${name} is fixed at ${value}, but params has ${params[name]}, which was used. Remove one of the two.`;
    result.warnings.push({ code: 'not-fixed', message });
  }
  return result;
}
