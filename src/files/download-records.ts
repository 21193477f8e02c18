// downloads.json: where each downloaded file came from. Folders keep this format for good.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../core/input';
import { replaceFile } from './replace-file';

export interface DownloadRecord {
  /** The file's name in the folder. */
  file: string;
  publisher: string;
  url: string;
  /** When it was downloaded, as an ISO time in UTC. */
  date: string;
  sha256: string;
  /** The first and the last day that it has a value for. */
  from: string;
  to: string;
}

export const RECORD_FILE = 'downloads.json';
const VERSION = 1;
const FIELDS: (keyof DownloadRecord)[] = ['file', 'publisher', 'url', 'date', 'sha256', 'from', 'to'];

export const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

const isRecord = (entry: DownloadRecord): boolean =>
  FIELDS.every((field) => typeof entry?.[field] === 'string') && entry.file === basename(entry.file);

function stored(path: string): DownloadRecord[] {
  let content: { version?: unknown; files?: unknown } | undefined;
  try {
    content = JSON.parse(readFileSync(path, 'utf8').trim());
  } catch {
    // Reported below, as is JSON of another shape.
  }
  const { version, files } = content ?? {};
  if (version === VERSION && Array.isArray(files) && files.every(isRecord)) return files;
  throw new InputError(
    Number(version) > VERSION
      ? `${path} was written by a newer garch-vix. Upgrade, or delete that file.`
      : `${path} is not a readable record of downloads. Delete or rename it: the data files do not need it.`,
  );
}

/**
 * The source, date and hash of each file in `dir` that `download` wrote and that has not changed since.
 * @example downloadRecords('data').map(({ file, date }) => `${file}: ${date}`)
 */
export function downloadRecords(dir: string): DownloadRecord[] {
  if (!existsSync(join(dir, RECORD_FILE))) return [];
  return stored(join(dir, RECORD_FILE)).filter(
    ({ file, sha256 }) => existsSync(join(dir, file)) && hashOf(readFileSync(join(dir, file))) === sha256,
  );
}

export const writeRecords = (dir: string, files: DownloadRecord[]): void =>
  replaceFile(join(dir, RECORD_FILE), `${JSON.stringify({ version: VERSION, files }, null, 2)}\n`);
