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

/** A series must be longer than this to have every autocorrelation that the papers print. */
const DAYS_FOR_AUTOCORRELATIONS = 31;

const NORMAL_KURTOSIS = 3;

/** Every statistic that some paper prints. `inExcess` gives the kurtosis less that of a normal distribution. */
function statisticsOf(values: number[], inExcess: boolean): Record<string, number> {
  const described = values.length > DAYS_FOR_AUTOCORRELATIONS ? describeSeries(values) : { ...moments(values) };
  const [p10, p25, median, p75, p90] = quantile(values, [0.1, 0.25, 0.5, 0.75, 0.9]);
  const sd = Math.sqrt(described.variance);
  const { statistic, pValue } = jarqueBera(values);
  const kurtosis = described.kurtosis - (inExcess ? NORMAL_KURTOSIS : 0);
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

const PAPERS_PATHS = 2000;
const NOISE_REPEATS = 200;
const CENTRAL_95_PERCENT = [0.025, 0.975];

/** Each probability as a simulation would estimate it: the share of one set of uniform draws that falls below it. */
function simulatedShares(ascending: number[], random: Random): number[] {
  const draws = Float64Array.from({ length: PAPERS_PATHS }, () => random.uniform()).sort();
  let below = 0;
  return ascending.map((probability) => {
    while (draws[below] < probability) below++;
    return below / PAPERS_PATHS;
  });
}

/**
 * Adds the noise of Alfaro and Inzunza's 2,000 paths to our probabilities, to see how far each statistic moves. The dates
 * share their draws: with fresh ones the least probability would lie well below the printed one.
 */
function monteCarloNoise(probabilities: number[], row: PrintedRow): Cause {
  const random = new Random(1);
  const ascending = probabilities.toSorted((one, other) => one - other);
  const repeats = Array.from({ length: NOISE_REPEATS }, () => statisticsOf(simulatedShares(ascending, random), true));
  const isWithinNoise = (statistic: string): boolean => {
    const outcomes = repeats.map((repeat) => repeat[statistic]);
    const [low, high] = quantile(outcomes, CENTRAL_95_PERCENT);
    const { value, rounding } = row[statistic];
    return value + rounding >= low && value - rounding <= high;
  };
  return {
    reason:
      'Monte Carlo noise: if the dates share 2,000 paths, as many as the paper draws, the printed number is in the central 95% of what comes out.',
    covers: Object.keys(row).filter(isWithinNoise),
  };
}

const NORMAL_SAMPLES = 5000;

/** In a few hundred days the Jarque-Bera statistic has a much longer tail than its chi-square limit. */
function smallSampleTest(values: number[]): Cause {
  const random = new Random(1);
  const observed = jarqueBera(values).statistic;
  const normalSample = (): number[] => values.map(() => random.normal());
  const simulated = Array.from({ length: NORMAL_SAMPLES }, () => jarqueBera(normalSample()).statistic);
  const pValue = simulated.filter((statistic) => statistic >= observed).length / NORMAL_SAMPLES;
  return {
    reason: 'This is the p-value in a sample of this size, which we simulate. Ours is from the chi-square limit.',
    values: { pValue },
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

/** Only Alfaro and Inzunza print the kurtosis less that of a normal distribution. */
const printsExcessKurtosis = ({ source }: PublishedTable): boolean => source === 'alfaro-inzunza-2023';

/** The unit of a table's mean and quantiles, which decides how closely they must agree. */
function levelKindOf({ rows, source }: PublishedTable): ComparedColumn['kind'] {
  if (Object.values(rows).every(({ min, max }) => min?.value > 0 && max?.value < 1)) return 'probability';
  return source === 'alfaro-inzunza-2023' ? 'indexPoints' : 'moment';
}

/** A statistic's column, with as many decimals as the paper prints in its first row. */
function columnOf(printed: PublishedTable, name: string): ComparedColumn {
  const [firstRow] = Object.values(printed.rows);
  const lastDigit = 2 * firstRow[name].rounding;
  const digits = Math.round(-Math.log10(lastDigit));
  const label = LEVELS[name as keyof typeof LEVELS];
  if (label) return { kind: levelKindOf(printed), label, digits };
  const column = { ...OTHERS[name], digits };
  return name === 'kurtosis' && printsExcessKurtosis(printed) ? { ...column, label: 'Excess kurt.' } : column;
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
  const market = isMarket(source) ? source : marketOf(source);
  const fits: Fits = isMarket(source) ? {} : source;
  const places = isMarket(source) ? [] : placed(printed, source);
  const rows = Object.keys(printed.rows).flatMap((key) => {
    const values = series[key];
    const place = places.find((each) => each.key === key);
    if (!values || (fits[key] && !place)) return [];
    const isConstant = values.every((value) => value === values[0]);
    const statistics: Numbers = isConstant ? { mean: values[0] } : statisticsOf(values, printsExcessKurtosis(printed));
    return {
      key,
      label: place?.label ?? LABELS[key],
      panel: place?.panel,
      converged: place?.converged,
      values: statistics,
      causes: causesOf(printed, key, values, market, fits),
    };
  });
  const columns = Object.fromEntries(printedColumns(printed).map((name) => [name, columnOf(printed, name)]));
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
