import { InputError } from '../input';
import { type IndexName, isMarket, type Market, type Warning } from '../market/market';
import { snapshot } from '../market/snapshot';
import { constants, under } from '../models/measure';
import type { Curve, Values } from '../models/model';
import { inheritedDoubts } from './doubt';
import { Likelihood } from './likelihood';
import { type Data, sampleOf } from './sample';
import {
  checkedInitial,
  checkedValues,
  type Initial,
  type ModelOptions,
  type Params,
  resolveSpec,
  type Spec,
  vixShare,
} from './spec';
import type { Unit } from './unit';

export interface EvaluateOptions extends ModelOptions {
  /** The point at which to compute everything. It need not meet the constraints. */
  params: Params;
  /** The first day's states. Give a fit's own to run it through later data without changing its past. */
  initial?: Initial;
}

/** A model at given parameters, run through a sample. */
export interface Result {
  spec: Spec;
  params: Params;
  /** The first day's states. */
  initial: Initial;
  /** Of the returns, and so of `variance`. */
  unit: Unit;
  /** `total` is the plain sum. `vix` is 0 when there is no index to compare with. */
  logLik: { returns: number; vix: number; total: number };
  /** What a fit maximises: (1 - w) returns + w vix, where w is the VIX's share. */
  objective: number;
  /** Risk-neutral. */
  persistence: number;
  /** Each return's conditional variance. */
  variance: number[];
  /** Each return's shock divided by its volatility. */
  residuals: number[];
  /** The model's index at each day's close, in index points. */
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
      'Check the values and their units: alpha0 is in daily variance, or in its logarithm in EGARCH.',
  );

/** One horizon of a curve as an annual volatility in percent, a value for each of its states. */
export function indexPoints(curve: Curve, horizon: number, states: number, daysPerYear: number): number[] {
  const expected = new Float64Array(states);
  const coefficients = curve.coefficients[horizon].map(({ value }) => value);
  curve.combine(coefficients, expected);
  const points: number[] = [];
  for (let t = 0; t < states; t++) points.push(100 * Math.sqrt(daysPerYear * expected[t]));
  return points;
}

/** What is amiss with the parameters themselves, whether or not a search gave them. */
function parameterWarnings({ model, path }: Likelihood, params: Values, residuals: number[]): Warning[] {
  const warnings: Warning[] = [];
  for (const side of ['risk-neutral', 'physical'] as const) {
    const { value } = model.dynamics(under(side, constants(params))).persistence();
    if (value <= 1 || warnings.length > 0) continue;
    const message = `The ${side} persistence is ${value.toFixed(4)}, so expected variance grows without limit. Check the parameters.`;
    warnings.push({ code: 'explosive', message });
  }
  const trouble = model.trouble?.(params);
  if (trouble) warnings.push({ code: 'explosive', message: trouble });
  const meanSquare = residuals.reduce((sum, z) => sum + z * z, 0) / path.days;
  if (Math.abs(Math.log10(meanSquare)) > 1.5) {
    const message =
      `The standardised residuals have a mean square of ${meanSquare.toPrecision(2)}, not 1. ` +
      'Check that the parameters and the returns are in the same unit.';
    warnings.push({ code: 'units', message });
  }
  return warnings;
}

const initialOf = ({ model, path }: Likelihood): Initial => ({
  h: path.data.initial?.h ?? (path.logarithmic ? Math.exp(path.level[0]) : path.level[0]),
  ...(model.ordering && { q: path.longRun[0] }),
});

export function resultAt(likelihood: Likelihood, data: Data, params: Values): Result {
  const { spec, path, names, model, sample } = likelihood;
  const values = names.map((name) => params[name]);
  if (Number.isNaN(likelihood.at(values, { price: true }))) throw notComputable('these parameters');
  const { returns } = likelihood.logLik;
  const vix = Number.isNaN(likelihood.logLik.vix) ? -Infinity : likelihood.logLik.vix;
  const share = vixShare(spec);
  const variance: number[] = [];
  const residuals: number[] = [];
  for (let t = 0; t < path.days; t++) {
    variance.push(path.logarithmic ? path.volatility[t] * path.volatility[t] : path.level[t]);
    residuals.push(path.shock[t] / path.volatility[t]);
  }
  const impliedVix: Result['impliedVix'] = {};
  // With a constant mean a plain array may be in any unit, so it has no index in points.
  for (const [at, name] of (isMarket(data) || spec.mean === 'duan' ? Object.keys(spec.maturities) : []).entries()) {
    impliedVix[name as IndexName] = indexPoints(likelihood.curve, at, path.days, spec.daysPerYear);
  }
  const warnings = [...parameterWarnings(likelihood, params, residuals), ...sample.warnings];
  if (Object.values(impliedVix).some((points) => points.some(Number.isNaN))) {
    const message =
      'On some days the expected variance is negative or overflows, so the implied index is NaN. Check the data.';
    warnings.push({ code: 'explosive', message });
  }
  const market = isMarket(data) ? snapshot(data) : undefined;
  return {
    spec,
    params: Object.fromEntries(names.map((name) => [name, params[name]])),
    initial: initialOf(likelihood),
    unit: sample.unit,
    logLik: { returns, vix, total: returns + vix },
    objective: (1 - share) * returns + (share && share * vix),
    persistence: model.dynamics(under('risk-neutral', constants(params))).persistence().value,
    variance,
    residuals,
    impliedVix,
    warnings,
    ...(market ? { returns: market.returns, market } : { returns: Array.from(data as ArrayLike<number>) }),
  };
}

/** The likelihood behind a result, standing at the result's parameters. */
export function likelihoodOf(result: Result): Likelihood {
  if (!isResult(result)) throw new InputError('Expected the result of fit or evaluate.');
  const { spec, params, market, returns } = result;
  const startingFrom = (initial?: Initial): Likelihood => {
    const likelihood = new Likelihood(sampleOf(market ?? returns, spec, 2, initial), spec);
    likelihood.at(
      likelihood.names.map((name) => (params as Values)[name]),
      { price: true },
    );
    return likelihood;
  };
  // With a constant mean the usual first day moves with the parameters, so it is not the same as a given one.
  const usual = startingFrom();
  const { h, q } = initialOf(usual);
  return !result.initial || (h === result.initial.h && q === result.initial.q) ? usual : startingFrom(result.initial);
}

/**
 * Runs a model through the data at given parameters, with no search.
 * @example evaluate(market, { model: 'garch', params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, lambda1: 0.2 } })
 */
export function evaluate(data: Data, options: EvaluateOptions): Result {
  const spec = resolveSpec(options, ['params', 'initial'], data);
  const params = { ...spec.fixed, ...checkedValues('params', options.params ?? {}, spec) };
  const likelihood = new Likelihood(sampleOf(data, spec, likelihoodDays(spec), checkedInitial(options.initial)), spec);
  const missing = likelihood.names.filter((name) => !(name in params));
  if (missing.length > 0) {
    throw new InputError(`params lacks ${missing.join(', ')}. This model needs ${likelihood.names.join(', ')}.`);
  }
  const result = resultAt(likelihood, data, params);
  result.warnings.unshift(...inheritedDoubts(options.params));
  for (const [name, value] of Object.entries(spec.fixed)) {
    if (params[name as keyof Params] === value) continue;
    const message = `${name} is fixed at ${value}, but params has ${params[name as keyof Params]}, which was used. Remove one of the two.`;
    result.warnings.push({ code: 'not-fixed', message });
  }
  return result;
}

/** A covariance matrix needs more days than it has rows. */
const likelihoodDays = (spec: Spec): number => Object.keys(spec.maturities).length + 1;
