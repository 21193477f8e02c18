// Puts a finished report in place of the last one, and touches no file that is not ours.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/input';
import { sha256 } from '../notebook/file-state';
import type { Files } from './exhibits';

/** Lists the files that the last run wrote: only those are ever replaced or removed. */
const MANIFEST = '.garch-vix-report.json';
const OUR_PATH =
  /^(?:report\.(?:html|pdf|tex|docx)|references\.bib|(?:tables|figures)\/[a-z0-9-]+\.(?:tex|csv|svg|png|jpg))$/;

/** The hash of each file as it was written. The manifests of earlier releases have none. */
function lastFiles(folder: string): Map<string, string | undefined> {
  try {
    const { files, hashes } = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    return new Map(files.filter((path: string) => OUR_PATH.test(path)).map((path: string) => [path, hashes?.[path]]));
  } catch {
    return new Map();
  }
}

/** Why a file that is there may not be touched. Undefined if it may, or if there is none. */
function objection(folder: string, path: string, last: Map<string, string | undefined>): string | undefined {
  const status = lstatSync(join(folder, path), { throwIfNoEntry: false });
  if (!status) return undefined;
  if (!last.has(path) || !status.isFile()) return 'garch-vix did not write it';
  const isUnchanged = [undefined, sha256(readFileSync(join(folder, path)))].includes(last.get(path));
  return isUnchanged ? undefined : 'it has been changed since garch-vix wrote it';
}

export function checkReplaceable(folder: string, paths: Iterable<string>): void {
  const last = lastFiles(folder);
  for (const path of paths) {
    const reason = objection(folder, path, last);
    if (reason)
      throw new InputError(
        `The report would replace ${join(folder, path)}, but ${reason}. Move that file, or choose another folder with --out.`,
      );
  }
}

/** Says at once, and not after the run, that a report cannot go in `folder`. */
export function checkWritable(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!statSync(nearest, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`The report cannot go in ${folder}: ${nearest} is not a folder. Choose another with --out.`);
  }
  try {
    rmSync(mkdtempSync(join(nearest, '.garch-vix-')), { recursive: true });
  } catch {
    throw new InputError(`The report cannot go in ${folder}: ${nearest} is not writable. Choose another with --out.`);
  }
}

/** All files are written aside first, so that a full disk leaves the last report whole. */
export function publish(folder: string, report: Files): void {
  checkReplaceable(folder, report.keys());
  const hashes = Object.fromEntries([...report].map(([path, content]) => [path, sha256(content)]));
  const files: Files = new Map([
    ...report,
    [MANIFEST, JSON.stringify({ version: 1, files: [...report.keys()], hashes })],
  ]);
  const last = lastFiles(folder);
  const outdated = [...last.keys()].filter((path) => !files.has(path) && !objection(folder, path, last));
  for (const path of files.keys()) mkdirSync(dirname(join(folder, path)), { recursive: true });
  const staging = mkdtempSync(join(folder, '.garch-vix-'));
  try {
    const entries = [...files].map(([path, content], at) => ({ path, content, staged: join(staging, String(at)) }));
    for (const { staged, content } of entries) writeFileSync(staged, content);
    for (const { staged, path } of entries) renameSync(staged, join(folder, path));
    for (const path of outdated) rmSync(join(folder, path), { force: true });
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
