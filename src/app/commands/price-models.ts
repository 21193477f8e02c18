// The model as it was known at each day's close.
import { evaluate, type Result } from '../../core/estimate/evaluate';
import { type FitOptions, fit } from '../../core/estimate/fit';
import { slice } from '../../core/forecast/windows';
import { InputError } from '../../core/input';
import { countUpTo } from '../../core/market/dates';
import { marketBetween } from '../../core/market/join';
import type { Market } from '../../core/market/market';
import type { SavedFit } from '../../files/saved-fit';

/** A year of returns. */
const LEAST_HISTORY = 250;
const YEARS_FITTED = 10;

export interface ModelChoice {
  options: FitOptions;
  saved?: SavedFit;
  /** Fit from the market's first day, and not to the last ten years. */
  expanding: boolean;
}

/** Why the market cannot serve a day's quotes, if it cannot. */
export function whyNotOn(date: string, market: Market, { saved }: ModelChoice): string | undefined {
  if (date > market.to)
    return `The market ends on ${market.to}, before the quotes of ${date}. Give data that reach that day.`;
  const count = countUpTo(market.dates, date);
  const least = saved ? 50 : LEAST_HISTORY;
  if (count < least) return `The market has fewer than ${least} returns up to ${date}. Give data that begin earlier.`;
  return market.dates[count - 1] === date ? undefined : `The market has no price on ${date}. Check its files.`;
}

/** Gives a function from a day to the model at its close. Days come in order, and each year's first gets a new fit. */
export function modelsOn(whole: Market, { options, saved, expanding }: ModelChoice): (date: string) => Result {
  const estimated = (
    date: string,
  ): { year: string; market: Market; estimates: Pick<SavedFit, 'spec' | 'params' | 'initial'> } => {
    const year = date.slice(0, 4);
    const decade = whole.dates[countUpTo(whole.dates, Number(year) - YEARS_FITTED + date.slice(4)) - 1];
    const own = saved?.sample.from ?? '';
    // A saved fit's first states hold only where the data begins as its own did.
    const isResumed = own >= whole.from && own < date;
    const from = isResumed ? own : (!expanding && decade) || whole.from;
    const market = marketBetween(whole, from, [`${year}-12-31`, whole.to].sort()[0]);
    if (saved) return { year, market, estimates: { ...saved, initial: isResumed ? saved.initial : undefined } };
    return { year, market, estimates: fit(marketBetween(whole, from, date), options) };
  };
  let latest: ReturnType<typeof estimated> | undefined;
  return (date) => {
    if (latest?.year !== date.slice(0, 4)) latest = estimated(date);
    const { market, estimates } = latest;
    const { spec, params, initial } = estimates;
    const known = { ...slice(market, 0, countUpTo(market.dates, date)), series: whole.series };
    try {
      const result = evaluate(known, { ...spec, params, initial, data: 'returns' });
      result.warnings.push(...((estimates as Partial<Result>).warnings ?? []));
      return result;
    } catch (error) {
      if (!(error instanceof InputError) || saved || (estimates as Result).market?.to === date) throw error;
      // Earlier estimates can take the variance below zero on later returns.
      latest = estimated(date);
      return latest.estimates as Result;
    }
  };
}
