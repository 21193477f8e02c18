// garch-vix init
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../core/input';
import { NOTEBOOK_FOLDER, notebooksIn } from '../package';
import { portable } from './choose';
import { notebookText, readNotebook } from './ipynb';

/** Copies the built-in notebooks into `folder`, and says what it did. One that is there already is kept as it is. */
export function copyNotebooks(folder: string): string {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError(`${folder} is a file. Name a folder for the notebooks, such as study.`);
  }
  mkdirSync(folder, { recursive: true });
  const all = notebooksIn(NOTEBOOK_FOLDER);
  const missing = all.filter((path) => !existsSync(join(folder, basename(path))));
  for (const path of missing) {
    writeFileSync(join(folder, basename(path)), notebookText(portable(readNotebook(path))), { flag: 'wx' });
  }
  const kept = all.length - missing.length;
  return `Copied ${missing.length} of ${all.length} notebooks to ${folder}${kept > 0 ? ', and kept those already there' : ''}.`;
}

export function init(folders: string[]): void {
  if (folders.length !== 1) throw new InputError('init takes one folder, as in: garch-vix init study');
  const [folder] = folders;
  const typed = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
  console.log(copyNotebooks(folder));
  console.log(`  npx garch-vix lab ${typed}      opens them in Jupyter`);
  console.log(`  npx garch-vix report ${typed}   runs them and writes the report`);
}
