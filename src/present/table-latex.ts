// A table for a LaTeX document.
import { latexText, plainLatex } from './latex-text';
import type { Cell, SetCell, SetRow, SetTable, Table } from './table';
import { columnWidths, tableBlocks } from './table-blocks';
import { widestBeside, withErrorsInCells } from './table-errors';
import { columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

/** As many lines as an A4 or letter page takes in small type, with a caption and notes. */
const LINES_TO_A_PAGE = 34;
/** A column with longer text than this is set as paragraphs, so that it does not make the whole table shrink. */
const LONGEST_LINE = 30;
/** So many digits fit across the page once the table is scaled to type of about 7 pt. */
const PAGE_WIDTH = { letters: 118, wrapsAt: LONGEST_LINE };
/** And so many without scaling. */
const FULL_SIZE_LETTERS = 84;

/** A long table's rows, page by page. A row stays with its heading, and with the printed numbers under it. */
function pagesOf(rows: SetRow[]): SetRow[][] {
  const linesOf = (some: SetRow[]): number =>
    some.reduce((sum, { cells }) => sum + 1 + Math.max(0, ...cells.map(({ below }) => below?.length ?? 0)), 0);
  const share = linesOf(rows) / Math.ceil(linesOf(rows) / LINES_TO_A_PAGE);
  const pages: SetRow[][] = [[]];
  for (const [at, row] of rows.entries()) {
    const mayBreak = row.kind !== 'detail' && row.kind !== 'printed' && rows[at - 1]?.kind !== 'heading';
    if (mayBreak && linesOf(pages[pages.length - 1]) >= share) pages.push([]);
    pages[pages.length - 1].push(row);
  }
  return pages;
}

/** A heading that is much longer than what stands under it is broken into lines. */
function headingLines(name: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of name.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The lines of a `tabular`, for the given rows of a table. */
function tabularOf(table: SetTable, rows: SetRow[], set: (text: string) => string): string[] {
  const columns = columnsOf(table);
  const line = ({ text, mark }: Cell, at: number): string => {
    const missing = columns[at].numeric && isNumeric(text) ? columns[at].tail - tailOf(text).length : 0;
    const padding = tailOf(text).startsWith('.') ? '0'.repeat(missing) : '.'.padEnd(missing, '0');
    const superscript = mark ? `\\rlap{\\textsuperscript{${plainLatex(mark)}}}` : '';
    return `${set(text)}${superscript}${missing > 0 ? `\\phantom{${padding}}` : ''}`;
  };
  const cell = ({ below, beside = [], ...estimate }: SetCell, at: number): string => {
    const errors = beside.map(
      ({ text }, order) => `\\ \\phantom{${plainLatex(widestBeside(table, at, order))}}\\llap{${plainLatex(text)}}`,
    );
    const first = line(estimate, at) + errors.join('');
    if (!below) return first;
    const lines = [first, ...below.map((error) => line(error, at))].join(' \\\\ ');
    return `\\begin{tabular}[t]{@{}${columns[at].numeric ? 'r' : 'l'}@{}}${lines}\\end{tabular}`;
  };
  const row = ({ kind, cells }: SetRow, at: number): string =>
    kind === 'heading'
      ? `${at > 0 ? '\\addlinespace\n' : ''}\\multicolumn{${columns.length}}{l}{\\emph{${set(cells[0].text)}}} \\\\`
      : `${cells.map(cell).join(' & ')} \\\\`;
  const isProse = (at: number): boolean =>
    table.rows.some(({ kind, cells }) => kind !== 'heading' && cells[at]?.text.length > LONGEST_LINE);
  const widths = columnWidths(table, LONGEST_LINE);
  const spare = Math.max(0, FULL_SIZE_LETTERS - widths.reduce((sum, width) => sum + width, 0));
  const proseEms = Math.floor((LONGEST_LINE + spare / columns.filter((_, at) => isProse(at)).length) / 2);
  const layout = columns.map(({ numeric }, at) => (numeric ? 'r' : isProse(at) ? `p{${proseEms}em}` : 'l'));
  const heading = (name: string, at: number): string => {
    const lines = headingLines(name, widths[at] + spare / columns.length).map(set);
    if (lines.length === 1) return lines[0];
    return `\\begin{tabular}[b]{@{}${columns[at].numeric ? 'r' : 'l'}@{}}${lines.join(' \\\\ ')}\\end{tabular}`;
  };
  return [
    `\\begin{tabular}{${layout.join('') || 'l'}}`,
    '\\toprule',
    `${table.columns.map(heading).join(' & ')} \\\\`,
    '\\midrule',
    ...rows.map(row),
    '\\bottomrule',
    '\\end{tabular}%',
  ];
}

/**
 * A `table` environment that needs the booktabs and graphicx packages. A wide table is scaled to the page, and one that
 * is very wide or long goes on in further environments under the same number. With a `name`, it has the label
 * `tab:name`. In a `literal` table, no name is set in Greek.
 */
export function tableLatex(given: Table, name?: string, literal = false): string {
  const table = literal ? given : withErrorsInCells(given);
  const set = literal ? plainLatex : latexText;
  const caption = (page: number): string[] => {
    if (!table.title && !name) return [];
    if (page > 0)
      return [
        `\\ifdefined\\ContinuedFloat\\ContinuedFloat\\else\\addtocounter{table}{-1}\\fi\\caption[]{${set(table.title)} (continued)}`,
      ];
    return [`\\caption{${set(table.title)}}${name ? `\\label{tab:${name}}` : ''}`];
  };
  const notes = notesOf(table).map((note) => `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${set(note)}}`);
  const tabulars = tableBlocks(table, PAGE_WIDTH).flatMap((block) =>
    pagesOf(block.rows).map((rows) => tabularOf(block, rows, set)),
  );
  const environments = tabulars.flatMap((tabular, page, { length }) => [
    '\\begin{table}[htbp]',
    '\\centering\\small',
    ...caption(page),
    '\\resizebox*{!}{\\ifdim\\totalheight>.75\\textheight.75\\textheight\\else\\totalheight\\fi}{%',
    '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%',
    ...tabular,
    '}}',
    ...(page === length - 1 ? notes : []),
    '\\end{table}\n',
  ]);
  return ['% Needs \\usepackage{booktabs} and \\usepackage{graphicx}.', ...environments].join('\n');
}
