// Likelihood-ratio tests that a value at risk is breached as often as it should be, and at random.
import { chiSquareTest, type TestResult } from '../stats/diagnostics';

export interface Coverage {
  /** Kupiec (1995): the share of breaches is the level. */
  unconditional: TestResult;
  /** Christoffersen (1998): a breach is as likely after a breach as after a quiet day. */
  independence: TestResult;
  /** Christoffersen (1998): both at once. The statistic is the sum of the two. */
  conditional: TestResult;
}

interface Counts {
  quiet: number;
  breaches: number;
}

const countsOf = (days: readonly (boolean | undefined)[]): Counts => ({
  quiet: days.filter((day) => day === false).length,
  breaches: days.filter((day) => day === true).length,
});

/** n ln p, with 0 ln 0 taken as 0. */
const timesLog = (count: number, probability: number): number => (count === 0 ? 0 : count * Math.log(probability));

/** The Bernoulli log-likelihood at a probability of a breach, which by default is the share that was observed. */
const logLikOf = ({ quiet, breaches }: Counts, probability = breaches / (quiet + breaches)): number =>
  timesLog(quiet, 1 - probability) + timesLog(breaches, probability);

const likelihoodRatio = (free: number, restricted: number): number => Math.max(0, 2 * (free - restricted));

/**
 * `days` says of each day in turn whether it was a breach. A day without a forecast is undefined, and the day after it
 * is left out of the test of independence.
 */
export function coverageTests(days: readonly (boolean | undefined)[], level: number): Coverage {
  const all = countsOf(days);
  const unconditional = likelihoodRatio(logLikOf(all), logLikOf(all, level));

  const afterQuiet = countsOf(days.filter((_, t) => days[t - 1] === false));
  const afterBreach = countsOf(days.filter((_, t) => days[t - 1] === true));
  const afterEither = countsOf(days.filter((_, t) => days[t - 1] !== undefined));
  const independence = likelihoodRatio(logLikOf(afterQuiet) + logLikOf(afterBreach), logLikOf(afterEither));

  return {
    unconditional: chiSquareTest(unconditional, 1),
    independence: chiSquareTest(independence, 1),
    conditional: chiSquareTest(unconditional + independence, 2),
  };
}
