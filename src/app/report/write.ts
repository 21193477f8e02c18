// From notebooks with outputs to the files of a report.
import { join } from 'node:path';
import { printable } from '../../present/html';
import type { NamedNotebook } from '../notebook/run';
import { stoppable } from '../notebook/signals';
import { exhibitFiles, tableFiles } from './exhibits';
import { reportHtml } from './html';
import { type ArticleOptions, manuscriptOf, simulatedWarning } from './manuscript';
import { printPdf } from './pdf';
import { checkReplaceable, publish } from './publish';
import { scorecardOf } from './scores';

export interface WriteOptions extends ArticleOptions {
  out: string;
  /** The browser with which to print a PDF as well. */
  chromium?: string;
}

export async function writeReport(notebooks: NamedNotebook[], options: WriteOptions): Promise<void> {
  const { out, chromium } = options;
  const manuscript = manuscriptOf(notebooks, options);
  const { exhibits, scored, draft } = manuscript;
  const files = new Map([
    ...exhibitFiles(exhibits),
    ...(scored.length > 0 ? tableFiles('scorecard', scorecardOf(scored)) : []),
  ]);
  checkReplaceable(out, files.keys());
  const html = reportHtml(manuscript);
  await stoppable(async (signal) => {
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
  console.log(`Report: ${join(out, 'report.html')}`);
}
