// What a caption calls a market.
import { basename } from '../core/market/file-names';
import type { Market } from '../core/market/market';
import { seriesOfName } from '../files/survey';

const SHANGHAI_FILE = /^etf50\.\w+$/i;

/** Such as "S&P 500". A market that we do not know goes by the name of its file of prices. */
export function marketName(market: Market): string {
  if (market.simulated) return 'Simulated market';
  const path = market.series.prices?.source?.path;
  if (path === undefined) return 'Prices given in the notebook';
  if (seriesOfName(path) === 'prices') return 'S&P 500';
  return SHANGHAI_FILE.test(basename(path)) ? 'Shanghai 50ETF' : basename(path);
}

/** Such as "S&P 500, 2011-01-04 to 2023-12-29". */
export const sampleText = (market: Market): string => `${marketName(market)}, ${market.from} to ${market.to}`;
