// The checks of a plain array of returns, which has no dates.
import { InputError } from '../input';
import { FILLER_DAYS, longestRun, natureOf, typicalSize, type Values } from './audit-measures';
import { type Place, reversals, splits } from './audit-moves';
import type { Warning } from './market';
import { LARGEST_DAY_AS_FRACTION } from './units';

const WEEK = 7;

/** Weekends are padded if one day of the week has a zero return in this share of the weeks, and in at least so many. */
const PADDED_SHARE = 0.9;
const LEAST_PADDED_WEEKS = 4;

function filler(returns: Values): Warning[] {
  const { start, length } = longestRun(returns);
  if (length >= FILLER_DAYS) {
    const message = `The returns repeat the value ${returns[start]} on ${length} days, at positions ${start} to ${start + length - 1}. That looks like filler: leave those days out.`;
    return [{ code: 'repeated-values', message }];
  }
  const zerosByWeekday = new Uint32Array(WEEK);
  for (let t = 0; t < returns.length; t++) if (returns[t] === 0) zerosByWeekday[t % WEEK]++;
  const nearlyEveryWeek = Math.max(LEAST_PADDED_WEEKS, (PADDED_SHARE * returns.length) / WEEK - 1);
  const first = zerosByWeekday.findIndex((count) => count >= nearlyEveryWeek);
  if (first < 0) return [];
  const message = `Every seventh return from position ${first} on is 0, as when weekends repeat Friday's close. That looks like filler: keep only trading days.`;
  return [{ code: 'repeated-values', message }];
}

const BLOCK_DAYS = 20;

/** A change of unit is a factor of 100, and volatility itself may move the other way at the time. */
const UNIT_STEP = 30;

/** The size of the returns in each block of days. Square roots keep one wild day from deciding it. */
function blockSizes(returns: Values): number[] {
  const sizes: number[] = [];
  for (let from = 0; from + BLOCK_DAYS <= returns.length; from += BLOCK_DAYS) {
    let sum = 0;
    for (let t = from; t < from + BLOCK_DAYS; t++) sum += Math.sqrt(Math.abs(returns[t]));
    sizes.push(sum * sum);
  }
  return sizes;
}

/** A step in the size of returns, where a series in percent was joined to one in fractions. */
function unitChange(returns: Values): Warning[] {
  const sizes = blockSizes(returns);
  const exceeds = (high: number[], low: number[]): boolean => Math.min(...high) > UNIT_STEP * Math.max(...low);
  // The block in which the unit changes is of neither size, so the two before it are compared with the two after.
  for (let block = 2; block + 2 < sizes.length; block++) {
    const before = sizes.slice(block - 2, block);
    const after = sizes.slice(block + 1, block + 3);
    if (!exceeds(before, after) && !exceeds(after, before)) continue;
    const message = `The returns change their size more than thirtyfold between positions ${(block - 1) * BLOCK_DAYS} and ${(block + 2) * BLOCK_DAYS}, as if part were in percent. Give all of them in one unit.`;
    return [{ code: 'wrong-unit', message }];
  }
  return [];
}

function wrongPrices(returns: Values): Warning[] {
  const typical = typicalSize(returns);
  if (typical === 0) return [];
  // 1 for fractions and 100 for percent: the power of 100 under which a typical day lies between 0.08% and 8%.
  const powerOf100 = Math.ceil(Math.log10(typical / LARGEST_DAY_AS_FRACTION) / 2);
  const unit = Math.max(1, 100 ** powerOf100);
  const place: Place = (at) => `at position ${at}`;
  const jumps = splits(returns, typical, unit, place);
  return jumps.length > 0 ? jumps : reversals(returns, typical, place);
}

/** A fault that explains the rest ends the checks. */
function faultsOf(returns: Values): Warning[] {
  const nature = natureOf(returns);
  const examples = `such as ${returns[0]} and ${returns[1]}`;
  if (nature === 'ratios') {
    const cure = returns[0] > 10 ? 'Math.log(ratio / 100)' : 'Math.log(ratio)';
    throw new InputError(`These are price ratios, ${examples}, and not returns. Take their logarithms: ${cure}.`);
  }
  // Filler makes returns look like levels, so it is looked for first.
  const repeated = filler(returns);
  if (repeated.length > 0) return [...repeated, ...wrongPrices(returns)];
  if (nature === 'levels' && Array.from(returns).every((value) => value > 0)) {
    throw new InputError(
      `These are levels, ${examples}, and not returns: each stays near the one before. Take Math.log(price / previous price), or give dated prices to marketFrom or --prices.`,
    );
  }
  if (nature === 'levels' || nature === 'positive') {
    const message = `The values, ${examples}, ${nature === 'levels' ? 'each stay near the one before' : 'are never negative'}, so they do not look like daily returns. Check the column.`;
    return [{ code: 'wrong-series', message }];
  }
  const changed = unitChange(returns);
  return changed.length > 0 ? changed : wrongPrices(returns);
}

/**
 * What looks wrong in a plain array of finite returns, in percent or not. Positions count from 0. Prices and price
 * ratios are refused.
 */
export const auditReturns = (returns: Values): Warning[] =>
  faultsOf(returns).map((warning) => ({ ...warning, series: 'prices' }));
