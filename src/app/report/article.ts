// Sorts what the notebooks hold into the parts of an article.
import { basename } from 'node:path';
import type { DataKind } from '../../files/loaded';
import { METADATA_KEY } from '../../present/bundle';
import type { FindingRecord } from '../../present/finding';
import { type DisplayOutput, isDisplay, joined, metadataOf, type NotebookCell, type Output } from '../notebook/ipynb';
import { freshName, slug } from '../notebook/names';
import type { Staleness } from '../notebook/stale';
import { dataKindOf, isTagged, type ReportCell, type ReportNotebook, withoutOptions } from './cells';
import { type Draft, keyOf } from './draft';
import type { Exhibit } from './exhibits';
import { attributesApart, headingsIn, inlineHtml, type Place, titleApart } from './markdown';
import { collectFootnotes } from './markdown-reader';
import { isMarketTable, type Sample, samplesOf } from './samples';

export interface FindingBlock {
  kind: 'finding';
  finding: FindingRecord;
  cell: number;
  isStale: boolean;
}

export type Block =
  | FindingBlock
  | ({ cell: number } & (
      | { kind: 'prose'; text: string; attachments?: NotebookCell['attachments'] }
      | { kind: 'code'; text: string }
      | { kind: 'output'; output: Output; screenOnly?: boolean }
      | { kind: 'stale'; why: Staleness }
      /** Stands where exhibits were taken from, or would be repeated, and says where they are. */
      | { kind: 'moved'; outputs: Output[]; to: 'appendix' | 'opening' | 'twin' }
    ));

export interface Section {
  /** The notebook's name, and its place in the report. */
  name: string;
  place: Place;
  /** HTML, and the keys by which the text refers to the section. */
  question: string;
  keys: string[];
  part?: string;
  isAppendix: boolean;
  data?: DataKind;
  /** The main ones come first. */
  findings: FindingBlock[];
  markets: DisplayOutput[];
  body: Block[];
  appendix: Block[];
  /** What the notebook adds to these parts of the article, by tagging a cell so. */
  abstract: Block[];
  conclusion: Block[];
  references: Block[];
}

export interface Article {
  draft: Draft;
  sections: Section[];
  samples: Sample<Section>[];
  exhibits: Map<Output, Exhibit>;
  /** The first page's figure. */
  lead?: { block: Block; section: Section };
  /** Keys that lead to an anchor, besides those that were given in so many words. */
  aliases: [key: string, id: string][];
}

export interface Choices {
  hideCode?: boolean;
  teaching?: boolean;
  /** Keeps the teaching cells that show something, though not the instructions around them. */
  allOutputs?: boolean;
  /** With front matter, findings and markets stay where their cells are. */
  isAuthored?: boolean;
}

const OWN_IDS =
  'abstract findings contents data samples files conclusion references notes scores scorecard detail made-with settings';
const PARTS = ['abstract', 'conclusion', 'references', 'appendix'] as const;
const UNSHOWN = ['progress', 'caption', 'settings'];

export const outputsIn = (blocks: Block[]): Output[] =>
  blocks.flatMap((block) => (block.kind === 'output' ? [block.output] : []));

/** Exhibits that were moved one after another share a line, whatever code stood between them. */
function noteMoved(body: Block[], output: Output, cell: number): void {
  const last = body.findLast(({ kind }) => kind !== 'code');
  if (last?.kind === 'moved') last.outputs.push(output);
  else body.push({ kind: 'moved', outputs: [output], to: 'appendix', cell });
}

