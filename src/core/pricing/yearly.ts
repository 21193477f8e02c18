// A model as it was known at each day's close, for tests on past prices.
import { evaluate, type Result } from '../estimate/evaluate';
import { InputError, wholeNumber } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import { isMarket, type Market, type Warning } from '../market/market';
import { type Window, windowsOf } from '../market/refit-schedule';
import { sliceMarket } from '../market/slice';

/** With fewer returns than this before a year begins, each day of it gets a fit of its own. */
const ENOUGH_HISTORY = 500;

type Estimates = Pick<Result, 'spec' | 'params'> & Partial<Pick<Result, 'initial'>> & { warnings?: Warning[] };

/** A model at one day's close, with the dates of the prices that its parameters were fitted to. */
export interface YearlyResult extends Result {
  fittedOn: { from: string; to: string };
}

const withoutRepeats = (warnings: Warning[]): Warning[] =>
  warnings.filter(({ message }, at) => warnings.findIndex((other) => other.message === message) === at);

/** Filters a market's returns at given estimates, without fitting again. The result keeps the estimates' warnings. */
export function runThrough(market: Market, { spec, params, initial, warnings = [] }: Estimates): Result {
  const result = evaluate(market, { ...spec, params, initial, data: 'returns' });
  result.warnings = withoutRepeats([...result.warnings, ...warnings]);
  return result;
}

function withWindow(result: Result, { from, to }: Market, warning?: Warning): YearlyResult {
  if (warning) result.warnings.push(warning);
  return Object.assign(result, { fittedOn: { from, to } });
}

const fittedUpToTheDay = (reason: string): Warning => ({
  code: 'fitted-to-the-day',
  message: `${reason}, so the model is fitted to the returns up to the priced day, and not to earlier years alone.`,
});

/**
 * Gives a function from a day to the model at that day's close, so that a test on past prices rests on no later day.
 * Once a year `estimate` gets the `years` before it, or as many as the market has, and its result runs on through the
 * returns since. Each model's `fittedOn` has the dates that were used.
 * @param estimate Fits a model to the past market that it is given.
 * @param years How many years each fit uses. The default is 10.
 * @example const modelOn = refitYearly(market, (past) => fit(past, { model: 'cngarch', data: 'returns' }))
 */
export function refitYearly(
  market: Market,
  estimate: (past: Market) => Result,
  years = 10,
): (date: string) => YearlyResult {
  if (!isMarket(market)) throw new InputError('refitYearly needs a market. Use await loadMarket(), or marketFrom.');
  if (typeof estimate !== 'function') {
    throw new InputError("refitYearly needs a function that fits, such as (past) => fit(past, { model: 'garch' }).");
  }
  const whole = sliceMarket(market);
  const { dates } = whole;
  const schedule = { firstOrigin: 0, window: { years: wholeNumber('years', years) }, refitEvery: 'year' as const };
  const windows = windowsOf(dates, schedule);
  const fits = new Map<Window, { past: Market; result: Result }>();

  return (date) => {
    const year = checkedDate('The day', date).slice(0, 4);
    // Dates are compared as text, so "January 0" comes after all of last year and before all of this one.
    const lastDayBefore = countUpTo(dates, `${year}-01-00`) - 1;
    // A window's origin is the position of the last return that it is fitted to.
    const window = windows.findLast(({ origin }) => origin <= lastDayBefore) ?? windows[0];
    const from = dates[window.first - 1] ?? whole.from;
    const upToTheDay = sliceMarket(whole, { from, to: date });
    if (lastDayBefore + 1 < ENOUGH_HISTORY) {
      const reason = `Fewer than ${ENOUGH_HISTORY} returns come before ${year}`;
      return withWindow(estimate(upToTheDay), upToTheDay, fittedUpToTheDay(reason));
    }
    let yearly = fits.get(window);
    if (!yearly) {
      const past = sliceMarket(whole, { from, to: dates[window.origin] });
      yearly = { past, result: estimate(past) };
      fits.set(window, yearly);
    }
    try {
      return withWindow(runThrough(upToTheDay, yearly.result), yearly.past);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const reason = `The estimates of the years before ${year} take the variance below zero on later returns`;
      return withWindow(estimate(upToTheDay), upToTheDay, fittedUpToTheDay(reason));
    }
  };
}
