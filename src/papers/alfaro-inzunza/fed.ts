// The Federal Reserve Bank of Minneapolis's option-implied probability of a large fall in the S&P 500.
import { basename, dirname } from 'node:path';
import { mean } from 'simple-statistics';
import type { Market, Series, Source } from '../../core/market/market';
import { dataFolder, findFile, reasonOr } from '../../files/folder';
import type { LoadOptions } from '../../files/load';
import { readSeries } from '../../files/read';
import { seriesOfName } from '../../files/survey';
import type { SourceRecord } from '../../present/bundle';
import { type Notice, notice } from '../../present/notice';
import { show } from '../../present/show';
import { type Table, table } from '../../present/table';

const ADDRESS = 'https://www.minneapolisfed.org/-/media/files/banking/mpd/mpd_stats.csv';

/** Fewer dates than this have no distribution to speak of. */
const LEAST_DATES = 6;

/** The dates on which to compute tail probabilities, with the Fed's own where there are any. */
export interface FedProbabilities {
  dates: string[];
  values?: number[];
  source?: Source;
  /** The same file, for a table's `sources`, so that a report lists it. */
  sources?: SourceRecord[];
}

const MIDDLE_OF_MONTH = 15;

/** A key that is the same for two dates only if they are in the same half of a month. */
function halfMonthOf(date = ''): string {
  const [year, month, day] = date.split('-');
  const half = Number(day) > MIDDLE_OF_MONTH ? 'second' : 'first';
  return `${year}-${month} ${half}`;
}

/** The positions of the last date in each half month. */
const halfMonthEnds = (dates: string[]): number[] =>
  [...dates.keys()].filter((at) => halfMonthOf(dates[at]) !== halfMonthOf(dates[at + 1]));

const readColumn = (path: string, column: string): Promise<Series> =>
  readSeries(path, { column, where: { market: 'sp6m' } });

/** The series, or why there is none. */
async function fedSeries(market: Market, dir?: string): Promise<FedProbabilities | string> {
  if (market.simulated) return 'The market is simulated, so there is no Minneapolis Fed series to compare with.';
  if (seriesOfName(market.series.prices?.source?.path ?? '') !== 'prices') {
    return 'The Minneapolis Fed’s series is for the S&P 500, so it is compared only with a price file such as spx.csv.';
  }
  const folder = dataFolder(dir);
  const read = await reasonOr(folder ?? '', () => {
    const path = folder && findFile(folder, 'mpd_stats');
    return path ? readColumn(path, 'prDec') : undefined;
  });
  if (!read) return `The Minneapolis Fed’s series is missing. Save ${ADDRESS} as mpd_stats.csv in the data folder.`;
  if (typeof read === 'string') return `The Minneapolis Fed’s series is left out. ${read}`;
  const { dates, values, source } = read;
  if (values.some((value) => value < 0 || value > 1)) {
    return 'The Minneapolis Fed’s series is left out, since its probabilities are not all between 0 and 1.';
  }
  const kept = halfMonthEnds(dates).filter((at) => dates[at] >= market.dates[0] && dates[at] <= market.to);
  if (kept.length < LEAST_DATES) {
    return `The Minneapolis Fed’s series runs from ${dates[0]} to ${dates.at(-1)}, and has too few dates in this sample.`;
  }
  const sources = source && [{ series: 'Minneapolis Fed', file: basename(source.path), sha256: source.sha256 }];
  return { dates: kept.map((at) => dates[at]), values: kept.map((at) => values[at]), source, sources };
}

/**
 * The Fed's six-month probability on its last date in each half month, from mpd_stats.csv in the data folder. Without
 * it, this says why and gives the sample's own half-month ends.
 * @example const fed = await loadFedProbabilities(market, settings.sample)
 */
export async function loadFedProbabilities(market: Market, { dir }: LoadOptions = {}): Promise<FedProbabilities> {
  const series = await fedSeries(market, dir);
  if (typeof series !== 'string') return series;
  show(notice(`${series} The last day of each half month stands in for its dates.`));
  return { dates: halfMonthEnds(market.dates).map((at) => market.dates[at]) };
}

/** The dates that are used have a probability within half a point of 10%. */
const TENTH = 0.1;
const NEAR_TENTH = 0.005;

/**
 * What the Fed means by a fall of 20%. On a date when that has a probability of 10%, the threshold is the 10th
 * percentile of the log return, which the file also gives.
 * @example show(await fedThresholdCheck(fed))
 */
export async function fedThresholdCheck({ dates, values, source }: FedProbabilities): Promise<Table | Notice> {
  const near = new Set(dates.filter((_, at) => values && Math.abs(values[at] - TENTH) < NEAR_TENTH));
  if (!source || near.size === 0) {
    return notice(
      'The check of the Fed’s threshold is left out: it needs dates on which the Fed’s probability is near 10%.',
    );
  }
  const tenth = await reasonOr(dirname(source.path), () => readColumn(source.path, 'p10'));
  if (typeof tenth === 'string' || !tenth.dates.some((date) => near.has(date))) {
    return notice('The check of the Fed’s threshold is left out: it needs the column p10 of mpd_stats.csv.');
  }
  const row = {
    'Dates with a probability near 10%': near.size,
    'Their mean 10th percentile': mean(tenth.values.filter((_, at) => near.has(tenth.dates[at]))),
    'Log return of a fall to 80%': Math.log(0.8),
  };
  return table([row], { title: 'The Minneapolis Fed’s threshold, as a log return' });
}
