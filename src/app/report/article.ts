// Sorts what the notebooks hold into the parts of an article, and numbers the exhibits.
import { basename } from 'node:path';
import { type DisplayOutput, isDisplay, joined, metadataOf, type NotebookCell, type Output } from '../notebook/ipynb';
import { freshName, slug } from '../notebook/names';
import type { NamedNotebook } from '../notebook/run';
import type { Exhibit } from './exhibits';
import { inlineHtml, type Place, titleApart } from './markdown';
import { isMarketTable, type Sample, samplesOf } from './samples';

export type Block =
  | { kind: 'prose'; text: string; attachments?: NotebookCell['attachments'] }
  | { kind: 'code'; text: string }
  | { kind: 'output'; output: Output; screenOnly?: boolean }
  /** Stands where exhibits were taken from, and says where they went. */
  | { kind: 'moved'; outputs: Output[] };

export interface Section {
  /** The notebook's name, and its place in the report. */
  name: string;
  place: Place;
  number: number;
  /** HTML. */
  question: string;
  /** The main ones come first. */
  findings: { text: string; main: boolean }[];
  markets: DisplayOutput[];
  body: Block[];
  appendix: Block[];
  /** What the notebook adds to these parts of the article, by tagging a cell so. */
  abstract: Block[];
  conclusion: Block[];
  references: Block[];
}

export interface Article {
  sections: Section[];
  samples: Sample[];
  /** The first page's figure. */
  lead?: Output;
  /** The letters of the appendices that there are. */
  letters: { scorecard?: string; detail?: string; provenance: string };
  /** Each exhibit that is shown: its anchor, and a label such as Table 3. */
  labels: Map<Output, { id: string; text: string }>;
}

export interface Choices {
  hideCode?: boolean;
  teaching?: boolean;
}

const OWN_IDS =
  'abstract findings contents data samples files conclusion references scores scorecard detail made-with settings';
const PARTS = ['abstract', 'conclusion', 'references', 'appendix'] as const;

const isTagged = (cell: NotebookCell, tag: string): boolean => cell.metadata?.tags?.includes(tag) === true;

const outputsIn = (blocks: Block[]): Output[] =>
  blocks.flatMap((block) => (block.kind === 'output' ? [block.output] : []));

/** Exhibits that were moved one after another share a line, whatever code stood between them. */
function noteMoved(body: Block[], output: Output): void {
  const last = body.findLast(({ kind }) => kind !== 'code');
  if (last?.kind === 'moved') last.outputs.push(output);
  else body.push({ kind: 'moved', outputs: [output] });
}

function sortOutput(section: Section, output: Output, part: Block[], isLeftOut: boolean, isExhibit: boolean): void {
  const { kind, finding, score } = metadataOf(output) ?? {};
  if (kind === 'progress' || kind === 'caption' || kind === 'settings') return;
  if (isDisplay(output) && isMarketTable(output)) section.markets.push(output);
  else if (isLeftOut) {
    // Sliders work without their instructions, and the scorecard links to every table that it counts.
    if (kind === 'explorer') section.body.push({ kind: 'output', output, screenOnly: true });
    if (score) section.appendix.push({ kind: 'output', output });
  } else if (finding && (part === section.body || part === section.appendix)) section.findings.push(finding);
  else {
    part.push({ kind: 'output', output });
    if (part === section.appendix && isExhibit) noteMoved(section.body, output);
  }
}

function sectionOf({ name, notebook }: NamedNotebook, place: Place, exhibits: Set<Output>, choices: Choices): Section {
  const parts = { body: [], appendix: [], abstract: [], conclusion: [], references: [] };
  const section: Section = { name, place, number: 0, question: '', findings: [], markets: [], ...parts };
  for (const cell of notebook.cells) {
    if (isTagged(cell, 'remove-cell') || cell.cell_type === 'raw') continue;
    const isLeftOut = isTagged(cell, 'teaching') && !choices.teaching;
    const part = section[PARTS.find((tag) => isTagged(cell, tag)) ?? 'body'];
    const source = joined(cell.source);
    if (cell.cell_type === 'markdown') {
      const [title, text] = section.question ? ['', source] : titleApart(source);
      section.question ||= inlineHtml(title);
      if (!isLeftOut && text.trim()) part.push({ kind: 'prose', text, attachments: cell.attachments });
      continue;
    }
    if (!isLeftOut && !choices.hideCode && !isTagged(cell, 'remove-input') && source.trim()) {
      (part === section.appendix ? part : section.body).push({ kind: 'code', text: source.trimEnd() });
    }
    for (const output of cell.outputs ?? []) sortOutput(section, output, part, isLeftOut, exhibits.has(output));
  }
  section.findings.sort((one, other) => Number(other.main) - Number(one.main));
  return section;
}

