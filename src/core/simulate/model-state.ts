// The one input of every pricer and forecast: a model at its parameters, standing at the close of a day.
//
// In this folder and in the pricers, `state` is such a ModelState. The plural `states` are the variables that the model's
// equations carry from day to day, such as the variance h. A `position` counts the days of the sample from 0.
import { isResult, likelihoodOf, type Result, valuesOf } from '../estimate/evaluate';
import type { Likelihood } from '../estimate/likelihood';
import { type Initial, processFor, type Spec } from '../estimate/spec';
import type { Unit } from '../estimate/unit';
import { warningsToRepeat } from '../estimate/warnings';
import { InputError, oneOf } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import { type IndexLevels, levelsOn } from '../market/levels';
import { type IndexName, type Market, netRateOn, type Warning } from '../market/market';
import { yearOf, yearOfDays } from '../market/year';
import type { Dynamics, States } from '../models/dynamics';
import type { Measure } from '../models/measures';
import type { Values } from '../models/model';
import type { Process } from '../models/process';
import { type Distribution, empirical, standardised } from '../models/shocks';
import { type GivenModel, isGiven, type PricingModel } from './given';
import { historicalShares, type Shares } from './regressors';

/** A simulated variance is never let below this share of the first day's. */
const FLOOR_SHARE = 1e-6;

/** With fewer residuals than this, their distribution has no tails to speak of. */
const LEAST_RESIDUALS = 50;

export interface ModelState {
  spec: Spec;
  process: Process;
  /** The measure under which its paths run. */
  measure: Measure;
  params: Values;
  /** The same, in the order in which the process takes them. */
  values: number[];
  /** The lowest variance allowed. */
  floor: number;
  /**
   * A history has the states that are known at each day's close, so its entry t holds the variance of day t + 1.
   * The first history drives the returns. With `variancePath: 'separate'` the VIX is priced from a variance of its own,
   * which follows the risk-neutral equation. Physical paths that need the VIX have that as a second history.
   */
  histories: States[];
  /** The history from which the VIX is priced. */
  pricingHistory: States;
  /** The position of the last close in a history. */
  today: number;
  /** The historical shocks in rising order, if they replace the model's own distribution. */
  historicalShocks?: Float64Array;
  /** The regressors on the days of those shocks. A model from parameters has none. */
  historicalShares?: Shares;
  /** The model's warnings, which every price and forecast from it repeats. */
  warnings: Warning[];
  /** The market that it was run through. A fit to a plain array has none, and nor has a model from parameters alone. */
  market?: Market;
  /** The date of the last close, if that is known. */
  date?: string;
  /** The market's VIX at the last close, for a model that has no market. */
  marketLevels?: IndexLevels;
  /** The VIX that the model is scaled to, unless a pricer is told otherwise. */
  anchor?: IndexLevels;
  /** The trading days that the VIX of each maturity looks ahead. */
  vixDays: Record<IndexName, number>;
  /** Whether the returns are in fractions or in percent. The variance is in the square of that unit. */
  unit: Unit;
  /** True if it comes from the simulated market. */
  simulated: boolean;
}

export interface ShockOptions {
  /**
   * `'historical'` draws from the result's own standardised residuals (filtered historical simulation), and `'model'`
   * from its fitted distribution. The default is `'model'`, or what a calibrated model was calibrated with.
   */
  shocks?: 'model' | 'historical';
}

export interface StateOptions extends ShockOptions {
  /** The default is the risk-neutral one. */
  measure?: Measure;
  /** Prices need returns in fractions. This allows percent, for a caller that stays in the unit of the returns. */
  anyUnit?: boolean;
  /** Draws a fit's residuals as they are. By default they are first rescaled to a mean of 0 and a variance of 1. */
  rawShocks?: boolean;
  /** If the VIX has a variance path of its own, physical paths simulate that too. */
  withVix?: boolean;
}

/** The state of a likelihood that has just been computed at `params`. */
export function stateOfLikelihood(likelihood: Likelihood, params: Values, options: StateOptions): ModelState {
  const { spec, process, path, pricingPath } = likelihood;
  const { measure = 'risk-neutral', withVix = false } = options;
  const drivingPath = measure === 'physical' ? path : pricingPath;
  const needsVixPath = withVix && pricingPath !== drivingPath;
  const paths = needsVixPath ? [drivingPath, pricingPath] : [drivingPath];
  return {
    spec,
    process,
    measure,
    params,
    values: valuesOf(process, params),
    floor: FLOOR_SHARE * path.volatility[0] ** 2,
    histories: paths.map(({ ahead }) => ahead),
    pricingHistory: pricingPath.ahead,
    today: pricingPath.ahead.volatility.length - 1,
    warnings: [],
    unit: likelihood.sample.unit,
    vixDays: { ...yearOfDays(spec.daysPerYear).indexDays, ...spec.maturities },
    simulated: false,
  };
}

function stateOfResult(result: Result, options: StateOptions): ModelState {
  const likelihood = likelihoodOf(result);
  if (likelihood.sample.unit === 'percent' && !options.anyUnit) {
    throw new InputError(
      'These returns look like percent, and prices need fractions. Divide them by 100 and fit again.',
    );
  }
  const { market, spec, params } = result;
  const drawsRegressors = options.shocks === 'historical' && likelihood.process.model.regressors.length > 0;
  return {
    ...stateOfLikelihood(likelihood, params, options),
    historicalShares: drawsRegressors ? historicalShares(likelihood, valuesOf(likelihood, params)) : undefined,
    market,
    date: market?.to,
    vixDays: { ...yearOf(market).indexDays, ...spec.maturities },
    simulated: market?.simulated ?? false,
  };
}

