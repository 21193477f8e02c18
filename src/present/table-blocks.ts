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
  return table.columns.map((name, at) => {
    const cellWidths = rows.map(({ cells }) => (cells[at] ? widthOf(cells[at]) : 0));
    return GAP + cellWidths.reduce((widest, width) => Math.max(widest, width), longestWord(name));
  });
}

/** At most this many columns name the rows, and are repeated in each block. */
const MOST_LABEL_COLUMNS = 2;

/** However wide the labels are, the other columns get a third of the page. */
const LEAST_ROOM_ONE_IN = 3;

function withColumns(table: SetTable, columns: number[]): SetTable {
  const rows = table.rows.map((row) => {
    if (row.kind === 'heading') return row;
    return { ...row, cells: columns.map((at) => row.cells[at] ?? { text: '' }) };
  });
  return { ...table, columns: columns.map((at) => table.columns[at]), rows };
}

/** The table in blocks of about equal width, each of which fits the page. */
function columnBlocks(table: SetTable, { letters, wrapsAt }: PageWidth): SetTable[] {
  const widths = columnWidths(table, wrapsAt);
  const widthOf = (columns: number[]): number => columns.reduce((sum, at) => sum + widths[at], 0);
  const all = widths.map((_, at) => at);
  if (widthOf(all) <= letters) return [table];
  const firstNumeric = columnsOf(table).findIndex(({ numeric }) => numeric);
  const labels = all.slice(0, Math.min(MOST_LABEL_COLUMNS, Math.max(1, firstNumeric)));
  const rest = all.slice(labels.length);
  const room = Math.max(letters - widthOf(labels), letters / LEAST_ROOM_ONE_IN);
  const blockCount = Math.ceil(widthOf(rest) / room);
  const share = widthOf(rest) / blockCount;
  const groups: number[][] = [[]];
  for (const at of rest) {
    const last = groups[groups.length - 1];
    const isFull = last.length > 0 && (widthOf(last) >= share || widthOf([...last, at]) > room);
    if (isFull) groups.push([at]);
    else last.push(at);
  }
  return asParts(groups.map((group) => withColumns(table, [...labels, ...group])));
}

export const tableBlocks = (table: SetTable, width: PageWidth): SetTable[] =>
  panelTables(table).flatMap((panel) => columnBlocks(panel, width));
