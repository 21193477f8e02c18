// Chooses a model's parameters and today's states to match one day's option prices, in implied volatility.

import { ParameterSpace } from '../estimate/space';
import { type Initial, resolveSpec, type Spec } from '../estimate/spec';
import { feasibleNear } from '../estimate/start';
import { checkKeys, finite, InputError, wholeNumber } from '../input';
import type { Warning } from '../market/market';
import { leastSquares } from '../numerics/least-squares';
import type { Region } from '../numerics/optimiser';
import { zeros } from '../numerics/vectors';
import { type MonteCarloOptions, pairedPaths, stratifiedShocks } from '../simulate/draws';
import { Ensemble } from '../simulate/ensemble';
import type { GivenModel, PricingModel } from '../simulate/given';
import {
  distributionOf,
  type ModelState,
  marketLevelsOf,
  modelStateOf,
  namedStates,
  type ShockOptions,
} from '../simulate/model-state';
import { type Terms, UNDERLYING_KEYS, type Underlying, volatilityFor } from './black-scholes';
import { checkedContracts, checkPriceable, type ListedContract } from './options';
import { timeValuesAt } from './outcomes';

export interface CalibrateOptions extends Underlying, MonteCarloOptions, ShockOptions {
  /** Each carries the market's `price`. */
  contracts: readonly ListedContract[];
  /** The default is 40. */
  maxIterations?: number;
  /** Called after each iteration, with the error in points of volatility. */
  onProgress?(progress: { iteration: number; maxIterations: number; rmse: number }): void;
}

export interface Calibration extends GivenModel {
  /** Further steps gain less than 1% of the error. That is a local minimum, and says nothing of the error's size. */
  converged: boolean;
  iterations: number;
  /** In points of implied volatility, on the paths of the search. Fresh ones give a little more. */
  rmse: number;
  /** How many contracts were matched. */
  contracts: number;
}

interface Quote extends Terms {
  days: number;
  volatility: number;
}

/** The draws are kept, at 8 bytes each. */
const MOST_DRAWS = 50_000_000;

const USUAL_PATHS = 8000;
const USUAL_ITERATIONS = 40;

/** The search stops when a step gains less than this share of the error. */
const LEAST_GAIN = 0.01;

/** In points of volatility. No quote is more exact than this, so a smaller error ends the search. */
const SMALLEST_ERROR = 0.01;

/** As a share of the starting variance. */
const LEAST_STATE = 1e-3;

/** A strike that no path crosses counts as if this share of one did, so that its error stays within the search's reach. */
const LEAST_PATHS_ACROSS = 1e-3;

/** The quotes that have an implied volatility, by expiry and then by strike. */
function quotesOf(options: CalibrateOptions, year: number): Quote[] {
  return checkedContracts(options, year)
    .map((terms, at) => {
      const { days, price } = options.contracts[at];
      const timeValue = finite(`contracts[${at}].price`, price) / terms.discount - terms.intrinsic;
      return { ...terms, days, volatility: volatilityFor(terms, timeValue) };
    })
    .filter(({ volatility }) => volatility > 0)
    .sort((a, b) => a.days - b.days || a.strike / a.forward - b.strike / b.forward);
}

/** Model less market, in points of implied volatility. Undefined if the variance explodes. */
function smileErrors(state: ModelState, draws: Float64Array[], expiries: Quote[][]): Float64Array | undefined {
  const ensemble = new Ensemble(state, draws[0].length).startAt(0);
  const errors: number[] = [];
  let day = 0;
  for (const quotes of expiries) {
    for (; day < quotes[0].days; day++) ensemble.advance(draws[day]);
    const values = timeValuesAt(
      ensemble.growth,
      quotes.map(({ strike, forward }) => strike / forward),
    );
    if (!values) return undefined;
    for (const [at, quote] of quotes.entries()) {
      const leastValue = (LEAST_PATHS_ACROSS / ensemble.size) * quote.volatility * Math.sqrt(quote.years);
      const volatility = volatilityFor(quote, quote.forward * Math.max(values[at], leastValue));
      errors.push(100 * (volatility - quote.volatility));
    }
  }
  return errors.every(Number.isFinite) ? Float64Array.from(errors) : undefined;
}

/** Options see only the risk-neutral dynamics, so the mLRNVR's shift goes into beta. */
function riskNeutralSpec({ spec, process }: ModelState): Spec {
  const { model, definition, maturities, daysPerYear, orderedComponents } = spec;
  const own = <Entries extends object>(entries: Entries): Entries =>
    Object.fromEntries(
      Object.entries(entries).filter(([name]) => name === 'lambda1' || process.model.parameters.includes(name)),
    ) as Entries;
  const kept = { model, definition, maturities, daysPerYear, orderedComponents };
  return resolveSpec({ ...kept, data: 'returns', fixed: own(spec.fixed), bounds: own(spec.bounds) }, []);
}

