import { isResult, likelihoodOf, valuesOf } from '../estimate/evaluate';
import type { Likelihood } from '../estimate/likelihood';
import { type Initial, processFor } from '../estimate/spec';
import { InputError, oneOf } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import type { Market } from '../market/market';
import type { Dynamics, States } from '../models/dynamics';
import type { Values } from '../models/model';
import type { Measure, Process } from '../models/process';
import { type Distribution, empirical, standardised } from '../models/shocks';
import { type GivenModel, isGiven, type PricingModel } from './given';

/** A variance is never let below this share of the first day's. */
const FLOOR_SHARE = 1e-6;

/** With fewer residuals than this, their distribution has no tails to speak of. */
const LEAST_RESIDUALS = 50;

/** A model at given parameters, under one measure, with the states from which its paths can start. */
export interface Simulator {
  process: Process;
  side: Measure;
  params: Values;
  values: number[];
  /** The lowest variance allowed. */
  floor: number;
  /** The states at each day's close, of the path that drives the returns and perhaps of a separate one for the VIX. */
  histories: States[];
  /** The historical shocks in rising order, if they replace the model's own. */
  sample?: Float64Array;
}

export interface ShockOptions {
  /**
   * `'historical'` draws from the result's own standardised residuals (filtered historical simulation), and `'model'`
   * from its fitted distribution. The default is `'model'`, or what a calibrated model was calibrated with.
   */
  shocks?: 'model' | 'historical';
}

/** `likelihood` stands at `params`. `withVix` has physical paths carry the VIX's own variance path, if it has one. */
export function simulatorAt(
  { process, path, pricingPath }: Likelihood,
  params: Values,
  side: Measure,
  withVix = false,
): Simulator {
  const paths = new Set([side === 'physical' ? path : pricingPath, ...(withVix ? [pricingPath] : [])]);
  const floor = FLOOR_SHARE * path.volatility[0] ** 2;
  const histories = [...paths].map(({ ahead }) => ahead);
  return { process, side, params, values: valuesOf(process, params), floor, histories };
}

function simulatorOfGiven({ spec, params, state }: GivenModel, side: Measure): Simulator {
  const process = processFor(spec);
  const { states, logarithmic } = process.model;
  const stored = states.map((name) => (name === 'h' && logarithmic ? Math.log(state.h) : (state[name] ?? state.h)));
  const close = {
    states: stored.map((each) => Float64Array.of(each)),
    volatility: Float64Array.of(Math.sqrt(state.h)),
  };
  return { process, side, params, values: valuesOf(process, params), floor: FLOOR_SHARE * state.h, histories: [close] };
}

function sampleOf(model: PricingModel, shocks?: string): Float64Array | undefined {
  const residuals = isGiven(model) ? model.historicalShocks : model.residuals;
  const usual = isGiven(model) && residuals ? 'historical' : 'model';
  // The fitted distribution may also be asked for by its name.
  if (shocks === model.spec.shocks || oneOf('shocks', shocks ?? usual, ['model', 'historical']) === 'model')
    return undefined;
  if (residuals && residuals.length >= LEAST_RESIDUALS) return standardised(residuals).sort();
  throw new InputError(
    `Historical shocks need at least ${LEAST_RESIDUALS} residuals, and this model has ${residuals?.length ?? 'none'}. ` +
      'Use a result of fit or evaluate on a longer sample, or leave shocks out.',
  );
}

/** Prices need returns in fractions. `anyUnit` is for callers that stay in the unit of the returns. */
export function simulatorOf(
  model: PricingModel,
  options: ShockOptions & { measure?: Measure; anyUnit?: boolean } = {},
): Simulator {
  const side = oneOf('measure', options.measure ?? 'risk-neutral', ['risk-neutral', 'physical'] as const);
  if (!isGiven(model) && !isResult(model))
    throw new InputError('Expected the result of fit, evaluate, fromParameters or calibrate.');
  const sample = sampleOf(model, options.shocks);
  if (isGiven(model)) return { ...simulatorOfGiven(model, side), sample };
  const likelihood = likelihoodOf(model);
  if (likelihood.sample.unit === 'percent' && !options.anyUnit) {
    throw new InputError(
      'These returns look like percent, and prices need fractions. Divide them by 100 and fit again.',
    );
  }
  return { ...simulatorAt(likelihood, model.params, side), sample };
}

export const distributionOf = ({ process, sample }: Simulator): Distribution =>
  sample ? empirical(sample) : process.shocks;

/** How the expected variance moves under the simulator's measure and shocks. Undefined if it has no finite closed form. */
export function dynamicsOf({ process, side, values, sample }: Simulator): Dynamics | undefined {
  return !sample && process.whyNoExpectation(side) ? undefined : process.dynamics(side)?.(values, sample);
}

/** The states at one day's close. */
export const closeAt = ({ states, volatility }: States, position: number): States => ({
  states: states.map((column) => column.subarray(position, position + 1)),
  volatility: volatility.subarray(position, position + 1),
});

/** The same by name, with the variance itself as `h`. */
export function stateAt({ process, histories: [{ states, volatility }] }: Simulator, position: number): Initial {
  const named = process.model.states.map((name, at) => [name, states[at][position]]);
  return { ...Object.fromEntries(named), h: volatility[position] ** 2 };
}

export const marketOf = (model: PricingModel): Market | undefined => (isGiven(model) ? undefined : model.market);

export const lastDateOf = (model: PricingModel): string | undefined => (isGiven(model) ? model.date : model.market?.to);

/** The position of the last close on or before `date`; with no date, of the sample's last day. */
export function positionOf(model: PricingModel, date?: string): number {
  if (date === undefined || date === lastDateOf(model)) return isGiven(model) ? 0 : model.returns.length - 1;
  if (isGiven(model))
    throw new InputError('This model stands at one day only. Leave the dates out, or use carryForward.');
  if (!model.market)
    throw new InputError('A fit to a plain array has no dates. Leave them out to start from its last day.');
  const { dates, to } = model.market;
  if (checkedDate('A starting date', date) < dates[0] || date > to) {
    throw new InputError(
      `${date} is outside the sample, ${dates[0]} to ${to}. Choose a date in it, or widen the market.`,
    );
  }
  return countUpTo(dates, date) - 1;
}

/** What the rate adds to each day's log return. The default rate is the bill rate at that position. */
export function dailyRate(model: PricingModel, side: Measure, position: number, rate?: number, year?: number): number {
  if (side === 'physical' && model.spec.mean === 'constant') {
    if (rate === undefined) return 0;
    throw new InputError(
      "With mean: 'constant', mu is the whole physical drift, so a rate has no part. Leave rate out.",
    );
  }
  return (rate ?? (marketOf(model)?.rates[position] ?? 0) / 100) / (year ?? model.spec.daysPerYear);
}
