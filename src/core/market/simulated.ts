// The simulated market that stands in when there is no real data.
import { Random } from '../stats/random';
import { tradingDays } from './exchange-calendar';
import { INDEX_DAYS, INDEX_NAMES, type IndexName, SERIES_NAMES, type Series, type SeriesName } from './market';
import { TRADING_DAYS } from './year';

export const SIMULATION_SEED = 1990;

/** Each simulated index begins when the real one does. */
const FIRST_DAYS: Record<IndexName, string> = {
  vix9d: '2011-01-04',
  vix: '1990-01-02',
  vix3m: '2009-09-18',
  vix6m: '2008-01-02',
  vix1y: '2007-01-03',
};

/** The log return is r + PRICE_OF_RISK sqrt(h) - h / 2 + e, where h is the variance and e = sqrt(h) z. */
const PRICE_OF_RISK = 0.03;

/** The r in that equation is the rate in percent a year over this: one calendar day's interest, as a fraction. */
const RATE_DIVISOR = 100 * 365;

/** The next variance is omega + alpha e^2 + beta h, with a larger alpha after a fall. */
const GARCH = { omega: 2e-6, alphaAfterFall: 0.125, alphaAfterRise: 0.015, beta: 0.905 };

/** The shock z is a mixture of two normals. Its mean is 0 and its variance about 1, and it is skewed to the left. */
const WILD_DAY = { probability: 0.1, mean: -0.45, deviation: 1.6 };
const CALM_DAY = { mean: 0.05, deviation: 0.895 };

/** The rate, in percent a year, reverts slowly to its mean and is reflected at zero. */
const RATE = { mean: 3, reversion: 0.0005, deviation: 0.04 };

/** The variance that the VIX expects starts at `premium` times h, and reverts to `longRun`. */
const RISK_NEUTRAL = { premium: 1.15, persistence: 0.985, longRun: 2e-4 };

/** The log of the VIX has two AR(1) errors: one that all maturities share, and one of its own. */
const COMMON_ERROR = { persistence: 0.95, deviation: 0.025 };
const OWN_ERROR = { persistence: 0.9, deviation: 0.012 };

function drawShock(random: Random): number {
  const { mean, deviation } = random.uniform() < WILD_DAY.probability ? WILD_DAY : CALM_DAY;
  return deviation * random.normal() + mean;
}

/** The VIX over `days` trading days, in points. Its error counts for less at longer maturities, as the variance does. */
function vixOf(variance: number, days: number, error: number): number {
  const { premium, persistence, longRun } = RISK_NEUTRAL;
  // The mean of persistence^k for k from 0 to days - 1.
  const weight = (1 - persistence ** days) / (days * (1 - persistence));
  const meanVariance = premium * weight * variance + (1 - weight) * longRun;
  return 100 * Math.sqrt(TRADING_DAYS * meanVariance) * Math.exp(Math.sqrt(weight) * error);
}

/**
 * A made-up market on the real trading days of 1990 to 2025. Its variance is a threshold GARCH with fat-tailed shocks,
 * and its VIX carries a variance premium and persistent pricing errors, so that none of our models is exactly true.
 */
function simulate(): Record<SeriesName, Series> {
  const random = new Random(SIMULATION_SEED);
  const series = {} as Record<SeriesName, Series>;
  for (const name of SERIES_NAMES) series[name] = { dates: [], values: [] };
  let price = 350;
  let rate = 5;
  let variance = 1e-4;
  let commonError = 0;
  const ownErrors = INDEX_NAMES.map(() => 0);

  for (const date of tradingDays(1990, 2025)) {
    // Values are kept to two decimals, as publishers give them.
    const record = (name: SeriesName, value: number): void => {
      series[name].dates.push(date);
      series[name].values.push(Math.round(100 * value) / 100);
    };
    const innovation = Math.sqrt(variance) * drawShock(random);
    price *= Math.exp(rate / RATE_DIVISOR + PRICE_OF_RISK * Math.sqrt(variance) - variance / 2 + innovation);
    const alpha = innovation < 0 ? GARCH.alphaAfterFall : GARCH.alphaAfterRise;
    variance = GARCH.omega + alpha * innovation * innovation + GARCH.beta * variance;
    rate = Math.abs(rate + RATE.reversion * (RATE.mean - rate) + RATE.deviation * random.normal());
    commonError = COMMON_ERROR.persistence * commonError + COMMON_ERROR.deviation * random.normal();
    record('prices', price);
    record('rate', rate);
    for (const [at, name] of INDEX_NAMES.entries()) {
      ownErrors[at] = OWN_ERROR.persistence * ownErrors[at] + OWN_ERROR.deviation * random.normal();
      if (date >= FIRST_DAYS[name]) record(name, vixOf(variance, INDEX_DAYS[name], commonError + ownErrors[at]));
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
