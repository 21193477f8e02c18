import { mean, rootMeanSquare, sampleCorrelation } from 'simple-statistics';
import type { Market } from '../../core/market/market';
import { type TailOptions, type TailProbability, tailProbabilities } from '../../core/pricing';
import { mapWithProgress } from '../../present/progress';
import { type Table, table } from '../../present/table';
import type { FedProbabilities } from '../alfaro-inzunza/fed';
import { probabilitiesOf, type Tails } from '../alfaro-inzunza/figures';
import type { Fits } from '../fits';

function floorNotes(tails: TailProbability[]): string[] {
  const most = tails.reduce((share, { floored }) => Math.max(share, floored), 0);
  return most > 0
    ? [`The variance was held above zero on up to ${(100 * most).toPrecision(2)}% of a date’s paths.`]
    : [];
}

/**
 * Each series' mean, and how it stands to the Fed's.
 * @example show(tailSummary({ '126 steps': tail }, fed, market))
 */
export function tailSummary(tails: Tails, { values, sources }: FedProbabilities, market: Market): Table {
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
