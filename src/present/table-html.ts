import { inertHtml } from './html';
import type { Cell, SetCell, SetRow, SetTable } from './table';
import { widestBeside } from './table-errors';
import { type Column, columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

/** Mixed with the text's own colour, so that it is dark on a light page and light on a dark one. */
const tint = (colour: string): string => `color:color-mix(in srgb,${colour} 65%,currentColor)`;

/**
 * Rules above and below, and none between columns, as journals set tables. GitHub and untrusted notebooks drop this
 * style sheet, so it only adds polish: the markup alone must read right.
 */
export const TABLE_STYLE = [
  '.gv-table{margin:.6em 0}',
  '.gv-table .gv-table{margin:0}',
  '.gv-table .gv-title{font-weight:600;margin:0 0 .35em}',
  '.gv-table .gv-scroll{overflow-x:auto}',
  '.gv-table .gv-scroll table{table-layout:auto;margin:0;border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;font-variant-numeric:tabular-nums}',
  '.gv-table .gv-scroll table tr,.gv-table .gv-scroll table tr:nth-child(odd){background:none}',
  '.gv-table .gv-scroll th,.gv-table .gv-scroll td{padding:.3em .4em .05em;text-align:left;vertical-align:baseline;max-width:none}',
  '.gv-table .gv-scroll table:not(:has(th:nth-child(9))) :is(th,td){padding-inline:.6em}',
  '.gv-table .gv-scroll thead th{border-bottom:1px solid;padding-bottom:.3em;vertical-align:bottom}',
  '.gv-table .gv-scroll tbody tr:last-child td{padding-bottom:.35em}',
  '.gv-table .gv-scroll .gv-n{text-align:right}',
  '.gv-table .gv-scroll tr>:last-child{padding-right:.7em}',
  '.gv-table td.gv-n,.gv-table td.gv-short{white-space:nowrap}',
  '.gv-table .gv-scroll .gv-heading th{font-style:italic;font-weight:600;padding-top:.7em}',
  '.gv-table .gv-scroll code{background:none!important;padding:0 0 0 .3em;font-size:90%;opacity:.65}',
  '.gv-table .gv-scroll .gv-detail td,.gv-table .gv-scroll .gv-printed td{padding-top:0}',
  `.gv-table .gv-printed td{${tint('#2f8fdf')}}`,
  `.gv-table .gv-printed :is(.gv-explained,.gv-contradicted){${tint('#c8860a')}}`,
  `.gv-table .gv-printed .gv-unexplained{${tint('#ff5512')};font-weight:600}`,
  '.gv-table [data-pad]::after{content:attr(data-pad);visibility:hidden}',
  '.gv-table .gv-scroll tbody sub{line-height:0}',
  '.gv-table .gv-title b{font-weight:inherit}',
  '.gv-table sup{display:inline-block;width:0;line-height:0;font-size:70%}',
  '.gv-table .gv-note{font-size:88%;margin:.3em 0 0;max-width:72em;line-height:1.35;opacity:.85}',
].join('');

/** GitHub keeps only the attribute. JupyterLab sets cells flush right, and only an inline style overrules that. */
const FLUSH_LEFT = ' align="left" style="text-align:left"';
const alignment = ({ numeric }: Column): string => (numeric ? ' align="right"' : FLUSH_LEFT);

/** How a table's text becomes HTML, and what goes before its title. */
export interface TableSetting {
  typeset?: (text: string) => string;
  /** For the first cell of a row. The default is `typeset`. */
  typesetLabel?: (text: string) => string;
  label?: string;
  /** HTML that takes the place of the rows, between the title and the notes. */
  body?: string;
}

/** How a cell, or one line of it, is laid out. */
interface LineStyle {
  /** The longest run of decimals in the column. The style sheet leaves room for what a number lacks of it. */
  longestTail?: string;
  className?: string;
  attributes?: string;
}

/** An attribute with its leading space, or nothing if it has no value. */
const attribute = (name: string, value: string): string => value && ` ${name}="${value}"`;

function lineHtml(tag: string, { text, verdict }: Cell, content: string, style: LineStyle): string {
  const { longestTail = '', className, attributes = '' } = style;
  const verdictClass = verdict && verdict !== 'reproduced' ? `gv-${verdict}` : '';
  const classes = [className, verdictClass].filter(Boolean).join(' ');
  const padding = isNumeric(text) ? longestTail.slice(tailOf(text).length).replace(/\d/g, '0') : '';
  return `<${tag}${attribute('class', classes)}${attributes}${attribute('data-pad', padding)}>${content}</${tag}>`;
}

/** A browser may break a line at a hyphen or a space, as in 3.94e-6. This holds even where the style sheet is dropped. */
const UNBROKEN = ' align="right" nowrap style="white-space:nowrap"';

/** A text of fewer letters than this is kept on one line. */
const SHORT_TEXT = 22;

const mayBreak = ({ text, below = [] }: SetCell): boolean =>
  [{ text }, ...below].some((line) => /[- ]/.test(line.text));

/** The longest run of decimals in a column. One with an exponent is ignored, since it would only widen the column. */
function longestTailIn({ rows }: SetTable, column: number): string {
  const lines = rows.flatMap(({ cells }) => (cells[column] ? [cells[column], ...(cells[column].below ?? [])] : []));
  const tails = lines.map(({ text }) => tailOf(text)).filter((tail) => !tail.includes('e'));
  return tails.reduce((longest, tail) => (tail.length > longest.length ? tail : longest), '');
}

/** The table without its style, which is `TABLE_STYLE`. */
export function tableHtml(table: SetTable, setting: TableSetting = {}): string {
  const { typeset = inertHtml, typesetLabel = typeset, label = '' } = setting;
  const columns = columnsOf(table);
  const tails = columns.map(({ numeric }, at) => (numeric ? longestTailIn(table, at) : ''));
  const hasErrorsBelow = table.rows.some(({ cells }) => cells.some(({ below }) => below));
  const content = ({ text, mark }: Cell, toHtml = typeset): string => {
    const superscript = mark ? `<sup>${inertHtml(mark)}</sup>` : '';
    return toHtml(text) + superscript;
  };
  const headingHtml = (name: string, at: number): string =>
    `<th${columns[at].numeric ? ' class="gv-n"' : ''}${alignment(columns[at])}>${typeset(name)}</th>`;
  const cellHtml = (cell: SetCell, at: number): string => {
    const { text, below = [], beside = [] } = cell;
    // A label may take two lines where the estimates beside it do.
    const isShort = text.length < SHORT_TEXT && !(at === 0 && hasErrorsBelow);
    const textClass = isShort ? 'gv-short' : '';
    const className = columns[at].numeric ? 'gv-n' : textClass;
    const longestTail = tails[at];
    const attributes = columns[at].numeric && mayBreak(cell) ? UNBROKEN : alignment(columns[at]);
    const first = content(cell, at === 0 ? typesetLabel : typeset);
    if (below.length + beside.length === 0) return lineHtml('td', cell, first, { longestTail, className, attributes });

    const parts = [lineHtml('span', cell, first, { longestTail })];
    for (const [order, error] of beside.entries()) {
      const width = attribute('style', `min-width:${widestBeside(table, at, order).length}ch`);
      parts.push(' ', lineHtml('span', error, content(error), { className: 'gv-beside', attributes: width }));
    }
    for (const error of below) {
      parts.push('<br>', lineHtml('span', error, content(error), { className: 'gv-below', longestTail }));
    }
    return lineHtml('td', { text: '' }, parts.join(''), { className, attributes });
  };
  const rowHtml = ({ kind, cells }: SetRow): string => {
    if (kind === 'heading') {
      return `<tr class="gv-heading"><th colspan="${columns.length}"${FLUSH_LEFT}>${typeset(cells[0].text)}</th></tr>`;
    }
    const all = columns.map((_, at) => cellHtml(cells[at] ?? { text: '' }, at)).join('');
    const className = kind === 'detail' || kind === 'printed' ? `gv-${kind}` : '';
    return `<tr${attribute('class', className)}>${all}</tr>`;
  };
  const head = table.columns.map(headingHtml).join('');
  const rows = table.rows.map(rowHtml).join('');
  return [
    '<div class="gv-table">',
    (label || table.title) && `<p class="gv-title">${label}<b>${typeset(table.title)}</b></p>`,
    setting.body ?? `<div class="gv-scroll"><table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`,
    ...notesOf(table).map((note) => `<p class="gv-note">${typeset(note)}</p>`),
    '</div>',
  ].join('');
}
