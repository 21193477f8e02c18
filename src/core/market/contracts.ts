// From a day's quotes to what the pricers take: trading days, forwards and a rate.
import { median } from 'simple-statistics';
import { checkKeys, finite, InputError, oneOf, positive } from '../input';
import { checkedDate, countUpTo, daysBetween, weekdaysBetween } from './dates';
import { tradingDays } from './exchange-calendar';
import { isMarket, type Market, type Series } from './market';
import { groupedBy, type OptionQuote } from './quotes';
import { yearOf } from './year';

export interface ContractOptions {
  /** Gives the calendar, and the day's close and rate where the quotes have none. */
  market?: Market;
  /** Continuous and annual, as a fraction. It prevails over the quotes' and the market's, as `spot` does. */
  rate?: number;
  spot?: number;
  /** The default keeps puts below the forward, and calls from it up. */
  side?: 'out-of-the-money' | 'both';
}

export interface QuotedContract {
  type: 'call' | 'put';
  strike: number;
  /** Trading days to expiry. */
  days: number;
  forward: number;
  /** The mid price. */
  price: number;
}

/** Only the first three fields are enumerable, so that it can be spread into a pricer's options. */
export interface DayContracts {
  spot: number;
  rate: number;
  /** By expiry, then by strike. */
  contracts: QuotedContract[];
  /** The day whose close the quotes belong to. */
  readonly date: string;
  /** The quote behind each contract. */
  readonly quotes: OptionQuote[];
  /** How many quotes were left out, by cause. */
  readonly dropped: Record<'expiring' | 'in the money' | 'outside the bounds', number>;
}

/** Two sources' closes for one day agree to within this share. */
const SAME_CLOSE = 0.001;
const PARITY_STRIKES = 10;

/** A chain saved at a weekend, or before the opening, holds the quotes of the close before. Its last price tells which. */
export function closeOf(date: string, spot: number, { dates, values }: Series): string | undefined {
  const count = countUpTo(dates, date);
  const gap = (at: number): number => Math.abs(values[at] / spot - 1);
  const [best] = [count - 1, count - 2]
    .filter((at) => at >= 0 && daysBetween(dates[at], date) <= 4 && gap(at) < SAME_CLOSE)
    .sort((a, b) => gap(a) - gap(b));
  return dates[best];
}

/** Counts the trading days after `date`, up to an expiry: the market's as far as it reaches, and then New York's. */
export function dayCounter(date: string, lastExpiry: string, market?: Market): (expiry: string) => number {
  if (yearOf(market).daysPerYear === 365) return (expiry) => daysBetween(date, expiry);
  const onWeekdays = market?.calendar === 'weekdays';
  const all = (!onWeekdays && market?.series.prices?.dates) || market?.dates || [];
  const known = all[0] <= date ? all.slice(countUpTo(all, date)) : [];
  const end = known.at(-1) ?? date;
  const later = (): string[] =>
    onWeekdays
      ? weekdaysBetween(end, lastExpiry)
      : tradingDays(Number(end.slice(0, 4)), Number(lastExpiry.slice(0, 4)));
  const calendar = lastExpiry > end ? [...known, ...later().filter((day) => day > end)] : known;
  return (expiry) => countUpTo(calendar, expiry);
}

/**
 * Put-call parity, F = K + (C - P) / discount, where call and put are closest in price. `gap` is C - P. A median shrugs
 * off stale quotes.
 */
export function parityForward(pairs: { strike: number; gap: number }[], discount: number): number {
  const nearest = pairs.toSorted((a, b) => Math.abs(a.gap) - Math.abs(b.gap)).slice(0, PARITY_STRIKES);
  return median(nearest.map(({ strike, gap }) => strike + gap / discount));
}

function medianOf(quotes: readonly OptionQuote[], field: 'spot' | 'rate' | 'forward'): number | undefined {
  const values = quotes.map((quote) => quote[field]).filter((value) => value !== undefined);
  return values.length > 0 ? median(values) : undefined;
}

function forwardOf(quotes: OptionQuote[], discount: number): number | undefined {
  const puts = new Map(quotes.filter(({ type }) => type === 'put').map(({ strike, mid }) => [strike, mid]));
  const pairs = quotes
    .filter(({ type, strike }) => type === 'call' && puts.has(strike))
    .map(({ strike, mid }) => ({ strike, gap: mid - (puts.get(strike) as number) }));
  return medianOf(quotes, 'forward') ?? (pairs.length > 0 ? parityForward(pairs, discount) : undefined);
}

/** The market's close and rate for the quotes, if it has that day or one just before. */
function marketOn(
  date: string,
  spot: number | undefined,
  market?: Market,
): { date: string; spot?: number; rate?: number } {
  if (!market) return { date };
  const { dates, prices, rates, fromReturns } = market;
  const close = spot === undefined || fromReturns ? undefined : closeOf(date, spot, { dates, values: prices });
  const at = countUpTo(dates, close ?? date) - 1;
  if (at < 0 || daysBetween(dates[at], date) > 4) return { date };
  const rate = rates[at] / 100;
  // After the market's last day, only a weekend shows that there has been no later close.
  const isLater = at === dates.length - 1 && !close && dayCounter(dates[at], date, market)(date) > 0;
  return isLater ? { date, rate } : { date: dates[at], spot: fromReturns ? undefined : prices[at], rate };
}

