// The checks that need nothing but returns. They run on every fit, so each is one pass with no sorting of the whole.
import { InputError } from '../input';
import type { Warning } from './market';

type Values = ArrayLike<number>;

/** Says where a return stands: 'on 2020-01-31' or 'at position 17'. */
type Place = (at: number) => string;

export const andMore = (count: number): string => (count > 1 ? ` (and ${count - 1} more)` : '');

/** A standard deviation that outliers and filler do not move, from at most 400 days spread evenly. */
export function typicalSize(changes: Values): number {
  const step = Math.ceil(changes.length / 400);
  const sizes = new Float64Array(400);
  let count = 0;
  for (let t = 0; t < changes.length; t += step) if (changes[t] !== 0) sizes[count++] = Math.abs(changes[t]);
  return count === 0 ? 0 : 1.4826 * sizes.subarray(0, count).sort()[count >> 1];
}

export function longestRun(values: Values, from = 0, to = values.length): { start: number; length: number } {
  let [start, length] = [from, 0];
  for (let at = from, first = from; at < to; at++) {
    if (values[at] !== values[first]) first = at;
    if (at - first >= length) {
      start = first;
      length = at - first + 1;
    }
  }
  return { start, length };
}

/** What a column of numbers holds, judged by its values. Under 20 values, or a constant, can be anything. */
export function natureOf(values: Values): 'returns' | 'ratios' | 'levels' | 'positive' | 'unknown' {
  const count = values.length;
  let [sum, least, steps, squares] = [0, Infinity, 0, 0];
  for (let t = 0; t < count; t++) {
    sum += values[t];
    if (values[t] < least) least = values[t];
    if (t > 0) steps += (values[t] - values[t - 1]) ** 2;
  }
  if (count < 20 || steps === 0) return 'unknown';
  const centre = sum / count;
  for (let t = 0; t < count; t++) squares += (values[t] - centre) ** 2;
  // Von Neumann's ratio is near 2 for returns, and near 0 for a level, which stays where it was the day before.
  if (steps / squares < 0.6) return least > 0 || steps / squares < 0.1 ? 'levels' : 'returns';
  if (least < 0) return 'returns';
  const isNear = (par: number): boolean => Math.abs(centre - par) < Math.min(Math.sqrt(squares / count) / 2, par / 10);
  return least > 0 && (isNear(1) || isNear(100)) ? 'ratios' : 'positive';
}

/** Whether the return of day `t` is undone the next day, as it is when one price is wrong. */
const isUndone = (returns: Values, t: number): boolean =>
  Math.abs(returns[t] + returns[t + 1]) < Math.abs(returns[t]) / 4;

/** Moves too large for a market. `unit` is 1 for fractions and 100 for percent. `adjusted` heads better prices. */
export function splits(returns: Values, typical: number, unit: number, place: Place, adjusted?: string): Warning[] {
  // The crash of 1987 was -0.23, and a split of three for two is -0.41.
  const limit = Math.max(0.27 * unit, 10 * typical);
  const days: number[] = [];
  for (let t = 0; t < returns.length; t++) {
    if (Math.abs(returns[t]) <= limit) continue;
    days.push(t);
    if (isUndone(returns, t)) t++;
  }
  if (days.length === 0) return [];
  const factor = Math.exp(returns[days[0]] / unit);
  const move =
    factor > 1e-6 && factor < 1e6
      ? `The price jumps by a factor of ${factor.toPrecision(3)}`
      : `The return is ${returns[days[0]]}`;
  const cure = adjusted
    ? `The file also has adjusted prices: choose them with column: '${adjusted}' (--column "prices:${adjusted}").`
    : 'Use adjusted prices, or correct that row.';
  const cause = isUndone(returns, days[0])
    ? ' and is back the next day, like a typing error or one price in another unit. Correct that row.'
    : `, like a split or a typing error. ${cure}`;
  return [{ code: 'split', message: `${move} ${place(days[0])}${andMore(days.length)}${cause}` }];
}

