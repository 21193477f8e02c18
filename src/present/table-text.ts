import { printable } from './html';
import type { Cell, Table } from './table';
import { type Column, columnsOf, isNumeric, notesOf, tailOf } from './table-layout';

const COLUMN_GAP = '  ';

/** A cell's text. A number is followed by spaces, so that decimal points and footnote marks line up. */
function cellText({ text, mark = '' }: Cell, column: Column): string {
  if (!column.numeric) return printable(mark ? `${text} ${mark}` : text);
  const missingDecimals = isNumeric(text) ? column.tail - tailOf(text).length : 0;
  const paddedMark = column.mark ? ` ${mark.padEnd(column.mark)}` : '';
  return printable(text) + ' '.repeat(missingDecimals) + paddedMark;
}

/** A table as plain text, for a terminal. */
export function tableText(table: Table): string {
  const columns = columnsOf(table);
  const textsOf = (cells: Cell[]): string[] => cells.map((cell, at) => cellText(cell, columns[at]));
  const head = textsOf(table.columns.map((text) => ({ text })));
  const body = table.rows.map(({ kind, cells }) => (kind === 'heading' ? [] : textsOf(cells)));
  const widths = head.map((name, at) => {
    return body.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), name.length);
  });
  const line = (texts: string[]): string => {
    const aligned = texts.map((text, at) =>
      columns[at].numeric ? text.padStart(widths[at]) : text.padEnd(widths[at]),
    );
    return aligned.join(COLUMN_GAP).trimEnd();
  };

  const title = table.title ? [printable(table.title)] : [];
  const rule = '─'.repeat(widths.reduce((sum, width) => sum + width + COLUMN_GAP.length, 0));
  const rows = table.rows.map(({ kind, cells }, at) =>
    kind === 'heading' ? printable(cells[0].text) : line(body[at]),
  );
  const notes = [...notesOf(table), ...(table.hints ?? [])].map(printable);
  return [...title, rule, line(head), rule, ...rows, rule, ...notes].join('\n');
}
