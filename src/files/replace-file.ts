import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../core/input';

/** Writes beside the file and then renames, so that a failure leaves the old one whole. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const staged = `${path}.${randomUUID()}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(staged, content);
      renameSync(staged, path);
    } finally {
      rmSync(staged, { force: true });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`${path} cannot be written (${code}). Check the path, its permissions and the free space.`);
  }
}
