// What of a notebook's outputs is kept in the repository, and whether that is still true.
import { isDeepStrictEqual } from 'node:util';
import { METADATA_KEY, TABLE_TYPE } from '../../present/bundle';
import { stillExplorer } from '../../present/explore/output';
import type { Table } from '../../present/table';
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
  cells.flatMap((cell, at) =>
    (stampsOf(cell).shipped ?? hashOfCell(cell)) === hashOfCell(cell) ? [] : `cell ${at + 1} was edited since`,
  );

const tablesOf = (notebook: Notebook): Table[] =>
  outputsOf(notebook).flatMap((output) => (isDisplay(output) && (output.data[TABLE_TYPE] as Table)) || []);

const linesOf = ({ title, columns, rows, notes }: Table): string[] => [
  title,
  columns.join(' | '),
  ...rows.map(({ cells }) =>
    cells.map(({ text, mark = '', verdict }) => `${text}${mark}${verdict ? ` (${verdict})` : ''}`).join(' | '),
  ),
  ...notes,
];

/** One message for each table that is not, as printed, what a fresh run gives, and for each edited cell. */
export function tableDifferences(committed: Notebook, fresh: Notebook): string[] {
  const [before, after] = [tablesOf(committed), tablesOf(fresh)];
  const tables = Array.from({ length: Math.max(before.length, after.length) }).flatMap((_, at) => {
    const name = `table ${at + 1}, "${(after[at] ?? before[at]).title}",`;
    if (!before[at]) return `${name} is not committed`;
    if (!after[at]) return `${name} is no longer made`;
    const [old, now] = [linesOf(before[at]), linesOf(after[at])];
    if (isDeepStrictEqual(old, now)) return [];
    const line = [...now, ''].findIndex((text, row) => text !== old[row]);
    return `${name} differs:\n    committed: ${old[line] ?? ''}\n    fresh:     ${now[line] ?? ''}`;
  });
  return [...tables, ...stampDifferences(committed)];
}
