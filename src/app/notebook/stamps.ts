// What a cell records of the code that made its outputs. lab/stamps.ts writes the same record in JupyterLab.
import { METADATA_KEY } from '../../present/bundle';
import { type CellStamps, joined, metadataOf, type Notebook, type NotebookCell } from './ipynb';
import { hashOfCode } from './mark';
import { RELEASED_CELLS } from './released-cells';

export const hashOfCell = (cell: NotebookCell): string => hashOfCode(joined(cell.source));

export const stampsOf = (cell: NotebookCell): CellStamps => cell.metadata?.[METADATA_KEY] ?? {};

export const hasCode = (cell: NotebookCell): boolean => cell.cell_type === 'code' && joined(cell.source).trim() !== '';

/** What the kernel wrote on the cell's outputs, which it does in any front end. */
export const markOf = (cell: NotebookCell): { code: string; at: number } | undefined =>
  cell.outputs?.map((output) => metadataOf(output)?.ran).find(Boolean);

export const withStamps = (cell: NotebookCell, stamps: CellStamps): NotebookCell => ({
  ...cell,
  metadata: { ...cell.metadata, [METADATA_KEY]: { ...stampsOf(cell), ...stamps } },
});

/** For a notebook that has just been run from top to bottom. */
export function stampedAsRun(notebook: Notebook): Notebook {
  let chain = '';
  const cells = notebook.cells.map((cell) => {
    if (!hasCode(cell)) return cell;
    const code = hashOfCell(cell);
    chain = hashOfCode(chain + code);
    return withStamps(cell, { ran: { code, chain, count: cell.execution_count ?? null } });
  });
  return { ...notebook, cells };
}

/** The hashes of the code that releases before the stamps had in the built-in notebook of this name. */
const releasedCode = (name: string, notebook: Notebook): string | undefined =>
  Object.hasOwn(RELEASED_CELLS, name) && !notebook.cells.some((cell) => stampsOf(cell).shipped)
    ? RELEASED_CELLS[name]
    : undefined;

/** Whether a cell of a built-in notebook is as we shipped it. Undefined for one that we did not ship. */
export function isAsShipped(cell: NotebookCell, name: string, notebook: Notebook): boolean | undefined {
  const { shipped } = stampsOf(cell);
  if (shipped) return shipped === hashOfCell(cell);
  return hasCode(cell) ? releasedCode(name, notebook)?.includes(hashOfCell(cell)) : undefined;
}

/** The hash of all of a notebook's code, in its order. */
export const hashOfAllCode = ({ cells }: Notebook): string => hashOfCode(cells.filter(hasCode).map(hashOfCell).join());

/** True of a built-in notebook, or a copy of one, in which no code was changed, added, moved or removed. */
export const isUnedited = (notebook: Notebook): boolean =>
  notebook.metadata?.[METADATA_KEY]?.shipped === hashOfAllCode(notebook);