function dateOf(quotes: readonly OptionQuote[]): string {
  if (!Array.isArray(quotes) || quotes.length === 0)
    throw new InputError('contractsFrom needs a list of quotes, as await readOptions(path) gives, with at least one.');
  const dates = [...new Set(quotes.map((quote) => quote?.date))].sort();
  if (dates.length > 1) {
    throw new InputError(
      `The quotes are of ${dates.length} days, from ${dates[0]} to ${dates.at(-1)}. Pass one day's: quotes.filter(({ date }) => date === '${dates[0]}').`,
    );
  }
  for (const [at, { expiry, type, strike, mid }] of quotes.entries()) {
    checkedDate(`quotes[${at}].expiry`, expiry);
    oneOf(`quotes[${at}].type`, type, ['call', 'put']);
    positive(`quotes[${at}].strike`, strike);
    finite(`quotes[${at}].mid`, mid);
  }
  return checkedDate('The date of the quotes', dates[0]);
}

/** Each expiry's quotes, nearest first. Options that settle in the morning have a forward of their own. */
const byExpiry = (quotes: readonly OptionQuote[]): OptionQuote[][] =>
  [...groupedBy(quotes, ({ expiry, settlement, root }) => `${expiry} ${settlement ?? root}`)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, group]) => group.sort((a, b) => a.strike - b.strike));

/**
 * One day's quotes as the pricers take them. The day of expiry counts as a trading day, also where the option settles
 * at its opening. The forward is the file's, or else follows from put-call parity.
 * @example priceOptions(result, contractsFrom(await readOptions('spx_quotedata.csv'), { market }))
 */
export function contractsFrom(quotes: readonly OptionQuote[], options: ContractOptions = {}): DayContracts {
  checkKeys('option', options, ['market', 'rate', 'spot', 'side']);
  const { market, side = 'out-of-the-money' } = options;
  oneOf('side', side, ['out-of-the-money', 'both']);
  if (market !== undefined && !isMarket(market)) throw new InputError('market must be what loadMarket gives.');
  const written = dateOf(quotes);
  const quotedSpot = options.spot === undefined ? medianOf(quotes, 'spot') : positive('spot', options.spot);
  const { date, ...close } = marketOn(written, quotedSpot, market);
  const rate = options.rate ?? medianOf(quotes, 'rate') ?? close.rate;
  if (rate === undefined)
    throw new InputError(`The quotes have no rate. Give rate, such as 0.05, or a market that covers ${date}.`);
  if (Math.abs(finite('rate', rate)) >= 1)
    throw new InputError(`rate is ${rate}, which looks like percent. Give a fraction a year, such as 0.05 for 5%.`);

  const groups = byExpiry(quotes);
  const daysTo = dayCounter(date, groups[groups.length - 1][0].expiry, market);
  const expiries = groups.map((group) => {
    const days = daysTo(group[0].expiry);
    const discount = Math.exp((-rate * days) / yearOf(market).daysPerYear);
    return { group, days, discount, forward: forwardOf(group, discount) };
  });
  const anchors = expiries.flatMap(({ days, discount, forward }) =>
    days > 0 && forward !== undefined && forward > 0 ? [{ days, discount, forward }] : [],
  );
  const implied = anchors[0] && anchors[0].forward * anchors[0].discount;
  // The market may be an index, and the options those of a fund that tracks it.
  const isOwn = close.spot !== undefined && !(Math.abs(implied / close.spot - 1) > 0.1);
  const spot = quotedSpot ?? (isOwn ? close.spot : implied);
  if (spot === undefined) {
    throw new InputError(
      `The quotes have no price of the underlying, and no call and put of one strike to imply it. Give spot, or a market that covers ${date}.`,
    );
  }
  // An expiry with no pair takes the carry of the longest that has one, or else the rate: no dividends.
  const longest = anchors.at(-1);
  const carried = (days: number, discount: number): number =>
    longest ? spot * (longest.forward / spot) ** (days / longest.days) : spot / discount;

  const dropped = { expiring: 0, 'in the money': 0, 'outside the bounds': 0 };
  const [contracts, kept]: [QuotedContract[], OptionQuote[]] = [[], []];
  for (const { group, days, discount, forward = carried(days, discount) } of expiries) {
    for (const quote of group) {
      const { type, strike, mid: price } = quote;
      const intrinsic = Math.max(0, type === 'call' ? forward - strike : strike - forward);
      const timeValue = price / discount - intrinsic;
      if (days < 1) dropped.expiring++;
      else if (side !== 'both' && type !== (strike < forward ? 'put' : 'call')) dropped['in the money']++;
      else if (!(timeValue > 0 && timeValue < Math.min(forward, strike))) dropped['outside the bounds']++;
      else {
        contracts.push({ type, strike, days, forward, price });
        kept.push(quote);
      }
    }
  }
  const hidden = { date: { value: date }, quotes: { value: kept }, dropped: { value: dropped } };
  return Object.defineProperties({ spot, rate, contracts }, hidden) as DayContracts;
}