function addCodeCell(
  section: Section,
  given: ReportCell,
  part: Block[],
  isLeftOut: boolean,
  exhibits: Article['exhibits'],
  choices: Choices,
): void {
  const { number: cell, stale, outputs = [] } = given;
  const { isAuthored } = choices;
  const text = withoutOptions(joined(given.source)).trimEnd();
  if (!isLeftOut && !choices.hideCode && !isTagged(given, 'remove-input') && text) {
    (part === section.appendix ? part : section.body).push({ kind: 'code', text, cell });
  }
  const before = part.length;
  for (const output of outputs.filter((each) => !UNSHOWN.includes(metadataOf(each)?.kind ?? ''))) {
    const { kind, finding, score } = metadataOf(output) ?? {};
    if (isDisplay(output) && isMarketTable(output) && !isAuthored) section.markets.push(output);
    else if (isLeftOut) {
      // Sliders work without their instructions, and the scorecard links to every table that it counts.
      if (kind === 'explorer' && !isAuthored) section.body.push({ kind: 'output', output, screenOnly: true, cell });
      if (score && !isAuthored) section.appendix.push({ kind: 'output', output, cell });
    } else if (finding) {
      const block: FindingBlock = { kind: 'finding', finding, cell, isStale: stale !== undefined };
      const opensSection = !isAuthored && (part === section.body || part === section.appendix);
      if (finding.conclusion) section.conclusion.push(block);
      else (opensSection ? section.findings : part).push(block);
    } else {
      part.push({ kind: 'output', output, cell });
      if (part === section.appendix && exhibits.has(output) && !isAuthored) noteMoved(section.body, output, cell);
    }
  }
  if (stale && outputsIn(part.slice(before)).length > 0) part.splice(before, 0, { kind: 'stale', why: stale, cell });
}

function sectionOf(named: ReportNotebook, place: Place, exhibits: Article['exhibits'], choices: Choices): Section {
  const { name, notebook, front } = named;
  const notes = notebook.metadata?.[METADATA_KEY];
  const section: Section = {
    ...{ name, place, question: '', keys: [], findings: [], markets: [], data: dataKindOf(named) },
    ...{ body: [], appendix: [], abstract: [], conclusion: [], references: [] },
    part: typeof notes?.part === 'string' ? notes.part : undefined,
    isAppendix: notes?.appendix === true,
  };
  if (front?.title && !choices.isAuthored) section.question = inlineHtml(front.title, place);
  const cells = (notebook.cells as ReportCell[]).filter(
    (cell) => !isTagged(cell, 'remove-cell') && cell.cell_type !== 'raw',
  );
  const isLeftOut = (cell: ReportCell): boolean =>
    isTagged(cell, 'teaching') && !choices.teaching && !(choices.allOutputs && cell.outputs?.length);
  for (const cell of cells.filter((each) => each.cell_type === 'markdown' && !isLeftOut(each))) {
    collectFootnotes(joined(cell.source), { ...place, origin: { notebook: name, cell: cell.number } });
  }
  for (const cell of cells) {
    const tagged = PARTS.find((tag) => isTagged(cell, tag));
    const part = section[tagged ?? 'body'];
    if (cell.cell_type === 'code') {
      addCodeCell(section, cell, part, isLeftOut(cell), exhibits, choices);
      continue;
    }
    const [title, text] =
      section.question || choices.isAuthored ? ['', joined(cell.source)] : titleApart(joined(cell.source));
    if (title) {
      const heading = attributesApart(inlineHtml(title, { ...place, origin: { notebook: name, cell: cell.number } }));
      Object.assign(section, { question: heading.title, keys: heading.keys });
      section.isAppendix ||= heading.classes.includes('appendix');
    }
    if (!isLeftOut(cell) && text.trim())
      part.push({ kind: 'prose', text, attachments: cell.attachments, cell: cell.number });
  }
  section.findings.sort((one, other) => Number(other.finding.main) - Number(one.finding.main));
  return section;
}

/** Takes the first page's figure out of its section. With none tagged, it is the first that follows a finding. */
function takeLead(
  { sections, exhibits }: Article,
  notebooks: ReportNotebook[],
  { isAuthored }: Choices,
): Article['lead'] {
  const tagged = notebooks.flatMap(({ notebook }) =>
    notebook.cells.flatMap((cell) => (isTagged(cell, 'lead-figure') ? (cell.outputs ?? []) : [])),
  );
  const candidates = sections.flatMap((section) =>
    section.body.flatMap((block) =>
      block.kind === 'output' && exhibits.has(block.output) && !exhibits.get(block.output)?.table
        ? [{ block, section }]
        : [],
    ),
  );
  const lead =
    candidates.find(({ block }) => tagged.includes(block.output)) ??
    candidates.find(({ section }) => section.findings.length > 0);
  if (!lead) return undefined;
  const { block, section } = lead;
  const pointer: Block[] = isAuthored
    ? []
    : [{ kind: 'moved', outputs: [block.output], to: 'opening', cell: block.cell }];
  section.body.splice(section.body.indexOf(block), 1, ...pointer);
  return lead;
}

