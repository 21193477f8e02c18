// The experiment, adapted to whatever market and window the notebook is given.
import type { Market } from '../../core/market/market';
import { notice } from '../../present/notice';
import { show } from '../../present/show';

/**
 * The first day of the test, and the returns up to it. That is `wanted` if it leaves a tenth of the sample, and a year,
 * on each side. Otherwise it is the middle of the sample, and a notice says so.
 */
export function testPeriod({ dates }: Market, wanted: string): { from: string; trainingDays: number } {
  const least = Math.max(252, dates.length / 10);
  const position = dates.findIndex((date) => date >= wanted);
  if (position >= least && dates.length - position >= least)
    return { from: dates[position], trainingDays: position + 1 };
  const middle = dates.length >> 1;
  show(notice(`A test from ${wanted} does not suit this sample, so it starts in the middle, on ${dates[middle]}.`));
  return { from: dates[middle], trainingDays: middle + 1 };
}
