/** The volatility indices, with the trading days that each looks ahead. */
export const INDEX_DAYS = { vix9d: 7, vix: 21, vix3m: 63, vix6m: 126, vix1y: 252 } as const;

export type IndexName = keyof typeof INDEX_DAYS;
export type SeriesName = 'prices' | 'rate' | IndexName;
export type Calendar = 'trading' | 'weekdays';

export const INDEX_NAMES = Object.keys(INDEX_DAYS) as IndexName[];
export const SERIES_NAMES: SeriesName[] = ['prices', 'rate', ...INDEX_NAMES];

/** Where a series was read from. */
export interface Source {
  path: string;
  column: string;
  sha256: string;
  /** The line of the file that each value stood on. */
  lines: number[];
  /** The unit, where the file shows it. */
  unit?: 'percent' | 'fraction';
  /** True of a rate that is earned from one row to the next, and not in a year. */
  perRow?: boolean;
  /** The kind of return that the headings name. */
  returnKind?: 'log' | 'simple';
  /** The heading of an adjusted close that the file has besides. */
  adjusted?: string;
  /** What was chosen for the user in reading it. */
  notes?: string[];
}

/** Values by ISO date, oldest first, with missing days left out. */
export interface Series {
  dates: string[];
  values: number[];
  /** Set by `readSeries`. It is not enumerable, so an edited copy does not claim to be the file. */
  readonly source?: Source;
}

export interface Warning {
  code: string;
  message: string;
  /** The series at fault, in a warning about data. */
  series?: SeriesName | 'realised';
}

/** What joining a series to the price calendar did. */
export interface Join {
  /** Days that took the previous value. */
  filled: string[];
  /** Days of the series, inside the window, that are not trading days. */
  dropped: string[];
  /** Why the series cannot be used in this window, if it cannot. */
  unavailable?: string;
}

/** Series joined by date. Every array has one entry a return. */
export interface Market {
  /** The first and the last price's date. The first return is on the day after `from`. */
  from: string;
  to: string;
  calendar: Calendar;
  dates: string[];
  prices: number[];
  /** Log returns, as fractions. */
  returns: number[];
  /** The risk-free rate, in percent a year. */
  rates: number[];
  /** The indices that cover the window, in index points. */
  indices: Partial<Record<IndexName, number[]>>;
  /** Each day's realised variance, as of returns in fractions and over the hours that it was measured. NaN where missing. */
  realised?: number[];
  /** Other daily series by name, for equations to read. NaN where missing. */
  regressors?: Record<string, number[]>;
  /** In percent a year. Duan's mean takes it off the rate. */
  dividendYields?: number[];
  /** The files from which the regressors and the dividend yield were read. */
  otherSources?: { series: string; file: string; column: string; sha256: string }[];
  /** True for the built-in simulated sample. */
  simulated: boolean;
  /** True if the market was made from returns. Its prices are then an index that starts at 100. */
  fromReturns?: boolean;
  /** The whole series, as they were given but in the market's units. */
  series: Partial<Record<SeriesName | 'realised', Series>>;
  joins: Partial<Record<SeriesName, Join>>;
  /** What looks wrong in the data. Clean data has none. */
  warnings: Warning[];
  /** How the inputs were understood, and which files of the data folder were passed over. */
  notes?: string[];
}

export const isMarket = (value: unknown): value is Market =>
  typeof value === 'object' && value !== null && 'returns' in value && 'indices' in value && 'dates' in value;

/** The risk-free rate less any dividend yield on one day, in percent a year. A price is expected to grow at this rate. */
export const netRateOn = ({ rates, dividendYields }: Market, position: number): number =>
  rates[position] - (dividendYields?.[position] ?? 0);
