// The system's refusals in words.
import { InputError } from '../core/input';
import { isHeld } from './staging';

const DISK_FULL =
  'The disk is full, or a limit on the size of files was reached. Free some space, or choose another disk.';
const NOT_ALLOWED = 'There is no permission. Check the permissions, or choose another folder.';
const IN_THE_WAY = 'A file stands where a folder is needed. Move that file, or choose another path.';

const ADVICE: Record<string, string> = {
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  EFBIG: DISK_FULL,
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EROFS: 'The disk is read-only. Choose another folder.',
  EEXIST: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
  EISDIR: 'A folder stands where a file is needed. Move that folder, or choose another path.',
  ENAMETOOLONG: 'The path is too long. Choose a shorter one.',
  EMFILE: 'Too many files are open. Close some programs, or raise the limit with ulimit -n.',
};

/** The cause and the cure for an error's code, if we know them. */
export function adviceFor(code = ''): string | undefined {
  if (isHeld(code))
    return 'Another program, such as Excel, may have the file open. Close it, or check the permissions.';
  return ADVICE[code];
}

export function notWritten(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  const advice = adviceFor(code) ?? 'Check the path, its permissions and the free space.';
  return new InputError(`${path} cannot be written (${code ?? message}). ${advice}`);
}
