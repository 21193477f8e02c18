// What a reader calls a market. A market holds no name, so it is told from the name of its file of prices.
import { basename } from '../core/market/file-names';
import type { Market } from '../core/market/market';

interface KnownMarket {
  /** Matches the start of a file's name. */
  file: RegExp;
  name: string;
  publisher?: string;
  /** Its one-month volatility index, and how the name of a file that holds it is told. */
  vix?: { file: RegExp; name: string; publisher: string };
}

const KNOWN_MARKETS: KnownMarket[] = [
  {
    file: /^\^?(?:spx|gspc|s&?p[ _-]?500)(?![a-z\d])/i,
    name: 'S&P 500',
    publisher: 'S&P Dow Jones Indices',
    vix: { file: /(?<![a-z])vix(?:cls|current)?(?![a-z\d])/i, name: 'VIX', publisher: 'Cboe' },
  },
  {
    file: /^\^?(?:ndx|nasdaq[ _-]?100)(?![a-z\d])/i,
    name: 'Nasdaq-100',
    publisher: 'Nasdaq',
    vix: { file: /vxn/i, name: 'VXN', publisher: 'Cboe' },
  },
  {
    file: /^(?:etf50|50etf)(?![a-z\d])/i,
    name: 'Shanghai 50ETF',
    publisher: 'Shanghai Stock Exchange',
    vix: { file: /ivix/i, name: 'iVIX', publisher: 'Shanghai Stock Exchange' },
  },
  {
    file: /^nifty(?:[ _-]?50)?(?:\.|[ _-]india)/i,
    name: 'Nifty 50',
    publisher: 'National Stock Exchange of India',
    vix: { file: /india[ _-]?vix/i, name: 'India VIX', publisher: 'National Stock Exchange of India' },
  },
  {
    file: /^(?:(?:euro[ _-]?)?stoxx[ _-]?50|sx5e)(?![a-z\d])/i,
    name: 'Euro Stoxx 50',
    publisher: 'STOXX',
    vix: { file: /vstoxx|v2tx/i, name: 'VSTOXX', publisher: 'STOXX' },
  },
  {
    file: /^(?:btc|bitcoin)(?![a-z\d])/i,
    name: 'Bitcoin',
    vix: { file: /dvol/i, name: 'DVOL', publisher: 'Deribit' },
  },
];

export const knownMarket = (file: string): KnownMarket | undefined =>
  KNOWN_MARKETS.find((market) => market.file.test(file));

/** Such as "S&P 500". A market that we do not know goes by its file. */
export function marketName(file: string | undefined, simulated: boolean): string {
  if (simulated) return 'Simulated market';
  return file === undefined ? 'Unnamed market' : (knownMarket(file)?.name ?? `Market of ${file}`);
}

export function nameOfMarket({ series, simulated }: Market): string {
  const path = series?.prices?.source?.path;
  return marketName(path && basename(path), simulated);
}

/** Such as "S&P 500, 2011-01-04 to 2023-12-29". */
export const sampleText = (market: Market): string => `${nameOfMarket(market)}, ${market.from} to ${market.to}`;
