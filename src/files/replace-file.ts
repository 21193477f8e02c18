import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { renamePatiently, stagingPath } from './staging';
import { notWritten } from './system-errors';

/** Writes beside the file and then renames, so that a failure leaves the old one whole. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const staged = stagingPath(dirname(path));
    try {
      writeFileSync(staged, content);
      renamePatiently(staged, path);
    } finally {
      rmSync(staged, { force: true });
    }
  } catch (error) {
    throw notWritten(path, error);
  }
}
