import { accessSync, constants, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, parse, resolve } from 'node:path';
import { checkKeys, InputError, positive } from '../core/input';
import { type DownloadRecord, downloadRecords, hashOf, writeRecords } from './download-records';
import { type Origin, PUBLICATIONS, type Publication, TERMS } from './downloads/publications';
import { FUTURES_URL, futuresCsv } from './downloads/vix-futures';
import { fetchBytes, type Patience } from './fetch-bytes';
import { dataFiles, defaultFolder, downloadGaps } from './folder';
import { parseFutures, readFutures } from './futures';
import { parseSeries } from './read';
import { replaceFile } from './replace-file';
import { adviceFor } from './system-errors';

export { type DownloadRecord, downloadRecords, TERMS };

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
  /** Also gets the VIX futures, which takes a request for each month since 2004. */
  futures?: boolean;
}

/** Some files were not saved, though others may have been. */
export class DownloadFailed extends InputError {}

/** A server that sends nothing for this many seconds is given up on. A longer `timeout` lengthens it in proportion. */
const SILENCE = 10;
const USUAL_TIMEOUT = 60;
const LONGEST_TIMEOUT = 86_400;

const FUTURES: Publication = { file: 'vix_futures.csv', origins: [{ publisher: 'Cboe', url: FUTURES_URL }] };

/** Any of these histories has hundreds of days. */
const LEAST_DAYS = 20;

function checkMirror(mirror: string): void {
  if (/^https?:\/\//.test(mirror) && URL.canParse(mirror) && new URL(mirror).username === '') return;
  throw new InputError(`mirror must be an address with no user name, such as 'http://127.0.0.1:8080'.`);
}

function addressOf(url: string, mirror: string | undefined): string {
  if (mirror === undefined) return url;
  const { pathname, search } = new URL(url);
  return mirror.replace(/\/+$/, '') + pathname + search;
}

/** The dates that a download covers, if it is fit to replace the last one. */
async function checkedRange(
  { file, read }: Publication,
  bytes: Uint8Array,
  last?: DownloadRecord,
): Promise<{ from: string; to: string }> {
  const name = `The download of ${file}`;
  const isFutures = file === FUTURES.file;
  const dates = isFutures
    ? (await parseFutures(name, bytes)).map(({ date }) => date)
    : (await parseSeries(name, bytes, read)).dates;
  if (dates.length < (isFutures ? 1 : LEAST_DAYS))
    throw new InputError(`It has only ${dates.length} days, so it is not a history.`);
  const [from, to] = [dates[0], dates[dates.length - 1]];
  if (last && to < last.to) throw new InputError(`It ends on ${to}, but the copy that you have runs to ${last.to}.`);
  return { from, to };
}

function prepare(dir: string): void {
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`The downloads cannot go in ${dir} (${code}). ${adviceFor(code) ?? 'Choose another folder.'}`);
  }
}

