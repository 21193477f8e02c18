// The article as a Word file, with Word's own tables, equations, footnotes and styles.
import { escapeHtml } from '../../present/html';
import type { SetCell, SetRow, SetTable } from '../../present/table';
import { columnWidths, tableBlocks } from '../../present/table-blocks';
import { withErrorsInCells } from '../../present/table-errors';
import { columnsOf, notesOf } from '../../present/table-layout';
import { type ExhibitSlot, SLOT } from './draft';
import { borrowedIn, type EquationRow } from './equations';
import { filler, type Medium, workId } from './fill';
import type { Manuscript } from './manuscript';
import { withLiveLinks } from './markdown';
import type { Target } from './numbering';
import { convert, type Pandoc } from './pandoc';
import {
  codeHtml,
  columnsHtml,
  figurePicture,
  forPandoc,
  keywordsHtml,
  type Picture,
  printsContents,
  slidersHtml,
  warningsHtml,
} from './plain-html';
import { restyled, TEXT_WIDTH_MILLIMETRES } from './word-style';
import { link, typeset } from './words';

/** So many digits fit across the page in a table's type. */
const PAGE_WIDTH = { letters: 98, wrapsAt: 22 };

const styled = (style: string, html: string): string =>
  html && `<div custom-style="${style}">${/^\s*<p/.test(html) ? html : `<p>${html}</p>`}</div>`;

function pictureHtml({ type, content, percent }: Picture, tag = ''): string {
  const width = percent ? ` width="${(TEXT_WIDTH_MILLIMETRES * percent) / 100}mm"` : '';
  const description = / alt="[^"]*"/.exec(tag)?.[0] ?? '';
  return `<img src="data:image/${type === 'png' ? 'png' : 'jpeg'};base64,${content.toString('base64')}"${width}${description}>`;
}

function blockHtml(table: SetTable, set: (text: string) => string): string {
  const columns = columnsOf(table);
  const side = (at: number): string => ` align="${columns[at].numeric ? 'right' : 'left'}"`;
  const line = ({ text, mark }: SetCell): string => set(text) + (mark ? `<sup>${escapeHtml(mark)}</sup>` : '');
  const cell = ({ below = [], beside = [], ...first }: SetCell): string =>
    [[first, ...beside].map(line).join('\u00A0'), ...below.map(line)].join('<br>');
  const row = ({ kind, cells }: SetRow): string =>
    kind === 'heading'
      ? `<tr><td colspan="${columns.length}" align="left"><i>${set(cells[0].text)}</i></td></tr>`
      : `<tr>${columns.map((_, at) => `<td${side(at)}>${cell(cells[at] ?? { text: '' })}</td>`).join('')}</tr>`;
  const head = table.columns.map((name, at) => `<th${side(at)}>${set(name)}</th>`).join('');
  const notes = notesOf(table).map((note) => `<p>${set(note)}</p>`);
  // Word joins two tables that nothing separates.
  const after = styled('Table Note', notes.join('') || '\u00A0');
  const widths = columnsHtml(columnWidths(table, PAGE_WIDTH.wrapsAt));
  return `<table>${widths}<thead><tr>${head}</tr></thead><tbody>${table.rows.map(row).join('')}</tbody></table>${after}`;
}

function exhibitHtml({ noun, caption, body }: ExhibitSlot, { id, number }: Target): string {
  const label = `<span id="${id}"><b>${noun} ${number}.</b></span> `;
  if ('table' in body) {
    const set = body.literal ? escapeHtml : typeset;
    const blocks = tableBlocks(body.literal ? body.table : withErrorsInCells(body.table), PAGE_WIDTH);
    return (
      styled('Table Caption', label + set(body.table.title)) + blocks.map((block) => blockHtml(block, set)).join('')
    );
  }
  if (noun === 'Table' && 'html' in body)
    return styled('Table Caption', label + caption) + body.html + styled('Table Note', '\u00A0');
  if ('html' in body) return styled('Captioned Figure', body.html) + styled('Image Caption', label + caption);
  const { content, percent } = figurePicture(body.output);
  const picture = `<img src="data:image/png;base64,${content.toString('base64')}"${percent ? ' width="94%"' : ''}>`;
  return styled('Captioned Figure', picture) + styled('Image Caption', label + caption);
}

