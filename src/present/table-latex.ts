// A table for a LaTeX document.
import { printable } from './html';
import { GREEK_NAMES, type GreekSymbol, withSymbols } from './symbols';
import type { Cell, SetCell, SetRow, Table } from './table';
import { widestBeside, withErrorsInCells } from './table-errors';
import { columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

const CAPITALS = {
  Γ: 'Gamma',
  Δ: 'Delta',
  Θ: 'Theta',
  Λ: 'Lambda',
  Ξ: 'Xi',
  Π: 'Pi',
  Σ: 'Sigma',
  Φ: 'Phi',
  Ψ: 'Psi',
  Ω: 'Omega',
};

const LATEX: Record<string, string> = {
  ...Object.fromEntries([...'#$%&_{}'].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries(
    GREEK_NAMES.map((name, at) => [String.fromCharCode(0x3b1 + at), name === 'omicron' ? '$o$' : `$\\${name}$`]),
  ),
  ...Object.fromEntries(Object.entries(CAPITALS).map(([sign, name]) => [sign, `$\\${name}$`])),
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '"': "''",
  '−': '$-$',
  '–': '--',
  '—': '---',
  '’': "'",
  '‘': '`',
  '“': '``',
  '”': "''",
  '‡': '\\ddag{}',
  '§': '\\S{}',
  '≈': '$\\approx$',
  '∞': '$\\infty$',
  '†': '\\dag{}',
  '±': '$\\pm$',
  '×': '$\\times$',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  '²': '$^2$',
  '→': '$\\to$',
};

/** pdfLaTeX stops at a character that its fonts lack, so accents are dropped and other scripts given by number. */
const plainLatex = (text: string): string =>
  printable(text)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w ]|_/gu, (sign) => {
      const code = sign.codePointAt(0) as number;
      return LATEX[sign] ?? (code < 127 ? sign : `(U+${code.toString(16).toUpperCase()})`);
    });

function symbolLatex({ letter, subscript, superscript }: GreekSymbol): string {
  const below = subscript && `_{${/^\d+$/.test(subscript) ? subscript : `\\mathrm{${subscript}}`}}`;
  return `${LATEX[letter].slice(0, -1)}${below}${superscript && `^{${superscript}}`}$`;
}

const latexText = (text: string): string => withSymbols(text, plainLatex, symbolLatex);

/** As many lines as an A4 or letter page takes in small type, with a caption and notes. */
const LINES_TO_A_PAGE = 34;
/** A column with longer text than this is set as paragraphs, so that it does not make the whole table shrink. */
const LONGEST_LINE = 45;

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

/**
 * A `table` environment that needs the booktabs and graphicx packages. A wide table is scaled to the page, and a long
 * one goes on in further environments under the same number. With a `name`, it has the label `tab:name`.
 */
export function tableLatex(given: Table, name?: string): string {
  const table = withErrorsInCells(given);
  const columns = columnsOf(table);
  const line = ({ text, mark }: Cell, at: number): string => {
    const missing = columns[at].numeric && isNumeric(text) ? columns[at].tail - tailOf(text).length : 0;
    const padding = tailOf(text).startsWith('.') ? '0'.repeat(missing) : '.'.padEnd(missing, '0');
    const superscript = mark ? `\\rlap{\\textsuperscript{${plainLatex(mark)}}}` : '';
    return `${latexText(text)}${superscript}${missing > 0 ? `\\phantom{${padding}}` : ''}`;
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
      ? `${at > 0 ? '\\addlinespace\n' : ''}\\multicolumn{${columns.length}}{l}{\\emph{${latexText(cells[0].text)}}} \\\\`
      : `${cells.map(cell).join(' & ')} \\\\`;
  const isProse = (at: number): boolean =>
    table.rows.some(({ kind, cells }) => kind !== 'heading' && cells[at]?.text.length > LONGEST_LINE);
  const layout = columns.map(({ numeric }, at) => (numeric ? 'r' : isProse(at) ? 'p{20em}' : 'l')).join('') || 'l';
  const caption = (page: number): string[] => {
    if (!table.title) return [];
    if (page > 0) return [`\\addtocounter{table}{-1}\\caption[]{${latexText(table.title)} (continued)}`];
    return [`\\caption{${latexText(table.title)}}${name ? `\\label{tab:${name}}` : ''}`];
  };
  const notes = notesOf(table).map(
    (note) => `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${latexText(note)}}`,
  );
  const environments = pagesOf(table.rows).flatMap((rows, page, { length }) => [
    '\\begin{table}[htbp]',
    '\\centering\\small',
    ...caption(page),
    '\\resizebox*{!}{\\ifdim\\totalheight>.75\\textheight.75\\textheight\\else\\totalheight\\fi}{%',
    '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%',
    `\\begin{tabular}{${layout}}`,
    '\\toprule',
    `${table.columns.map(latexText).join(' & ')} \\\\`,
    '\\midrule',
    ...rows.map(row),
    '\\bottomrule',
    '\\end{tabular}}}',
    ...(page === length - 1 ? notes : []),
    '\\end{table}\n',
  ]);
  return ['% Needs \\usepackage{booktabs} and \\usepackage{graphicx}.', ...environments].join('\n');
}
