// A table as a file for LaTeX or a spreadsheet.
import { unparse } from 'papaparse';
import { printable, SIMULATED_NOTE } from './html';
import type { Cell, Row, Table } from './table';
import { columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega';

const LATEX: Record<string, string> = {
  ...Object.fromEntries([...'#$%&_{}'].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries(
    GREEK.split(' ').map((name, at) => [String.fromCharCode(0x3b1 + at), name === 'o' ? '$o$' : `$\\${name}$`]),
  ),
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
const latexText = (text: string): string =>
  printable(text)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w ]|_/gu, (sign) => {
      const code = sign.codePointAt(0) as number;
      return LATEX[sign] ?? (code < 127 ? sign : `(U+${code.toString(16).toUpperCase()})`);
    });

/** A `table` environment that needs the booktabs and graphicx packages. A large table is scaled to the page. */
export function tableLatex(table: Table): string {
  const columns = columnsOf(table);
  const cell = ({ text, mark }: Cell, at: number): string => {
    const missing = columns[at].numeric && isNumeric(text) ? columns[at].tail - tailOf(text).length : 0;
    const padding = tailOf(text).startsWith('.') ? '0'.repeat(missing) : '.'.padEnd(missing, '0');
    const superscript = mark ? `\\rlap{\\textsuperscript{${latexText(mark)}}}` : '';
    return `${latexText(text)}${superscript}${missing > 0 ? `\\phantom{${padding}}` : ''}`;
  };
  const row = ({ kind, cells }: Row, at: number): string =>
    kind === 'heading'
      ? `${at > 0 ? '\\addlinespace\n' : ''}\\multicolumn{${columns.length}}{l}{\\emph{${latexText(cells[0].text)}}} \\\\`
      : `${cells.map(cell).join(' & ')} \\\\`;
  return [
    '% Needs \\usepackage{booktabs} and \\usepackage{graphicx}.',
    '\\begin{table}[htbp]',
    '\\centering\\small',
    ...(table.title ? [`\\caption{${latexText(table.title)}}`] : []),
    '\\resizebox*{!}{\\ifdim\\totalheight>.75\\textheight.75\\textheight\\else\\totalheight\\fi}{%',
    '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%',
    `\\begin{tabular}{${columns.map(({ numeric }) => (numeric ? 'r' : 'l')).join('') || 'l'}}`,
    '\\toprule',
    `${table.columns.map(latexText).join(' & ')} \\\\`,
    '\\midrule',
    ...table.rows.map(row),
    '\\bottomrule',
    '\\end{tabular}}}',
    ...notesOf(table).map((note) => `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${latexText(note)}}`),
    '\\end{table}\n',
  ].join('\n');
}

/** Numbers lose their separators and brackets. Text that a spreadsheet would run as a formula gets an apostrophe. */
function csvField(text: string): string {
  if (isNumeric(text) && !text.includes('∞')) return text.replace('−', '-').replace(/[,()[\]]/g, '');
  return /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}

export function tableCsv({ columns, rows, simulated }: Table): string {
  const lines = [columns, ...rows.map(({ cells }) => columns.map((_, at) => cells[at]?.text ?? ''))];
  if (simulated) lines.push(columns.map((_, at) => (at === 0 ? SIMULATED_NOTE : '')));
  return `${unparse(
    lines.map((line) => line.map(csvField)),
    { newline: '\n' },
  )}\n`;
}
