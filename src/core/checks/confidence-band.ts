// A band for anything computed from a fit, by the simulation of Krinsky and Robb (1986): draw parameters from the
// distribution of the estimates, compute the thing at each draw, and take quantiles day by day.
import { evaluate, type Result } from '../estimate/evaluate';
import { checkFit, type Fit } from '../estimate/fit';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import type { ErrorKind } from '../inference/covariance';
import { checkKeys, finite, InputError, wholeNumber } from '../input';
import type { Warning } from '../market/market';
import type { Values } from '../models/model';
import { parameterDrawer } from './parameter-draws';
import { type ErrorOptions, errorKindOf, type Lack, lackOf } from './uncertainty';

export interface BandOptions extends ErrorOptions {
  /** How often the band should hold the truth on any one day. The default is 0.95. */
  level?: number;
  /** How many times the parameters are drawn. The default is 400. */
  draws?: number;
  /** The seed of the draws. The default is 1. */
  seed?: number;
  /** Told how many draws are done. */
  onProgress?(done: number, total: number): void;
}

export interface Band extends WithWarnings {
  kind: 'band';
  estimate: number[];
  lower: number[];
  upper: number[];
  level: number;
  errors: ErrorKind;
  /** The parameters that stayed at their estimates, each with the reason. The band takes them as known. */
  held: Record<string, Lack>;
  /** The market's dates, if there is one value for each of them. */
  dates?: string[];
  simulated: boolean;
}

type Computed = number | ArrayLike<number> | undefined;

const USUAL_DRAWS = 400;
const MOST_DRAWS = 100_000;

/** Taken off a count before it is rounded up, so that 80.00000000000001 becomes 80. */
const ROUNDING = 1e-9;

/** Each end of a band should have at least this many draws beyond it. */
const LEAST_DRAWS_BEYOND = 2;

/** If more than this share of the draws give no number, the rest are no fair sample. */
const MOST_LOST = 0.05;

/** If more than this share give no number, there is no band at all. */
const TOO_MANY_LOST = 0.5;

function checkedLevel(level: unknown): number {
  if (finite('level', level) >= 0.5 && (level as number) < 1) return level as number;
  throw new InputError(`level must be from 0.5 to below 1, such as 0.95 for a 95% band, but is ${level}.`);
}

const asList = (computed: Computed): number[] =>
  typeof computed === 'number' ? [computed] : Array.from(computed ?? []);

const areNumbers = (values: number[]): boolean =>
  values.every((value) => typeof value === 'number' && !Number.isNaN(value));

/** A parameter that is fixed or on a bound is held. One that is unidentified could be anywhere, so there is no band. */
function heldParameters(fit: Fit, errors: ErrorKind): Band['held'] {
  const held: Band['held'] = {};
  for (const name of Object.keys(fit.params)) {
    const lack = lackOf(fit, errors, name);
    if (lack === 'fixed' || lack === 'on a bound') held[name] = lack;
    else if (lack)
      throw new InputError(`There is no band, since ${name} is ${lack}. Hold it with fixed, and fit again.`);
  }
  return held;
}

/**
 * The quantile at rank (count + 1) × share, counted from 1 and interpolated between its neighbours. A new draw falls below
 * it with the probability `share`.
 */
function quantileOf(sorted: Float64Array, share: number): number {
  const rank = Math.min(Math.max((sorted.length + 1) * share - 1, 0), sorted.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  // Beside an infinite value, such as a half-life can be, the outer neighbour is taken.
  if (!Number.isFinite(above - below)) return share < 0.5 ? below : above;
  return below + (rank % 1) * (above - below);
}

const lostDraws = (lost: number, draws: number): Warning => ({
  code: 'lost-draws',
  message:
    `${lost} of ${draws} draws of the parameters gave no number, so the band may be too narrow. ` +
    'The estimates are too uncertain for a normal distribution to describe them.',
});

/**
 * A confidence band for any number or list that is computed from a result, such as the model's VIX. It shows the
 * uncertainty of the parameters alone, one day at a time, and not the model's errors. Every draw of the parameters
 * respects their bounds and stationarity.
 * @param compute Is given the fit, and then the result of `evaluate` at each draw.
 * @param options `level` (0.95), `errors` (`'hac'`), `draws` (400) and `seed`.
 * @example confidenceBand(fit(market, { model: 'egarch' }), (result) => result.impliedVix.vix)
 */
export function confidenceBand(fit: Fit, compute: (result: Result) => Computed, options: BandOptions = {}): Band {
  checkFit('confidenceBand', fit);
  checkKeys('option', options, ['level', 'errors', 'draws', 'seed', 'onProgress']);
  const level = checkedLevel(options.level ?? 0.95);
  const tail = (1 - level) / 2;
  const leastDraws = Math.ceil(LEAST_DRAWS_BEYOND / tail - ROUNDING);
  const draws = wholeNumber('draws', options.draws ?? Math.max(USUAL_DRAWS, leastDraws), leastDraws, MOST_DRAWS);
  const errors = errorKindOf(options);
  const estimate = typeof compute === 'function' ? asList(compute(fit)) : [];
  if (estimate.length === 0 || !areNumbers(estimate)) {
    throw new InputError('confidenceBand needs a function that gives numbers, such as (result) => result.variance.');
  }

  const held = heldParameters(fit, errors);
  const free = Object.keys(fit.params).filter((name) => !(name in held));
  const draw = parameterDrawer(fit, errors, free, options.seed ?? 1);
  const valuesAt = (params: Values | undefined): number[] | undefined => {
    try {
      const result = params && evaluate(fit.market ?? fit.returns, { ...fit.spec, params, initial: fit.initial });
      const values = result && asList(compute(result));
      return values?.length === estimate.length && areNumbers(values) ? values : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const drawn: number[][] = [];
  for (let done = 1; done <= draws; done++) {
    const values = valuesAt(draw());
    if (values) drawn.push(values);
    options.onProgress?.(done, draws);
  }
  const lost = draws - drawn.length;
  if (lost > TOO_MANY_LOST * draws)
    throw new InputError(`${lostDraws(lost, draws).message} Fix a parameter, or use a longer sample.`);

  const byEntry = estimate.map((_, at) => Float64Array.from(drawn, (values) => values[at]).sort());
  const { market } = fit;
  const band: Band = {
    kind: 'band',
    estimate,
    lower: byEntry.map((sorted) => quantileOf(sorted, tail)),
    upper: byEntry.map((sorted) => quantileOf(sorted, 1 - tail)),
    level,
    errors,
    held,
    ...(market?.dates.length === estimate.length && { dates: market.dates }),
    simulated: market?.simulated ?? false,
  };
  return withWarnings(band, fit, { warnings: lost > MOST_LOST * draws ? [lostDraws(lost, draws)] : [] });
}