/** A model from parameters has a history of one day. */
function stateOfGiven(model: GivenModel, measure: Measure): ModelState {
  const { spec, params, state, date, marketLevels, anchor, simulated = false } = model;
  const process = processFor(spec);
  const stored = (name: string): number => {
    if (name === 'h' && process.model.logarithmic) return Math.log(state.h);
    // A variance component that is not given starts at h. The lagged return of an autoregressive mean starts at 0.
    const isVarianceState = process.model.states.includes(name);
    return state[name] ?? (isVarianceState ? state.h : 0);
  };
  const close = {
    states: process.states.map((name) => Float64Array.of(stored(name))),
    volatility: Float64Array.of(Math.sqrt(state.h)),
  };
  return {
    spec,
    process,
    measure,
    params,
    values: valuesOf(process, params),
    floor: FLOOR_SHARE * state.h,
    histories: [close],
    pricingHistory: close,
    today: 0,
    warnings: [],
    date,
    marketLevels,
    anchor,
    unit: spec.unit ?? 'fraction',
    vixDays: { ...yearOfDays(spec.daysPerYear).indexDays, ...spec.maturities },
    simulated,
  };
}

/** The residuals to draw from, in rising order. Undefined if the shocks come from the model's own distribution. */
function historicalShocksOf(model: PricingModel, { shocks, rawShocks }: StateOptions): Float64Array | undefined {
  // The fitted distribution may also be asked for by its name, as in shocks: 't'.
  if (shocks === (model.spec.shocks as string)) return undefined;
  const residuals = isGiven(model) ? model.historicalShocks : model.residuals;
  const byDefault = isGiven(model) && residuals ? 'historical' : 'model';
  if (oneOf('shocks', shocks ?? byDefault, ['model', 'historical']) === 'model') return undefined;
  if (!residuals || residuals.length < LEAST_RESIDUALS) {
    throw new InputError(
      `Historical shocks need at least ${LEAST_RESIDUALS} residuals, and this model has ${residuals?.length ?? 'none'}. ` +
        'Use a result of fit or evaluate on a longer sample, or leave shocks out.',
    );
  }
  const keepsRaw = rawShocks && !isGiven(model);
  const sample = keepsRaw ? new Float64Array(residuals) : standardised(residuals);
  return sample.sort();
}

/** Puts a fit, or a model from parameters, into one form, so that the pricers need not tell them apart. */
export function modelStateOf(model: PricingModel, options: StateOptions = {}): ModelState {
  const measure = oneOf('measure', options.measure ?? 'risk-neutral', ['risk-neutral', 'physical'] as const);
  if (!isGiven(model) && !isResult(model)) {
    throw new InputError('Expected the result of fit, evaluate, fromParameters or calibrate.');
  }
  const historicalShocks = historicalShocksOf(model, options);
  const state = isGiven(model) ? stateOfGiven(model, measure) : stateOfResult(model, options);
  return { ...state, historicalShocks, warnings: warningsToRepeat(model) };
}

export const underPricingMeasure = (state: ModelState): ModelState => ({
  ...state,
  measure: 'risk-neutral',
  histories: [state.pricingHistory],
});

export const distributionOf = ({ process, historicalShocks }: ModelState): Distribution =>
  historicalShocks ? empirical(historicalShocks) : process.shocks;

/** How the expected variance moves under the state's measure and shocks. Undefined if it has no finite closed form. */
export function dynamicsOf({ process, measure, values, historicalShocks }: ModelState): Dynamics | undefined {
  if (!historicalShocks && process.whyNoExpectation(measure)) return undefined;
  return process.dynamics(measure)?.(values, historicalShocks);
}

/** The states at one day's close. */
export const closeAt = ({ states, volatility }: States, position: number): States => ({
  states: states.map((column) => column.subarray(position, position + 1)),
  volatility: volatility.subarray(position, position + 1),
});

/** The states at one day's close by name, with the variance itself as `h`. */
export function namedStates({ process }: ModelState, { states, volatility }: States, position: number): Initial {
  const named = process.model.states.map((name, at) => [name, states[at][position]]);
  return { ...Object.fromEntries(named), h: volatility[position] ** 2 };
}

/** The market's VIX at each maturity, at the close at `position`. */
export const marketLevelsOf = ({ market, marketLevels }: ModelState, position: number): IndexLevels | undefined =>
  market ? levelsOn(market, position) : marketLevels;

/** The position of the last close on or before `date`. With no date, it is that of the last close of all. */
export function positionOf(state: ModelState, date?: string): number {
  if (date === undefined || date === state.date) return state.today;
  if (state.today === 0) {
    throw new InputError('This model stands at one day only. Leave the dates out, or use carryForward.');
  }
  if (!state.market) {
    throw new InputError('A fit to a plain array has no dates. Leave them out to start from its last day.');
  }
  const { dates, to } = state.market;
  if (checkedDate('A starting date', date) < dates[0] || date > to) {
    throw new InputError(
      `${date} is outside the sample, ${dates[0]} to ${to}. Choose a date in it, or widen the market.`,
    );
  }
  return countUpTo(dates, date) - 1;
}

/** What the rate adds to each day's log return. The default rate is the bill rate at that position, less any dividend yield. */
export function dailyRate(state: ModelState, position: number, rate?: number, daysPerYear?: number): number {
  const { spec, measure, market } = state;
  if (measure === 'physical' && spec.mean !== 'duan') {
    if (rate === undefined) return 0;
    throw new InputError(
      `With mean: '${spec.mean}', mu is the whole physical drift, so a rate has no part. Leave rate out.`,
    );
  }
  const billRate = market ? netRateOn(market, position) / 100 : 0;
  return (rate ?? billRate) / (daysPerYear ?? spec.daysPerYear);
}
