// The experiment, adapted to whatever market and window the notebook is given.
import type { Market } from '../../core/market/market';
import { notice } from '../../present/notice';
import { show } from '../../present/show';

/** Training and testing each need a year of returns, and a tenth of the sample. */
const LEAST_DAYS = 252;
const LEAST_ONE_IN = 10;

/**
 * Splits a sample for an out-of-sample test. It gives the first day of the test, and the number of returns up to it.
 * The test starts on `wanted` if that leaves a year, and a tenth of the sample, on each side. Otherwise it starts in the
 * middle of the sample, and a notice says so.
 * @example const { from, trainingDays } = testPeriod(market, '2010-01-01')
 */
export function testPeriod({ dates }: Market, wanted: string): { from: string; trainingDays: number } {
  const leastDays = Math.max(LEAST_DAYS, dates.length / LEAST_ONE_IN);
  const position = dates.findIndex((date) => date >= wanted);
  const leavesEnough = position >= leastDays && dates.length - position >= leastDays;
  if (leavesEnough) return { from: dates[position], trainingDays: position + 1 };

  const middle = Math.floor(dates.length / 2);
  show(notice(`A test from ${wanted} does not suit this sample, so it starts in the middle, on ${dates[middle]}.`));
  return { from: dates[middle], trainingDays: middle + 1 };
}
