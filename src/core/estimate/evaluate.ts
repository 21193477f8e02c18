import { InputError } from '../input';
import { type IndexName, isMarket, type Market, type Warning } from '../market/market';
import { constants, under } from '../models/measure';
import type { Curve, Values } from '../models/model';
import { Likelihood } from './likelihood';
import { type Data, sampleOf } from './sample';
import { checkedValues, type ModelOptions, type Params, resolveSpec, type Spec, vixShare } from './spec';

export interface EvaluateOptions extends ModelOptions {
  /** The point at which to compute everything. It need not meet the constraints. */
  params: Params;
}

/** A model at given parameters, run through a sample. */
export interface Result {
  spec: Spec;
  params: Params;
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
  /** What the model was run through. `market` is absent when that was a plain array. */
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

export function resultAt(likelihood: Likelihood, data: Data, params: Values): Result {
  const { spec, path, names, model } = likelihood;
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
  const used = ['prices', 'rate', ...(share > 0 ? Object.keys(spec.maturities) : [])];
  return {
    spec,
    params: Object.fromEntries(names.map((name) => [name, params[name]])),
    logLik: { returns, vix, total: returns + vix },
    objective: (1 - share) * returns + (share && share * vix),
    persistence: model.dynamics(under('risk-neutral', constants(params))).persistence().value,
    variance,
    residuals,
    impliedVix,
    warnings: isMarket(data) ? (data.warnings ?? []).filter(({ series = 'prices' }) => used.includes(series)) : [],
    ...(isMarket(data) ? { returns: data.returns, market: data } : { returns: Array.from(data) }),
  };
}

/** The likelihood behind a result, standing at the result's parameters. */
export function likelihoodOf(result: Result): Likelihood {
  if (!isResult(result)) throw new InputError('Expected the result of fit or evaluate.');
  const likelihood = new Likelihood(sampleOf(result.market ?? result.returns, result.spec, 2), result.spec);
  likelihood.at(
    likelihood.names.map((name) => (result.params as Values)[name]),
    { price: true },
  );
  return likelihood;
}

/**
 * Runs a model through the data at given parameters, with no search.
 * @example evaluate(market, { model: 'garch', params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, lambda1: 0.2 } })
 */
export function evaluate(data: Data, options: EvaluateOptions): Result {
  const spec = resolveSpec(options, ['params'], !isMarket(data));
  const params = { ...spec.fixed, ...checkedValues('params', options.params ?? {}, spec) };
  const likelihood = new Likelihood(sampleOf(data, spec, likelihoodDays(spec)), spec);
  const missing = likelihood.names.filter((name) => !(name in params));
  if (missing.length > 0) {
    throw new InputError(`params lacks ${missing.join(', ')}. This model needs ${likelihood.names.join(', ')}.`);
  }
  return resultAt(likelihood, data, params);
}

/** A covariance matrix needs more days than it has rows. */
const likelihoodDays = (spec: Spec): number => Object.keys(spec.maturities).length + 1;
