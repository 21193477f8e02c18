// A notebook's section of the article: its question, its answer, and then its method and exhibits.
import { escapeHtml } from '../../present/html';
import { metadataOf, type Output } from '../notebook/ipynb';
import type { Article, Block, Section } from './article';
import { samplesLine } from './data-section';
import { highlight, markdownHtml } from './markdown';
import { outputHtml, type Setting } from './outputs';
import { link, listed, typeset } from './words';

export const questionOf = ({ question, name }: Section): string => question || escapeHtml(name);

/** Such as "Tables B1 to B4 and Figure B2", with links. */
export function exhibitLinks({ labels }: Article, outputs: Output[]): string {
  const all = outputs.flatMap((output) => labels.get(output) ?? []);
  const phrases = ['Table', 'Figure'].flatMap((kind) => {
    const own = all.filter(({ text }) => text.startsWith(kind));
    if (own.length < 2) return own.map(({ id, text }) => link(id, text));
    const links = own.map(({ id, text }) => link(id, text.slice(kind.length + 1)));
    const place = ({ text }: { text: string }): number =>
      Number(text.replace(/\D/g, '')) + (/ \d/.test(text) ? 0 : 1e6);
    const isRun = own.length > 2 && own.every((label, at) => place(label) === place(own[0]) + at);
    return `${kind}s ${isRun ? `${links[0]} to ${links.at(-1)}` : listed(links)}`;
  });
  return phrases.join(', and ');
}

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

export function blocksHtml(blocks: Block[], { place }: Section, setting: Setting): string {
  const { article, showCode } = setting;
  const html = (block: Block): string => {
    if (block.kind === 'prose') return markdownHtml(block.text, place, block.attachments);
    if (block.kind === 'code') {
      return `<details class="code"${showCode ? ' open' : ''}><summary>Code</summary><pre class="source"><code>${highlight(block.text)}</code></pre></details>`;
    }
    if (block.kind === 'moved') {
      const where = block.outputs[0] === article.lead ? ' on the first page' : ' in the appendix';
      const title = (block.outputs.length === 1 && metadataOf(block.outputs[0])?.title) || '';
      const what = title && title.length < 80 ? `: ${typeset(title.replace(/[.?]$/, ''))}` : '';
      return `<p class="moved">See ${exhibitLinks(article, block.outputs)}${where}${what}.</p>`;
    }
    const output = outputHtml(block.output, place, setting);
    return block.screenOnly ? `<div class="screen-only">${output}</div>` : output;
  };
  return withCodeJoined(blocks).map(html).join('\n');
}

/** A heading is left with nothing under it when all that it had was teaching text. */
function withoutEmptyHeadings(html: string): string {
  return [6, 5, 4, 3].reduce(
    (rest, level) =>
      rest.replace(
        new RegExp(`<h${level} id=[^>]*>(?:(?!</h${level}>).)*</h${level}>\\s*(?=<h[2-${level}] |$)`, 'g'),
        '',
      ),
    html,
  );
}

export function sectionHtml(section: Section, setting: Setting): string {
  const answers = section.findings.map(({ text, main }) => `<p${main ? ' class="main"' : ''}>${typeset(text)}</p>`);
  return [
    `<p class="origin">Notebook: ${escapeHtml(section.name)}. ${samplesLine(setting.article, section)}</p>`,
    answers.length > 0 ? `<div class="answer">${answers.join('')}</div>` : '',
    withoutEmptyHeadings(blocksHtml(section.body, section, setting)),
  ].join('\n');
}

/** What the notebooks sent to the appendix, section by section. */
export const detailHtml = (setting: Setting): string =>
  setting.article.sections
    .filter(({ appendix }) => appendix.some(({ kind }) => kind !== 'code'))
    .map((section) => {
      const heading = `<h3 id="detail-${section.number}">Section ${section.number}. ${questionOf(section)}</h3>`;
      // A notebook's own headings come under this one.
      const html = blocksHtml(section.appendix, section, setting).replace(/(<\/?h)3\b/g, '$14');
      return heading + html;
    })
    .join('\n');
