// From notebooks with outputs to the files of a report.
import { join } from 'node:path';
import { printable } from '../../present/html';
import type { NamedNotebook } from '../notebook/job';
import { stoppable } from '../notebook/signals';
import { exhibitFiles, tableFiles } from './exhibits';
import { simulatedWarning } from './head';
import { reportHtml } from './html';
import { latexFiles } from './latex';
import { type ArticleOptions, manuscriptOf } from './manuscript';
import type { Pandoc } from './pandoc';
import { printPdf } from './pdf';
import { checkReplaceable, publish } from './publish';
import { scorecardOf } from './scores';
import { wordFile } from './word';

export interface WriteOptions extends ArticleOptions {
  out: string;
  /** The browser with which to print a PDF as well. */
  chromium?: string;
  /** What converts the article, and into which of LaTeX and Word. */
  pandoc?: Pandoc;
  latex?: boolean;
  docx?: boolean;
}

export async function writeReport(notebooks: NamedNotebook[], options: WriteOptions): Promise<void> {
  const { out, chromium, pandoc, latex, docx } = options;
  const manuscript = manuscriptOf(notebooks, options);
  const { exhibits, scored, draft } = manuscript;
  const files = new Map([
    ...exhibitFiles(exhibits),
    ...(scored.length > 0 ? tableFiles('scorecard', scorecardOf(scored)) : []),
  ]);
  checkReplaceable(out, files.keys());
  const html = reportHtml(manuscript);
  await stoppable(async (signal) => {
    if (pandoc && latex)
      for (const [path, content] of await latexFiles(manuscript, pandoc, signal)) files.set(path, content);
    if (pandoc && docx) files.set('report.docx', await wordFile(manuscript, pandoc, signal));
    if (chromium) files.set('report.pdf', await printPdf(chromium, html.still, out, signal));
    publish(out, files.set('report.html', html.live));
  });

  for (const warning of draft.warnings) console.warn(printable(warning));
  const tables = exhibits.filter(({ table }) => table).length;
  const simulated = simulatedWarning(notebooks);
  if (simulated) console.log(simulated);
  if (tables > 0) console.log(`Tables as LaTeX and CSV: ${join(out, 'tables')}`);
  if (exhibits.length > tables) console.log(`Figures as pictures: ${join(out, 'figures')}`);
  if (chromium) console.log(`PDF: ${join(out, 'report.pdf')}`);
  if (latex) console.log(`LaTeX: ${join(out, 'report.tex')}`);
  if (docx) console.log(`Word: ${join(out, 'report.docx')}`);
  console.log(`Report: ${join(out, 'report.html')}`);
}
