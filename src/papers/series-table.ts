// The statistics of any series, above the printed ones.
import { quantile } from 'simple-statistics';
import { isMarket, type Market } from '../core/market/market';
import { jarqueBera } from '../core/stats/diagnostics';
import { moments } from '../core/stats/moments';
import { Random } from '../core/stats/random';
import type { Table } from '../present/table';
import { type ComparedColumn, compare } from './compare';
import { atPapersEstimates, describeSeries, printedColumns, STATISTICS } from './fit-tables';
import { type Fits, marketOf } from './fits';
import { type PrintedRow, type PublishedTable, published } from './published';
import { placed } from './row-layout';
import type { Cause, Causes, Numbers } from './verdicts';
import { paperSample } from './wu-zhou/sample';

const LEVELS = {
  mean: 'Mean',
  min: 'Min.',
  p10: '10%',
  p25: '25%',
  median: 'Median',
  p75: '75%',
  p90: '90%',
  max: 'Max.',
};

const OTHERS: Record<string, ComparedColumn> = {
  ...STATISTICS,
  sd: { kind: 'moment', label: 'SD' },
  standardDeviation: { kind: 'moment', label: 'SD' },
  jarqueBera: { kind: 'statistic', label: 'Jarque-Bera' },
};

function statisticsOf(values: number[], inExcess: boolean): Record<string, number> {
  const described = values.length > 31 ? describeSeries(values) : { ...moments(values) };
  const [p10, p25, median, p75, p90] = quantile(values, [0.1, 0.25, 0.5, 0.75, 0.9]);
  const sd = Math.sqrt(described.variance);
  const { statistic, pValue } = jarqueBera(values);
  const kurtosis = described.kurtosis - (inExcess ? 3 : 0);
  return {
    ...described,
    p10,
    p25,
    median,
    p75,
    p90,
    sd,
    standardDeviation: sd,
    kurtosis,
    jarqueBera: statistic,
    pValue,
  };
}

/**
 * Adds the noise of Alfaro and Inzunza's 2,000 paths to our probabilities, to see how far each statistic moves. The dates
 * share their draws: with fresh ones the least probability would lie well below the printed one.
 */
function monteCarloNoise(probabilities: number[], row: PrintedRow): Cause {
  const random = new Random(1);
  const ascending = probabilities.toSorted((a, b) => a - b);
  const repeats = Array.from({ length: 200 }, () => {
    const draws = Float64Array.from({ length: 2000 }, () => random.uniform()).sort();
    let fallen = 0;
    const shares = ascending.map((probability) => {
      while (draws[fallen] < probability) fallen++;
      return fallen / draws.length;
    });
    return statisticsOf(shares, true);
  });
  return {
    reason:
      'Monte Carlo noise: if the dates share 2,000 paths, as many as the paper draws, the printed number is in the central 95% of what comes out.',
    covers: Object.keys(row).filter((key) => {
      const [low, high] = quantile(
        repeats.map((repeat) => repeat[key]),
        [0.025, 0.975],
      );
      return row[key].value + row[key].rounding >= low && row[key].value - row[key].rounding <= high;
    }),
  };
}

/** In a few hundred days the Jarque-Bera statistic has a much longer tail than its chi-square limit. */
function smallSampleTest(values: number[]): Cause {
  const [random, { statistic }, repeats] = [new Random(1), jarqueBera(values), 5000];
  const drawn = Array.from({ length: repeats }, () => jarqueBera(values.map(() => random.normal())).statistic);
  return {
    reason: 'This is the p-value in a sample of this size, which we simulate. Ours is from the chi-square limit.',
    values: { pValue: drawn.filter((each) => each >= statistic).length / repeats },
  };
}