/** LibreOffice shows Word's alignment marks as errors, so aligned lines are centred. A matrix keeps its columns. */
function centred(tex: string): string {
  const isAligned: boolean[] = [true];
  let marks = 0;
  return tex.replace(/\\(begin|end)\{(\w+\*?)\}|\\.|&/g, (token, end, name) => {
    const aligns = name === 'aligned' || name === 'split';
    if (end === 'begin') isAligned.push(aligns);
    if (end === 'end') isAligned.pop();
    if (aligns) return `\\${end}{gathered}`;
    if (token === '\\\\') marks = 0;
    // Every second mark of a line separates two equations.
    if (token === '&' && isAligned.at(-1)) return marks++ % 2 === 0 ? ' ' : ' \\qquad ';
    return token;
  });
}

function wordMedium(manuscript: Manuscript, notes: Map<string, string>): Medium {
  const definitions = [...manuscript.draft.definitions].join('');
  const formula = (tex: string, mode = ''): string => {
    const own = borrowedIn(definitions + tex).filter(
      (borrowed) => !definitions.includes(borrowed.replace(/\}.*/, '}')),
    );
    // The space keeps a formula from closing its own element.
    const whole = (own.join('') + definitions + tex).replace(/<(?=[/!])/g, '< ');
    return `<script data-formula type="math/tex${mode}">${whole}</script>`;
  };
  return {
    heading({ id, number, numberedId, noun }, level) {
      if (numberedId !== id) return '';
      return noun === 'Appendix' && level === 1 ? `Appendix ${number}. ` : `${number}\u2002`;
    },
    exhibit: exhibitHtml,
    math: ({ source }) => formula(source),
    equation({ source: { rows } }, targetOf) {
      const line = (row: EquationRow): string => {
        const target = targetOf(row);
        const number = target ? ` \\text{${'\u00A0'.repeat(8)}(${target.number})}` : '';
        const html = formula(centred(row.tex) + number, '; mode=display');
        return target ? `<span id="${target.id}">${html}</span>` : html;
      };
      return rows.map(line).join('');
    },
    note(html, { id }) {
      notes.set(id, `<aside epub:type="footnote" id="${id}">${html}</aside>`);
      return `<a epub:type="noteref" href="#${id}"></a>`;
    },
    code: (text) => codeHtml(text, manuscript),
    sliders: slidersHtml,
    works: (references) =>
      references
        .map(({ html, work }) => styled('Bibliography', work ? `<span id="${workId(work)}">${html}</span>` : html))
        .join(''),
  };
}

function bodyHtml(manuscript: Manuscript): string {
  const { head, chapters } = manuscript;
  const withoutNotes = (html: string): string =>
    html.replace(SLOT, (mark, number) => (manuscript.draft.at(number).kind === 'note' ? '' : mark));
  const entries = chapters.flatMap(({ id, number, title }) =>
    id ? `<p>${link(id, number + withoutNotes(title))}</p>` : [],
  );
  return [
    styled('Title', head.title),
    styled('Subtitle', head.subtitle),
    ...[...head.authors.map((lines) => lines.join('<br>')), ...head.institutes].map((author) =>
      styled('Author', author),
    ),
    styled('Date', head.date),
    warningsHtml(head),
    head.abstract && styled('Abstract Title', 'Abstract') + styled('Abstract', head.abstract),
    styled('Abstract', keywordsHtml(head)),
    head.findings && `<h2 id="findings">Main findings</h2>${head.findings}`,
    head.lead,
    printsContents(manuscript) ? styled('TOC Heading', 'Contents') + styled('Compact', entries.join('')) : '',
    ...chapters.map(
      ({ id, number, title, html, part = '' }) =>
        styled('Subtitle', part) + (id && `<h2 id="${id}">${number}${title}</h2>`) + html,
    ),
  ].join('\n');
}

export async function wordFile(manuscript: Manuscript, pandoc: Pandoc, signal: AbortSignal): Promise<Buffer> {
  const notes = new Map<string, string>();
  const fill = filler(manuscript, wordMedium(manuscript, notes));
  const body = fill(bodyHtml(manuscript));
  const html = forPandoc(withLiveLinks(body + fill([...notes.values()].join(''))), manuscript.draft, pictureHtml);
  const { content, warnings } = await convert(pandoc, html, 'docx', signal);
  for (const warning of warnings) manuscript.draft.warn(undefined, `Word: ${warning}`);
  return restyled(content);
}
