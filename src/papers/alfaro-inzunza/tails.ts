// Tables 5 and 6, and how much the paper's conventions matter to them.
import { basename } from 'node:path';
import { mean, quantile, rootMeanSquare, sampleCorrelation } from 'simple-statistics';
import type { Market } from '../../core/market/market';
import { type TailOptions, type TailProbability, tailProbabilities } from '../../core/pricing';
import { Random } from '../../core/stats/random';
import { mapWithProgress } from '../../present/progress';
import { type Table, table } from '../../present/table';
import { type Cause, compare } from '../compare';
import { marketOf } from '../fit-tables';
import type { Fits } from '../plan';
import type { PrintedRow } from '../printed-point';
import { distributionColumns, distributionOf } from './distributions';
import type { FedProbabilities } from './fed';
import { fitsWhere, modelOf, printedTable, rowLabel } from './plan';

/** Tail probabilities by the name of their row. */
export type Tails = Record<string, TailProbability[]>;

const PAPER_PATHS = 2000;
const REPEATS = 200;

export const probabilitiesOf = (tail: TailProbability[]): number[] => tail.map(({ probability }) => probability);

/** Adds the noise of the paper's paths to each of our probabilities, many times, to see how far each statistic moves. */
function monteCarloNoise(probabilities: number[], row: PrintedRow): Cause {
  const random = new Random(1);
  const noisy = (value: number): number => value + Math.sqrt((value * (1 - value)) / PAPER_PATHS) * random.normal();
  const repeats = Array.from({ length: REPEATS }, () => distributionOf(probabilities.map(noisy)));
  return {
    reason:
      'Monte Carlo noise: with the error of the paper’s 2,000 paths added to each of our dates, the printed number is in the central 95% of what comes out.',
    covers: Object.keys(row).filter((key) => {
      const [low, high] = quantile(
        repeats.map((repeat) => repeat[key]),
        [0.025, 0.975],
      );
      return row[key].value + row[key].rounding >= low && row[key].value - row[key].rounding <= high;
    }),
  };
}

function floorNotes(tails: TailProbability[]): string[] {
  const most = tails.reduce((share, { floored }) => Math.max(share, floored), 0);
  return most > 0
    ? [`The variance was held above zero on up to ${(100 * most).toPrecision(2)}% of a date’s paths.`]
    : [];
}

/**
 * Table 5 (GARCH) or Table 6 (TGARCH): the distribution over dates of the probability of a large fall.
 * @example show(tailDistributionTable('Table 5', fits, tails, fed))
 */
export function tailDistributionTable(
  name: 'Table 5' | 'Table 6',
  fits: Fits,
  tails: Tails,
  fed: FedProbabilities,
): Table {
  const printed = printedTable(name);
  const model = modelOf(name);
  const keys = Object.keys(fitsWhere(fits, ({ spec }) => spec.model === model));
  const all = keys.flatMap((key) => tails[key]);
  const error = mean(all.map(({ stdError }) => stdError));
  return compare({
    printed,
    title: `${model.toUpperCase()}’s probability of a 20% fall, over ${fed.dates.length} dates`,
    market: marketOf(fits),
    columns: distributionColumns('probability'),
    rows: [
      ...(fed.values ? [{ key: 'Minneapolis Fed', values: distributionOf(fed.values) }] : []),
      ...keys.map((key) => ({
        key,
        label: rowLabel(key),
        converged: fits[key].converged,
        values: distributionOf(probabilitiesOf(tails[key])),
        causes: [() => monteCarloNoise(probabilitiesOf(tails[key]), printed.rows[key])],
      })),
    ],
    notes: [
      `Our Monte Carlo error is ${error.toFixed(4)} on an average date. The dates share their draws, so the mean has much the same error.`,
      ...floorNotes(all),
    ],
  });
}

/**
 * Each series' mean, and how it stands to the Fed's.
 * @example show(tailSummary({ '126 steps': tail }, fed, market))
 */
export function tailSummary(tails: Tails, { values, source }: FedProbabilities, market: Market): Table {
  const rows = Object.entries(tails).map(([name, tail]) => {
    const ours = probabilitiesOf(tail);
    const againstFed = values && {
      'RMSE against the Fed': rootMeanSquare(ours.map((value, at) => value - values[at])),
      Correlation: sampleCorrelation(ours, values),
    };
    return {
      Series: name,
      Mean: mean(ours),
      'Monte Carlo error': mean(tail.map(({ stdError }) => stdError)),
      ...againstFed,
    };
  });
  const summary = table([...rows, ...(values ? [{ Series: 'Minneapolis Fed', Mean: mean(values) }] : [])], {
    title: 'The probability of a large fall under each convention',
    digits: 3,
    notes: floorNotes(Object.values(tails).flat()),
    source: market,
  });
  const sources = source && [{ series: 'Minneapolis Fed', file: basename(source.path), sha256: source.sha256 }];
  return { ...summary, sources };
}

/**
 * `tailProbabilities` for each fit, under a progress bar.
 * @example tailsOf(fits, { days: 126, dates: fed.dates })
 */
export function tailsOf(fits: Fits, options: TailOptions): Tails {
  return Object.fromEntries(
    mapWithProgress('Simulating', Object.entries(fits), ([key, fit]) => [key, tailProbabilities(fit, options)]),
  );
}
