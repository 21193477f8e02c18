import { accessSync, constants, copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, parse, resolve } from 'node:path';
import { checkKeys, InputError, positive } from '../core/input';
import { INDEX_NAMES } from '../core/market/market';
import { type DownloadRecord, downloadRecords, hashOf, writeRecords } from './download-records';
import { fetchBytes } from './fetch-bytes';
import { dataFiles, defaultFolder } from './folder';
import { parseSeries, type ReadOptions } from './read';
import { replaceFile } from './replace-file';

export { type DownloadRecord, downloadRecords };

export interface DownloadOptions {
  /** The folder to fill. The default is `data/`. */
  dir?: string;
  /** Called with a line of text at each step, first with the publishers' terms. */
  onProgress?: (message: string) => void;
  /** An address that serves the publishers' paths, to ask instead of them. The default is `$GARCH_VIX_MIRROR`. */
  mirror?: string;
  /** The seconds that one attempt at one file may take. The default is 60. */
  timeout?: number;
  /** The seconds before a second attempt; each later wait is twice as long. The default is 1. */
  backOff?: number;
}

interface Publication {
  file: string;
  publisher: string;
  url: string;
  /** How to read the series that the file must hold. */
  read?: ReadOptions;
  /** Only one notebook uses it, so a folder is complete without it. */
  optional?: boolean;
}

const CBOE = 'https://cdn.cboe.com/api/global/us_indices/daily_prices';

const PUBLICATIONS: Publication[] = [
  ...['spx', ...INDEX_NAMES].map((name) => ({
    file: `${name}.csv`,
    publisher: 'Cboe',
    url: `${CBOE}/${name.toUpperCase()}_History.csv`,
  })),
  { file: 'dtb3.csv', publisher: 'FRED', url: 'https://fred.stlouisfed.org/graph/fredgraph.csv?id=DTB3' },
  {
    file: 'mpd_stats.csv',
    publisher: 'Federal Reserve Bank of Minneapolis',
    url: 'https://www.minneapolisfed.org/-/media/files/banking/mpd/mpd_stats.csv',
    read: { column: 'prDec', where: { market: 'sp6m' } },
    optional: true,
  },
];

export const TERMS =
  'The data belongs to its publishers, and their terms of use apply: see cboe.com, fred.stlouisfed.org and ' +
  'minneapolisfed.org. Do not pass the files on.';

/** Any of these histories has hundreds of days. */
const LEAST_DAYS = 20;

function addressOf(url: string, mirror: string | undefined): string {
  if (mirror === undefined) return url;
  if (!/^https?:\/\//.test(mirror) || !URL.canParse(mirror) || new URL(mirror).username !== '') {
    throw new InputError(`mirror must be an address with no user name, such as 'http://127.0.0.1:8080'.`);
  }
  const { pathname, search } = new URL(url);
  return mirror.replace(/\/+$/, '') + pathname + search;
}

/** The dates that a download covers, if it is fit to replace the last one. */
async function checkedRange(
  { file, read }: Publication,
  bytes: Uint8Array,
  last?: DownloadRecord,
): Promise<{ from: string; to: string }> {
  const { dates } = await parseSeries(`The download of ${file}`, bytes, read);
  if (dates.length < LEAST_DAYS) throw new InputError(`It has only ${dates.length} days, so it is not a history.`);
  const [from, to] = [dates[0], dates[dates.length - 1]];
  if (last && to < last.to) throw new InputError(`It ends on ${to}, but the copy that you have runs to ${last.to}.`);
  return { from, to };
}

function prepare(dir: string): void {
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
  } catch (error) {
    throw new InputError(
      `The downloads cannot go in ${dir} (${(error as NodeJS.ErrnoException).code}). Choose another folder.`,
    );
  }
}

function backUp(path: string): string {
  let copy = `${path}.bak`;
  for (let count = 2; existsSync(copy); count++) copy = `${path}.${count}.bak`;
  copyFileSync(path, copy);
  return basename(copy);
}

/** Puts a download in place. Only an earlier download that it wholly covers is discarded: all else is kept as .bak. */
function install(dir: string, record: DownloadRecord, bytes: Uint8Array, last?: DownloadRecord): string[] {
  const rivals = dataFiles(dir).filter((file) => parse(file).name.toLowerCase() === parse(record.file).name);
  const isCovered = (file: string): boolean =>
    (file === last?.file && record.from <= last.from) || hashOf(readFileSync(join(dir, file))) === record.sha256;
  const kept = rivals.filter((file) => !isCovered(file)).map((file) => backUp(join(dir, file)));
  // These go first, since on some disks SPX.csv and spx.csv are one file.
  for (const file of rivals) if (file !== record.file) rmSync(join(dir, file));
  replaceFile(join(dir, record.file), bytes);
  return kept;
}

/**
 * Gets the S&P 500, the five volatility indices, the bill rate and the Minneapolis Fed's probabilities from their
 * publishers, and returns the records of those saved. A file that fails leaves the old one in place.
 * @example await download({ dir: 'data', onProgress: console.log })
 */
export async function download(options: DownloadOptions = {}): Promise<DownloadRecord[]> {
  checkKeys('option', options, ['dir', 'onProgress', 'mirror', 'timeout', 'backOff']);
  const { onProgress = (): void => {}, mirror = process.env.GARCH_VIX_MIRROR || undefined } = options;
  const dir = resolve(options.dir ?? defaultFolder());
  const timeout = Math.min(positive('timeout', options.timeout ?? 60), 86_400);
  const patience = { timeout, backOff: positive('backOff', options.backOff ?? 1) };
  const wanted = PUBLICATIONS.map((each) => ({ ...each, url: addressOf(each.url, mirror) }));
  const records = new Map(downloadRecords(dir).map((record) => [record.file, record]));
  prepare(dir);
  onProgress(TERMS);
  onProgress(`Downloading ${wanted.length} files into ${dir}`);

  const failures: string[] = [];
  const get = async (publication: Publication): Promise<DownloadRecord[]> => {
    const { file, publisher, url, optional } = publication;
    const say = (message: string): void => onProgress(`  ${file}: ${message}`);
    try {
      const bytes = await fetchBytes(url, patience, say);
      const range = await checkedRange(publication, bytes, records.get(file));
      const record = { file, publisher, url, date: new Date().toISOString(), sha256: hashOf(bytes), ...range };
      const kept = install(dir, record, bytes, records.get(file));
      records.set(file, record);
      writeRecords(
        dir,
        [...records.keys()].sort().flatMap((name) => records.get(name) ?? []),
      );
      say(
        `${range.from} to ${range.to}, from ${publisher}.${kept.map((copy) => ` Your file is kept as ${copy}.`).join('')}`,
      );
      return [record];
    } catch (error) {
      const reason = (error as Error).message;
      say(optional ? `left out, as the market does not need it. ${reason}` : 'failed.');
      if (!optional) failures.push(`  ${file} from ${url}: ${reason}`);
      return [];
    }
  };
  const saved = (await Promise.all(wanted.map(get))).flat();
  if (failures.length === 0) return saved;
  throw new InputError(
    [
      `${failures.length} of ${wanted.length} downloads failed. Any earlier copies of those files are unchanged.`,
      ...failures.sort(),
      `Try again later, or fetch them in a browser and save them in ${dir} under these names.`,
    ].join('\n'),
  );
}