/** Takes the first page's figure out of its section. With none tagged, it is the first that follows a finding. */
function takeLead(sections: Section[], notebooks: NamedNotebook[], figures: Set<Output>): Output | undefined {
  const tagged = notebooks.flatMap(({ notebook }) =>
    notebook.cells.flatMap((cell) => (isTagged(cell, 'lead-figure') ? (cell.outputs ?? []) : [])),
  );
  const candidates = sections.flatMap(({ body, findings }) =>
    outputsIn(body).flatMap((output) => (figures.has(output) ? [{ output, body, findings }] : [])),
  );
  const { output: lead, body } =
    candidates.find(({ output }) => tagged.includes(output)) ??
    candidates.find(({ findings }) => findings.length > 0) ??
    {};
  if (lead && body) {
    const at = body.findIndex((block) => block.kind === 'output' && block.output === lead);
    body[at] = { kind: 'moved', outputs: [lead] };
  }
  return lead;
}

function labelsOf(
  { sections, samples, lead, letters }: Omit<Article, 'labels'>,
  exhibits: Exhibit[],
): Article['labels'] {
  const labels: Article['labels'] = new Map();
  const number = (outputs: Output[], letter: string, tablesBefore: number): void => {
    const counts = { Table: tablesBefore, Figure: 0 };
    for (const output of outputs) {
      const exhibit = exhibits.find((each) => each.output === output);
      const kind = exhibit?.table ? 'Table' : 'Figure';
      if (exhibit) labels.set(output, { id: exhibit.name, text: `${kind} ${letter}${++counts[kind]}` });
    }
  };
  const inPart = (part: 'abstract' | 'body' | 'conclusion' | 'appendix'): Output[] =>
    sections.flatMap((section) => outputsIn(section[part]));
  // The data section has one table for one sample, and two for more.
  const dataTables = Math.min(samples.length, 2);
  number([...inPart('abstract'), ...(lead ? [lead] : []), ...inPart('body'), ...inPart('conclusion')], '', dataTables);
  number(inPart('appendix'), letters.detail ?? '', 0);
  return labels;
}

export function articleOf(
  notebooks: NamedNotebook[],
  exhibits: Exhibit[],
  isScored: boolean,
  choices: Choices,
): Article {
  const ids = new Set([...exhibits.map(({ name }) => name), ...OWN_IDS.split(' ')]);
  const anchors = notebooks.map(({ name }) => freshName(slug(name) || 'notebook', ids));
  const chapters = new Map(notebooks.map(({ path }, at) => [basename(path), anchors[at]]));
  const outputs = new Set<Output>(exhibits.map(({ output }) => output));
  const sections = notebooks.map((each, at) =>
    sectionOf(each, { path: each.path, id: anchors[at], chapters, ids }, outputs, choices),
  );
  const first = sections.some(({ markets }) => markets.length > 0) ? 2 : 1;
  for (const [at, section] of sections.entries()) section.number = first + at;

  const figures = new Set<Output>(exhibits.flatMap(({ table, output }) => (table ? [] : [output])));
  const hasDetail = sections.some(({ appendix }) => appendix.some(({ kind }) => kind !== 'code'));
  const free = [...'ABC'];
  const [scorecard, detail] = [isScored, hasDetail].map((isThere) => (isThere ? free.shift() : undefined));
  const parts = {
    sections,
    samples: samplesOf(sections),
    lead: takeLead(sections, notebooks, figures),
    letters: { scorecard, detail, provenance: free[0] },
  };
  return { ...parts, labels: labelsOf(parts, exhibits) };
}
