// What of a notebook's outputs is kept in the repository, and whether that is still true.
import { isDeepStrictEqual } from 'node:util';
import { METADATA_KEY, TABLE_TYPE } from '../../present/bundle';
import { stillExplorer } from '../../present/explore/output';
import type { Cell, Table } from '../../present/table';
import { languageInfo } from '../package';
import { type DisplayOutput, isDisplay, joined, metadataOf, type Notebook, type Output, outputsOf } from './ipynb';
import { hashOfAllCode, hashOfCell, stampsOf, withStamps } from './stamps';

/** Market data is licensed, so nothing that could hold a series is kept: no printed text, chart data or SVG. */
const KEPT: Record<string, string[]> = {
  table: [TABLE_TYPE, 'text/html'],
  figure: ['image/png', 'text/plain'],
  caption: ['text/html'],
  equations: ['text/latex', 'text/plain'],
  notice: ['text/html'],
  finding: ['text/html'],
  settings: ['text/html'],
  skipped: ['text/html'],
};

function kept(output: Output): DisplayOutput[] {
  if (isDisplay(output) && metadataOf(output)?.kind === 'explorer') {
    return [{ ...output, data: { 'text/html': stillExplorer(joined(output.data['text/html'])) } }];
  }
  const types = KEPT[metadataOf(output)?.kind ?? ''];
  if (!types || !isDisplay(output)) return [];
  return [{ ...output, data: Object.fromEntries(types.map((type) => [type, output.data[type]])) }];
}

/** Each cell is stamped with its source's hash, by which a report later tells what the user has changed. */
export const committedForm = (notebook: Notebook): Notebook => ({
  ...notebook,
  metadata: {
    ...notebook.metadata,
    language_info: languageInfo(),
    [METADATA_KEY]: { ...notebook.metadata?.[METADATA_KEY], shipped: hashOfAllCode(notebook) },
  },
  cells: notebook.cells
    .map((cell) => withStamps(cell, { shipped: hashOfCell(cell) }))
    .map((cell) => (cell.outputs ? { ...cell, outputs: cell.outputs.flatMap(kept) } : cell)),
});

/** A cell that was edited after it was stamped would pass for the user's own work. */
const stampDifferences = ({ cells }: Notebook): string[] =>
  cells.flatMap((cell, at) => {
    const hash = hashOfCell(cell);
    const stamped = stampsOf(cell).shipped ?? hash;
    return stamped === hash ? [] : `cell ${at + 1} was edited since`;
  });

function tablesOf(notebook: Notebook): Table[] {
  const displays = outputsOf(notebook).filter(isDisplay);
  return displays.flatMap(({ data }) => (data[TABLE_TYPE] as Table | undefined) ?? []);
}

const cellText = ({ text, mark = '', verdict }: Cell): string =>
  verdict ? `${text}${mark} (${verdict})` : text + mark;

/** A table as printed. The numbers behind its text are left out, since their last digits vary between machines. */
function linesOf({ title, columns, rows, notes }: Table): string[] {
  const body = rows.map(({ cells }) => cells.map(cellText).join(' | '));
  return [title, columns.join(' | '), ...body, ...notes];
}

/** How a fresh table differs from the committed one in its place, if it does. */
function differenceOf(committed: Table | undefined, fresh: Table | undefined): string | undefined {
  if (!committed) return 'is not committed';
  if (!fresh) return 'is no longer made';
  const oldLines = linesOf(committed);
  const newLines = linesOf(fresh);
  if (isDeepStrictEqual(oldLines, newLines)) return undefined;
  // The empty line at the end finds the difference when the fresh table merely stops early.
  const line = [...newLines, ''].findIndex((text, row) => text !== oldLines[row]);
  return `differs:\n    committed: ${oldLines[line] ?? ''}\n    fresh:     ${newLines[line] ?? ''}`;
}

/** One message for each table that is not, as printed, what a fresh run gives, and for each edited cell. */
export function tableDifferences(committed: Notebook, fresh: Notebook): string[] {
  const before = tablesOf(committed);
  const after = tablesOf(fresh);
  const messages: string[] = [];
  for (let at = 0; at < Math.max(before.length, after.length); at++) {
    const difference = differenceOf(before[at], after[at]);
    const { title } = after[at] ?? before[at];
    if (difference) messages.push(`table ${at + 1}, "${title}", ${difference}`);
  }
  return [...messages, ...stampDifferences(committed)];
}
