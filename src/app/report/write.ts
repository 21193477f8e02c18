// From notebooks with outputs to the files of a report.
import { join } from 'node:path';
import type { NamedNotebook } from '../notebook/run';
import { stoppable } from '../notebook/signals';
import { withoutSkippedSections } from '../notebook/skipped';
import { exhibitFiles, exhibitsOf, tableFiles } from './exhibits';
import { withCompleteFigures } from './figures';
import { type PageOptions, reportHtml, SIMULATED_WARNING, usesSimulatedData } from './html';
import { printPdf } from './pdf';
import { publish } from './publish';
import { scorecardOf, scoredOf } from './scores';

export interface WriteOptions extends PageOptions {
  out: string;
  /** The browser with which to print a PDF as well. */
  chromium?: string;
}

export async function writeReport(given: NamedNotebook[], options: WriteOptions): Promise<void> {
  const notebooks = given
    .map((each) => ({ ...each, notebook: withoutSkippedSections(each.notebook) }))
    .map(withCompleteFigures);
  const { out, chromium } = options;
  const simulated = usesSimulatedData(notebooks);
  const exhibits = exhibitsOf(notebooks);
  const scored = simulated ? [] : scoredOf(exhibits);

  const files = new Map([
    ...exhibitFiles(exhibits),
    ...(scored.length > 0 ? tableFiles('scorecard', scorecardOf(scored)) : []),
  ]);
  const html = reportHtml(notebooks, exhibits, scored, options);
  await stoppable(async (signal) => {
    if (chromium) files.set('report.pdf', await printPdf(chromium, html.still, out, signal));
    publish(out, files.set('report.html', html.live));
  });

  const tables = exhibits.filter(({ table }) => table).length;
  if (simulated) console.log(SIMULATED_WARNING);
  if (tables > 0) console.log(`Tables as LaTeX and CSV: ${join(out, 'tables')}`);
  if (exhibits.length > tables) console.log(`Figures as pictures: ${join(out, 'figures')}`);
  if (chromium) console.log(`PDF: ${join(out, 'report.pdf')}`);
  console.log(`Report: ${join(out, 'report.html')}`);
}