/** Several notebooks may fit the same model to the same days. Its table is printed where it is first read. */
function dropRepeatedTables({ sections, exhibits, aliases }: Article): void {
  const printed = new Map<string, Exhibit>();
  for (const blocks of [...sections.map(({ body }) => body), ...sections.map(({ appendix }) => appendix)]) {
    for (const [at, block] of blocks.entries()) {
      const exhibit = block.kind === 'output' ? exhibits.get(block.output) : undefined;
      if (!exhibit?.table || exhibit.score) continue;
      const { title, columns, rows, notes, simulated, name } = exhibit.table;
      const content = JSON.stringify([title, columns, rows, notes, simulated]);
      const twin = printed.get(content);
      if (!twin) {
        printed.set(content, exhibit);
        continue;
      }
      blocks[at] = { kind: 'moved', outputs: [twin.output], to: 'twin', cell: block.cell };
      aliases.push([`#${exhibit.name}`, twin.name]);
      if (name) aliases.push([keyOf('tbl', name), twin.name]);
    }
  }
}

/** Parts come in the order of their first notebooks. Notebooks of no part open the report if they came first. */
function inParts(sections: Section[]): Section[] {
  const main = sections.filter(({ isAppendix }) => !isAppendix);
  const firstInPart = main.findIndex(({ part }) => part);
  if (firstInPart >= 0) for (const section of main.slice(firstInPart)) section.part ||= 'Further results';
  const parts = [...new Set(main.map(({ part }) => part))];
  return [
    ...parts.flatMap((part) => main.filter((section) => section.part === part)),
    ...sections.filter(({ isAppendix }) => isAppendix),
  ];
}

/** An author's highest headings are the sections, whether they are written with # or ##. */
function authorsHeadings(notebooks: ReportNotebook[]): Place['headings'] {
  const cells = notebooks.flatMap(({ notebook }) =>
    notebook.cells.filter((cell) => cell.cell_type === 'markdown' && !isTagged(cell, 'remove-cell')),
  );
  const levels = cells.flatMap((cell) => headingsIn(joined(cell.source)).map(({ level }) => level));
  return { shift: 1 - Math.min(6, ...levels), areNumbered: notebooks[0].front?.numbersSections ?? true };
}

export function articleOf(notebooks: ReportNotebook[], all: Exhibit[], draft: Draft, choices: Choices): Article {
  for (const id of [...all.map(({ name }) => name), ...OWN_IDS.split(' ')]) draft.ids.add(id);
  const anchors = notebooks.map(({ name }) => freshName(slug(name) || 'notebook', draft.ids));
  const chapters = new Map(notebooks.map(({ path }, at) => [basename(path), anchors[at]]));
  const exhibits = new Map<Output, Exhibit>(all.map((exhibit) => [exhibit.output, exhibit]));
  const headings = choices.isAuthored ? authorsHeadings(notebooks) : { shift: 0, areNumbered: false };
  const inOrder = notebooks.map((each, at) => {
    const origin = { notebook: each.name };
    const place: Place = { path: each.path, id: anchors[at], chapters, headings, draft, origin, footnotes: new Map() };
    return sectionOf(each, place, exhibits, choices);
  });
  const sections = choices.isAuthored ? inOrder : inParts(inOrder);
  // The notebook 02-hao-zhang is @sec-hao-zhang, and @sec-02-hao-zhang too.
  const aliases = sections.flatMap(({ name, place }): Article['aliases'] =>
    [name, name.replace(/^\d+-/, '')].map((each) => [keyOf('sec', each), place.id]),
  );
  const article: Article = { draft, sections, samples: samplesOf(sections), exhibits, aliases };
  article.lead = takeLead(article, notebooks, choices);
  if (!choices.isAuthored) dropRepeatedTables(article);
  return article;
}
