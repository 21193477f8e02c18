// Whether each series is what it was given as, and in the unit that it was taken for.
import { median, sampleStandardDeviation } from 'simple-statistics';
import { LEAST_DAYS, laggedCorrelation, logChanges, maturitiesOf, natureOf, typicalSize } from './audit-measures';
import { OUTLIER } from './audit-moves';
import { type IndexName, type Market, SERIES_NAMES, type SeriesName, type Warning } from './market';
import { seriesNamed } from './names';
import { RATE_UNITS } from './units';
import { TRADING_DAYS } from './year';

const IN_WORDS: Partial<Record<SeriesName, string>> = {
  prices: 'a price',
  rate: 'an interest rate',
  vix: 'a one-month volatility index',
};

/** The other series that the heading of `name` names, if that cannot be meant. */
function misnamedAs({ indices }: Market, name: SeriesName, heading: string): SeriesName | undefined {
  const named = seriesNamed(heading);
  if (named === name) return undefined;
  // A volatility index can be modelled as a price.
  if (name === 'prices' && named !== 'rate' && !indices.vix) return undefined;
  // The other maturities are often headed just VIX.
  if (named === 'vix' && name !== 'prices' && name !== 'rate') return undefined;
  // A heading such as 'SPX implied vol' names the prices only to say whose volatility it is.
  if (named === 'prices' && /vol|iv/i.test(heading)) return undefined;
  return named;
}

/** A maturity of the VIX with the same values as `name`. Of two equal maturities, the longer one is blamed. */
function twinOf(market: Market, name: 'rate' | IndexName): IndexName | undefined {
  const own = name === 'rate' ? market.rates : market.indices[name];
  const twin = maturitiesOf(market).find(([other, values]) => {
    const isShorter = name === 'rate' || SERIES_NAMES.indexOf(other) < SERIES_NAMES.indexOf(name);
    const moves = values.length >= LEAST_DAYS && values.some((value) => value !== values[0]);
    return isShorter && moves && values.every((value, t) => value === own?.[t]);
  });
  return twin?.[0];
}

/** A heading that names another series, or values that are another's. */
export function wrongSeries(market: Market, name: SeriesName): Warning[] {
  const { source, values = [] } = market.series[name] ?? {};
  const found = (cause: string): Warning[] => [
    { code: 'wrong-series', message: `${name} ${cause}. Check its file and column.` },
  ];
  const named = source && misnamedAs(market, name, source.column);
  if (named)
    return found(
      `is read from the column '${source.column}' of ${source.path}, which names ${IN_WORDS[named] ?? named}`,
    );
  if (name === 'prices') {
    const areRatios = !market.fromReturns && natureOf(values) === 'ratios';
    return areRatios ? found('stays around one value as price ratios do, and those must be given as returns') : [];
  }
  const twin = twinOf(market, name);
  return twin ? found(`has the same values as ${twin}`) : [];
}

/** A series whose changes correlate with the returns by more than this is a price. */
const MOVES_AS_A_PRICE = 0.9;

/** A series whose changes correlate with the returns more negatively than this is a volatility index. */
const MOVES_AS_A_VIX = -0.6;

/** On fewer days, a rate's few moves could correlate with the returns by chance. */
const LEAST_RATE_DAYS = 50;

export function rateFollowsMarket({ rates, returns }: Market): Warning[] {
  const changes = rates.map((rate, t) => rate - (rates[t - 1] ?? rate));
  const correlation = laggedCorrelation(changes, returns, 1, returns.length, 0);
  const isRateLike = correlation > MOVES_AS_A_VIX && correlation < MOVES_AS_A_PRICE;
  if (returns.length < LEAST_RATE_DAYS || isRateLike) return [];
  const message = `The rate's changes correlate ${correlation.toFixed(2)} with the returns, as those of ${correlation < 0 ? 'a volatility index' : 'a price'} do. Check its file and column.`;
  return [{ code: 'wrong-series', message }];
}

