// The units of a file's rates and prices. Each function changes the quotes in place, and returns what it has to say.
import type { OptionQuote } from '../../core/market/quotes';

/** Below this, a rate is near zero whether it is a fraction or in percent. */
const LEAST_DOUBTFUL_RATE = 0.01;

/** A rate such as 0.05 is taken as 5%, but marked, so that `contractsFrom` can compare it with the market's. */
export function convertRates(quotes: OptionQuote[], stated: string | undefined, looksLikePercent: boolean): string[] {
  const rated = quotes.filter((quote): quote is OptionQuote & { rate: number } => quote.rate !== undefined);
  if (stated ? stated === 'percent' : looksLikePercent) {
    for (const quote of rated) quote.rate /= 100;
    return stated ? [] : ['The rates were read as percent.'];
  }
  const doubtful = stated ? [] : rated.filter(({ rate }) => Math.abs(rate) >= LEAST_DOUBTFUL_RATE);
  if (doubtful.length === 0) return [];
  for (const quote of doubtful) Object.defineProperty(quote, 'rateUnitAssumed', { value: true });
  const [{ rate }] = doubtful;
  return [
    `The rates were read as fractions, so that ${rate} is ${Number((100 * rate).toPrecision(6))}% a year. If they are in percent, set rateUnit (--quote-rate-unit).`,
  ];
}

const underlyingOf = ({ spot, forward }: OptionQuote): number => spot ?? forward ?? Number.NaN;

const intrinsicValue = (quote: OptionQuote): number =>
  (quote.type === 'call' ? 1 : -1) * (underlyingOf(quote) - quote.strike);

/** For a cheaper underlying, a price in coins is too like one in dollars. */
const LEAST_COIN_PRICE = 20;

/** So far in the money, as a share of the underlying, that no dividend or stale spot explains a price near zero. */
const IN_THE_MONEY = 0.02;

/** The coins whose options are quoted in the coin itself. */
const COIN_ROOT = /^(?:BTC|XBT|ETH)$/;

function areInCoins(quotes: OptionQuote[]): boolean {
  // No call is worth more than its underlying, which is 1 coin.
  const couldBe = (quote: OptionQuote): boolean =>
    underlyingOf(quote) > LEAST_COIN_PRICE && (quote.type === 'put' || quote.mid < 1);
  if (!quotes.every(couldBe)) return false;
  const telling = quotes.filter((quote) => intrinsicValue(quote) > IN_THE_MONEY * underlyingOf(quote));
  if (telling.length === 0) return quotes.every(({ root = '', mid }) => COIN_ROOT.test(root) && mid < 1);
  // An option is worth at least its intrinsic value, and here it is so only after conversion.
  const converted = telling.filter((quote) => {
    const share = quote.mid / intrinsicValue(quote);
    return share < 0.5 && share * underlyingOf(quote) > 0.5;
  });
  return converted.length > 0.75 * telling.length;
}

/** Deribit and OKX quote prices in coins, and strikes in dollars. */
export function convertCoinPrices(quotes: OptionQuote[]): string[] {
  if (!areInCoins(quotes)) return [];
  for (const quote of quotes) {
    const coin = underlyingOf(quote);
    quote.mid *= coin;
    if (quote.bid !== undefined) quote.bid *= coin;
    if (quote.ask !== undefined) quote.ask *= coin;
  }
  return ['The prices were in coins, or units of the underlying, and were multiplied by its price.'];
}
