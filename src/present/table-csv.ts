// A table for a spreadsheet.
import { unparse } from 'papaparse';
import { SIMULATED_NOTE } from './html';
import type { Table } from './table';
import { isNumeric } from './table-layout';

/** Text that a spreadsheet would run as a formula gets an apostrophe. */
export const inertCell = (text: string): string => (/^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text);

/** Numbers lose their separators and brackets. */
function csvField(text: string): string {
  if (isNumeric(text) && !text.includes('∞')) return text.replace('−', '-').replace(/[,()[\]]/g, '');
  return inertCell(text);
}

export function tableCsv({ columns, rows, simulated }: Table): string {
  const lines = [columns, ...rows.map(({ cells }) => columns.map((_, at) => cells[at]?.text ?? ''))];
  if (simulated) lines.push(columns.map((_, at) => (at === 0 ? SIMULATED_NOTE : '')));
  return `${unparse(
    lines.map((line) => line.map(csvField)),
    { newline: '\n' },
  )}\n`;
}
