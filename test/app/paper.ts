// A short paper that uses all that an author can: front matter, references, citations, footnotes and equations.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { code, prose, writeNotebook } from './support';

/** Writes it into `folder` as paper.ipynb, with a cell for each block of code and each stretch of text. */
export function writePaper(folder: string): void {
  cpSync('test/fixtures/paper/sources.bib', join(folder, 'sources.bib'));
  const pieces = readFileSync('test/fixtures/paper/paper.md', 'utf8').split(/^```(?:ts)?\n/m);
  const cells = pieces.flatMap((text, at) => (text.trim() ? (at % 2 ? code : prose)(text.trim()) : []));
  writeNotebook(join(folder, 'paper.ipynb'), ...cells);
}
