// The files that download gets, and where each is published.
import { INDEX_NAMES } from '../../core/market/market';
import type { ReadOptions } from '../read';

export interface Origin {
  publisher: string;
  url: string;
  /** Makes the file out of what the publisher sends. */
  convert?: (bytes: Uint8Array) => Promise<Uint8Array>;
}

export interface Publication {
  file: string;
  /** Each is tried if the one before it fails. */
  origins: Origin[];
  /** How to read the series that the file must hold. */
  read?: ReadOptions;
  /** Only one notebook uses it, so a folder is complete without it. */
  optional?: boolean;
}

const fromCboe = (name: string): Publication => ({
  file: `${name}.csv`,
  origins: [
    {
      publisher: 'Cboe',
      url: `https://cdn.cboe.com/api/global/us_indices/daily_prices/${name.toUpperCase()}_History.csv`,
    },
  ],
});

export const PUBLICATIONS: Publication[] = [
  ...['spx', ...INDEX_NAMES].map(fromCboe),
  {
    file: 'dtb3.csv',
    origins: [
      { publisher: 'FRED', url: 'https://fred.stlouisfed.org/graph/fredgraph.csv?id=DTB3' },
      {
        publisher: 'Federal Reserve Board',
        url: 'https://www.federalreserve.gov/datadownload/Output.aspx?rel=H15&filetype=zip',
        convert: async (zip) => (await import('./board-rate.js')).boardRateCsv(zip),
      },
    ],
  },
  { ...fromCboe('skew'), optional: true },
  {
    file: 'mpd_stats.csv',
    origins: [
      {
        publisher: 'Federal Reserve Bank of Minneapolis',
        url: 'https://www.minneapolisfed.org/-/media/files/banking/mpd/mpd_stats.csv',
      },
    ],
    read: { column: 'prDec', where: { market: 'sp6m' } },
    optional: true,
  },
];

export const TERMS =
  'The data belongs to its publishers, and their terms of use apply: see cboe.com, fred.stlouisfed.org, ' +
  'federalreserve.gov and minneapolisfed.org. Do not pass the files on.';
