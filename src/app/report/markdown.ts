// Markdown cells as HTML that needs no other file.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import markdownKatex from '@vscode/markdown-it-katex';
import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import katex from 'katex';
import MarkdownIt from 'markdown-it';
import { escapeHtml } from '../../present/html';
import { joined, type NotebookCell } from '../notebook/ipynb';
import { freshName, slug } from '../notebook/names';

/** Where a piece of markdown stands in the report. */
export interface Place {
  /** The notebook's file and its anchor. */
  path: string;
  id: string;
  /** The anchor of each notebook in the report, by file name. */
  chapters: Map<string, string>;
  /** The anchors in use, which is added to. */
  ids: Set<string>;
}

highlighter.registerLanguage('typescript', typescript);

export const highlight = (code: string): string => highlighter.highlight(code, { language: 'typescript' }).value;

export const dataUrl = (type: string, content: string | Buffer): string =>
  `data:${type};base64,${Buffer.from(content).toString('base64')}`;

const IMAGE_TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.svg': 'image/svg+xml',
};

const markdown = new MarkdownIt({
  html: true,
  linkify: true,
  typographer: true,
  highlight: (code, language) => (/^(?:ts|js|typescript|javascript)$/.test(language) ? highlight(code) : ''),
}).use(markdownKatex, { katex, enableBareBlocks: true });
// Curly quotes, but no (c) turned into a sign.
markdown.disable('replacements');
markdown.linkify.set({ fuzzyLink: false });
markdown.renderer.rules.table_open = () => '<div class="scroll"><table>';
markdown.renderer.rules.table_close = () => '</table></div>';

const decoded = (address: string): string => markdown.normalizeLinkText(markdown.utils.unescapeAll(address));

/** A picture that is attached to the cell, or lies on the disk. One on the web is not fetched. */
function embedded(address: string, { path }: Place, attachments: NotebookCell['attachments']): string | undefined {
  if (address.startsWith('data:')) return address;
  const [attached] = Object.entries(attachments?.[decoded(address).replace(/^attachment:/, '')] ?? {});
  if (attached) return escapeHtml(`data:${attached[0]};base64,${joined(attached[1])}`);
  const file = resolve(dirname(path), decoded(address));
  const type = IMAGE_TYPES[extname(file).toLowerCase()];
  return type && existsSync(file) ? dataUrl(type, readFileSync(file)) : undefined;
}

/** A link to another notebook goes to its chapter. One to any other file would be dead, since the report travels alone. */
function linkTarget(address: string, { id, chapters }: Place): string | undefined {
  if (/^(?:https?|mailto):/i.test(address)) return address;
  const [file, fragment] = decoded(address).split('#');
  const chapter = file === '' ? id : chapters.get(basename(file));
  return chapter && `#${fragment ? `${chapter}-${slug(fragment)}` : chapter}`;
}

/** Headings go down one level, under the report's title. */
export function markdownHtml(text: string, place: Place, attachments?: NotebookCell['attachments']): string {
  return markdown
    .render(text)
    .replace(/<h([1-6])>(.*?)<\/h\1>/gs, (_, level: string, html: string) => {
      const words = decoded(html.replace(/<math.*?<\/math>|<[^>]*>/gs, ''));
      const id = freshName(`${place.id}-${slug(words)}`, place.ids);
      const tag = `h${Math.min(6, Number(level) + 1)}`;
      return `<${tag} id="${id}">${html}</${tag}>`;
    })
    .replace(/<img\b([^>]*?)\bsrc=(["'])(.*?)\2([^>]*)>/g, (_, before, __, address: string, after) => {
      const source = embedded(address, place, attachments);
      return source ? `<img${before}src="${source}"${after}>` : `<em>[Picture not included: ${address}]</em>`;
    })
    .replace(/<a href="([^"]*)"/g, (_, address: string) => {
      const target = linkTarget(address, place);
      return target ? `<a href="${target}"` : '<a';
    });
}

/** The first top-level heading of some Markdown, which is empty if there is none, and the rest. */
export function titleApart(text: string): [title: string, rest: string] {
  const tokens = markdown.parse(text, {});
  const at = tokens.findIndex(({ type, tag }) => type === 'heading_open' && tag === 'h1');
  const [from, to] = tokens[at]?.map ?? [0, 0];
  return [
    at < 0 ? '' : tokens[at + 1].content,
    text
      .split('\n')
      .toSpliced(from, to - from)
      .join('\n'),
  ];
}

/** A title, which will itself stand in links. */
export const inlineHtml = (text: string): string =>
  markdown.renderInline(text).replace(/<\/?a\b[^>]*>|<img[^>]*>/g, '');

/** A link to a heading that was left out goes to its section, whose anchor begins its own. Other dead links go. */
export function withLiveLinks(html: string): string {
  const ids = new Set([...html.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id));
  const sections = [...html.matchAll(/<section class="chapter" id="([^"]*)"/g)].map(([, id]) => id);
  return html.replace(/<a href="#([^"]+)"/g, (whole, id: string) => {
    const section = sections.findLast((each) => id.startsWith(`${each}-`));
    return ids.has(id) ? whole : section ? `<a href="#${section}"` : '<a';
  });
}
