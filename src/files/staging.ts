// Files are written aside and then renamed, so that a failure leaves the old ones whole.
import { randomUUID } from 'node:crypto';
import { lstatSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** The name holds the id of the process, by which a later one can tell that it was abandoned. */
const STAGED = /^\.garch-vix-(\d+)-[0-9a-f]{8}\.part$/;

/** The names that earlier releases used, which hold no id. They count as abandoned after an hour. */
const STAGED_EARLIER = /^\.garch-vix-[A-Za-z\d]{6}$|[.-][0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\.part$/;
const HOUR_MILLISECONDS = 3_600_000;

function hasEnded(processId: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(processId, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [, processId] = STAGED.exec(name) ?? [];
  if (processId) return hasEnded(Number(processId));
  return STAGED_EARLIER.test(name) && Date.now() - lstatSync(join(folder, name)).mtimeMs > HOUR_MILLISECONDS;
}

/** Removes what a process that was killed left in `folder`. */
export function removeAbandoned(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter((each) => isAbandoned(folder, each)))
      rmSync(join(folder, name), { recursive: true, force: true });
  } catch {
    // Tidying is no reason to fail.
  }
}

/** A hidden path in `folder` that nothing has yet. The caller removes what it puts there. */
export function stagingPath(folder: string): string {
  removeAbandoned(folder);
  return join(folder, `.garch-vix-${process.pid}-${randomUUID().slice(0, 8)}.part`);
}

/** A new hidden folder in `folder`, which only this user can read. */
export function stagingFolder(folder: string): string {
  const path = stagingPath(folder);
  mkdirSync(path, { mode: 0o700 });
  return path;
}

/** On Windows these say that another program has the file open. A virus scanner lets go within moments. */
const HELD = ['EPERM', 'EACCES', 'EBUSY'];
const WAITS_MILLISECONDS = [10, 20, 50, 100, 200, 400, 800, 1500];

export const isHeld = (code = ''): boolean => process.platform === 'win32' && HELD.includes(code);

/** A rename that waits a few seconds for a file that is held. */
export function renamePatiently(from: string, to: string): void {
  for (const wait of WAITS_MILLISECONDS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!isHeld((error as NodeJS.ErrnoException).code)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  renameSync(from, to);
}
