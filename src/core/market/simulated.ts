import { Random } from '../stats/random';
import { tradingDays } from './exchange-calendar';
import { INDEX_DAYS, INDEX_NAMES, type IndexName, type Series, type SeriesName } from './market';

export const SIMULATION_SEED = 1990;

/** Each simulated index begins when the real one does. */
const FIRST_DAYS: Record<IndexName, string> = {
  vix9d: '2011-01-04',
  vix: '1990-01-02',
  vix3m: '2009-09-18',
  vix6m: '2008-01-02',
  vix1y: '2007-01-03',
};

/**
 * A made-up market on the real trading days of 1990 to 2025. Its variance is a threshold GARCH with fat-tailed shocks,
 * and its indices carry a variance premium and persistent pricing errors, so that none of our models is exactly true.
 */
function simulate(): Record<SeriesName, Series> {
  const random = new Random(SIMULATION_SEED);
  const empty = (name: SeriesName): [SeriesName, Series] => [name, { dates: [], values: [] }];
  const series = Object.fromEntries((['prices', 'rate', ...INDEX_NAMES] as const).map(empty)) as Record<
    SeriesName,
    Series
  >;
  const riskNeutral = { persistence: 0.985, longRun: 2e-4 };
  const ownErrors = INDEX_NAMES.map(() => 0);
  let [price, rate, variance, commonError] = [350, 5, 1e-4, 0];

  for (const date of tradingDays(1990, 2025)) {
    const record = (name: SeriesName, value: number): void => {
      series[name].dates.push(date);
      series[name].values.push(Math.round(100 * value) / 100);
    };
    const z = random.uniform() < 0.1 ? 1.6 * random.normal() - 0.45 : 0.895 * random.normal() + 0.05;
    const shock = Math.sqrt(variance) * z;
    price *= Math.exp(rate / 36_500 + 0.03 * Math.sqrt(variance) - variance / 2 + shock);
    variance = 2e-6 + (shock < 0 ? 0.125 : 0.015) * shock * shock + 0.905 * variance;
    rate = Math.abs(rate + 0.0005 * (3 - rate) + 0.04 * random.normal());
    commonError = 0.95 * commonError + 0.025 * random.normal();
    record('prices', price);
    record('rate', rate);
    for (const [at, name] of INDEX_NAMES.entries()) {
      const { persistence, longRun } = riskNeutral;
      const weight = (1 - persistence ** INDEX_DAYS[name]) / (INDEX_DAYS[name] * (1 - persistence));
      ownErrors[at] = 0.9 * ownErrors[at] + 0.012 * random.normal();
      const index = 100 * Math.sqrt(252 * (1.15 * weight * variance + (1 - weight) * longRun));
      if (date >= FIRST_DAYS[name]) record(name, index * Math.exp(Math.sqrt(weight) * (commonError + ownErrors[at])));
    }
  }
  return series;
}

let sample: Record<SeriesName, Series> | undefined;

/** A copy of the simulated series, which are drawn once. */
export function simulatedSeries(): Record<SeriesName, Series> {
  sample ??= simulate();
  const copies = Object.entries(sample).map(([name, { dates, values }]) => [
    name,
    { dates: [...dates], values: [...values] },
  ]);
  return Object.fromEntries(copies);
}
