// The short notebook that a study of one's own begins with.
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../package';
import { joined, type Notebook, readNotebook } from './ipynb';

/** It lies with JupyterLab's front end, whose launcher offers it too. */
export const STARTER_FILE = join(PACKAGE_ROOT, 'lab', 'starter.json');

export const STARTER_NAME = 'starter.ipynb';

const textOf = ({ cells }: Notebook): string =>
  cells
    .map(({ source }) => joined(source))
    .join('\n')
    .trim();

/** A starter that nobody has edited has nothing to add to a report of its folder. */
export const isUneditedStarter = (notebook: Notebook): boolean =>
  textOf(notebook) === textOf(readNotebook(STARTER_FILE));
