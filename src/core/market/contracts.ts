// From a day's quotes to what the pricers take: trading days, forwards and a rate.
import { checkKeys, finite, InputError, oneOf, positive } from '../input';
import { checkedDate } from './dates';
import { calendarWarnings, dayCounter } from './day-count';
import { isMarket, type Market, type Warning } from './market';
import { checkPriceUnit, type Pair, pairsOf, parityForward } from './parity';
import { closeOf, marketOn, moveWarnings, rateOf } from './quote-day';
import { groupedBy, medianOf, type OptionQuote } from './quotes';
import { yearOf } from './year';

export { closeOf, dayCounter, parityForward };

export interface ContractOptions {
  /** Gives the calendar, and the day's close and rate where the quotes have none. */
  market?: Market;
  /** The risk-free rate: continuous and annual, as a fraction. It prevails over the quotes' and the market's. */
  rate?: number;
  /** The underlying's price. It prevails over the quotes' and the market's. */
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
  readonly dropped: Record<Cause, number>;
  /** What was assumed of the date, the rate and the calendar, and what looks wrong. */
  readonly warnings: Warning[];
}

type Cause = 'expiring' | 'in the money' | 'outside the bounds';

/** The quotes of one expiry, by strike. */
interface Expiry {
  quotes: OptionQuote[];
  pairs: Pair[];
  days: number;
  discount: number;
  /** The file's, or else that of put-call parity. An expiry with no pair of a call and a put may have none. */
  forward?: number;
}

type WithForward = Required<Expiry>;

/** A close further than this share from the spot that the options imply is another asset's. */
const OTHER_ASSET = 0.1;

