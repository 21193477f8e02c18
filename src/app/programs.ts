import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The first of `names` that can be run. Each is a path, or a name to look for on the PATH. */
export function findProgram(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const extension = process.platform === 'win32' ? '.exe' : '';
  return names
    .flatMap((name) =>
      /[\\/]/.test(name) ? resolve(name) : folders.map((folder) => resolve(folder, name + extension)),
    )
    .find(isProgram);
}

export const isRoot = (): boolean => process.getuid?.() === 0;
