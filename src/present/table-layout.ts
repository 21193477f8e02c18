// What the HTML, text and LaTeX forms of a table share.
import { SIMULATED_NOTE } from './html';
import type { Cell, SetTable, Table } from './table';

const NUMBER = /^[([]?(?:< )?[−+-]?(?:\d[\d,]*(?:\.\d+)?(?:e[+-]?\d+)?|∞)%?[)\]]?$/;

export const isNumeric = (text: string): boolean => NUMBER.test(text);

/** What follows a number's whole part. Padding it to one length in a column lines the decimal points up. */
export const tailOf = (text: string): string => (isNumeric(text) ? text.replace(/^[^\d∞]*[\d,∞]+/, '') : '');

export interface Column {
  /** Numbers are set flush right, and text flush left. */
  numeric: boolean;
  /** The longest `tailOf` and the longest mark. */
  tail: number;
  mark: number;
}

export function columnsOf({ columns, rows }: SetTable): Column[] {
  return columns.map((_, at) => {
    const cells = rows
      .flatMap(({ kind, cells: { [at]: cell } }): Cell[] =>
        kind !== 'heading' && cell ? [cell, ...(cell.below ?? [])] : [],
      )
      .filter(({ text }) => text);
    const longest = (length: (cell: Cell) => number): number =>
      cells.reduce((most, cell) => Math.max(most, length(cell)), 0);
    return {
      numeric: cells.some(({ text }) => isNumeric(text)) && longest(({ text }) => text.length) < 20,
      tail: longest(({ text }) => tailOf(text).length),
      mark: longest(({ mark }) => mark?.length ?? 0),
    };
  });
}

export const notesOf = ({ notes, simulated }: Table): string[] => (simulated ? [SIMULATED_NOTE, ...notes] : notes);
