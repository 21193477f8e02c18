// Markdown cells as HTML that needs no other file.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { escapeHtml } from '../../present/html';
import { joined, type NotebookCell } from '../notebook/ipynb';
import { freshName, slug } from '../notebook/names';
import { Draft, type ExhibitSlot, SLOT } from './draft';
import { blockHtml, lineHtml, markdown, type Reading } from './markdown-reader';

/** Where a piece of markdown stands in the report. */
export interface Place extends Reading {
  /** The notebook's file and its anchor. */
  path: string;
  id: string;
  /** The anchor of each notebook in the report, by file name. */
  chapters: Map<string, string>;
  /** How a heading's level in Markdown differs from its level in the article, and whether it gets a number. */
  headings: { shift: number; areNumbered: boolean };
}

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
  if (!chapter) return undefined;
  return fragment ? `#${chapter}-${slug(fragment)}` : `#${chapter}`;
}

/** What ends a heading or a caption, such as {#sec-data .unnumbered}, {-} or \label{data}. */
const ATTRIBUTES = /\s*(?:\{\s*((?:-|[#.][^\s{}]+)(?:\s+[^\s{}]+)*)\s*\}|\\label\{([^}]*)\})\s*$/;

export function attributesApart(html: string): { title: string; keys: string[]; classes: string[] } {
  const [, attributes = '', label] = ATTRIBUTES.exec(html) ?? [];
  const words = attributes.split(/\s+/).map((word) => (word === '-' ? '.unnumbered' : word));
  const after = (sign: string): string[] => words.flatMap((word) => (word.startsWith(sign) ? word.slice(1) : []));
  return { title: html.replace(ATTRIBUTES, ''), keys: label ? [label] : after('#'), classes: after('.') };
}

/** HTML has six levels of heading, and the title takes the first. */
const DEEPEST_LEVEL = 5;
const DEEPEST_NUMBERED = 3;

/** Headings go down one level, under the report's title. */
function headingHtml(markdownLevel: number, html: string, place: Place): string {
  const { draft, origin, headings } = place;
  const { title, keys, classes } = attributesApart(html);
  const words = decoded(title.replace(SLOT, '').replace(/<[^>]*>/g, ''));
  const id = freshName(`${place.id}-${slug(words)}`, draft.ids);
  const level = Math.min(DEEPEST_LEVEL, Math.max(1, markdownLevel + headings.shift));
  const isNumbered = headings.areNumbered && level <= DEEPEST_NUMBERED && !classes.includes('unnumbered');
  const isAppendix = classes.includes('appendix');
  const number = draft.add({ kind: 'heading', id, keys, origin, level, title, isNumbered, isAppendix });
  return `<h${level + 1} id="${id}">${number}${title}</h${level + 1}>`;
}

function exhibitHtml(noun: ExhibitSlot['noun'], html: string, caption: string, keys: string[], place: Place): string {
  const { draft, origin } = place;
  const id = freshName(`${place.id}-${slug(keys[0] ?? noun)}`, draft.ids);
  return draft.add({ kind: 'exhibit', noun, id, keys, origin, caption, body: { html } });
}

/** A picture, or the words that stand in for one that is missing. */
const PICTURE = /(<img [^>]*>|<em>\[Picture[^<]*<\/em>)/.source;

/** A picture followed by {width=50%}. */
const SIZED_PICTURE = new RegExp(String.raw`${PICTURE}\{width=[“"]?(\d+%)[”"]?\}`, 'g');

/** A picture and its caption, followed by attributes such as {#fig-NAME width=50%}. */
const NAMED_FIGURE = new RegExp(String.raw`(?:<p>)?${PICTURE}<figcaption>(.*?)</figcaption>\{([^}]*)\}(?:</p>)?`, 'gs');

/** A table with a line such as ": Caption {#tbl-NAME}" under it. */
const CAPTIONED_TABLE =
  /(<div class="scroll"><table>(?:(?!<\/table>).)*<\/table><\/div>)\s*<p>(?:Table)?: (.*?)<\/p>/gs;

function sized(picture: string, width: string | undefined): string {
  return width ? picture.replace('<img ', `<img style="width:${width}" `) : picture;
}

/** Gives pictures their widths, and numbers the figures and tables that have a name or a caption. */
function withExhibits(html: string, place: Place): string {
  return html
    .replace(SIZED_PICTURE, (_, picture: string, width: string) => sized(picture, width))
    .replace(NAMED_FIGURE, (_, picture: string, caption: string, attributes: string) => {
      const width = /\bwidth=\D*(\d+%)/.exec(attributes)?.[1];
      const keys = attributes.match(/(?<=#)\S+/g) ?? [];
      return exhibitHtml('Figure', sized(picture, width), caption, keys, place);
    })
    .replace(CAPTIONED_TABLE, (_, table: string, line: string) => {
      const { title, keys } = attributesApart(line);
      return exhibitHtml('Table', table, title, keys, place);
    });
}

export function markdownHtml(text: string, place: Place, attachments?: NotebookCell['attachments']): string {
  const html = blockHtml(text, place)
    .replace(/<h([1-6])>(.*?)<\/h\1>/gs, (_, level: string, inner: string) => headingHtml(Number(level), inner, place))
    .replace(/<p>:::+ *\{#refs\}\s*:::+<\/p>/, () => place.draft.add({ kind: 'works' }))
    .replace(/<img\b([^>]*?)\bsrc=(["'])(.*?)\2([^>]*)>/g, (_, before, __, address: string, after) => {
      const source = embedded(address, place, attachments);
      if (source) return `<img${before}src="${source}"${after}>`;
      if (!/^https?:/.test(address))
        place.draft.warn(place.origin, `There is no picture ${decoded(address)}. Correct its path.`);
      return `<em>[Picture not included: ${address}]</em>`;
    })
    .replace(/<a href="([^"]*)"/g, (_, address: string) => {
      const target = linkTarget(address, place);
      return target ? `<a href="${target}"` : '<a';
    });
  return withExhibits(html, place);
}

/** The level and the text of each heading, with the lines that it takes. */
export function headingsIn(text: string): { level: number; title: string; lines: [number, number] }[] {
  const aside: Reading = { draft: new Draft(), origin: { notebook: '' }, footnotes: new Map() };
  const tokens = markdown.parse(text, { reading: aside });
  return tokens.flatMap(({ type, tag, map }, at) =>
    type === 'heading_open' && map ? { level: Number(tag[1]), title: tokens[at + 1].content, lines: map } : [],
  );
}

/** The first top-level heading of some Markdown, which is empty if there is none, and the rest. */
export function titleApart(text: string): [title: string, rest: string] {
  const heading = headingsIn(text).find(({ level }) => level === 1);
  if (!heading) return ['', text];
  const [from, to] = heading.lines;
  const otherLines = text.split('\n').toSpliced(from, to - from);
  return [heading.title, otherLines.join('\n')];
}

/** A title, which will itself stand in links. */
export const inlineHtml = (text: string, place: Place): string =>
  lineHtml(text, place).replace(/<\/?a\b[^>]*>|<img[^>]*>/g, '');

/** A link to a heading that was left out goes to its section, whose anchor begins its own. Other dead links go. */
export function withLiveLinks(html: string): string {
  const ids = new Set([...html.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id));
  const sections = [...html.matchAll(/<section class="chapter" id="([^"]*)"/g)].map(([, id]) => id);
  return html.replace(/<a href="#([^"]+)"/g, (whole, id: string) => {
    if (ids.has(id)) return whole;
    const section = sections.findLast((each) => id.startsWith(`${each}-`));
    return section ? `<a href="#${section}"` : '<a';
  });
}
