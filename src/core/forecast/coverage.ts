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

/** The log-likelihood of so many quiet days and breaches, by default at their own share. 0 ln 0 is 0. */
const bernoulli = (quiet: number, breaches: number, share = breaches / (quiet + breaches)): number =>
  (quiet && quiet * Math.log(1 - share)) + (breaches && breaches * Math.log(share));

/** `days` says of each day in turn whether it was a breach. A day without a forecast is undefined, and breaks the chain. */
export function coverageTests(days: readonly (boolean | undefined)[], level: number): Coverage {
  const [quiet, breaches] = [false, true].map((state) => days.filter((day) => day === state).length);
  const [afterQuiet, afterBreach] = [false, true].map((before) =>
    [false, true].map((state) => days.filter((day, t) => day === state && days[t - 1] === before).length),
  );
  const ratio = (free: number, restricted: number): number => Math.max(0, 2 * (free - restricted));
  const unconditional = ratio(bernoulli(quiet, breaches), bernoulli(quiet, breaches, level));
  const independence = ratio(
    bernoulli(afterQuiet[0], afterQuiet[1]) + bernoulli(afterBreach[0], afterBreach[1]),
    bernoulli(afterQuiet[0] + afterBreach[0], afterQuiet[1] + afterBreach[1]),
  );
  return {
    unconditional: chiSquareTest(unconditional, 1),
    independence: chiSquareTest(independence, 1),
    conditional: chiSquareTest(unconditional + independence, 2),
  };
}
