// A model that is given by its parameters, with no data behind it.
import { persistenceOf, type Result, valuesOf } from '../estimate/evaluate';
import {
  checkedInitial,
  checkedParams,
  type Estimates,
  type Initial,
  MODEL_OPTIONS,
  type ModelOptions,
  type Params,
  processFor,
  resolveSpec,
  type Spec,
} from '../estimate/spec';
import { inheritedWarnings, type WithWarnings } from '../estimate/warnings';
import { checkKeys, InputError } from '../input';
import type { IndexLevels } from '../market/levels';
import type { Warning } from '../market/market';
import { yearOfDays } from '../market/year';

/** A model that stands at one day's close, with no data behind it. It is plain data, and survives JSON. */
export interface GivenModel extends WithWarnings {
  kind: 'given';
  spec: Spec;
  params: Estimates;
  /** The first simulated day's variance, and any other states. */
  state: Initial;
  /** The day at whose close it stands, if that is known. */
  date?: string;
  /** The standardised shocks from which it draws, if they are historical. */
  historicalShocks?: number[];
  /** The levels of the VIX that it is scaled to unless a pricer is told otherwise. */
  anchor?: IndexLevels;
  /** The market's VIX on `date`, which `anchor: true` takes. */
  marketLevels?: IndexLevels;
  /** True if it comes from a fit to the simulated market. */
  simulated?: boolean;
}

/** What the pricers take: the result of `fit`, `evaluate`, `fromParameters`, `calibrate` or `carryForward`. */
export type PricingModel = Result | GivenModel;

export const isGiven = (value: unknown): value is GivenModel => (value as GivenModel | undefined)?.kind === 'given';

export interface ParametersOptions extends ModelOptions {
  /** Without `lambda1` the parameters are taken to be risk-neutral already. */
  params: Params;
  /** The first simulated day's variance `h`, and any other states. The default is the risk-neutral long-run variance. */
  state?: Initial;
}

/** Above this volatility a year, a variance is more likely annual or in percent than daily. */
const WILDEST_VOLATILITY = 2.5;

/** A persistence of exactly 1, as in an integrated model, may come out this far above 1 by rounding. */
const PERSISTENCE_ROUNDING = 1e-9;

function longRunState(spec: Spec, params: Estimates): Initial {
  const process = processFor(spec);
  const isStationary = persistenceOf({ spec, params }, 'risk-neutral') < 1 && !process.whyNoExpectation('risk-neutral');
  if (isStationary) {
    const dynamics = process.dynamics('risk-neutral')?.(valuesOf(process, params));
    const h = dynamics?.longRunVariance() ?? Number.NaN;
    if (h > 0 && h < Infinity) return { h };
  }
  throw new InputError(
    'This model has no long-run variance to start from. Give its state, such as state: { h: 1e-4 }.',
  );
}

function warningsOf(spec: Spec, params: Estimates, { h }: Initial): Warning[] {
  const persistence = persistenceOf({ spec, params }, 'risk-neutral');
  const volatility = Math.sqrt(h * spec.daysPerYear);
  const explosive = `The risk-neutral persistence is ${persistence.toFixed(4)}, so expected variance grows without limit. Check the parameters.`;
  const units = `A daily variance of ${h.toPrecision(3)} is a volatility of ${Math.round(100 * volatility)}% a year. Give h and the parameters for daily returns in fractions.`;
  return [
    ...(persistence > 1 + PERSISTENCE_ROUNDING ? [{ code: 'explosive', message: explosive }] : []),
    ...(volatility > WILDEST_VOLATILITY ? [{ code: 'units', message: units }] : []),
  ];
}

/**
 * A model from its parameters alone, for the pricers and for value at risk.
 * @param options Those of `fit` that shape the equations, with `params`, and `state` for the first day's variance.
 * @example fromParameters({ model: 'garch', params: { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9 }, state: { h: 1e-4 } })
 */
export function fromParameters(options: ParametersOptions): GivenModel {
  // All the options of fit are accepted, so that { ...result.spec, params } works. Those about estimation have no effect.
  checkKeys('option', options, [...MODEL_OPTIONS, 'params', 'state']);
  const maturities = options.maturities ?? { vix: yearOfDays(options.daysPerYear).indexDays.vix };
  const spec = resolveSpec({ ...options, maturities, data: 'returns' }, ['params', 'state']);
  // With no price of risk, the physical and the risk-neutral shocks are the same.
  const defaults = spec.mean === 'duan' ? { lambda1: 0 } : undefined;
  const params = checkedParams({ ...defaults, ...spec.fixed, ...options.params }, spec);
  const given = checkedInitial(options.state, spec, 'state') ?? longRunState(spec, params);
  // A state that is not given, such as a long-run component, starts at h.
  const state = Object.fromEntries(
    processFor(spec).model.states.map((name) => [name, given[name] ?? given.h]),
  ) as Initial;
  const warnings = [...inheritedWarnings(options.params), ...warningsOf(spec, params, state)];
  return { kind: 'given', spec, params, state, ...(warnings.length > 0 && { warnings }) };
}
