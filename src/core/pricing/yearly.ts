// A model as it was known at each day's close, for tests on past prices.
import { evaluate, type Result } from '../estimate/evaluate';
import { InputError } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import { marketBetween } from '../market/join';
import type { Market, Warning } from '../market/market';

/** With fewer returns than this before a year begins, each day of it gets a fit of its own. */
const ENOUGH_HISTORY = 500;

type Estimates = Pick<Result, 'spec' | 'params'> & Partial<Pick<Result, 'initial'>> & { warnings?: Warning[] };

/** Runs estimates through a market's returns, with the doubts that they came with. */
export function runThrough(market: Market, { spec, params, initial, warnings = [] }: Estimates): Result {
  const result = evaluate(market, { ...spec, params, initial, data: 'returns' });
  result.warnings.push(...warnings);
  return result;
}

/**
 * Gives a function from a day to the model at its close. `estimate` gets the ten years before that day's year, and its
 * result runs on through the returns since, so nothing rests on a later day.
 * @example const modelOn = refitYearly(market, (past) => fit(past, { model: 'cngarch', data: 'returns' }))
 */
export function refitYearly(market: Market, estimate: (past: Market) => Result, years = 10): (date: string) => Result {
  const yearly = new Map<number, Result>();
  return (date) => {
    const year = Number(checkedDate('The day', date).slice(0, 4));
    const from = market.dates[countUpTo(market.dates, `${year - years}-01-01`)];
    const start = from > market.dates[0] ? from : market.from;
    const eve = `${year - 1}-12-31`;
    const known = marketBetween(market, start, date);
    if (countUpTo(market.dates, eve) < ENOUGH_HISTORY) return estimate(known);
    if (!yearly.has(year)) yearly.set(year, estimate(marketBetween(market, start, eve)));
    try {
      return runThrough(known, yearly.get(year) as Result);
    } catch (error) {
      // Earlier estimates can take the variance below zero on later returns.
      if (error instanceof InputError) return estimate(known);
      throw error;
    }
  };
}
