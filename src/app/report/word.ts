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

/** This many digits fit across the page in a table's type. */
const PAGE_WIDTH = { letters: 98, wrapsAt: 22 };

const NO_BREAK_SPACE = '\u00A0';

/** Sets paragraphs, or a line of text, in one of Word's named styles. */
function styled(style: string, html: string): string {
  if (!html) return '';
  const paragraphs = /^\s*<p/.test(html) ? html : `<p>${html}</p>`;
  return `<div custom-style="${style}">${paragraphs}</div>`;
}

function pictureHtml({ type, content, percent }: Picture, tag = ''): string {
  const width = percent ? ` width="${(TEXT_WIDTH_MILLIMETRES * percent) / 100}mm"` : '';
  const description = / alt="[^"]*"/.exec(tag)?.[0] ?? '';
  return `<img src="data:image/${type === 'png' ? 'png' : 'jpeg'};base64,${content.toString('base64')}"${width}${description}>`;
}

/** One block of a table's columns, with its notes. `toHtml` sets its text. */
function blockHtml(table: SetTable, toHtml: (text: string) => string): string {
  const columns = columnsOf(table);
  const alignment = (at: number): string => ` align="${columns[at].numeric ? 'right' : 'left'}"`;
  const markedHtml = ({ text, mark }: SetCell): string => toHtml(text) + (mark ? `<sup>${escapeHtml(mark)}</sup>` : '');
  const cellHtml = ({ below = [], beside = [], ...estimate }: SetCell): string => {
    const firstLine = [estimate, ...beside].map(markedHtml).join(NO_BREAK_SPACE);
    return [firstLine, ...below.map(markedHtml)].join('<br>');
  };
  const rowHtml = ({ kind, cells }: SetRow): string => {
    if (kind === 'heading') {
      return `<tr><td colspan="${columns.length}" align="left"><i>${toHtml(cells[0].text)}</i></td></tr>`;
    }
    const data = columns.map((_, at) => `<td${alignment(at)}>${cellHtml(cells[at] ?? { text: '' })}</td>`);
    return `<tr>${data.join('')}</tr>`;
  };
  const head = table.columns.map((name, at) => `<th${alignment(at)}>${toHtml(name)}</th>`).join('');
  const notes = notesOf(table).map((note) => `<p>${toHtml(note)}</p>`);
  // Word joins two tables that nothing separates, so a table without notes is followed by an empty one.
  const after = styled('Table Note', notes.join('') || NO_BREAK_SPACE);
  const widths = columnsHtml(columnWidths(table, PAGE_WIDTH.wrapsAt));
  const body = table.rows.map(rowHtml).join('');
  return `<table>${widths}<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>${after}`;
}

function exhibitHtml({ noun, caption, body }: ExhibitSlot, { id, number }: Target): string {
  const label = `<span id="${id}"><b>${noun} ${number}.</b></span> `;
  if ('table' in body) {
    const toHtml = body.literal ? escapeHtml : typeset;
    const blocks = tableBlocks(body.literal ? body.table : withErrorsInCells(body.table), PAGE_WIDTH);
    const title = styled('Table Caption', label + toHtml(body.table.title));
    return title + blocks.map((block) => blockHtml(block, toHtml)).join('');
  }
  if (noun === 'Table' && 'html' in body)
    return styled('Table Caption', label + caption) + body.html + styled('Table Note', NO_BREAK_SPACE);
  if ('html' in body) return styled('Captioned Figure', body.html) + styled('Image Caption', label + caption);
  const { content, percent } = figurePicture(body.output);
  const picture = `<img src="data:image/png;base64,${content.toString('base64')}"${percent ? ' width="94%"' : ''}>`;
  return styled('Captioned Figure', picture) + styled('Image Caption', label + caption);
}

/** LibreOffice shows Word's alignment marks as errors, so aligned lines are centred. A matrix keeps its columns. */
function centred(tex: string): string {
  // There is an entry for each environment that is open, the innermost last.
  const isAligned: boolean[] = [true];
  let marks = 0;
  return tex.replace(/\\(begin|end)\{(\w+\*?)\}|\\.|&/g, (token, end, name) => {
    const aligns = name === 'aligned' || name === 'split';
    if (end === 'begin') isAligned.push(aligns);
    if (end === 'end') isAligned.pop();
    if (aligns) return `\\${end}{gathered}`;
    if (token === '\\\\') marks = 0;
    if (token !== '&' || !isAligned.at(-1)) return token;
    marks++;
    // Every second mark of a line separates two equations.
    return marks % 2 === 0 ? ' \\qquad ' : ' ';
  });
}

/** Word's equations have no place for a number, so it follows the formula after this gap. */
const GAP_BEFORE_NUMBER = NO_BREAK_SPACE.repeat(8);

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
        const number = target ? ` \\text{${GAP_BEFORE_NUMBER}(${target.number})}` : '';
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
  const authors = head.authors.map((lines) => lines.join('<br>'));
  const chaptersHtml = chapters.map(({ id, number, title, html, part = '' }) => {
    const heading = id && `<h2 id="${id}">${number}${title}</h2>`;
    return styled('Subtitle', part) + heading + html;
  });
  return [
    styled('Title', head.title),
    styled('Subtitle', head.subtitle),
    ...[...authors, ...head.institutes].map((author) => styled('Author', author)),
    styled('Date', head.date),
    warningsHtml(head),
    head.abstract && styled('Abstract Title', 'Abstract') + styled('Abstract', head.abstract),
    styled('Abstract', keywordsHtml(head)),
    head.findings && `<h2 id="findings">Main findings</h2>${head.findings}`,
    head.lead,
    printsContents(manuscript) ? styled('TOC Heading', 'Contents') + styled('Compact', entries.join('')) : '',
    ...chaptersHtml,
  ].join('\n');
}

export async function wordFile(manuscript: Manuscript, pandoc: Pandoc, signal: AbortSignal): Promise<Buffer> {
  const notes = new Map<string, string>();
  const fill = filler(manuscript, wordMedium(manuscript, notes));
  const body = fill(bodyHtml(manuscript));
  // The footnotes are known only once the body has been filled.
  const footnotes = fill([...notes.values()].join(''));
  const html = forPandoc(withLiveLinks(body + footnotes), manuscript.draft, pictureHtml);
  const { content, warnings } = await convert(pandoc, html, 'docx', signal);
  for (const warning of warnings) manuscript.draft.warn(undefined, `Word: ${warning}`);
  return restyled(content);
}