function backUp(path: string): string {
  let copy = `${path}.bak`;
  for (let count = 2; existsSync(copy); count++) copy = `${path}.${count}.bak`;
  replaceFile(copy, readFileSync(path));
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

/** What all the files of one download share. */
interface Run {
  dir: string;
  mirror?: string;
  patience: Patience;
  /** By file: the records of earlier downloads, and then of this one. */
  records: Map<string, DownloadRecord>;
}

type Say = (message: string) => void;

async function bytesFrom(run: Run, publication: Publication, origin: Origin, say: Say): Promise<Uint8Array> {
  const patience = { ...run.patience, hasOtherSource: origin !== publication.origins.at(-1) };
  const get = (url: string): Promise<Uint8Array> => fetchBytes(addressOf(url, run.mirror), patience, say);
  if (publication === FUTURES) {
    const earlier = run.records.has(FUTURES.file) ? await readFutures(join(run.dir, FUTURES.file)) : undefined;
    return futuresCsv(get, earlier?.settlements ?? [], say);
  }
  const bytes = await get(origin.url);
  return origin.convert ? origin.convert(bytes) : bytes;
}

async function saveFrom(run: Run, publication: Publication, origin: Origin, say: Say): Promise<DownloadRecord> {
  const { dir, records } = run;
  const { file } = publication;
  const bytes = await bytesFrom(run, publication, origin, say);
  const { from, to } = await checkedRange(publication, bytes, records.get(file));
  const { publisher } = origin;
  const url = addressOf(origin.url, run.mirror);
  const record = { file, publisher, url, date: new Date().toISOString(), sha256: hashOf(bytes), from, to };
  const kept = install(dir, record, bytes, records.get(file));
  records.set(file, record);
  const byName = [...records.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
  writeRecords(dir, byName);
  say(`${from} to ${to}, from ${publisher}.${kept.map((copy) => ` Your file is kept as ${copy}.`).join('')}`);
  return record;
}

/** The record of the file, or else a line for each origin that says why it failed. */
async function save(run: Run, publication: Publication, say: Say): Promise<DownloadRecord | string[]> {
  const { file, origins, optional } = publication;
  const failures: string[] = [];
  for (const [at, origin] of origins.entries()) {
    try {
      return await saveFrom(run, publication, origin, say);
    } catch (error) {
      const reason = (error as Error).message;
      const next = origins[at + 1];
      if (next) say(`${reason} Trying the ${next.publisher} instead of ${origin.publisher}.`);
      else say(optional ? `left out, as the market does not need it. ${reason}` : 'failed.');
      failures.push(`  ${file} from ${addressOf(origin.url, run.mirror)}: ${reason}`);
    }
  }
  return optional ? [] : failures;
}

/**
 * Gets the S&P 500, the VIX at five maturities, SKEW, the bill rate and the Minneapolis Fed's probabilities from their
 * publishers, and returns the records of those saved. A file that fails leaves the old one in place.
 * @example await download({ dir: 'data', onProgress: console.log })
 */
export async function download(options: DownloadOptions = {}): Promise<DownloadRecord[]> {
  checkKeys('option', options, ['dir', 'onProgress', 'mirror', 'timeout', 'backOff', 'futures']);
  const { onProgress = (): void => {}, mirror = process.env.GARCH_VIX_MIRROR || undefined } = options;
  if (mirror !== undefined) checkMirror(mirror);
  const dir = resolve(options.dir ?? defaultFolder());
  const timeout = Math.min(positive('timeout', options.timeout ?? USUAL_TIMEOUT), LONGEST_TIMEOUT);
  const silence = Math.round(SILENCE * Math.max(1, timeout / USUAL_TIMEOUT));
  const patience = { timeout, silence, backOff: positive('backOff', options.backOff ?? 1) };
  const records = new Map(downloadRecords(dir).map((record) => [record.file, record]));
  const wanted = options.futures ? [...PUBLICATIONS, FUTURES] : PUBLICATIONS;
  prepare(dir);
  onProgress(TERMS);
  onProgress(`Downloading ${wanted.length} files into ${dir}`);

  const run = { dir, mirror, patience, records };
  const outcomes = await Promise.all(
    wanted.map((publication) => save(run, publication, (message) => onProgress(`  ${publication.file}: ${message}`))),
  );
  const failures = outcomes.filter((outcome): outcome is string[] => Array.isArray(outcome) && outcome.length > 0);
  if (failures.length === 0) return outcomes.filter((outcome): outcome is DownloadRecord => !Array.isArray(outcome));
  throw new DownloadFailed(
    [
      `${failures.length} of ${wanted.length} downloads failed. Any earlier copies of those files are unchanged.`,
      ...failures.flat(),
      `Try again later, or fetch them in a browser and save them in ${dir} under these names.`,
      downloadGaps(dir)?.message,
    ]
      .filter(Boolean)
      .join('\n'),
  );
}
