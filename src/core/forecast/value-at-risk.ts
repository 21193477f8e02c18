import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, finite, InputError, wholeNumber } from '../input';
import type { Warning } from '../market/market';
import type { Values } from '../models/model';
import { type Distribution, empirical } from '../models/shocks';
import { LONGEST_HORIZON, type MonteCarloOptions, pairedPaths } from '../simulate/draws';
import { explosive } from '../simulate/ensemble';
import type { PricingModel } from '../simulate/given';
import { dailyRate, distributionOf, type ModelState, modelStateOf, type ShockOptions } from '../simulate/model-state';
import { runPaths, USUAL_PATHS } from '../simulate/run-paths';
import { meanReturnOf } from '../simulate/step';
import { shortfallPrecision } from './shortfall-precision';

export interface RiskOptions extends MonteCarloOptions, ShockOptions {
  /** The probability of a loss beyond the value at risk. The default, 0.01, gives the "99% value at risk". */
  level?: number;
  /** The days over which the log returns are summed. The default is 1. */
  days?: number;
}

/** Losses are positive, and in the units of the log returns. */
export interface Risk extends WithWarnings {
  /** The loss that is exceeded with probability `level`. */
  valueAtRisk: number;
  /** The mean loss in that worst share of outcomes. */
  expectedShortfall: number;
  /** The Monte Carlo error of `expectedShortfall`. One day's figures are exact, and have none. */
  shortfallError?: number;
}

const DEFAULT_LEVEL = 0.01;

/** Keeps a rounding error in 1 / level from being rounded up to one more outcome. */
const ROUNDING = 1e-9;

/** A quantile that rests on fewer paths than this is noise. */
const LEAST_TAIL_PATHS = 10;

/** Refuses a confidence (0.99) or a percentage (1, 99), and names the level that was probably meant. */
export function checkedLevel(what: string, value: unknown): number {
  const level = finite(what, value);
  if (level > 0 && level < 0.5) return level;
  const share = level >= 1 ? level / 100 : level;
  const meant = Number(Math.min(share, 1 - share).toPrecision(10));
  const example = meant > 0 && meant < 0.5 ? meant : DEFAULT_LEVEL;
  throw new InputError(
    `${what} is the probability of a greater loss, above 0 and below 0.5, but is ${level}. ` +
      `For the ${Number((100 * (1 - example)).toPrecision(10))}% value at risk, give ${example}.`,
  );
}

/** The fewest outcomes among which one is as rare as `level`. */
export const leastSampleFor = (level: number): number => Math.ceil(1 / level - ROUNDING);

/** The risk of a return that has this distribution. */
export const riskOf = (distribution: Distribution, level: number, params: Values = {}): Risk => ({
  valueAtRisk: -distribution.quantile(params)(level),
  expectedShortfall: -distribution.tailMean(params)(level),
});

/** The risk of a draw from `sample`, which is sorted upwards. It is NaN if the sample is too small for the level. */
export const sampleRisk = (sample: Float64Array, level: number): Risk =>
  sample.length >= leastSampleFor(level)
    ? riskOf(empirical(sample), level)
    : { valueAtRisk: Number.NaN, expectedShortfall: Number.NaN };

/** The risk of mean + volatility z, from that of z. */
export const rescaled = ({ valueAtRisk, expectedShortfall }: Risk, mean: number, volatility: number): Risk => ({
  valueAtRisk: volatility * valueAtRisk - mean,
  expectedShortfall: volatility * expectedShortfall - mean,
});

/** Gives the next day's mean, before the rate, and volatility from any close, under the physical measure. */
export function nextDayOf(state: ModelState): (position: number) => { mean: number; volatility: number } {
  const { process, values, histories } = state;
  const [{ states, volatility }] = histories;
  const meanAt = process.once(meanReturnOf);
  return (position) => {
    const [mean] = meanAt([...values, ...states.map((column) => column[position])]);
    return { mean, volatility: volatility[position] };
  };
}

