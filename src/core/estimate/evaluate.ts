import { InputError } from '../input';
import { type IndexName, isMarket, type Market, type Warning } from '../market/market';
import { snapshot } from '../market/snapshot';
import type { Values } from '../models/model';
import type { Measure } from '../models/process';
import { dot } from '../numerics/columns';
import { Likelihood } from './likelihood';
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
  /** `total` is the plain sum. `vix` is 0 when there is no index to compare with. */
  logLik: { returns: number; vix: number; total: number };
  /** What a fit maximises: (1 - w) returns + w vix, where w is the VIX's share. */
  objective: number;
  /** Risk-neutral. It is NaN if the expected variance has no closed form. */
  persistence: number;
  /** Each return's conditional variance. */
  variance: number[];
  /** Each return's shock divided by its volatility. */
  residuals: number[];
  /** The model's index at each day's close, in index points. Empty if it implies none, and a warning says why. */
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

/** `Array.from` takes twenty times as long, which a fit from a start would notice. */
function listOf(length: number, entry: (at: number) => number): number[] {
  const list = new Array<number>(length);
  for (let at = 0; at < length; at++) list[at] = entry(at);
  return list;
}

/** Daily variances as annual volatilities in percent. */
export const indexPoints = (variances: Float64Array, daysPerYear: number): number[] =>
  listOf(variances.length, (t) => 100 * Math.sqrt(daysPerYear * variances[t]));

export const valuesOf = ({ names }: { names: string[] }, params: Values): number[] => names.map((name) => params[name]);

export function persistenceOf({ spec, params }: Pick<Result, 'spec' | 'params'>, side: Measure): number {
  const process = processFor(spec);
  return process.dynamics(side)?.(valuesOf(process, params)).persistence() ?? Number.NaN;
}

/** What is amiss with the parameters themselves, whether or not a search gave them. */
function parameterWarnings(
  { process, path, spec }: Likelihood,
  params: Values,
  impliedVix: Result['impliedVix'],
): Warning[] {
  const side = (['risk-neutral', 'physical'] as const).find((each) => persistenceOf({ spec, params }, each) > 1 + 1e-9);
  const meanSquare = dot(path.residuals, path.residuals) / path.days;
  const noVix = process.whyNoExpectation('risk-neutral');
  const found: [code: string, message: string | false | undefined][] = [
    [
      'explosive',
      side &&
        `The ${side} persistence is ${persistenceOf({ spec, params }, side).toFixed(4)}, so expected variance grows without limit. Check the parameters.`,
    ],
    ['explosive', process.model.trouble?.(params)],
    [
      'explosive',
      Object.values(impliedVix).some((points) => points.includes(Number.NaN)) &&
        'On some days the expected variance is negative or overflows, so the implied index is NaN. Check the data.',
    ],
    [
      'units',
      Math.abs(Math.log10(meanSquare)) > 1.5 &&
        `The standardised residuals have a mean square of ${meanSquare.toPrecision(2)}, not 1. Check that the parameters and the returns are in the same unit.`,
    ],
    ['no-vix', noVix && `${noVix} It therefore implies no VIX.`],
  ];
  return found.flatMap(([code, message]) => (message ? { code, message } : []));
}

function initialOf({ process: { model }, path }: Likelihood): Initial {
  const first = Object.fromEntries(model.states.map((name, at) => [name, path.states[at][0]]));
  return { ...first, h: path.data.initial?.h ?? (model.logarithmic ? Math.exp(first.h) : first.h) };
}

export function resultAt(likelihood: Likelihood, data: Data, params: Values): Result {
  const { spec, path, names, process, sample } = likelihood;
  if (Number.isNaN(likelihood.at(valuesOf(process, params), { price: true }))) throw notComputable('these parameters');
  const { curve, logLik } = likelihood;
  const { returns } = logLik;
  const vix = Number.isNaN(logLik.vix) ? -Infinity : logLik.vix;
  const share = vixShare(spec);
  const impliedVix: Result['impliedVix'] = {};
  // With a constant mean a plain array may be in any unit, so it has no index in points.
  if (curve && (isMarket(data) || spec.mean === 'duan')) {
    for (const [at, name] of Object.keys(spec.maturities).entries()) {
      const expected = curve.basis.combine(curve.centre, curve.coefficients[at], likelihood.pricingPath.ahead);
      impliedVix[name as IndexName] = indexPoints(expected, spec.daysPerYear);
    }
  }
  const market = isMarket(data) ? snapshot(data) : undefined;
  const { volatility, residuals, states } = path;
  return {
    spec,
    params: Object.fromEntries(names.map((name) => [name, params[name]])),
    initial: initialOf(likelihood),
    unit: sample.unit,
    logLik: { returns, vix, total: returns + vix },
    objective: (1 - share) * returns + (share && share * vix),
    persistence: persistenceOf({ spec, params }, 'risk-neutral'),
    variance: listOf(path.days, (t) => (process.model.logarithmic ? volatility[t] * volatility[t] : states[0][t])),
    residuals: listOf(path.days, (t) => residuals[t]),
    impliedVix,
    warnings: [...parameterWarnings(likelihood, params, impliedVix), ...sample.warnings],
    ...(market ? { returns: market.returns, market } : { returns: Array.from(data as ArrayLike<number>) }),
  };
}

/** The likelihood of a spec on some data, standing at `params`. */
export function likelihoodAt(data: Data, spec: Spec, params: Values, initial?: Initial): Likelihood {
  const likelihood = new Likelihood(sampleOf(data, spec, 2, initial), spec);
  likelihood.at(valuesOf(likelihood, params), { price: true });
  return likelihood;
}

/** The likelihood behind a result, standing at the result's parameters. */
export function likelihoodOf(result: Result): Likelihood {
  if (!isResult(result)) throw new InputError('Expected the result of fit or evaluate.');
  const { spec, params, market, returns, initial } = result;
  // With a constant mean the usual first day moves with the parameters, so it is not the same as a given one.
  const usual = likelihoodAt(market ?? returns, spec, params);
  const isUsual = Object.entries(initialOf(usual)).every(([name, value]) => value === (initial?.[name] ?? value));
  return isUsual ? usual : likelihoodAt(market ?? returns, spec, params, initial);
}

/**
 * Runs a model through the data at given parameters, with no search.
 * @example evaluate(market, { model: 'garch', params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, lambda1: 0.2 } })
 */
export function evaluate(data: Data, options: EvaluateOptions): Result {
  const spec = resolveSpec(options, ['params', 'initial'], data);
  const params = checkedParams(options.params ?? {}, spec);
  const likelihood = new Likelihood(
    sampleOf(data, spec, likelihoodDays(spec), checkedInitial(options.initial, spec)),
    spec,
  );
  const result = resultAt(likelihood, data, params);
  result.warnings.unshift(...inheritedWarnings(options.params));
  for (const [name, value] of Object.entries(spec.fixed)) {
    if (params[name] === value) continue;
    const message = `${name} is fixed at ${value}, but params has ${params[name]}, which was used. Remove one of the two.`;
    result.warnings.push({ code: 'not-fixed', message });
  }
  return result;
}

/** A covariance matrix needs more days than it has rows. */
const likelihoodDays = (spec: Spec): number => Object.keys(spec.maturities).length + 1;
