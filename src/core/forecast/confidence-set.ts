// Hansen, Lunde and Nason's (2011) model confidence set, with their range statistic and a circular block bootstrap.
//
//   t(i, j) = (mean loss of i - mean loss of j) / its bootstrap standard error,   range statistic = max |t(i, j)|.
//
// The statistic tests that all remaining forecasters are equally good. The worse of the pair with the largest t is then
// dropped, and the test is repeated. The set holds those that remain when the test first fails to reject.
import { checkKeys, checkNumbers, finite, InputError, wholeNumber } from '../input';
import { dot, total, zeroColumns } from '../numerics/columns';
import { hacBandwidth } from '../stats/long-run';
import { Random } from '../stats/random';

export interface ConfidenceSetOptions {
  /** The set holds the best forecaster with at least this probability. The default is 0.9. */
  confidence?: number;
  /** Forecasts so many days ahead overlap, so a block is at least twice as long. The default is 1. */
  horizon?: number;
  /** The days in a block. By default it follows from the horizon and from how long the losses' differences persist. */
  blockLength?: number;
  /** Bootstrap samples. The default is 2,000. */
  draws?: number;
  /** The seed of the bootstrap. The default is 1. */
  seed?: number;
}

export interface SetMember {
  name: string;
  meanLoss: number;
  /** The forecaster is in every set whose confidence is at least 1 less this. The best has 1. */
  pValue: number;
  inSet: boolean;
}

export const LEAST_SET_DAYS = 30;

const DEFAULT_CONFIDENCE = 0.9;
const DEFAULT_DRAWS = 2000;
const LEAST_DRAWS = 100;
const MOST_DRAWS = 100_000;

/** A bootstrap sample of fewer blocks varies too little. */
const LEAST_BLOCKS = 10;

/** Two forecasters, the worse first: the t statistic of their difference, and its size in each bootstrap sample. */
interface Pair {
  worse: number;
  better: number;
  statistic: number;
  resampled: Float64Array;
}

export function checkedConfidence(value: unknown): number {
  const confidence = finite('confidence', value);
  if (confidence >= 0.5 && confidence < 1) return confidence;
  throw new InputError(`confidence must be from 0.5 to below 1, such as 0.9 for a 90% set, but is ${confidence}.`);
}

/** A block covers the forecasts' overlap and the persistence of the losses' differences, if the sample has room. */
function usualBlock(columns: Float64Array[], horizon: number): number {
  const average = columns[0].map((_, t) => columns.reduce((sum, column) => sum + column[t], 0) / columns.length);
  // The HAC bandwidth measures for how many days the losses' differences stay correlated.
  const persistentDays = hacBandwidth(columns.map((column) => column.map((loss, t) => loss - average[t])));
  return Math.ceil(Math.min(average.length / LEAST_BLOCKS, Math.max(2 * horizon, persistentDays)));
}

/** For each column, how far each bootstrap sample's mean is from its own. All columns are resampled on the same days. */
function resampledMeans(columns: Float64Array[], block: number, draws: number, random: Random): Float64Array[] {
  const days = columns[0].length;
  // Running sums, continued round the end, give any block's sum by one subtraction.
  const running = columns.map((column) => {
    const sums = new Float64Array(days + block + 1);
    const mean = total(column) / days;
    for (let t = 0; t < days + block; t++) sums[t + 1] = sums[t] + (column[t % days] - mean) / days;
    return sums;
  });
  const means = zeroColumns(columns.length, draws);
  for (let draw = 0; draw < draws; draw++) {
    for (let left = days; left > 0; left -= block) {
      const first = Math.floor(days * random.uniform());
      const end = first + Math.min(block, left);
      for (let at = 0; at < running.length; at++) means[at][draw] += running[at][end] - running[at][first];
    }
  }
  return means;
}

function pairOf(worse: number, better: number, means: number[], resampled: Float64Array[]): Pair {
  const differences = resampled[worse].map((value, draw) => value - resampled[better][draw]);
  const stdError = Math.sqrt(dot(differences, differences) / differences.length);
  // Two forecasters with the same losses give 0 / 0. That counts as 0, so they are not told apart.
  const studentised = (difference: number): number => difference / stdError || 0;
  return {
    worse,
    better,
    statistic: studentised(means[worse] - means[better]),
    resampled: differences.map((value) => studentised(Math.abs(value))),
  };
}

