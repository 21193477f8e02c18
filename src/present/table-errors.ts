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
  const alike = ours.every((labels) => labels.every((label, order) => label === longest[order]));
  const rows = groups.map(([first, ...errors]): SetRow => {
    if (errors.length === 0) return first;
    const cells = table.columns.map((_, at): SetCell => {
      const below = errors.map((row, order) => bracketed(row.cells[at] ?? EMPTY, row.cells[0].text, order));
      const isSaid = below.some(({ text }) => text) && (at > 0 || !alike);
      return { ...(first.cells[at] ?? EMPTY), ...(isSaid && { below }) };
    });
    return { ...first, cells };
  });
  const key = alike && longest[0] ? [`Under each estimate: ${longest.map(bracketedLabel).join(' and ')}.`] : [];
  return { ...table, rows, notes: [...key, ...table.notes] };
}

function withColumnsJoined(table: SetTable): SetTable {
  const groups: number[][] = [];
  for (const [at, name] of table.columns.entries()) {
    const estimates = groups.at(-1)?.[0] ?? 0;
    const follows =
      estimates > 0 &&
      !ERROR_LABEL.test(table.columns[estimates]) &&
      table.rows.some(({ cells }) => isNumeric(cells[estimates]?.text ?? '') && !cells[at]?.below);
    if (follows && ERROR_LABEL.test(name)) groups[groups.length - 1].push(at);
    else groups.push([at]);
  }
  if (groups.length === table.columns.length) return table;
  const cellsOf = ({ cells }: SetRow): SetCell[] =>
    groups.map(([first, ...errors]) => ({
      ...(cells[first] ?? EMPTY),
      ...(errors.length > 0 && {
        beside: errors.map((at, order) => bracketed(cells[at] ?? EMPTY, table.columns[at], order)),
      }),
    }));
  return {
    ...table,
    columns: groups.map(([first, ...errors]) =>
      [table.columns[first], ...errors.map((at, order) => bracketedLabel(table.columns[at], order))].join(' '),
    ),
    rows: table.rows.map((row) => (row.kind === 'heading' ? row : { ...row, cells: cellsOf(row) })),
  };
}

export const withErrorsInCells = (table: Table): SetTable => withColumnsJoined(withRowsJoined(table));

/** The longest text of the errors that stand beside a column's estimates, for which every row leaves room. */
export const widestBeside = ({ rows }: SetTable, column: number, order: number): string =>
  rows
    .map(({ cells }) => cells[column]?.beside?.[order].text ?? '')
    .reduce((most, text) => (text.length > most.length ? text : most), '');