function exactRisk(state: ModelState, position: number, level: number): Risk {
  const { mean, volatility } = nextDayOf(state)(position);
  if (!(volatility > 0 && Number.isFinite(mean + volatility))) throw explosive();
  return rescaled(riskOf(distributionOf(state), level, state.params), mean, volatility);
}

function simulatedRisk(state: ModelState, days: number, level: number, options: MonteCarloOptions): Risk {
  const paths = pairedPaths(options, USUAL_PATHS);
  const needed = leastSampleFor(level / LEAST_TAIL_PATHS);
  if (paths < needed) {
    throw new InputError(`A level of ${level} needs at least ${needed} paths, not ${paths}. Raise paths or the level.`);
  }
  const returns = new Float64Array(paths);
  runPaths(state, { paths, seed: options.seed, horizons: [days] }, ({ growth }) => returns.set(growth));
  const risk = sampleRisk(returns.toSorted(), level);
  return { ...risk, ...shortfallPrecision(returns, risk.valueAtRisk, level) };
}

function warningsAbout({ spec, process, historicalShocks, warnings }: ModelState, days: number): Warning[] {
  // A variance that is too large to price with is no fault where the returns are in percent.
  const isInPercent = spec.mean !== 'duan' && spec.unit === 'percent';
  const inherited = warnings.filter(({ code }) => !(isInPercent && code === 'units'));
  const isInfinite = process.model.logarithmic && process.shocks.hasPowerTails && process.whyNoExpectation('physical');
  if (days === 1 || historicalShocks || !isInfinite) return inherited;
  const message =
    `${spec.model} is linear in ln h, so under t shocks its expected shortfall beyond one day is infinite, and the ` +
    "simulated one grows with the paths. The value at risk is sound. For both, use shocks: 'historical'.";
  return [...inherited, { code: 'infinite-shortfall', message }];
}

/**
 * The value at risk and the expected shortfall of the log return over the days after the last close, under the physical
 * measure. They are exact for one day, and come from 100,000 simulated paths for more.
 * @param options `level` is 0.01 by default, and `days` is 1. `shocks: 'historical'` takes the fit's own residuals.
 * @example valueAtRisk(fit(market, { model: 'tgarch', data: 'returns' }), { level: 0.01, days: 10, shocks: 'historical' })
 */
export function valueAtRisk(model: PricingModel, options: RiskOptions = {}): Risk {
  checkKeys('option', options, ['level', 'days', 'shocks', 'paths', 'seed']);
  const level = checkedLevel('level', options.level ?? DEFAULT_LEVEL);
  const days = wholeNumber('days', options.days ?? 1, 1, LONGEST_HORIZON);
  // The residuals are not rescaled to a variance of 1. A model that overstates the variance, as one fitted to the VIX
  // does, has residuals that are too small by the same factor, so the two errors cancel in its quantiles.
  const state = modelStateOf(model, { shocks: options.shocks, measure: 'physical', anyUnit: true, rawShocks: true });
  const shockCount = state.historicalShocks?.length ?? Infinity;
  if (shockCount < leastSampleFor(level)) {
    throw new InputError(
      `A level of ${level} needs at least ${leastSampleFor(level)} historical shocks, and this model has ${shockCount}. ` +
        "Use a longer sample, a higher level or shocks: 'model'.",
    );
  }
  const { warnings = [], ...risk } =
    days === 1 ? exactRisk(state, state.today, level) : simulatedRisk(state, days, level, options);
  const interest = days * dailyRate(state, state.today);
  const withInterest = { ...risk, ...rescaled(risk, interest, 1) };

  const modelWarnings = warningsAbout(state, days);
  // If the shortfall is infinite, a warning that its simulation is imprecise adds nothing.
  const isInfinite = modelWarnings.some(({ code }) => code === 'infinite-shortfall');
  return withWarnings(withInterest, { warnings: isInfinite ? modelWarnings : [...modelWarnings, ...warnings] });
}
