// A notebook's blocks in the draft: its findings, its prose and its outputs.
import { stripVTControlCharacters } from 'node:util';
import { findingBasis } from '../../present/finding';
import { escapeHtml } from '../../present/html';
import { type DisplayOutput, joined, metadataOf, type Output } from '../notebook/ipynb';
import type { Article, Block, FindingBlock, Section } from './article';
import { samplesLine } from './data-section';
import { keyOf } from './draft';
import { markdownHtml, type Place } from './markdown';
import { withMentions } from './mentions';
import { isWarning, messageForReaders } from './readers';
import { typeset } from './words';

export const questionOf = ({ question, name }: Section): string => question || escapeHtml(name);

const placeOf = ({ place, name }: Section, cell: number): Place => ({ ...place, origin: { notebook: name, cell } });

/** A finding's words, and after them its sample and links to its exhibits. */
export function findingHtml({ finding, cell, isStale }: FindingBlock, section: Section): string {
  const { draft, origin } = placeOf(section, cell);
  // A finding that an earlier release saved does not know its data, and one without a sample may know too little.
  const isPartlySimulated = !finding.sample && section.data === 'mixed';
  const data = isPartlySimulated ? 'mixed' : (finding.data ?? section.data);
  const links = (finding.exhibits ?? []).map((name) => {
    const keys = /^(?:tbl|fig)-/.test(name) ? [name] : [keyOf('tbl', name), keyOf('fig', name)];
    return draft.add({ kind: 'reference', keys, style: 'named', origin });
  });
  const basis = [escapeHtml(findingBasis({ ...finding, data })), links.join(', '), isStale ? '<b>out of date</b>' : ''];
  const basisText = basis.filter(Boolean).join('; ');
  const words = withMentions(finding.text, typeset, draft, origin);
  return basisText ? `${words} <span class="basis">(${basisText}.)</span>` : words;
}

const textHtml = (text: string, kind = ''): string =>
  text.trim() && `<pre class="output ${kind}">${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;

function displayHtml(output: DisplayOutput, place: Place, { exhibits }: Article, screenOnly: boolean): string {
  const { draft, origin } = place;
  const { data } = output;
  const { kind, title = '', name } = metadataOf(output) ?? {};
  if (kind === 'explorer') return draft.add({ kind: 'sliders', output, screenOnly });
  const { table, name: id } = exhibits.get(output) ?? {};
  if (id && table) {
    const keys = table.name ? [keyOf('tbl', table.name)] : [];
    return draft.add({ kind: 'exhibit', noun: 'Table', id, keys, origin, caption: '', body: { table } });
  }
  if (id) {
    const keys = name ? [keyOf('fig', name)] : [];
    const caption = withMentions(title, typeset, draft, origin);
    return draft.add({ kind: 'exhibit', noun: 'Figure', id, keys, origin, caption, body: { output } });
  }
  const type = ['image/jpeg', 'image/gif'].find((candidate) => data[candidate]);
  if (type) return `<p><img src="data:${type};base64,${escapeHtml(joined(data[type]).trim())}" alt="Figure"></p>`;
  if (data['text/html']) {
    const reworded = (text: string): string => (kind === 'notice' && isWarning(text) ? messageForReaders(text) : text);
    const html = joined(data['text/html']).replace(/(?<=>)Warning[^<]*/, reworded);
    return `<div class="scroll ${escapeHtml(kind ?? 'rich')}">${html}</div>`;
  }
  const marked = data['text/markdown'] ?? data['text/latex'];
  return marked ? markdownHtml(joined(marked), place) : textHtml(joined(data['text/plain']));
}

function outputHtml(output: Output, place: Place, article: Article, screenOnly = false): string {
  if (output.output_type === 'stream') return textHtml(joined(output.text), output.name === 'stderr' ? 'stderr' : '');
  if (output.output_type === 'error') return textHtml(`${output.ename}: ${output.evalue}`, 'stderr');
  return displayHtml(output, place, article, screenOnly);
}

/** Such as "Tables B1 to B4 and Figure B2", with links. */
export const exhibitLinks = ({ draft, exhibits }: Article, outputs: Output[]): string =>
  draft.add({ kind: 'exhibits', ids: outputs.flatMap((output) => exhibits.get(output)?.name ?? []) });

/** Cells with nothing between them go in one fold. */
function withCodeJoined(blocks: Block[]): Block[] {
  const joined: Block[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (block.kind === 'code' && last?.kind === 'code') last.text += `\n\n${block.text}`;
    else joined.push({ ...block });
  }
  return joined;
}

const WHERE = { appendix: ' in the appendix', opening: ' at the opening', twin: '' };
const OLDER_THAN = { code: 'the code of its cell', above: 'a cell above it' };

/** A pointer to an exhibit repeats its title if that is shorter than this. */
const SHORT_TITLE = 80;

/** The line that stands in for exhibits that are shown elsewhere, and links to them. */
function movedHtml({ outputs, to }: Extract<Block, { kind: 'moved' }>, article: Article): string {
  const [first] = outputs;
  const exhibit = article.exhibits.get(first);
  const isElsewhere = article.aliases.some(([key]) => key === `#${exhibit?.name}`);
  const where = isElsewhere ? '' : WHERE[to];
  const title = outputs.length === 1 ? (exhibit?.table ?? metadataOf(first))?.title : undefined;
  const what = title && title.length < SHORT_TITLE ? `: ${typeset(title.replace(/[.?]$/, ''))}` : '';
  return `<p class="moved">See ${exhibitLinks(article, outputs)}${where}${what}.</p>`;
}

