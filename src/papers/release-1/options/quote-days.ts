import { join } from 'node:path';
import { closeOf } from '../../../core/market/contracts';
import { countUpTo } from '../../../core/market/dates';
import type { Market, Series } from '../../../core/market/market';
import { sliceMarket } from '../../../core/market/slice';
import { dataFiles, dataFolder, reasonOr } from '../../../files/folder';
import type { LoadOptions } from '../../../files/load';
import { notice } from '../../../present/notice';
import { show } from '../../../present/show';
import { type OptionChain, readOptionChain } from './option-chain';
import { simulatedChain } from './simulated-chain';
import { type Smiles, smilesOf } from './smiles';

/** A day's usable quotes, with the market as it was known at that day's close. */
export interface QuoteDay extends Smiles, Pick<OptionChain, 'spot' | 'source'> {
  market: Market;
  /** The bill rate, as a fraction. */
  rate: number;
}

/** A year of returns. */
const LEAST_HISTORY = 252;

const MISSING =
  'The comparison with real quotes is left out, since the data folder has no option chain. After the close, export ' +
  'the quote table for SPX, with all strikes and expiries, from the delayed quotes on cboe.com. ' +
  'Save it in the data folder under a name such as spx_chain_2023-09-14.csv.';

/** The day, or why the chain cannot be used. */
export function quoteDayOf(chain: OptionChain, whole: Market): QuoteDay | string {
  const prices = whole.series.prices as Series;
  const to = closeOf(chain.date, chain.spot, prices);
  if (!to && chain.date <= prices.dates[prices.dates.length - 1]) {
    return `its last price is not this market’s close on ${chain.date} or the day before, so it is of another asset or was saved during trading`;
  }
  if (!to || to > whole.to)
    return `it is dated ${chain.date}, after the sample ends. Set a later to, with data that reach it`;
  if (countUpTo(whole.dates, to) < LEAST_HISTORY)
    return `the sample has less than a year of returns before ${to}. Set an earlier from`;
  const market = sliceMarket(whole, { to });
  const rate = market.rates[market.rates.length - 1] / 100;
  const smiles = smilesOf(chain.rows, to, rate);
  if (smiles.quotes.length === 0) return 'none of its quotes passes the rules. Export it with all strikes and expiries';
  return { ...smiles, market, spot: chain.spot, source: chain.source, rate };
}

async function chainsOf(market: Market, dir?: string): Promise<[string, OptionChain | string][]> {
  if (market.simulated) {
    show(
      notice('The market is simulated, and so is the option chain. What follows shows the method, and is no evidence.'),
    );
    return [['The simulated chain', simulatedChain(market)]];
  }
  const folder = dataFolder(dir);
  const files = folder ? dataFiles(folder).filter((file) => /_chain|_quotedata/i.test(file)) : [];
  if (files.length === 0) show(notice(MISSING));
  const read = (file: string): Promise<OptionChain | string> =>
    reasonOr(folder as string, () => readOptionChain(join(folder as string, file)));
  return Promise.all(files.map(async (file) => [file, await read(file)]));
}

/**
 * The data folder's option chains, cleaned, oldest first. It says why it leaves any out. A simulated market gets a
 * simulated chain.
 * @example const days = await loadQuoteDays(market, settings.sample)
 */
export async function loadQuoteDays(market: Market, { dir }: LoadOptions = {}): Promise<QuoteDay[]> {
  const days = new Map<string, QuoteDay>();
  for (const [name, chain] of await chainsOf(market, dir)) {
    const day = typeof chain === 'string' ? chain : await reasonOr(name, () => quoteDayOf(chain, market));
    if (typeof day === 'string') show(notice(`${name} is left out: ${day.replace(/\.$/, '')}.`));
    else if (days.has(day.market.to))
      show(notice(`${name} is left out: another file has the quotes of ${day.market.to}.`));
    else days.set(day.market.to, day);
  }
  return [...days.keys()].sort().map((date) => days.get(date) as QuoteDay);
}