/** A VIX that rises and falls with the prices is another price, read from the wrong column or file. */
export function copiesPrices({ returns }: Market, name: IndexName, values: number[]): Warning[] {
  if (laggedCorrelation(logChanges(values), returns, 1, returns.length, 0) < MOVES_AS_A_PRICE) return [];
  const message = `${name} moves just as the prices do, so one of the two is the wrong series. Check their files and columns.`;
  return [{ code: 'wrong-series', message }];
}

/** The VIX's median lies between these multiples of the volatility of the returns. */
const LOWEST_VIX = 1 / 5;
const HIGHEST_VIX = 8;

export function wrongVixUnit({ returns }: Market, name: IndexName, values: number[]): Warning[] {
  if (returns.length < LEAST_DAYS) return [];
  // One wrong price must not make a sound VIX look too low.
  const limit = OUTLIER * typicalSize(returns);
  const trimmed = returns.map((value) => (Math.abs(value) > limit ? 0 : value));
  const volatility = 100 * Math.sqrt(TRADING_DAYS) * sampleStandardDeviation(trimmed);
  const level = median(values);
  if (!(volatility > 0) || (level > LOWEST_VIX * volatility && level < HIGHEST_VIX * volatility)) return [];
  const message = `${name} is typically ${level.toPrecision(3)} while the prices' volatility is ${volatility.toPrecision(3)}% a year, so its unit looks wrong. Give it in index points, such as 20 for 20%.`;
  return [{ code: 'wrong-unit', message }];
}

/** A rate that is typically above this is not in percent. */
const HIGHEST_RATE = 25;

/** One that is ever above this is not a fraction. */
const HIGHEST_FRACTION = 0.2;

/** No rate has stayed below 0.07% for four years, but one in percent a day always does. */
const NEAR_ZERO = 0.07;
const FOUR_YEARS = 1000;

const isWhole = (value: number, tolerance: number): boolean => Math.abs(value - Math.round(value)) <= tolerance;

/**
 * `sizes` are the absolute values of the rates that are not zero. Rates near zero percent are real, but they move, they
 * are quoted to three decimals at most, and they rise again.
 */
function looksLikeFraction(sizes: number[], heading = ''): boolean {
  if (!sizes.every((size) => size < HIGHEST_FRACTION)) return false;
  const isConstant = sizes.every((size) => size === sizes[0]);
  const hasManyDecimals = sizes.filter((size) => !isWhole(1000 * size, 1e-3)).length > sizes.length / 2;
  const staysLow = sizes.length > FOUR_YEARS && sizes.every((size) => size < NEAR_ZERO);
  // RF heads the rate in Fama and French's files of factors, where it is not a rate a year.
  const isOfFactors = /^rf$/i.test(heading);
  return isConstant || hasManyDecimals || staysLow || isOfFactors;
}

/** Policy rates in whole percent exist, but they do not move on one day in ten. */
function looksLikeBasisPoints(sizes: number[]): boolean {
  const moves = sizes.filter((size, at) => at > 0 && size !== sizes[at - 1]).length;
  const movesInWholes = moves > 10 + sizes.length / 10 && sizes.every((size) => isWhole(size, 1e-6));
  return movesInWholes || median(sizes) >= HIGHEST_RATE;
}

export function wrongRateUnit({ series }: Market): Warning[] {
  const sizes = Array.from(series.rate?.values ?? [], Math.abs).filter((size) => size > 0);
  if (sizes.length === 0) return [];
  const isSmall = looksLikeFraction(sizes, series.rate?.source?.column);
  if (!isSmall && !looksLikeBasisPoints(sizes)) return [];

  const typical = median(sizes);
  const units = isSmall ? (['fraction', 'percent-a-day', 'fraction-a-day'] as const) : (['basis-points'] as const);
  const plausible = units.filter((unit) => typical * RATE_UNITS[unit] < HIGHEST_RATE);
  const choices = [...plausible, 'percent' as const].map(
    (unit) => `'${unit}' for ${Number((typical * RATE_UNITS[unit]).toPrecision(3))}% a year`,
  );
  const message = `The rate is typically ${typical.toPrecision(3)}, so its unit looks like ${isSmall ? 'a fraction, or a rate a day' : 'basis points'}, but it was used as percent a year. Set rateUnit (--rate-unit): ${choices.join(', ')}.`;
  return [{ code: 'wrong-unit', message }];
}
