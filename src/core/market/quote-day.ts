// Which close of the market a day's quotes belong to, and which rate they are priced with.
import { annualFraction, InputError } from '../input';
import { countUpTo, daysBetween } from './dates';
import { dayCounter } from './day-count';
import type { Market, Series, Warning } from './market';
import { medianOf, type OptionQuote } from './quotes';

/** Two sources' closes for one day agree to within this share. */
const NEAR_CLOSE = 0.001;

/** During trading hours the spot is often near the last close, but seldom equal to it to within this share. */
const SAME_CLOSE = 0.00002;

/** In calendar days, from Thursday to Monday. */
const LONG_WEEKEND = 4;

/**
 * The date of the close that quotes dated `date` belong to, or undefined if their spot matches none. Quotes that were
 * saved at a weekend, or before the opening, are those of the close before. So the last two closes are tried.
 */
export function closeOf(date: string, spot: number, { dates, values }: Series): string | undefined {
  const latest = countUpTo(dates, date) - 1;
  const distanceToSpot = (at: number): number => Math.abs(values[at] / spot - 1);
  // If a trading day has begun since a close, the spot could be near it by chance, so it must match more closely.
  const hasTradedSince = (at: number): boolean =>
    at < latest || (at === dates.length - 1 && dayCounter(dates[at], date)(date) > 0);
  const [best] = [latest, latest - 1]
    .filter((at) => at >= 0 && daysBetween(dates[at], date) <= LONG_WEEKEND)
    .filter((at) => distanceToSpot(at) < (hasTradedSince(at) ? SAME_CLOSE : NEAR_CLOSE))
    .sort((a, b) => distanceToSpot(a) - distanceToSpot(b));
  return dates[best];
}

export interface MarketDay {
  date: string;
  spot?: number;
  /** A fraction a year. */
  rate?: number;
}

/** The market's close and rate for quotes of `date`, if it has that day or one just before. */
export function marketOn(date: string, spot: number | undefined, market?: Market): MarketDay {
  if (!market) return { date };
  const { dates, prices, rates, fromReturns } = market;
  const close = spot === undefined || fromReturns ? undefined : closeOf(date, spot, { dates, values: prices });
  const at = countUpTo(dates, close ?? date) - 1;
  if (at < 0 || daysBetween(dates[at], date) > LONG_WEEKEND) return { date };
  const rate = rates[at] / 100;
  // After the market's last day, only a weekend shows that there has been no later close.
  const isLater = at === dates.length - 1 && !close && dayCounter(dates[at], date, market)(date) > 0;
  return isLater ? { date, rate } : { date: dates[at], spot: fromReturns ? undefined : prices[at], rate };
}

export function moveWarnings(written: string, { date }: MarketDay): Warning[] {
  if (date === written) return [];
  const message = `The quotes are dated ${written}, but were taken as those of the close of ${date}, since the market had not traded again when they were saved.`;
  return [{ code: 'moved-date', message }];
}

/** The rates of options lie within 1.5 points of the bill rate, and within a quarter of one when both are near zero. */
const USUAL_SPREAD = 0.015;
const SPREAD_NEAR_ZERO = 0.0025;

/** The exception: banks then paid up to 4.6 points more than a bill rate that was near zero. */
const BANKING_CRISIS = { from: '2007-08-01', to: '2009-06-30' };

/** Whether a rate such as 0.05 agrees with the market's only if it means 0.05%. */
function looksLikePercent(rate: number, { date, rate: marketRate }: MarketDay): boolean {
  if (marketRate === undefined || (date >= BANKING_CRISIS.from && date <= BANKING_CRISIS.to)) return false;
  return Math.abs(rate - marketRate) > USUAL_SPREAD && Math.abs(rate / 100 - marketRate) < SPREAD_NEAR_ZERO;
}

const inPercent = (rate: number): string => `${Number((100 * rate).toPrecision(3))}%`;

/** The rate that was given, or else the quotes' own, or else the market's. */
export function rateOf(
  quotes: readonly OptionQuote[],
  day: MarketDay,
  { rate: given, market }: { rate?: number; market?: Market },
): { rate: number; warnings: Warning[] } {
  const rate = given ?? medianOf(quotes, 'rate') ?? day.rate;
  if (rate === undefined)
    throw new InputError(`The quotes have no rate. Give rate, such as 0.05, or a market that covers ${day.date}.`);
  annualFraction('rate', rate);
  if (given !== undefined || !market?.series.rate || market.simulated || !looksLikePercent(rate, day))
    return { rate, warnings: [] };

  const isAssumed = quotes.some((quote) => quote.rateUnitAssumed);
  const used = isAssumed ? rate / 100 : rate;
  const cure = isAssumed
    ? `If it is ${inPercent(rate)}, read the file with rateUnit: 'fraction' (--quote-rate-unit fraction).`
    : `If it is ${inPercent(rate / 100)}, divide it by 100.`;
  const message = `The quotes' rate of ${rate} was taken as ${inPercent(used)} a year, and the market's is ${inPercent(day.rate as number)}. ${cure}`;
  return { rate: used, warnings: [{ code: 'wrong-unit', message }] };
}