/** A move that is undone the next day. In a panic prices do that, but then the days around are wild too. */
export function reversals(returns: Values, typical: number, place: Place): Warning[] {
  const days: number[] = [];
  for (let t = 0; t < returns.length - 1; t++) {
    const size = Math.abs(returns[t]);
    if (size <= 10 * typical || !isUndone(returns, t)) continue;
    let around = 0;
    for (let at = Math.max(0, t - 10); at < Math.min(returns.length, t + 12); at++) {
      if (at !== t && at !== t + 1) around = Math.max(around, Math.abs(returns[at]));
    }
    if (size > 3 * around) days.push(t);
  }
  if (days.length === 0) return [];
  const times = Math.round(Math.abs(returns[days[0]]) / typical);
  const message = `The return ${place(days[0])}${andMore(days.length)} is ${times} times a typical day's and is undone the next day, like one wrong price. Check that row.`;
  return [{ code: 'spike', message }];
}

function filler(returns: Values): Warning[] {
  const { start, length } = longestRun(returns);
  if (length >= 5) {
    const message = `The returns repeat the value ${returns[start]} on ${length} days, at positions ${start} to ${start + length - 1}. That looks like filler: leave those days out.`;
    return [{ code: 'repeated-values', message }];
  }
  const zeros = new Uint32Array(7);
  for (let t = 0; t < returns.length; t++) if (returns[t] === 0) zeros[t % 7]++;
  const first = zeros.findIndex((count) => count >= Math.max(4, (0.9 * returns.length) / 7 - 1));
  if (first < 0) return [];
  const message = `Every seventh return from position ${first} on is 0, as when weekends repeat Friday's close. That looks like filler: keep only trading days.`;
  return [{ code: 'repeated-values', message }];
}

/** A hundredfold step in the size of returns, where a series in percent was joined to one in fractions. */
function unitChange(returns: Values): Warning[] {
  const DAYS = 20;
  const sizes: number[] = [];
  for (let from = 0; from + DAYS <= returns.length; from += DAYS) {
    let sum = 0;
    for (let t = from; t < from + DAYS; t++) sum += Math.sqrt(Math.abs(returns[t]));
    sizes.push(sum * sum);
  }
  // The block in which the unit changes is of neither size, so it is stepped over.
  const at = sizes.findIndex((_, block) => {
    const [before, after] = [sizes.slice(block, block + 2), sizes.slice(block + 3, block + 5)];
    const exceeds = (high: number[], low: number[]): boolean => Math.min(...high) > 30 * Math.max(...low);
    return after.length === 2 && (exceeds(before, after) || exceeds(after, before));
  });
  if (at < 0) return [];
  const message = `The returns change their size more than thirtyfold between positions ${(at + 1) * DAYS} and ${(at + 4) * DAYS}, as if part were in percent. Give all of them in one unit.`;
  return [{ code: 'wrong-unit', message }];
}

/**
 * What looks wrong in a plain array of finite returns, in percent or not. Positions count from 0. Prices and price
 * ratios are refused.
 */
export function auditReturns(returns: Values): Warning[] {
  const nature = natureOf(returns);
  const examples = `such as ${returns[0]} and ${returns[1]}`;
  if (nature === 'ratios') {
    const cure = returns[0] > 10 ? 'Math.log(ratio / 100)' : 'Math.log(ratio)';
    throw new InputError(`These are price ratios, ${examples}, and not returns. Take their logarithms: ${cure}.`);
  }
  const typical = typicalSize(returns);
  const stale = filler(returns);
  if (nature === 'levels' && stale.length === 0 && Array.prototype.every.call(returns, (value) => value > 0)) {
    throw new InputError(
      `These are levels, ${examples}, and not returns: each stays near the one before. Take Math.log(price / previous price), or give dated prices to marketFrom or --prices.`,
    );
  }
  const found = [...stale];
  if (stale.length === 0 && (nature === 'levels' || nature === 'positive')) {
    const message = `The values, ${examples}, ${nature === 'levels' ? 'each stay near the one before' : 'are never negative'}, so they do not look like daily returns. Check the column.`;
    found.push({ code: 'wrong-series', message });
  }
  if (found.length === 0) found.push(...unitChange(returns));
  if (typical > 0 && !found.some(({ code }) => code !== 'repeated-values')) {
    // The power of 100 under which a typical day lies between 0.08% and 8%.
    const unit = 100 ** Math.ceil(Math.log10(typical / 0.08) / 2);
    const place: Place = (at) => `at position ${at}`;
    const jumps = splits(returns, typical, Math.max(1, unit), place);
    found.push(...(jumps.length > 0 ? jumps : reversals(returns, typical, place)));
  }
  return found.map((warning) => ({ ...warning, series: 'prices' }));
}
