// A file or a folder in a few letters, which change whenever what a notebook could learn from it changes.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';

/** Asking whether a path exists depends on less than reading it does. */
export type Access = 'exists' | 'content';

/** A larger file is told by its size and its times, since a hash would take seconds. */
const LARGEST_HASHED_BYTES = 2 ** 26;

const hashes = new Map<string, string>();

export const sha256 = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

/** Saving a notebook or writing a report beside the data does not change the data. */
function listing(folder: string): string {
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => (name.endsWith('.ipynb') ? '.ipynb' : name));
  return `folder of ${sha256(JSON.stringify([...new Set(files)].sort()))}`;
}

/** The content of a file of ordinary size is given as its SHA-256 hash. */
export function stateOf(path: string, access: Access): string {
  try {
    const status = statSync(path);
    if (status.isDirectory()) return access === 'exists' ? 'folder' : listing(path);
    if (access === 'exists' || !status.isFile()) return 'file';
    const version = [status.ino, status.size, status.mtimeMs, status.ctimeMs].join(' ');
    if (status.size > LARGEST_HASHED_BYTES) return version;
    const key = `${path} ${version}`;
    if (!hashes.has(key)) hashes.set(key, sha256(readFileSync(path)));
    return hashes.get(key) as string;
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code);
  }
}
