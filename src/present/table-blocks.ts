// A table that is too wide for the page is set in blocks of columns, one under another, and not in tiny type.
import type { SetCell, SetTable } from './table';
import { columnsOf } from './table-layout';
import { asParts, panelTables } from './table-panels';

export interface PageWidth {
  /** How many digits fit across the page. */
  letters: number;
  /** A text of this many letters or more is broken into lines. */
  wrapsAt: number;
}

/** The space between two columns, in letters. */
const GAP = 2;

const longestWord = (text: string): number => Math.max(...text.split(' ').map(({ length }) => length));

/** The least width of each column, in letters, if its heading and its long texts are broken into lines. */
export function columnWidths(table: SetTable, wrapsAt: number): number[] {
  const widthOf = ({ text, mark = '', below = [], beside = [] }: SetCell): number => {
    const first = [text + mark, ...beside.map((error) => error.text)].join(' ');
    const whole = Math.max(first.length, ...below.map((error) => error.text.length));
    return text.length < wrapsAt ? whole : Math.max(wrapsAt, longestWord(text));
  };
  const rows = table.rows.filter(({ kind }) => kind !== 'heading');
  return table.columns.map(
    (name, at) =>
      GAP + rows.reduce((most, { cells }) => Math.max(most, cells[at] ? widthOf(cells[at]) : 0), longestWord(name)),
  );
}

/** Each block repeats the columns that name the rows. */
function columnBlocks(table: SetTable, { letters, wrapsAt }: PageWidth): SetTable[] {
  const widths = columnWidths(table, wrapsAt);
  const widthOf = (columns: number[]): number => columns.reduce((sum, at) => sum + widths[at], 0);
  const all = widths.map((_, at) => at);
  if (widthOf(all) <= letters) return [table];
  const firstNumeric = columnsOf(table).findIndex(({ numeric }) => numeric);
  const labels = all.slice(0, Math.min(2, Math.max(1, firstNumeric)));
  const rest = all.slice(labels.length);
  const room = Math.max(letters - widthOf(labels), letters / 3);
  const share = widthOf(rest) / Math.ceil(widthOf(rest) / room);
  const groups: number[][] = [[]];
  for (const at of rest) {
    const last = groups[groups.length - 1];
    const isFull = last.length > 0 && (widthOf(last) >= share || widthOf([...last, at]) > room);
    if (isFull) groups.push([at]);
    else last.push(at);
  }
  const blocks = groups.map((group) => {
    const columns = [...labels, ...group];
    return {
      ...table,
      columns: columns.map((at) => table.columns[at]),
      rows: table.rows.map((row) =>
        row.kind === 'heading' ? row : { ...row, cells: columns.map((at) => row.cells[at] ?? { text: '' }) },
      ),
    };
  });
  return asParts(blocks);
}

export const tableBlocks = (table: SetTable, width: PageWidth): SetTable[] =>
  panelTables(table).flatMap((panel) => columnBlocks(panel, width));
