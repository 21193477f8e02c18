// A table as an article sets it, with each estimate and its standard errors in one cell.
import type { Cell, Row, SetCell, SetRow, SetTable, Table } from './table';
import { isNumeric } from './table-layout';

const ERROR_LABEL = /(?:^|\s)(?:s\.e\.|(?:standard|Monte Carlo|HAC) error)$/i;
const EMPTY: Cell = { text: '' };

/** Errors that hold only if the model is exactly right, and errors that do not need that. */
const MODEL_BASED = /Hessian|OPG|Outer-product/;
const ROBUST = /HAC|Robust/;

/**
 * Brackets mean the same in every table: square for a model-based error, and round for a robust one. Of other kinds,
 * the first is in round brackets.
 */
function inBrackets(text: string, label: string, order: number): string {
  const isSquare = MODEL_BASED.test(label) || (order > 0 && !ROBUST.test(label));
  return isSquare ? `[${text}]` : `(${text})`;
}

const bracketedLabel = (label: string, order: number): string => inBrackets(label, label, order);

const bracketed = (cell: Cell, label: string, order: number): Cell =>
  isNumeric(cell.text) ? { ...cell, text: inBrackets(cell.text.replace(/[()[\]]/g, ''), label, order) } : cell;

function holdsErrors({ kind, cells: [label, ...rest] }: Row, above: Row | undefined): boolean {
  if (!label || !above || above.kind === 'heading' || (kind !== 'detail' && kind !== 'printed')) return false;
  // Printed errors belong to the printed estimates, and ours to ours.
  if ((kind === 'printed') !== (above.kind === 'printed')) return false;
  return label.text === '' ? rest.some(({ text }) => text.startsWith('(')) : ERROR_LABEL.test(label.text);
}

/** Puts each row of standard errors under its estimates, in the same cells. */
export function withRowsJoined(table: Table): SetTable {
  const groups: Row[][] = [];
  for (const row of table.rows) {
    if (holdsErrors(row, groups.at(-1)?.[0])) groups[groups.length - 1].push(row);
    else groups.push([row]);
  }
  const labelsOf = (group: Row[]): string[] => group.slice(1).map(({ cells }) => cells[0].text);
  const ours = groups.filter(([{ kind }]) => kind !== 'printed').map(labelsOf);
  const longest = ours.reduce((most, labels) => (labels.length > most.length ? labels : most), []);
  // Where every row has the same kinds of error, a note names them once.
  const followsLongest = (labels: string[]): boolean => labels.every((label, order) => label === longest[order]);
  const areAlike = ours.every(followsLongest);
  const rows = groups.map(([first, ...errors]): SetRow => {
    if (errors.length === 0) return first;
    const cells = table.columns.map((_, at): SetCell => {
      const below = errors.map((row, order) => bracketed(row.cells[at] ?? EMPTY, row.cells[0].text, order));
      const isLabelInNote = at === 0 && areAlike;
      const showsErrors = !isLabelInNote && below.some(({ text }) => text);
      return { ...(first.cells[at] ?? EMPTY), ...(showsErrors && { below }) };
    });
    return { ...first, cells };
  });
  const key = areAlike && longest[0] ? [`Under each estimate: ${longest.map(bracketedLabel).join(' and ')}.`] : [];
  return { ...table, rows, notes: [...key, ...table.notes] };
}

/** A column, and the columns of standard errors that follow it. */
interface ColumnGroup {
  main: number;
  errors: number[];
}

/** Whether `column` holds the standard errors of the estimates in column `main`. The first column has only labels. */
function holdsErrorsOf({ columns, rows }: SetTable, column: number, main: number): boolean {
  if (main === 0 || !ERROR_LABEL.test(columns[column]) || ERROR_LABEL.test(columns[main])) return false;
  return rows.some(({ cells }) => isNumeric(cells[main]?.text ?? '') && !cells[column]?.below);
}

/** Puts each column of standard errors beside its estimates, in the same cells. */
function withColumnsJoined(table: SetTable): SetTable {
  const groups: ColumnGroup[] = [];
  for (const column of table.columns.keys()) {
    const last = groups.at(-1);
    if (last && holdsErrorsOf(table, column, last.main)) last.errors.push(column);
    else groups.push({ main: column, errors: [] });
  }
  if (groups.length === table.columns.length) return table;

  const columns = groups.map(({ main, errors }) => {
    const labels = errors.map((column, order) => bracketedLabel(table.columns[column], order));
    return [table.columns[main], ...labels].join(' ');
  });
  const joinedCell = (cells: SetCell[], { main, errors }: ColumnGroup): SetCell => {
    const beside = errors.map((column, order) => bracketed(cells[column] ?? EMPTY, table.columns[column], order));
    return { ...(cells[main] ?? EMPTY), ...(beside.length > 0 && { beside }) };
  };
  const rows = table.rows.map((row) => {
    if (row.kind === 'heading') return row;
    return { ...row, cells: groups.map((group) => joinedCell(row.cells, group)) };
  });
  return { ...table, columns, rows };
}

export const withErrorsInCells = (table: Table): SetTable => withColumnsJoined(withRowsJoined(table));

/** The longest text of the errors that stand beside a column's estimates, for which every row leaves room. */
export const widestBeside = ({ rows }: SetTable, column: number, order: number): string =>
  rows
    .map(({ cells }) => cells[column]?.beside?.[order].text ?? '')
    .reduce((most, text) => (text.length > most.length ? text : most), '');
