// A table for a LaTeX document.
import { latexText, plainLatex } from './latex-text';
import type { Cell, SetCell, SetRow, SetTable, Table } from './table';
import { columnWidths, tableBlocks } from './table-blocks';
import { widestBeside, withErrorsInCells } from './table-errors';
import { type Column, columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

/** As many lines as an A4 or letter page takes in small type, with a caption and notes. */
const LINES_TO_A_PAGE = 34;
/** A column with longer text than this is set as paragraphs, so that it does not make the whole table shrink. */
const LONGEST_LINE = 30;
/** This many digits fit across the page once the table is scaled to type of about 7 pt. */
const PAGE_WIDTH = { letters: 118, wrapsAt: LONGEST_LINE };
/** This many digits fit across the page without scaling. */
const FULL_SIZE_LETTERS = 84;

const LETTERS_TO_AN_EM = 2;

/** A row takes one line, and one more for each error under its estimates. */
const linesInRow = ({ cells }: SetRow): number => 1 + Math.max(0, ...cells.map(({ below }) => below?.length ?? 0));
const linesIn = (rows: SetRow[]): number => rows.reduce((sum, row) => sum + linesInRow(row), 0);

/** A long table's rows, in pages of about equal length. A row stays with its heading and with the rows that belong to it. */
function pagesOf(rows: SetRow[]): SetRow[][] {
  const pageCount = Math.ceil(linesIn(rows) / LINES_TO_A_PAGE);
  const linesPerPage = linesIn(rows) / pageCount;
  const pages: SetRow[][] = [[]];
  for (const [at, row] of rows.entries()) {
    const mayBreak = row.kind !== 'detail' && row.kind !== 'printed' && rows[at - 1]?.kind !== 'heading';
    if (mayBreak && linesIn(pages[pages.length - 1]) >= linesPerPage) pages.push([]);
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

/** Turns plain text into LaTeX. */
type Typeset = (text: string) => string;

/** Several lines in one cell, lined up with their row at the top (`t`) or at the bottom (`b`). */
function stacked(lines: string[], { numeric }: Column, anchor: 't' | 'b'): string {
  return `\\begin{tabular}[${anchor}]{@{}${numeric ? 'r' : 'l'}@{}}${lines.join(' \\\\ ')}\\end{tabular}`;
}

/** Invisible digits after a number, which line its decimal point up with the others in the column. */
function paddingOf(text: string, column: Column): string {
  if (!column.numeric || !isNumeric(text)) return '';
  const tail = tailOf(text);
  const missing = column.tail - tail.length;
  if (missing <= 0) return '';
  const digits = tail.startsWith('.') ? '0'.repeat(missing) : '.'.padEnd(missing, '0');
  return `\\phantom{${digits}}`;
}

/** One line of a cell. Its footnote mark takes no width, so that it does not shift the number. */
function lineLatex({ text, mark }: Cell, column: Column, typeset: Typeset): string {
  const superscript = mark ? `\\rlap{\\textsuperscript{${plainLatex(mark)}}}` : '';
  return typeset(text) + superscript + paddingOf(text, column);
}

/** A column is flush right if it holds numbers, a paragraph if it holds long text, and otherwise flush left. */
function columnSpecifiers(table: SetTable, columns: Column[], spareLetters: number): string {
  const bodyRows = table.rows.filter(({ kind }) => kind !== 'heading');
  const holdsProse = (at: number): boolean => bodyRows.some(({ cells }) => cells[at]?.text.length > LONGEST_LINE);
  const proseColumns = [...columns.keys()].filter(holdsProse);
  const proseEms = Math.floor((LONGEST_LINE + spareLetters / proseColumns.length) / LETTERS_TO_AN_EM);
  const specifiers = columns.map(({ numeric }, at) => {
    if (numeric) return 'r';
    return proseColumns.includes(at) ? `p{${proseEms}em}` : 'l';
  });
  return specifiers.join('') || 'l';
}

/** The lines of a `tabular`, for the given rows of a table. */
function tabularOf(table: SetTable, rows: SetRow[], typeset: Typeset): string[] {
  const columns = columnsOf(table);
  const widths = columnWidths(table, LONGEST_LINE);
  const spareLetters = Math.max(0, FULL_SIZE_LETTERS - widths.reduce((sum, width) => sum + width, 0));

  const headingLatex = (name: string, at: number): string => {
    const lines = headingLines(name, widths[at] + spareLetters / columns.length).map(typeset);
    return lines.length === 1 ? lines[0] : stacked(lines, columns[at], 'b');
  };
  const cellLatex = ({ below, beside = [], ...estimate }: SetCell, at: number): string => {
    // An error beside its estimate is set flush right, in the room of the column's widest.
    const errors = beside.map(({ text }, order) => {
      const widest = widestBeside(table, at, order);
      return `\\ \\phantom{${plainLatex(widest)}}\\llap{${plainLatex(text)}}`;
    });
    const firstLine = lineLatex(estimate, columns[at], typeset) + errors.join('');
    if (!below) return firstLine;
    const otherLines = below.map((error) => lineLatex(error, columns[at], typeset));
    return stacked([firstLine, ...otherLines], columns[at], 't');
  };
  const rowLatex = ({ kind, cells }: SetRow, at: number): string => {
    if (kind !== 'heading') return `${cells.map(cellLatex).join(' & ')} \\\\`;
    const space = at > 0 ? '\\addlinespace\n' : '';
    return `${space}\\multicolumn{${columns.length}}{l}{\\emph{${typeset(cells[0].text)}}} \\\\`;
  };
  return [
    `\\begin{tabular}{${columnSpecifiers(table, columns, spareLetters)}}`,
    '\\toprule',
    `${table.columns.map(headingLatex).join(' & ')} \\\\`,
    '\\midrule',
    ...rows.map(rowLatex),
    '\\bottomrule',
    '\\end{tabular}%',
  ];
}

/** Gives a continued table the number of the one before it, with or without the caption package. */
const KEEP_NUMBER = '\\ifdefined\\ContinuedFloat\\ContinuedFloat\\else\\addtocounter{table}{-1}\\fi';

/** Each of these opens a box that shrinks a table if it is too tall, or too wide, and otherwise leaves it alone. */
const FIT_HEIGHT = '\\resizebox*{!}{\\ifdim\\totalheight>.75\\textheight.75\\textheight\\else\\totalheight\\fi}{%';
const FIT_WIDTH = '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%';

/**
 * A `table` environment that needs the booktabs and graphicx packages. A wide table is scaled to the page, and one that
 * is very wide or long goes on in further environments under the same number. With a `name`, it has the label
 * `tab:name`. In a `literal` table, no name is set in Greek.
 */
export function tableLatex(given: Table, name?: string, literal = false): string {
  const table = literal ? given : withErrorsInCells(given);
  const typeset = literal ? plainLatex : latexText;
  const caption = (page: number): string[] => {
    if (!table.title && !name) return [];
    if (page > 0) return [`${KEEP_NUMBER}\\caption[]{${typeset(table.title)} (continued)}`];
    const label = name ? `\\label{tab:${name}}` : '';
    return [`\\caption{${typeset(table.title)}}${label}`];
  };
  const notes = notesOf(table).map((note) => `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${typeset(note)}}`);
  const tabulars = tableBlocks(table, PAGE_WIDTH).flatMap((block) =>
    pagesOf(block.rows).map((rows) => tabularOf(block, rows, typeset)),
  );
  const environments = tabulars.flatMap((tabular, page, { length }) => [
    '\\begin{table}[htbp]',
    '\\centering\\small',
    ...caption(page),
    FIT_HEIGHT,
    FIT_WIDTH,
    ...tabular,
    '}}',
    ...(page === length - 1 ? notes : []),
    '\\end{table}\n',
  ]);
  return ['% Needs \\usepackage{booktabs} and \\usepackage{graphicx}.', ...environments].join('\n');
}
