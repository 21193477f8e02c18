// The data folder's option quotes, a day at a time, as smiles to score.
import { join } from 'node:path';
import { contractsFrom, type QuotedContract } from '../../core/market/contracts';
import { daysBetween } from '../../core/market/dates';
import { levelsOn } from '../../core/market/levels';
import type { Market } from '../../core/market/market';
import { groupedBy, type OptionQuote } from '../../core/market/quotes';
import { yearOf } from '../../core/market/year';
import type { OptionPrice } from '../../core/pricing';
import { LIQUID, measuresOf } from '../../core/pricing/liquid';
import { dataFiles, dataFolder, reasonOr } from '../../files/folder';
import type { LoadOptions } from '../../files/load';
import { readOptions } from '../../files/quotes';
import { OPTION_FILE } from '../../files/survey';
import { notice } from '../../present/notice';
import type { SourceRecord } from '../../present/records';
import { show } from '../../present/show';
import { evenly, type QuotedDay, testablePosition } from './quoted-day';
import { simulatedQuotes } from './simulated-quotes';

/** One day's liquid quotes. Its volatilities are on calendar time, as the market quotes them. */
export interface Chain extends QuotedDay {
  /** For `priceOptions` and `calibrate`. */
  terms: { spot: number; rate: number; contracts: QuotedContract[] };
  /** Calendar years to each expiry. */
  years: number[];
  /** The log of strike over forward. */
  moneyness: number[];
  delta: number[];
  /** What turns a volatility on trading time into points on calendar time. */
  toPoints: number[];
  weekLater?: Chain;
}

const LEAST_QUOTES = 20;

/** A whole quote table is thinned to this many quotes, so that one day does not outweigh a panel. */
const MOST_QUOTES = 500;

const MISSING =
  'The data folder has no option quotes, so no price is tested. Save a panel as spx_options.csv, or Cboe’s quote table, ' +
  'after the close, under a name such as spx_chain_2023-09-14.csv.';

/** Quotes up to a long weekend after the sample's last day are examined further. */
const MOST_DAYS_AFTER_SAMPLE = 4;

/** Quotes whose spot is further than this share from the close belong to another market, or to another hour. */
const SPOT_TOLERANCE = 0.01;

const CALENDAR_DAYS_A_YEAR = 365;
const DAYS_A_WEEK = 7;

/** The chain, or why the day cannot be used. */
function chainOf(quotes: OptionQuote[], market: Market, source?: SourceRecord): Chain | string {
  const isAfterSample = daysBetween(market.to, quotes[0].date) > MOST_DAYS_AFTER_SAMPLE;
  if (quotes[0].date < market.from || isAfterSample) return 'outside the sample';
  const day = contractsFrom(quotes, { market });
  const { date, spot, rate } = day;
  const position = testablePosition(market, date);
  if (position === undefined) return 'outside the sample, or in its first year';
  // A market that was given as returns has no true prices to compare the spot with.
  const isFarFromClose = !market.fromReturns && Math.abs(spot / market.prices[position] - 1) > SPOT_TOLERANCE;
  if (isFarFromClose) return 'not at this market’s close';
  const { daysPerYear } = yearOf(market);
  const measured = measuresOf(day, daysPerYear).map((measures, at) => ({ ...measures, contract: day.contracts[at] }));
  const allLiquid = measured.filter(({ isLiquid }) => isLiquid);
  const liquid = evenly(allLiquid, MOST_QUOTES);
  if (liquid.length < LEAST_QUOTES) return `with under ${LEAST_QUOTES} quotes that are ${LIQUID}`;
  const contracts = liquid.map(({ contract }) => contract);
  const years = liquid.map(({ calendarDays }) => calendarDays / CALENDAR_DAYS_A_YEAR);
  // The total variance to expiry is the same on either clock, so a volatility scales with the root of their ratio.
  const toPoints = contracts.map(({ days }, at) => 100 * Math.sqrt(days / daysPerYear / years[at]));
  return {
    date,
    quoted: liquid.map(({ volatility }, at) => volatility * toPoints[at]),
    days: contracts.map(({ days }) => days),
    indices: levelsOn(market, position),
    simulated: market.simulated,
    source,
    terms: { spot, rate, contracts },
    years,
    moneyness: contracts.map(({ strike, forward }) => Math.log(strike / forward)),
    delta: liquid.map(({ delta }) => delta),
    toPoints,
  };
}

const byDay = (quotes: OptionQuote[]): OptionQuote[][] => [...groupedBy(quotes, ({ date }) => date).values()];

async function chainsIn(folder: string, file: string, market: Market): Promise<Chain[]> {
  const days = await reasonOr(folder, async () => {
    const quotes = await readOptions(join(folder, file));
    const source = { series: 'options', file, sha256: quotes.source.sha256 };
    return Promise.all(byDay(quotes).map((day) => reasonOr(folder, () => chainOf(day, market, source))));
  });
  if (typeof days === 'string') {
    show(notice(`${file} is left out. ${days}`));
    return [];
  }
  const chains = days.filter((day) => typeof day !== 'string');
  const reasons = days.filter((day) => typeof day === 'string');
  const counts = [...groupedBy(reasons, String)].map(
    ([reason, { length }]) => `${length} ${length > 1 ? 'days' : 'day'} ${reason}`,
  );
  if (counts.length > 0) show(notice(`Left out of ${file}: ${counts.join('; ')}.`));
  return chains;
}

async function allChains(market: Market, { dir, files }: LoadOptions): Promise<Chain[]> {
  if (market.simulated) {
    show(notice('The market is simulated, and so are its options. What follows shows the method, and is no evidence.'));
    return byDay(simulatedQuotes(market))
      .map((day) => chainOf(day, market))
      .filter((chain) => typeof chain !== 'string');
  }
  // Another market's files come with quotes only if their folder is named.
  const folder = files && !dir ? undefined : dataFolder(dir);
  const names = folder ? dataFiles(folder).filter((file) => OPTION_FILE.test(file)) : [];
  if (names.length === 0)
    show(notice(files ? 'This market comes with no option quotes, so no price is tested.' : MISSING));
  const chains: Chain[] = [];
  for (const file of names) chains.push(...(await chainsIn(folder as string, file, market)));
  return chains;
}

/**
 * Each day's liquid quotes, oldest first, from the data folder's files with `_options`, `_chain` or `_quotedata` in their
 * names. It says what it leaves out. A simulated market gets simulated quotes.
 * @example const chains = await loadChains(market, settings.sample)
 */
export async function loadChains(market: Market, options: LoadOptions = {}): Promise<Chain[]> {
  const byDate = new Map((await allChains(market, options)).map((chain) => [chain.date, chain]));
  const chains = [...byDate.keys()].sort().map((date) => byDate.get(date) as Chain);
  for (const [at, chain] of chains.entries()) {
    const following = chains.slice(at + 1, at + 1 + DAYS_A_WEEK);
    chain.weekLater = following.find(({ date }) => daysBetween(chain.date, date) === DAYS_A_WEEK);
  }
  return chains;
}

/**
 * Turns a model's option prices into implied volatilities in the chain's unit, which is points on calendar time. A strike
 * that no path crosses has no time value, and so a volatility of 0.
 * @example const smile = smileOf(chain, priceOptions(egarch, chain.terms))
 */
export const smileOf = ({ toPoints }: Chain, prices: OptionPrice[]): number[] =>
  prices.map(({ impliedVol }, at) => (Number.isNaN(impliedVol) ? 0 : impliedVol * toPoints[at]));
