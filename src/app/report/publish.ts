// Puts a finished report in place of the last one, and touches no file that is not ours.
import {
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/input';
import { renamePatiently, stagingFolder } from '../../files/staging';
import { adviceFor, notWritten } from '../../files/system-errors';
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
    const parent = join(folder, dirname(path));
    if (statSync(parent, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new InputError(
        `The report needs a folder ${parent}, but that is a file. Move it, or choose another folder with --out.`,
      );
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
    rmSync(stagingFolder(nearest), { recursive: true });
  } catch (error) {
    const advice = adviceFor((error as NodeJS.ErrnoException).code) ?? '';
    throw new InputError(
      `The report cannot go in ${folder}: ${nearest} is not writable. ${advice} --out names another folder.`,
    );
  }
}

/** A file to put in place, where it is staged, and where the one that it replaces is kept meanwhile. */
interface Move {
  place: string;
  staged: string;
  backup?: string;
}

function stage(place: string, content: string | Uint8Array, staged: string): Move {
  writeFileSync(staged, content);
  if (!existsSync(place)) return { place, staged };
  const backup = `${staged}.old`;
  try {
    linkSync(place, backup);
  } catch {
    // Some disks have no links.
    copyFileSync(place, backup);
  }
  return { place, staged, backup };
}

/** Makes all the moves, or none: if one fails, as when Excel holds a table open, the earlier ones are undone. */
function moveAll(moves: Move[]): void {
  for (const [at, move] of moves.entries()) {
    try {
      mkdirSync(dirname(move.place), { recursive: true });
      renamePatiently(move.staged, move.place);
    } catch (error) {
      for (const { place, backup } of moves.slice(0, at).reverse()) {
        if (backup) renamePatiently(backup, place);
        else rmSync(place, { force: true });
      }
      throw notWritten(move.place, error);
    }
  }
}

/** All files are written aside first, so that a full disk leaves the last report whole. */
export function publish(folder: string, report: Files): void {
  checkReplaceable(folder, report.keys());
  const last = lastFiles(folder);
  const outdated = [...last.keys()].filter((path) => !report.has(path) && !objection(folder, path, last));
  const files = [...report.keys()];
  const hashes = Object.fromEntries([...report].map(([path, content]) => [path, sha256(content)]));
  const contents: [string, string | Uint8Array][] = [
    // Should the process be killed among the moves, the next run knows both the old files and the new as ours.
    [MANIFEST, JSON.stringify({ version: 1, files: [...files, ...outdated] })],
    ...report,
    [MANIFEST, JSON.stringify({ version: 1, files, hashes })],
  ];
  let staging: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    const aside = stagingFolder(folder);
    staging = aside;
    moveAll(contents.map(([path, content], at) => stage(join(folder, path), content, join(aside, String(at)))));
  } catch (error) {
    throw notWritten(`The report in ${folder}`, error);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true, maxRetries: 5 });
  }
  for (const path of outdated) rmSync(join(folder, path), { force: true });
}
