// Which notebooks a command means.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/input';
import { isBuiltIn, KERNEL_NAME, NOTEBOOK_FOLDER, notebooksIn, PACKAGE_ROOT } from '../package';
import { readNotebook } from './ipynb';
import type { Job } from './job';
import { freshName } from './names';
import { isUneditedStarter } from './starter';

/** False for an installed package, whose folder is not the user's to write in. */
export const isCheckout = (): boolean => existsSync(join(PACKAGE_ROOT, 'src'));

function isOurs(path: string): boolean {
  try {
    return readNotebook(path).metadata?.kernelspec?.name === KERNEL_NAME;
  } catch {
    return false;
  }
}

/** The notebooks for our kernel in the working folder, or else in its notebooks/, where `lab` puts them. */
export const localNotebooks = (): string[] =>
  [resolve('.'), resolve('notebooks')]
    .filter((folder) => statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    .map((folder) => notebooksIn(folder).filter(isOurs))
    .find((paths) => paths.length > 0) ?? [];

/** A file, a folder of notebooks, or the start of a built-in notebook's name, such as `03`. */
function pathsOf(given: string): string[] {
  const found = statSync(given, { throwIfNoEntry: false });
  if (found?.isFile()) return [resolve(given)];
  // A file's full name means the user's own copy, so a built-in notebook never stands in for it.
  const candidates = (): string[] => (given.endsWith('.ipynb') ? localNotebooks() : defaultNotebooks());
  const paths = found ? notebooksIn(resolve(given)) : candidates().filter((path) => basename(path).startsWith(given));
  if (paths.length > 0) return paths;
  if (found) throw new InputError(`The folder ${given} has no notebooks. Name one that holds .ipynb files.`);
  throw new InputError(`There is no notebook ${given}. Give a file, a folder, or a notebook's number, such as 03.`);
}

function defaultNotebooks(): string[] {
  const local = localNotebooks();
  return local.length > 0 ? local : notebooksIn(NOTEBOOK_FOLDER);
}

/** Reads the notebooks that were named: by default those of the working folder, and failing that the built-in ones. */
export function chooseNotebooks(given: string[]): Job[] {
  const paths = [...new Set(given.length === 0 ? defaultNotebooks() : given.flatMap(pathsOf))];
  const taken = new Set<string>();
  const jobs = paths.map((path) => {
    const name = freshName(basename(path, '.ipynb'), taken);
    const cwd = isBuiltIn(path) && !isCheckout() ? process.cwd() : dirname(path);
    return { name, path, notebook: readNotebook(path), cwd };
  });
  const isNamed = (path: string): boolean => given.some((each) => resolve(each) === path);
  const wanted = jobs.filter(({ path, notebook }) => isNamed(path) || !isUneditedStarter(notebook));
  return wanted.length > 0 ? wanted : jobs;
}
