import { checkKeys, checkNumbers, finite, InputError, positive, wholeNumber } from '../input';
import { isMarket, type Market } from '../market/market';
import { yearOf } from '../market/year';
import { DIFFUSION_PARAMETERS, type DiffusionParams, ONE_MONTH } from './model';

export interface DiffusionOptions {
  /** One Euler step is a year over this. The default is 252, or 365 if the market never closes; Wu and Zhou take 240. */
  daysPerYear?: number;
  /** How far the VIX looks ahead, in years. The default is 30/365. */
  tau?: number;
  /** The importance sampler's paths, an even number. The default is 32. */
  draws?: number;
  /** How often the sampler is refitted to its own draws. The default is 5. */
  iterations?: number;
  /** The seed of the sampler's draws. The default is 1. */
  seed?: number;
}

/** The options with every default filled in. */
export type DiffusionSpec = Required<DiffusionOptions>;

/** What the model observes each day. */
export interface Observed {
  returns: Float64Array;
  /** The logarithm of the VIX as a fraction. */
  logVix: Float64Array;
}

const DEFAULT_DRAWS = 32;
/** Two antithetic pairs are the fewest that give a standard error. */
const LEAST_DRAWS = 4;
const MOST_DRAWS = 2048;

const DEFAULT_ITERATIONS = 5;
const MOST_ITERATIONS = 100;

/** A tau of more years than this was probably meant as days. */
const LONGEST_TAU = 5;

/** `extra` are the caller's own options, which the spec leaves out. */
export function resolveDiffusionSpec(options: DiffusionOptions, extra: string[], market?: Market): DiffusionSpec {
  checkKeys('option', options, ['daysPerYear', 'tau', 'draws', 'iterations', 'seed', ...extra]);
  const spec = {
    daysPerYear: positive('daysPerYear', options.daysPerYear ?? yearOf(market).daysPerYear),
    tau: positive('tau', options.tau ?? ONE_MONTH),
    draws: wholeNumber('draws', options.draws ?? DEFAULT_DRAWS, LEAST_DRAWS, MOST_DRAWS),
    iterations: wholeNumber('iterations', options.iterations ?? DEFAULT_ITERATIONS, 0, MOST_ITERATIONS),
    seed: wholeNumber('seed', options.seed ?? 1, 0),
  };
  if (spec.draws % 2 === 1) {
    throw new InputError(`draws must be even, since they come in antithetic pairs, but is ${spec.draws}.`);
  }
  if (spec.tau > LONGEST_TAU)
    throw new InputError(`tau is in years, but is ${spec.tau}. For that many days write ${spec.tau} / 365.`);
  return spec;
}

/** The entries of an option that is keyed by parameter, each within the range in which the model is defined. */
export function checkedParams(option: string, given: Partial<DiffusionParams>): Partial<DiffusionParams> {
  checkKeys(`diffusion parameter in ${option}`, given, DIFFUSION_PARAMETERS);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    const check = name === 'sigma' || name === 'delta' ? positive : finite;
    check(`${option}.${name}`, value);
    if (name === 'rho' && Math.abs(value) >= 1) {
      throw new InputError(
        `${option}.rho is a correlation, so it must lie strictly between -1 and 1, but is ${value}.`,
      );
    }
  }
  return Object.fromEntries(entries);
}

/** The market's returns and log VIX, once they are checked. */
export function observedIn(market: Market, leastDays: number): Observed {
  if (!isMarket(market)) {
    const cure =
      (market as unknown) instanceof Promise ? 'Put await before loadMarket.' : 'Use loadMarket or marketFrom.';
    throw new InputError(`The first argument must be a market with prices and a volatility index. ${cure}`);
  }
  const { returns, indices, joins } = market;
  if (!indices.vix) {
    throw new InputError(
      joins?.vix?.unavailable ??
        'The GARCH diffusion needs a volatility index, and this market has none. Supply one as vix.',
    );
  }
  if (returns.length < leastDays) {
    throw new InputError(
      `The sample is too short: ${returns.length} returns, where at least ${leastDays} are needed. Widen it.`,
    );
  }
  if (indices.vix.length !== returns.length) {
    throw new InputError(`vix has ${indices.vix.length} values for ${returns.length} returns. Use marketFrom.`);
  }
  checkNumbers('the returns', returns);
  return {
    returns: Float64Array.from(returns),
    logVix: Float64Array.from(indices.vix, (points, t) =>
      Math.log(positive(`vix on ${market.dates[t]}`, points) / 100),
    ),
  };
}
