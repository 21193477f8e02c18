// Rewrites, from real data, the results that the repository shows: notebook outputs, figures/ and the scorecard.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import { InputError } from '../../core/input';
import { SERIES_NAMES } from '../../core/market/market';
import { downloadRecords } from '../../files/download-records';
import { dataFolder, requireFiles } from '../../files/folder';
import { scorecardMarkdown } from '../../papers/scorecard';
import { notebooksIn } from '../package';
import { dataKindOf } from '../report/cells';
import { exhibitsOf, type Files, pngOf } from '../report/exhibits';
import { type Scored, scoredOf } from '../report/scores';
import { writeReport } from '../report/write';
import { committedForm, tableDifferences } from './committed';
import { RunError } from './execute';
import { joined, metadataOf, notebookText, readNotebook } from './ipynb';
import type { NamedNotebook } from './job';
import { slug } from './names';
import { runNotebooks } from './run';
import { stoppable } from './signals';

export interface RefreshFlags {
  data?: string;
  /** Change nothing, and fail if what is committed is out of date. */
  check?: boolean;
  /** Write the run's report there too. */
  out?: string;
}

const SCORECARD = /(?<=<!-- scorecard -->)[\s\S]*?(?=<!-- \/scorecard -->)/;

/** A link to the notebook, at the heading that the table comes under. */
function linkTo({ notebook: { path, notebook }, output }: Scored): string {
  const position = notebook.cells.findIndex((cell) => cell.outputs?.includes(output));
  const markdownBefore = notebook.cells.slice(0, position).filter((cell) => cell.cell_type === 'markdown');
  const prose = markdownBefore.map((cell) => joined(cell.source)).join('\n');
  const [, heading] = [...prose.matchAll(/^##+ (.*)/gm)].at(-1) ?? [];
  const file = `../notebooks/${basename(path)}`;
  if (!heading) return file;
  // A bracket in the address would end the Markdown link.
  const anchor = encodeURI(heading.replaceAll(' ', '-')).replaceAll('(', '%28').replaceAll(')', '%29');
  return `${file}#${anchor}`;
}

function withScorecard(path: string, notebooks: NamedNotebook[]): string {
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (!SCORECARD.test(text)) {
    throw new InputError(`${path} needs the lines <!-- scorecard --> and <!-- /scorecard -->, to put it between.`);
  }
  const scored = scoredOf(exhibitsOf(notebooks));
  const links = new Map(scored.map((exhibit) => [exhibit.score, linkTo(exhibit)]));
  const scorecard = scorecardMarkdown([...links.keys()], (score) => links.get(score) ?? '');
  return text.replace(SCORECARD, () => `\n${scorecard}\n`);
}

/** Each figure that has a name, by its path. */
function figureFiles(root: string, notebooks: NamedNotebook[]): Files {
  const files: Files = new Map();
  for (const { output } of exhibitsOf(notebooks)) {
    const name = metadataOf(output)?.name;
    if (name === undefined) continue;
    const path = join(root, 'figures', `${/^[\w-]+$/.test(name) ? name : slug(name)}.png`);
    if (files.has(path)) throw new InputError(`Two figures are named '${name}'. Rename one of them.`);
    files.set(path, pngOf(output));
  }
  return files;
}

function checkCommittable(notebooks: NamedNotebook[], folders: string[]): void {
  for (const each of notebooks) {
    const kind = dataKindOf(each);
    if (kind === 'simulated' || kind === 'mixed')
      throw new RunError(`${each.name} shows simulated data, which is never committed.`);
    const text = notebookText(each.notebook);
    const found = folders.find((folder) => text.includes(JSON.stringify(join(folder, '/')).slice(1, -1)));
    if (found) throw new RunError(`${each.name} names the local folder ${found}, which must not be committed.`);
  }
}

/** `chosen` holds the starts of the names of the notebooks to run, and is empty for all. */
export async function refresh(root: string, chosen: string[], flags: RefreshFlags): Promise<void> {
  const data = dataFolder(flags.data);
  if (!data) throw new InputError('The committed results come from real data. Name it with --data or GARCH_VIX_DATA.');
  requireFiles(data, [...SERIES_NAMES]);
  const cwd = join(root, 'notebooks');
  const old = notebooksIn(cwd).map((path) => ({ name: basename(path, '.ipynb'), path, notebook: readNotebook(path) }));
  const jobs = old.filter(({ name }) => chosen.length === 0 || chosen.some((start) => name.startsWith(start)));
  if (jobs.length === 0) throw new InputError(`No notebook's name starts with ${chosen.join(' or ')}.`);
  const doc = join(root, 'docs', 'replication.md');
  // This fails at once if the page has no place for the scorecard, before the notebooks have run for minutes.
  withScorecard(doc, []);

  const placedJobs = jobs.map((job) => ({ ...job, cwd }));
  const ran = await stoppable((signal) => runNotebooks(placedJobs, { data, signal }));
  const fresh = ran.map((each) => ({ ...each, notebook: committedForm(each.notebook) }));
  const localFolders = [root, data, homedir()].filter((folder) => dirname(folder) !== folder);
  checkCommittable(fresh, localFolders);
  if (flags.out) await writeReport(ran, { out: flags.out, origins: downloadRecords(data) });
  const all = old.map((each) => fresh.find(({ path }) => path === each.path) ?? each);
  const figures = figureFiles(root, all);
  const page = withScorecard(doc, all);

  if (flags.check) {
    const faults = jobs.flatMap(({ name, notebook }, at) => {
      const differences = tableDifferences(notebook, fresh[at].notebook);
      return differences.map((difference) => `${name}: ${difference}`);
    });
    for (const path of figures.keys()) {
      if (!existsSync(path)) faults.push(`${relative(root, path)} is missing`);
    }
    if (page !== readFileSync(doc, 'utf8')) faults.push('the scorecard in docs/replication.md differs');
    if (faults.length === 0) return console.log('The committed tables are those of a fresh run.');
    throw new RunError(`The committed results are out of date. Run npm run refresh.\n  ${faults.join('\n  ')}`);
  }
  for (const path of figureFiles(root, old).keys()) rmSync(path, { force: true });
  mkdirSync(join(root, 'figures'), { recursive: true });
  for (const [path, png] of figures) writeFileSync(path, png);
  for (const { path, notebook } of fresh) writeFileSync(path, notebookText(notebook));
  writeFileSync(doc, page);
  console.log(`Refreshed ${fresh.length} notebooks, ${figures.size} figures and the scorecard.`);
}