/** What is known to set a paper's statistics apart from ours. */
function causesOf(printed: PublishedTable, key: string, values: number[], market: Market, fits: Fits): Causes {
  if (printed.source === 'wu-zhou-2016') {
    const whole = paperSample(market, printed);
    const longer = whole && (key === 'iVIX' ? whole.market.indices.vix : whole.market.returns);
    return [longer && { reason: whole.reason, values: statisticsOf(longer, false) }, () => smallSampleTest(values)];
  }
  if (!fits[key]) return [];
  if (printed.source === 'overduin-2024') {
    const estimates = published(printed.source, key.startsWith('mLRNVR') ? 'Table 6' : 'Table 4');
    const name = key.replace(/^\w+/, 'EGARCH');
    return [() => atPapersEstimates(fits[key], estimates, name, ({ residuals }) => statisticsOf(residuals, false))];
  }
  if (values.every((value) => value <= 1)) return [() => monteCarloNoise(values, printed.rows[key])];
  const alone = fits[key.replace(/0\.5$/, '1')]?.impliedVix.vix;
  const reason = 'This is the number of the fit to the VIX alone, where the paper’s text has equal weights.';
  return [alone && { reason, values: statisticsOf(alone, true) }];
}

/**
 * Describes each series that the table has a row for, with the table's own statistics, above the printed ones. `source`
 * is the market, or the fits that the series came from, under the same names.
 * @example show(seriesTable(published('wu-zhou-2016', 'Table 1'), { '50ETF': market.returns }, market))
 */
export function seriesTable(
  printed: PublishedTable,
  series: Partial<Record<string, number[]>>,
  source: Market | Fits,
  title = 'Summary statistics',
): Table {
  const [market, fits] = isMarket(source) ? [source, {} as Fits] : [marketOf(source), source];
  const inExcess = printed.source === 'alfaro-inzunza-2023';
  const isProbability = Object.values(printed.rows).every(({ min, max }) => min?.value > 0 && max?.value < 1);
  const column = (name: string): [string, ComparedColumn] => {
    const digits = Math.round(-Math.log10(2 * Object.values(printed.rows)[0][name].rounding));
    const label = LEVELS[name as keyof typeof LEVELS];
    if (label)
      return [name, { kind: isProbability ? 'probability' : inExcess ? 'indexPoints' : 'moment', label, digits }];
    return [name, { ...OTHERS[name], digits, ...(name === 'kurtosis' && inExcess && { label: 'Excess kurt.' }) }];
  };
  const places = isMarket(source) ? [] : placed(printed, source);
  const rows = Object.keys(printed.rows).flatMap((key) => {
    const values = series[key];
    const place = places.find((each) => each.key === key);
    if (!values || (fits[key] && !place)) return [];
    return {
      key,
      label: place?.label ?? LABELS[key],
      panel: place?.panel,
      converged: place?.converged,
      values: (values.every((value) => value === values[0])
        ? { mean: values[0] }
        : statisticsOf(values, inExcess)) as Numbers,
      causes: causesOf(printed, key, values, market, fits),
    };
  });
  const columns = Object.fromEntries([...new Set(printedColumns(printed))].map(column));
  const notes = 'ar1' in columns ? ['ARk is the autocorrelation at k days.'] : [];
  const absent = Object.keys(printed.rows).filter((key) => !rows.some((row) => row.key === key));
  const table = compare({ printed, title, market, columns, rows, notes });
  if (table.score && absent.length > 0)
    table.notes.push(`This run lacks ${absent.join(', ')}, whose printed numbers count as unexplained.`);
  return table;
}

/** The printed names belong to the papers' own markets. */
const LABELS: Partial<Record<string, string>> = {
  'Cboe VIX': 'Market',
  '50ETF': 'Returns',
  iVIX: 'VIX',
  vix9d: 'VIX, 9 days',
  vix: 'VIX, 1 month',
  vix3m: 'VIX, 3 months',
  vix6m: 'VIX, 6 months',
  vix1y: 'VIX, 1 year',
  returns: 'Simple return, %',
  rate: 'Risk-free rate, %',
};
