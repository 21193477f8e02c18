import { printable } from './html';
import type { Cell, Table } from './table';
import { columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

export function tableText(table: Table): string {
  const columns = columnsOf(table);
  const cellText = ({ text, mark = '' }: Cell, at: number): string => {
    const { numeric, tail, mark: longestMark } = columns[at];
    if (!numeric) return printable(mark ? `${text} ${mark}` : text);
    const padding = ' '.repeat(isNumeric(text) ? tail - tailOf(text).length : 0);
    return `${printable(text)}${padding}${longestMark ? ` ${mark.padEnd(longestMark)}` : ''}`;
  };
  const head = table.columns.map((text, at) => cellText({ text }, at));
  const body = table.rows.map(({ kind, cells }) => (kind === 'heading' ? [] : cells.map(cellText)));
  const widths = head.map((name, at) => body.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), name.length));
  const line = (cells: string[]): string =>
    cells
      .map((text, at) => (columns[at].numeric ? text.padStart(widths[at]) : text.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  const rule = '─'.repeat(widths.reduce((sum, width) => sum + width + 2, 0));
  return [
    ...(table.title ? [printable(table.title)] : []),
    rule,
    line(head),
    rule,
    ...table.rows.map(({ kind, cells }, at) => (kind === 'heading' ? printable(cells[0].text) : line(body[at]))),
    rule,
    ...[...notesOf(table), ...(table.hints ?? [])].map(printable),
  ].join('\n');
}