/** The share of bootstrap samples in which some pair is at least `statistic` apart. */
function shareBeyond(statistic: number, pairs: Pair[], draws: number): number {
  const isBeyond = new Float64Array(draws);
  for (const { resampled } of pairs) {
    for (let draw = 0; draw < draws; draw++) if (resampled[draw] >= statistic) isBeyond[draw] = 1;
  }
  return total(isBeyond) / draws;
}

/** Drops the loser of the most unequal pair until one is left. Each gets the largest p-value met so far. */
function pValuesOf(means: number[], resampled: Float64Array[]): number[] {
  const ranked = [...means.keys()].sort((one, other) => means[one] - means[other]);
  let pairs = ranked
    .flatMap((worse, rank) => ranked.slice(0, rank).map((better) => pairOf(worse, better, means, resampled)))
    .sort((one, other) => other.statistic - one.statistic);
  const pValues = means.map(() => 1);
  let largest = 0;
  while (pairs.length > 0) {
    const [{ worse: dropped, statistic }] = pairs;
    largest = Math.max(largest, shareBeyond(statistic, pairs, resampled[0].length));
    pValues[dropped] = largest;
    pairs = pairs.filter(({ worse, better }) => worse !== dropped && better !== dropped);
  }
  return pValues;
}

function columnsOf(losses: Record<string, ArrayLike<number>>): Float64Array[] {
  const entries = typeof losses === 'object' && losses !== null ? Object.entries(losses) : [];
  if (entries.length < 2 || entries.some(([, values]) => typeof values !== 'object' || !values?.length)) {
    throw new InputError(
      'Give the daily losses of two or more forecasters by name, as in { ours: [...], theirs: [...] }.',
    );
  }
  const [[firstName, { length: days }]] = entries;
  if (days < LEAST_SET_DAYS)
    throw new InputError(`There are ${days} losses of ${firstName}. Give at least ${LEAST_SET_DAYS}.`);
  return entries.map(([name, values]) => {
    if (values.length !== days)
      throw new InputError(`${firstName} has ${days} losses and ${name} ${values.length}. Give all for the same days.`);
    checkNumbers(`the losses of ${name}`, values);
    return new Float64Array(values);
  });
}

/**
 * The forecasters that cannot be told from the best, allowing for how many were tried (Hansen, Lunde and Nason 2011).
 * @param losses Each forecaster's daily losses, by name and for the same days.
 * @param options `confidence`, the forecasts' `horizon`, and the bootstrap's `blockLength`, `draws` and `seed`.
 * @example
 * const { variance } = fit(market, { model: 'garch', data: 'returns' });
 * const lossesOf = (forecasts: number[]) => market.returns.map((r, t) => (r * r - forecasts[t]) ** 2);
 * modelConfidenceSet({ garch: lossesOf(variance), constant: lossesOf(variance.map(() => 1e-4)) });
 */
export function modelConfidenceSet(
  losses: Record<string, ArrayLike<number>>,
  options: ConfidenceSetOptions = {},
): SetMember[] {
  checkKeys('option', options, ['confidence', 'horizon', 'blockLength', 'draws', 'seed']);
  const columns = columnsOf(losses);
  const days = columns[0].length;
  const confidence = checkedConfidence(options.confidence ?? DEFAULT_CONFIDENCE);
  const horizon = wholeNumber('horizon', options.horizon ?? 1);
  const block = wholeNumber(
    'blockLength',
    options.blockLength ?? usualBlock(columns, horizon),
    1,
    Math.floor(days / 2),
  );
  const draws = wholeNumber('draws', options.draws ?? DEFAULT_DRAWS, LEAST_DRAWS, MOST_DRAWS);
  const means = columns.map((column) => total(column) / days);
  const pValues = pValuesOf(means, resampledMeans(columns, block, draws, new Random(options.seed ?? 1)));
  return Object.keys(losses).map((name, at) => ({
    name,
    meanLoss: means[at],
    pValue: pValues[at],
    // Written as a sum, since 1 - 0.95 rounds to more than 0.05.
    inSet: pValues[at] + confidence >= 1,
  }));
}