export function blocksHtml(blocks: Block[], section: Section, article: Article): string {
  const html = (block: Block): string => {
    const place = placeOf(section, block.cell);
    switch (block.kind) {
      case 'prose':
        return markdownHtml(block.text, place, block.attachments);
      case 'code':
        return article.draft.add({ kind: 'code', text: block.text });
      case 'finding':
        return `<p>${findingHtml(block, section)}</p>`;
      case 'stale':
        return `<p class="stale"><b>Out of date:</b> what follows is older than ${OLDER_THAN[block.why]} (cell ${block.cell}).</p>`;
      case 'output':
        return outputHtml(block.output, place, article, block.screenOnly);
      case 'moved':
        return movedHtml(block, article);
    }
  };
  return withCodeJoined(blocks).map(html).join('\n');
}

/** Deeper headings are removed first, since that can leave the one above them empty too. */
const DEEPEST_FIRST = [6, 5, 4, 3];

/** A heading is left with nothing under it when all that it had was teaching text. */
function withoutEmptyHeadings(html: string): string {
  let rest = html;
  for (const level of DEEPEST_FIRST) {
    const heading = `<h${level} id=[^>]*>(?:(?!</h${level}>).)*</h${level}>\\s*`;
    const beforeEqualOrEnd = `(?=<h[2-${level}] |$)`;
    rest = rest.replace(new RegExp(heading + beforeEqualOrEnd, 'g'), '');
  }
  return rest;
}

const DATA_LINES = { real: '', simulated: ' Its data are simulated.', mixed: ' Some of its data are simulated.' };

export function sectionHtml(section: Section, article: Article): string {
  const answers = section.findings.map(
    (block) => `<p${block.finding.main ? ' class="main"' : ''}>${findingHtml(block, section)}</p>`,
  );
  return [
    `<p class="origin">Notebook: ${escapeHtml(section.name)}.${samplesLine(article, section)}${DATA_LINES[section.data ?? 'real']}</p>`,
    answers.length > 0 ? `<div class="answer">${answers.join('')}</div>` : '',
    withoutEmptyHeadings(blocksHtml(section.body, section, article)),
  ].join('\n');
}

/** What the notebooks sent to the appendix, section by section. */
export const detailHtml = (article: Article): string =>
  article.sections
    .filter(({ appendix }) => appendix.some(({ kind }) => kind !== 'code' && kind !== 'moved'))
    .map((section) => {
      const { draft } = article;
      const id = `detail-${section.place.id}`;
      const title = `${draft.referenceTo(section.place.id)}. ${questionOf(section)}`;
      const slot = draft.add({ kind: 'heading', id, level: 2, title, isNumbered: false });
      const heading = `<h3 id="${id}">${slot}${title}</h3>`;
      // A notebook's own headings come under this one.
      const place = { ...section.place, headings: { shift: 1, areNumbered: false } };
      const blocks = section.appendix.filter(({ kind }) => kind !== 'moved');
      return heading + blocksHtml(blocks, { ...section, place }, article);
    })
    .join('\n');
