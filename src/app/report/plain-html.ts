// What LaTeX and Word share: the article as plain HTML, which is the form in which pandoc gets it.
// Pandoc then escapes all text, so nothing that an author or a data file wrote can become a command.
import { escapeHtml } from '../../present/html';
import { pngOf as pngOfSvg } from '../../present/picture/png';
import { type DisplayOutput, joined, metadataOf } from '../notebook/ipynb';
import type { Draft } from './draft';
import { pngOf, svgOf } from './exhibits';
import type { Head } from './head';
import type { Manuscript } from './manuscript';
import { PARTS_FOR_CONTENTS } from './print-style';
import { labelHtml, typeset } from './words';

export interface Picture {
  type: 'png' | 'jpg';
  content: Buffer;
  /** Its share of the text's width, in percent, if one was asked for. */
  percent?: number;
}

export function figurePicture(output: DisplayOutput): Picture {
  const png = pngOf(output);
  const content = png.length > 0 ? png : Buffer.from(pngOfSvg(svgOf(output)), 'base64');
  return { type: 'png', content, percent: metadataOf(output)?.kind === 'figure' ? 100 : undefined };
}

function pictureIn(tag: string): Picture | undefined {
  const [, type, base64] = /\bsrc=["']data:image(?:\/|&#47;)(png|jpeg|svg\+xml);base64,([^"']*)/.exec(tag) ?? [];
  if (!type) return undefined;
  const content = Buffer.from(base64, 'base64');
  const percent = Math.min(100, Number(/\bwidth[:=]"?(\d+)%/.exec(tag)?.[1])) || undefined;
  if (type !== 'svg+xml') return { type: type === 'png' ? 'png' : 'jpg', content, percent };
  try {
    return { type: 'png', content: Buffer.from(pngOfSvg(String(content)), 'base64'), percent };
  } catch {
    return undefined;
  }
}

/** Comments, and the elements that only a browser can show or that would make pandoc open a file or an address. */
const UNCONVERTED =
  /<(script|style|iframe|object|svg|video|audio|title)\b(?![^>]*data-formula).*?<\/\1\s*>|<(?:iframe|embed|link|base|meta)\b[^>]*>|<!--.*?-->/gis;

/** A row of this many letters would run off the page, unless its columns are given widths to wrap in. */
const LONGEST_ROW = 70;

/** A column is given its longest text and some padding, up to a limit. Both are in letters. */
const COLUMN_PADDING = 2;
const WIDEST_COLUMN = 40;

/** The number of letters in each cell of a row of HTML. */
function cellLengths(row: string): number[] {
  const cells = [...row.matchAll(/<t[dh]\b[^>]*>(.*?)<\/t[dh]>/gis)];
  return cells.map(([, content]) => content.replace(/<[^>]*>/g, '').length);
}

function withColumnWidths(table: string): string {
  if (table.includes('<col')) return table;
  const rows = table.split(/<\/tr>/i).map(cellLengths);
  const longestIn = (column: number): number => Math.max(...rows.map((row) => row[column] ?? 0));
  const widths = rows[0].map((_, column) => longestIn(column) + COLUMN_PADDING);
  if (widths.reduce((sum, width) => sum + width, 0) <= LONGEST_ROW) return table;
  const columns = columnsHtml(widths.map((width) => Math.min(width, WIDEST_COLUMN)));
  return table.replace(/<table[^>]*>(?:<caption>.*?<\/caption>)?/is, (opening) => opening + columns);
}

/** Columns that share a table's width in these proportions. */
export function columnsHtml(widths: number[]): string {
  const total = widths.reduce((sum, width) => sum + width, 0);
  const percents = widths.map((width) => ((100 * width) / total).toFixed(1));
  const columns = percents.map((percent) => `<col style="width:${percent}%">`);
  return `<colgroup>${columns.join('')}</colgroup>`;
}

/**
 * Headings go up a level, since pandoc does not count the title as one. What only a browser can show is removed, and with it all that
 * would have pandoc open a file or an address. Each picture is set by `set`.
 */
export const forPandoc = (html: string, draft: Draft, set: (picture: Picture, tag: string) => string): string =>
  html
    .replace(UNCONVERTED, '')
    .replace(/<(\/?)h([2-6])\b/g, (_, slash, level) => `<${slash}h${level - 1}`)
    .replace(/<span class="symbol" title="[^"]*">(.*?)<\/span>/g, '$1')
    // With a class, pandoc would colour the text, which needs more of LaTeX's packages.
    .replace(/<(pre|code)\b[^>]*>/gi, '<$1>')
    .replace(/<pre>(?!<code>)(.*?)<\/pre>/gs, '<pre><code>$1</code></pre>')
    .replace(/<table\b.*?<\/table>/gis, withColumnWidths)
    .replace(/<img\b[^>]*>/gi, (tag) => {
      const picture = pictureIn(tag);
      if (!picture)
        draft.warn(undefined, 'A picture is left out of LaTeX and Word, which take only PNG, JPEG and SVG.');
      return picture ? set(picture, tag) : '<em>[Picture not included]</em>';
    });

/** The still pictures of a panel of sliders, and its verdict. */
export function slidersHtml(output: DisplayOutput, screenOnly: boolean): string {
  if (screenOnly) return '';
  const html = joined(output.data['text/html']).replace(UNCONVERTED, '');
  const tags = html.match(/<img\b[^>]*>/g) ?? [];
  const pictures = tags.map((tag) => `<p>${tag.replace('<img', '<img style="width:85%"')}</p>`);
  const verdict = /<p class="gv-verdict"[^>]*>.*?<\/p>/s.exec(html)?.[0] ?? '';
  const title = typeset(metadataOf(output)?.title ?? '');
  return `<p>${labelHtml('Starting values on sliders')}${title}</p>${pictures.join('')}${verdict}`;
}

export const codeHtml = (text: string, { showCode }: Manuscript): string =>
  showCode ? `<pre><code>${escapeHtml(text)}</code></pre>` : '';

export const warningsHtml = ({ warnings }: Head): string =>
  warnings.map((warning) => `<blockquote><p><b>${warning}</b></p></blockquote>`).join('');

export const keywordsHtml = ({ keywords }: Head): string => keywords && `<p><i>Keywords:</i> ${keywords}</p>`;

export const printsContents = ({ hasContents, isAuthored, chapters }: Manuscript): boolean =>
  hasContents && (isAuthored || chapters.length >= PARTS_FOR_CONTENTS);