/** Checks each quote, and gives the one date that they must share. */
function checkedQuoteDate(quotes: readonly OptionQuote[]): string {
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

function expiryOf(quotes: OptionQuote[], days: number, dailyRate: number): Expiry {
  const discount = Math.exp(-dailyRate * days);
  const pairs = pairsOf(quotes);
  const forward = medianOf(quotes, 'forward') ?? (pairs.length > 0 ? parityForward(pairs, discount) : undefined);
  return { quotes, pairs, days, discount, forward };
}

const hasForward = (expiry: Expiry): expiry is WithForward => expiry.days > 0 && (expiry.forward ?? 0) > 0;

/** For quotes with no spot: the market's close, unless the options are on a fund that tracks it at another level. */
function spotFrom(close: number | undefined, nearest: WithForward | undefined, date: string): number {
  if (nearest) {
    const implied = nearest.forward * nearest.discount;
    return close !== undefined && Math.abs(implied / close - 1) <= OTHER_ASSET ? close : implied;
  }
  if (close !== undefined) return close;
  throw new InputError(
    `The quotes have no price of the underlying, and no call and put of one strike to imply it. Give spot, or a market that covers ${date}.`,
  );
}

/** An expiry with no forward grows as the longest that has one does, or else at the rate, with no dividends. */
function carriedForward({ days, discount }: Expiry, spot: number, longest?: WithForward): number {
  return longest ? spot * (longest.forward / spot) ** (days / longest.days) : spot / discount;
}

/** Why a quote is left out, if it is. A price outside the bounds of arbitrage has no implied volatility. */
function causeToDrop(
  { type, strike, mid }: OptionQuote,
  { days, discount, forward }: WithForward,
  side: ContractOptions['side'],
): Cause | undefined {
  if (days < 1) return 'expiring';
  const outOfTheMoney = strike < forward ? 'put' : 'call';
  if (side !== 'both' && type !== outOfTheMoney) return 'in the money';
  // Undiscounted, a call lies between max(F - K, 0) and F, and a put between max(K - F, 0) and K.
  // So the time value of either lies between 0 and min(F, K).
  const intrinsicValue = Math.max(0, type === 'call' ? forward - strike : strike - forward);
  const timeValue = mid / discount - intrinsicValue;
  return timeValue > 0 && timeValue < Math.min(forward, strike) ? undefined : 'outside the bounds';
}

/** True of an option that settles at the next opening. A daily model gives it a whole day, which overprices it. */
export const isOnLastNight = ({ settlement }: OptionQuote, days: number): boolean => settlement === 'AM' && days === 1;

function lastNightWarnings(quotes: OptionQuote[], contracts: QuotedContract[]): Warning[] {
  const count = quotes.filter((quote, at) => isOnLastNight(quote, contracts[at].days)).length;
  if (count === 0) return [];
  const message = `${count} of the options settle at the next opening. They are given a whole day where only a night is left, so a model overprices them.`;
  return [{ code: 'last-night', message }];
}

/** Options in the money are left out by choice, so they do not count. */
function lossWarnings(dropped: Record<Cause, number>, kept: number): Warning[] {
  const { expiring, 'outside the bounds': outside } = dropped;
  if (expiring + outside <= kept) return [];
  const message = `Most quotes were left out: ${expiring} expire on the day, ${outside} are outside the bounds of arbitrage, and ${kept} are kept. Check the date, the spot and the unit of the prices.`;
  return [{ code: 'mostly-dropped', message }];
}

/**
 * One day's quotes as the pricers take them. The day of expiry counts as a trading day, also where the option settles
 * at its opening. The forward is the file's, or else follows from put-call parity. Read the result's `warnings`.
 * @example priceOptions(result, contractsFrom(await readOptions('spx_quotedata.csv'), { market }))
 */
export function contractsFrom(quotes: readonly OptionQuote[], options: ContractOptions = {}): DayContracts {
  checkKeys('option', options, ['market', 'rate', 'spot', 'side']);
  const { market, side = 'out-of-the-money' } = options;
  oneOf('side', side, ['out-of-the-money', 'both']);
  if (market !== undefined && !isMarket(market)) throw new InputError('market must be what loadMarket gives.');
  const writtenDate = checkedQuoteDate(quotes);
  const quotedSpot = options.spot === undefined ? medianOf(quotes, 'spot') : positive('spot', options.spot);
  const day = marketOn(writtenDate, quotedSpot, market);
  const { rate, warnings: rateWarnings } = rateOf(quotes, day, options);

  const groups = byExpiry(quotes);
  const lastExpiry = groups[groups.length - 1][0].expiry;
  const daysTo = dayCounter(day.date, lastExpiry, market);
  const dailyRate = rate / yearOf(market).daysPerYear;
  const expiries = groups.map((group) => expiryOf(group, daysTo(group[0].expiry), dailyRate));
  const unitWarnings = checkPriceUnit(expiries.map(({ pairs }) => pairs));
  const withForwards = expiries.filter(hasForward);
  const spot = quotedSpot ?? spotFrom(day.spot, withForwards.at(0), day.date);

  const dropped = { expiring: 0, 'in the money': 0, 'outside the bounds': 0 };
  const contracts: QuotedContract[] = [];
  const kept: OptionQuote[] = [];
  for (const expiry of expiries) {
    const forward = expiry.forward ?? carriedForward(expiry, spot, withForwards.at(-1));
    const terms = { ...expiry, forward };
    for (const quote of expiry.quotes) {
      const cause = causeToDrop(quote, terms, side);
      if (cause) dropped[cause]++;
      else {
        contracts.push({ type: quote.type, strike: quote.strike, days: expiry.days, forward, price: quote.mid });
        kept.push(quote);
      }
    }
  }
  const warnings = [
    ...moveWarnings(writtenDate, day),
    ...rateWarnings,
    ...unitWarnings,
    ...calendarWarnings(lastExpiry, market),
    ...lastNightWarnings(kept, contracts),
    ...lossWarnings(dropped, kept.length),
  ];
  return Object.defineProperties(
    { spot, rate, contracts },
    { date: { value: day.date }, quotes: { value: kept }, dropped: { value: dropped }, warnings: { value: warnings } },
  ) as DayContracts;
}
