// Chooses a model's parameters and today's states to match one day's option prices, in implied volatility.
//
// It is a least-squares search in which every trial uses the same draws. A point of the search lists the free parameters,
// and then the states, each divided by the starting model's variance.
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
import { type Terms, UNDERLYING_KEYS, type Underlying, volatilityAtPrice, volatilityFor } from './black-scholes';
import { checkedContracts, checkPriceable, type ListedContract } from './options';
import { timeValuesAt } from './outcomes';

export interface CalibrateOptions extends Underlying, MonteCarloOptions, ShockOptions {
  /** The options to match, each with the market's `price`. */
  contracts: readonly ListedContract[];
  /** The most iterations that the search may take. The default is 40. */
  maxIterations?: number;
  /** Called after each iteration, with the error in points of volatility. */
  onProgress?(progress: { iteration: number; maxIterations: number; rmse: number }): void;
}

export interface Calibration extends GivenModel {
  /** Further steps gain less than 1% of the error. That is a local minimum, and says nothing of the error's size. */
  converged: boolean;
  iterations: number;
  /** The root mean square error in points of implied volatility, on the search's paths. It is a little larger on new ones. */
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

/** A state that starts positive is kept above this share of the starting variance. */
const LEAST_STATE = 1e-3;

/**
 * If no path crosses a strike, its simulated value is 0, which has no implied volatility. So the value is at least what
 * this fraction of one path would add, if it ended one standard deviation beyond the strike.
 */
const LEAST_PATHS_ACROSS = 1e-3;

/** The quotes that have an implied volatility, by expiry and then by strike. */
function quotesOf(options: CalibrateOptions, daysPerYear: number): Quote[] {
  return checkedContracts(options, daysPerYear)
    .map((terms, at) => {
      const { days, price } = options.contracts[at];
      return { ...terms, days, volatility: volatilityAtPrice(terms, finite(`contracts[${at}].price`, price)) };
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

/**
 * The specification to calibrate. Option prices depend only on the risk-neutral dynamics, so they cannot tell beta from
 * the shift lambda2 that Zhang and Zhang's measure (mLRNVR) gives it. The result therefore has Duan's mean and measure,
 * and keeps fixed values and bounds only for the variance equation and the price of risk, lambda1.
 */
function riskNeutralSpec({ spec, process }: ModelState): Spec {
  const { model, definition, maturities, daysPerYear, orderedComponents } = spec;
  const onlyCalibrated = <Entries extends object>(entries: Entries): Entries =>
    Object.fromEntries(
      Object.entries(entries).filter(([name]) => name === 'lambda1' || process.model.parameters.includes(name)),
    ) as Entries;
  const unchanged = { model, definition, maturities, daysPerYear, orderedComponents };
  return resolveSpec(
    { ...unchanged, data: 'returns', fixed: onlyCalibrated(spec.fixed), bounds: onlyCalibrated(spec.bounds) },
    [],
  );
}

/** The region of the search: the parameters' bounds and constraints, and a lower bound on each state that starts positive. */
const withStates = (space: ParameterSpace, states: number[]): Region => ({
  lower: [...space.lower, ...states.map((state) => (state > 0 ? LEAST_STATE : -Infinity))],
  upper: [...space.upper, ...states.map(() => Infinity)],
  constraints: (point) =>
    space
      .constraints(point.slice(0, -states.length))
      .map(({ value, slope }) => ({ value, slope: [...slope, ...zeros(states.length)] })),
});

/** Groups quotes that are in order of expiry. */
function byExpiry(quotes: Quote[]): Quote[][] {
  const horizons = new Set(quotes.map(({ days }) => days));
  return [...horizons].map((days) => quotes.filter((quote) => quote.days === days));
}

/** The shocks that every trial uses, with one column a day. */
function commonDraws(start: ModelState, days: number, options: MonteCarloOptions): Float64Array[] {
  const paths = pairedPaths(options, USUAL_PATHS);
  if (paths * days > MOST_DRAWS) {
    throw new InputError(
      `${paths} paths of ${days} days are too many to keep. Keep paths times days within ${MOST_DRAWS}.`,
    );
  }
  const quantile = distributionOf(start).quantile(start.params);
  return stratifiedShocks(quantile, days, paths, options.seed ?? 1);
}

function warningsOf(start: ModelState, converged: boolean, iterations: number, dropped: number): Warning[] {
  const stopped = `The calibration stopped after ${iterations} iterations, short of a minimum. Calibrate the result again, or raise maxIterations.`;
  const left = `${dropped} of the prices had no implied volatility, and so were left out: expired, without time value, or too high for any.`;
  return [
    ...(converged ? [] : [{ code: 'not-converged', message: stopped }]),
    ...(dropped > 0 ? [{ code: 'quotes-left-out', message: left }] : []),
    // The fit is only the start, so only its warnings about the data, which name a series, are passed on.
    ...start.warnings.filter(({ series }) => series !== undefined),
  ];
}

/**
 * Fits a model's parameters and today's states to one day's option prices, from `model` as the start. Every trial uses
 * the same 8,000 stratified paths, unless `paths` says otherwise. The result goes to the pricers, and remembers its shocks.
 * @param options The `spot`, the `rate`, and `contracts` that each carry the market's `price`.
 * @example
 * const contracts = [85, 90, 95, 100, 105, 110].map((strike, at) => {
 *   return { type: 'put', strike, days: 63, price: [0.45, 0.95, 1.9, 3.7, 6.6, 10.4][at] };
 * });
 * calibrate(fit(market, { model: 'agarch' }), { spot: 100, rate: 0.02, contracts }).rmse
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
  const start = modelStateOf(model, options);
  checkPriceable(start);
  const maxIterations = wholeNumber('maxIterations', options.maxIterations ?? USUAL_ITERATIONS);
  const spec = riskNeutralSpec(start);
  const quotes = quotesOf(options, spec.daysPerYear);
  const expiries = byExpiry(quotes);

  const todaysStates = namedStates(start, start.histories[0], start.today);
  const stateNames = Object.keys(todaysStates);
  const space = new ParameterSpace(spec, todaysStates.h);
  const unknowns = space.free.length + stateNames.length;
  if (quotes.length < unknowns) {
    throw new InputError(
      `Only ${quotes.length} contracts have a price with an implied volatility, and ${spec.model} has ${unknowns} numbers to find. ` +
        'Give more, and check that the prices, spot and strikes are in one unit.',
    );
  }
  const longest = quotes[quotes.length - 1].days;
  const draws = commonDraws(start, longest, options);

  const modelAt = (point: number[]): GivenModel => ({
    kind: 'given',
    spec,
    params: space.paramsAt(point.slice(0, -stateNames.length)),
    state: Object.fromEntries(
      stateNames.map((name, at) => [name, todaysStates.h * point[space.free.length + at]]),
    ) as Initial,
  });
  const errorsAt = (point: number[]): Float64Array | undefined =>
    smileErrors(modelStateOf(modelAt(point)), draws, expiries);

  const startingStates = stateNames.map((name) => (todaysStates[name] as number) / todaysStates.h);
  const startingParams = feasibleNear(space, start.process.riskNeutralParams(start.params));
  const startingPoint = startingParams && [...startingParams, ...startingStates];
  if (!startingPoint || !errorsAt(startingPoint)) {
    throw new InputError(
      'The variance explodes at these parameters, so they are no start. Calibrate from a fit to returns.',
    );
  }
  const region = withStates(space, startingStates);
  const { point, rms, iterations, converged } = leastSquares(region, errorsAt, startingPoint, {
    maxIterations,
    tolerance: LEAST_GAIN,
    floor: SMALLEST_ERROR,
    onIteration: (search) => options.onProgress?.({ iteration: search.iterations, maxIterations, rmse: search.rms }),
  });

  const warnings = warningsOf(start, converged, iterations, options.contracts.length - quotes.length);
  return {
    ...modelAt(point),
    date: start.date,
    marketLevels: marketLevelsOf(start, start.today),
    ...(start.historicalShocks && { historicalShocks: Array.from(start.historicalShocks) }),
    ...(start.simulated && { simulated: true }),
    converged,
    iterations,
    rmse: rms,
    contracts: quotes.length,
    ...(warnings.length > 0 && { warnings }),
  };
}
