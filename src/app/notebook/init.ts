// garch-vix init
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../core/input';
import { NOTEBOOK_FOLDER, notebooksIn } from '../package';
import { STARTER_FILE, STARTER_NAME } from './starter';

/** Copies the built-in notebooks and the starter into `folder`, and says what it did. One that is there already is kept as it is. */
export function copyNotebooks(folder: string): string {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError(`${folder} is a file. Name a folder for the notebooks, such as study.`);
  }
  mkdirSync(folder, { recursive: true });
  const all = [
    ...notebooksIn(NOTEBOOK_FOLDER).map((source) => ({ source, copy: join(folder, basename(source)) })),
    { source: STARTER_FILE, copy: join(folder, STARTER_NAME) },
  ];
  const missing = all.filter(({ copy }) => !existsSync(copy));
  for (const { source, copy } of missing) writeFileSync(copy, readFileSync(source), { flag: 'wx' });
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
  console.log(`Begin with 00-start-here.ipynb, or with ${STARTER_NAME} for a study of your own.`);
}