/** The parameters' region, followed by the states in units of `variance`. One that starts above zero stays so. */
const withStates = (space: ParameterSpace, states: number[]): Region => ({
  lower: [...space.lower, ...states.map((state) => (state > 0 ? LEAST_STATE : -Infinity))],
  upper: [...space.upper, ...states.map(() => Infinity)],
  constraints: (point) =>
    space
      .constraints(point.slice(0, -states.length))
      .map(({ value, slope }) => ({ value, slope: [...slope, ...zeros(states.length)] })),
});

function warningsOf(start: ModelState, converged: boolean, iterations: number, dropped: number): Warning[] {
  const stopped = `The calibration stopped after ${iterations} iterations, short of a minimum. Calibrate the result again, or raise maxIterations.`;
  const left = `${dropped} of the prices had no implied volatility, and so were left out: expired, without time value, or too high for any.`;
  return [
    ...(converged ? [] : [{ code: 'not-converged', message: stopped }]),
    ...(dropped > 0 ? [{ code: 'quotes-left-out', message: left }] : []),
    // The fit is only the start, so warnings about its search are not passed on.
    ...start.warnings.filter(({ series }) => series !== undefined),
  ];
}

/**
 * Fits a model's parameters and today's states to one day's option prices, from `model` as the start. Every trial uses
 * the same 8,000 stratified paths, unless `paths` says otherwise. The result goes to the pricers, and remembers its shocks.
 * @param options The `spot`, the `rate`, and `contracts` that each carry the market's `price`.
 * @example priceOptions(calibrate(result, { spot, rate, contracts, shocks: 'historical' }), { spot, rate, contracts })
 */
export function calibrate(model: PricingModel, options: CalibrateOptions): Calibration {
  checkKeys('option', options, [
    ...UNDERLYING_KEYS,
    'contracts',
    'shocks',
    'paths',
    'seed',
    'maxIterations',
    'onProgress',
  ]);
  const from = modelStateOf(model, options);
  checkPriceable(from);
  const maxIterations = wholeNumber('maxIterations', options.maxIterations ?? USUAL_ITERATIONS);
  const spec = riskNeutralSpec(from);
  const quotes = quotesOf(options, spec.daysPerYear);
  const expiries = [...new Set(quotes.map(({ days }) => days))].map((days) =>
    quotes.filter((quote) => quote.days === days),
  );
  const today = namedStates(from, from.histories[0], from.today);
  const names = Object.keys(today);
  const space = new ParameterSpace(spec, today.h);
  const unknowns = space.free.length + names.length;
  if (quotes.length < unknowns) {
    throw new InputError(
      `Only ${quotes.length} contracts have a price with an implied volatility, and ${spec.model} has ${unknowns} numbers to find. ` +
        'Give more, and check that the prices, spot and strikes are in one unit.',
    );
  }
  const [paths, days] = [pairedPaths(options, USUAL_PATHS), quotes[quotes.length - 1].days];
  if (paths * days > MOST_DRAWS)
    throw new InputError(
      `${paths} paths of ${days} days are too many to keep. Keep paths times days within ${MOST_DRAWS}.`,
    );
  const draws = stratifiedShocks(distributionOf(from).quantile(from.params), days, paths, options.seed ?? 1);

  const modelAt = (point: number[]): GivenModel => ({
    kind: 'given',
    spec,
    params: space.paramsAt(point.slice(0, -names.length)),
    state: Object.fromEntries(names.map((name, at) => [name, today.h * point[space.free.length + at]])) as Initial,
  });
  const errorsAt = (point: number[]): Float64Array | undefined =>
    smileErrors(modelStateOf(modelAt(point)), draws, expiries);
  const states = names.map((name) => (today[name] as number) / today.h);
  const feasible = feasibleNear(space, from.process.riskNeutralParams(from.params));
  if (!feasible || !errorsAt([...feasible, ...states]))
    throw new InputError(
      'The variance explodes at these parameters, so they are no start. Calibrate from a fit to returns.',
    );
  const { point, rms, iterations, converged } = leastSquares(
    withStates(space, states),
    errorsAt,
    [...feasible, ...states],
    {
      maxIterations,
      tolerance: LEAST_GAIN,
      floor: SMALLEST_ERROR,
      onIteration: (state) => options.onProgress?.({ iteration: state.iterations, maxIterations, rmse: state.rms }),
    },
  );

  const warnings = warningsOf(from, converged, iterations, options.contracts.length - quotes.length);
  return {
    ...modelAt(point),
    date: from.date,
    marketLevels: marketLevelsOf(from, from.today),
    ...(from.historicalShocks && { historicalShocks: Array.from(from.historicalShocks) }),
    ...(from.simulated && { simulated: true }),
    converged,
    iterations,
    rmse: rms,
    contracts: quotes.length,
    ...(warnings.length > 0 && { warnings }),
  };
}
