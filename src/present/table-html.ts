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
  '.gv-table .gv-title{font-weight:600;margin:0 0 .35em}',
  '.gv-table .gv-scroll{overflow-x:auto}',
  '.gv-table .gv-scroll table{table-layout:auto;margin:0;border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;font-variant-numeric:tabular-nums}',
  '.gv-table .gv-scroll table tr,.gv-table .gv-scroll table tr:nth-child(odd){background:none}',
  '.gv-table .gv-scroll th,.gv-table .gv-scroll td{padding:.3em .5em .05em;text-align:left;vertical-align:baseline;max-width:none}',
  '.gv-table .gv-scroll thead th{border-bottom:1px solid;padding-bottom:.3em;vertical-align:bottom}',
  '.gv-table .gv-scroll tbody tr:last-child td{padding-bottom:.35em}',
  '.gv-table .gv-scroll .gv-n{text-align:right}',
  '.gv-table td.gv-n,.gv-table td.gv-short{white-space:nowrap}',
  '.gv-table .gv-scroll .gv-heading th{font-style:italic;font-weight:600;padding-top:.7em}',
  '.gv-table .gv-scroll .gv-detail td,.gv-table .gv-scroll .gv-printed td{padding-top:0}',
  `.gv-table .gv-printed td{${tint('#2f8fdf')}}`,
  `.gv-table .gv-printed :is(.gv-explained,.gv-contradicted){${tint('#c8860a')}}`,
  `.gv-table .gv-printed .gv-unexplained{${tint('#ff5512')};font-weight:600}`,
  '.gv-table td[data-pad]::after{content:attr(data-pad);visibility:hidden}',
  '.gv-table .gv-title b{font-weight:inherit}',
  '.gv-table sup{display:inline-block;width:0;line-height:0;font-size:70%}',
  '.gv-table .gv-note{font-size:88%;margin:.3em 0 0;max-width:52em;opacity:.85}',
].join('');

/** GitHub keeps only the attribute. JupyterLab sets cells flush right, and only an inline style overrules that. */
const FLUSH_LEFT = ' align="left" style="text-align:left"';
const alignment = ({ numeric }: Column): string => (numeric ? ' align="right"' : FLUSH_LEFT);

/** How a table's text becomes HTML, and what goes before its title. */
export interface TableSetting {
  typeset?: (text: string) => string;
  label?: string;
}

/** To line the decimal points up, the style leaves room for what a number lacks of its column's longest tail. */
function lineHtml(tag: string, cell: Cell, content: string, longestTail: string, layout = '', extra = ''): string {
  const { text, verdict } = cell;
  const classes = [layout, verdict && verdict !== 'reproduced' ? `gv-${verdict}` : ''].filter(Boolean).join(' ');
  const padding = isNumeric(text) ? longestTail.slice(tailOf(text).length).replace(/\d/g, '0') : '';
  return `<${tag}${classes && ` class="${classes}"`}${extra}${padding && ` data-pad="${padding}"`}>${content}</${tag}>`;
}

/** The table without its style, which is `TABLE_STYLE`. */
export function tableHtml(table: SetTable, { typeset = inertHtml, label = '' }: TableSetting = {}): string {
  const columns = columnsOf(table);
  const tails = columns.map(({ numeric, tail }, at) => {
    const lines = table.rows.flatMap(({ cells }) => (cells[at] ? [cells[at], ...(cells[at].below ?? [])] : []));
    return (numeric && lines.map(({ text }) => tailOf(text)).find(({ length }) => length === tail)) || '';
  });
  const content = ({ text, mark }: Cell): string => `${typeset(text)}${mark ? `<sup>${inertHtml(mark)}</sup>` : ''}`;
  const cellHtml = (cell: SetCell, at: number): string => {
    const { text, below = [], beside = [] } = cell;
    const layout = columns[at].numeric ? 'gv-n' : text.length < 22 ? 'gv-short' : '';
    if (below.length + beside.length === 0)
      return lineHtml('td', cell, content(cell), tails[at], layout, alignment(columns[at]));
    const width = (order: number): string => ` style="min-width:${widestBeside(table, at, order).length}ch"`;
    const parts = [
      lineHtml('span', cell, content(cell), tails[at]),
      ...beside.map((error, order) => ` ${lineHtml('span', error, content(error), '', 'gv-beside', width(order))}`),
      ...below.map((error) => `<br>${lineHtml('span', error, content(error), tails[at], 'gv-below')}`),
    ];
    return lineHtml('td', { text: '' }, parts.join(''), '', layout, alignment(columns[at]));
  };
  const rowHtml = ({ kind, cells }: SetRow): string => {
    if (kind === 'heading') {
      return `<tr class="gv-heading"><th colspan="${columns.length}"${FLUSH_LEFT}>${typeset(cells[0].text)}</th></tr>`;
    }
    const all = columns.map((_, at) => cellHtml(cells[at] ?? { text: '' }, at)).join('');
    return `<tr${kind === 'detail' || kind === 'printed' ? ` class="gv-${kind}"` : ''}>${all}</tr>`;
  };
  const head = table.columns.map(
    (name, at) => `<th${columns[at].numeric ? ' class="gv-n"' : ''}${alignment(columns[at])}>${typeset(name)}</th>`,
  );
  return [
    '<div class="gv-table">',
    (label || table.title) && `<p class="gv-title">${label}<b>${typeset(table.title)}</b></p>`,
    `<div class="gv-scroll"><table><thead><tr>${head.join('')}</tr></thead>`,
    `<tbody>${table.rows.map(rowHtml).join('')}</tbody></table></div>`,
    ...notesOf(table).map((note) => `<p class="gv-note">${typeset(note)}</p>`),
    '</div>',
  ].join('');
}
