// The model as it was known at each day's close.
import type { Result } from '../../core/estimate/evaluate';
import { type FitOptions, fit } from '../../core/estimate/fit';
import { countUpTo } from '../../core/market/dates';
import type { Market } from '../../core/market/market';
import { sliceMarket } from '../../core/market/slice';
import { refitYearly, runThrough } from '../../core/pricing/yearly';
import type { SavedFit } from '../../files/saved-fit';

/** A year of returns. */
const LEAST_HISTORY = 250;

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

/** Gives a function from a day to the model at its close. */
export function modelsOn(market: Market, { options, saved, expanding }: ModelChoice): (date: string) => Result {
  if (!saved) return refitYearly(market, (past) => fit(past, options), expanding ? 1000 : undefined);
  return (date) => {
    const { from = '' } = saved.sample;
    // A saved fit's first states hold only where the data begins as its own did.
    const isResumed = from >= market.from && from < date;
    const known = sliceMarket(market, { from: isResumed ? from : market.from, to: date });
    return runThrough(known, { ...saved, initial: isResumed ? saved.initial : undefined });
  };
}
