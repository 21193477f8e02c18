// Puts a finished report in place of the last one.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/input';
import type { Files } from './exhibits';

/** Lists the files that the last run wrote: only those are ever removed. */
const MANIFEST = '.garch-vix-report.json';
const OUR_PATH = /^(?:report\.pdf|(?:tables|figures)\/[a-z0-9-]+\.(?:tex|csv|svg|png))$/;

function lastFiles(folder: string): string[] {
  try {
    const { files } = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8'));
    return files.filter((path: string) => OUR_PATH.test(path));
  } catch {
    return [];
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
  const files: Files = new Map([...report, [MANIFEST, JSON.stringify({ version: 1, files: [...report.keys()] })]]);
  const stale = lastFiles(folder).filter((path) => !files.has(path));
  for (const path of files.keys()) mkdirSync(dirname(join(folder, path)), { recursive: true });
  const staging = mkdtempSync(join(folder, '.garch-vix-'));
  try {
    const entries = [...files].map(([path, content], at) => ({ path, content, staged: join(staging, String(at)) }));
    for (const { staged, content } of entries) writeFileSync(staged, content);
    for (const { staged, path } of entries) renameSync(staged, join(folder, path));
    for (const path of stale) rmSync(join(folder, path), { force: true });
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
