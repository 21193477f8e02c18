// Every file that the notebooks used: what it holds, and who publishes that.
import type { DownloadRecord } from '../../files/download-records';
import { METADATA_KEY } from '../../present/bundle';
import { knownMarket } from '../../present/market-name';
import { allMetadata } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/job';
import { markOf } from '../notebook/stamps';
import { type Sample, type SeriesRow, sampleName, seriesOf } from './samples';

export interface DataFile {
  file: string;
  /** Empty for a file that is too large to hash. */
  sha256: string;
}

interface Description {
  series: string;
  publisher?: string;
}

const CBOE = 'Cboe';
const TREASURY_BILL = { series: 'Three-month Treasury bill rate', publisher: 'Federal Reserve Board, through FRED' };

/** Files that are no series of a market, by their names. */
const OTHER_FILES: [RegExp, Description][] = [
  [/^(?:dtb3|tb3ms)\b/i, TREASURY_BILL],
  [/^mpd_stats\b/i, { series: 'Option-implied probabilities', publisher: 'Federal Reserve Bank of Minneapolis' }],
  [/^vix_futures\b|^(?:cfe_\w+_)?vx(?:_|\b)/i, { series: 'VIX futures settlements', publisher: CBOE }],
  [/^spx_(?:options|chain|quotedata)/i, { series: 'S&P 500 option quotes', publisher: CBOE }],
  [/_(?:options|chain|quotedata)/i, { series: 'Option quotes' }],
  [/^skew\b/i, { series: 'SKEW index', publisher: CBOE }],
  [/^vvix\b/i, { series: 'VVIX index', publisher: CBOE }],
];

const byName = (file: string): Description | undefined => OTHER_FILES.find(([pattern]) => pattern.test(file))?.[1];

function describe({ series, file = '', column }: SeriesRow, pricesFile = ''): Description {
  const market = knownMarket(pricesFile);
  if (series === 'prices' || series === 'returns') {
    return {
      series: market ? `${market.name} ${series}` : series.replace(/^./, (first) => first.toUpperCase()),
      publisher: market?.publisher,
    };
  }
  if (series === 'rate')
    return /^(?:dtb3|tb3ms)$/i.test(column) ? TREASURY_BILL : (byName(file) ?? { series: 'Risk-free rate' });
  if (series === 'realised') {
    const isOxfordMan = /^spx_reali[sz]ed/i.test(file) && /^(?:rk|rv5|rv10|bv|medrv)(?:_|$)/.test(column);
    return { series: 'Realised variance', publisher: isOxfordMan ? 'Oxford-Man Institute' : undefined };
  }
  const vix = market?.vix;
  if (series === 'vix')
    return vix?.file.test(file) ? { series: vix.name, publisher: vix.publisher } : { series: 'Volatility index' };
  const isCboes = vix?.name === 'VIX' && /^\^?v[ix]/i.test(file);
  return isCboes ? { series: series.toUpperCase(), publisher: CBOE } : { series: `Volatility index (${series})` };
}

/** Those that the outputs name, and those that the notebooks were seen to read. */
export function dataFilesOf(notebooks: NamedNotebook[]): DataFile[] {
  const all = notebooks.flatMap(({ notebook }) => {
    const named = allMetadata(notebook).flatMap(({ sources }) => sources ?? []);
    // A notebook that has since run in a front end may have read other files than in our last run of it.
    const read = notebook.cells.some(markOf) ? [] : (notebook.metadata?.[METADATA_KEY]?.files ?? []);
    const namedFiles = new Set(named.map(({ file }) => file));
    return [...named, ...read.filter(({ file }) => !namedFiles.has(file))];
  });
  return [...new Map(all.map(({ file, sha256 }) => [file + sha256, { file, sha256 }])).values()];
}

export const NOT_RECORDED = 'not recorded';

/** A row for each series of the samples, and for each other file. */
export function fileRows(samples: Sample[], files: DataFile[], origins: DownloadRecord[]): Record<string, string>[] {
  const publisherOf = (file: string, { publisher }: Description): string => {
    // A file that we downloaded is known by its hash, and its record says where it came from.
    const hashes = files.filter((each) => each.file === file).map(({ sha256 }) => sha256);
    const source = origins.find(({ sha256 }) => hashes.includes(sha256))?.publisher;
    if (!source || !publisher) return source ?? publisher ?? NOT_RECORDED;
    return publisher.includes(source) ? publisher : `${publisher}, through ${source}`;
  };
  const rows = new Map<string, Record<string, string>>();
  for (const [at, { table }] of samples.entries()) {
    const all = seriesOf(table);
    for (const row of all) {
      const description = describe(row, all[0].file);
      const key = JSON.stringify([row, description]);
      // Elsewhere the column is the close, and its raw heading would tell a reader nothing.
      const isOneOfSeveral = row.series === 'realised' || all.some((other) => other !== row && other.file === row.file);
      const earlierSamples = rows.get(key)?.Samples;
      const inSamples = earlierSamples ? `${earlierSamples}, ${sampleName(at)}` : sampleName(at);
      rows.set(key, {
        Series: description.series,
        Publisher: row.file ? publisherOf(row.file, description) : '',
        File: row.column && isOneOfSeveral ? `${row.origin}, column ${row.column}` : row.origin,
        First: row.first,
        Last: row.last,
        ...(samples.length > 1 && { Samples: inSamples }),
      });
    }
  }
  const inMarkets = new Set(samples.flatMap(({ table }) => table.rows.map(({ cells }) => cells[1]?.text)));
  const others = [...new Set(files.map(({ file }) => file))].filter((file) => !inMarkets.has(file));
  return [
    ...rows.values(),
    ...others.map((file) => {
      const description = byName(file) ?? { series: 'Other data' };
      return { Series: description.series, Publisher: publisherOf(file, description), File: file };
    }),
  ];
}
