import { readFile, stat } from 'node:fs/promises';
import { InputError, quoted } from '../../core/input';
import { checkLimit } from './limits';

export function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (typeof path !== 'string') return new InputError(`The path of a file must be text, but is ${quoted(path)}.`);
  if (/^https?:/.test(path)) return new InputError(`${path} is a web address. Download the file, and give its path.`);
  const { code } = error as NodeJS.ErrnoException;
  return new InputError(
    code === 'ENOENT'
      ? `${path} does not exist. Check the path.`
      : `${path} cannot be read (${code}). Check the path and its permissions.`,
  );
}

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    const status = await stat(path);
    if (!status.isFile()) throw new InputError(`${path} is not a file. Name a CSV or Excel file.`);
    checkLimit(path, 'fileBytes', status.size);
    return await readFile(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
