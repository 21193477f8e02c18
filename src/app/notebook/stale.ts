// Which saved outputs are no longer those of the notebook's code.
import { metadataOf, type NotebookCell } from './ipynb';
import type { NamedNotebook } from './job';
import { hashOfCode } from './mark';
import { hasCode, hashOfCell, isAsShipped, markOf, stampsOf } from './stamps';

/** An output is older than its own `code`, or than a cell `above` it. */
export type Staleness = 'code' | 'above';

/** The File menu looks for this line, to offer a run. */
export const STALE_ADVICE = 'To run them again, drop --no-execute.';

const hasOurOutputs = ({ outputs = [] }: NotebookCell): boolean => outputs.some(metadataOf);

/** Code that was never run has shaped no output. */
const wasRun = (cell: NotebookCell): boolean =>
  Boolean(stampsOf(cell).ran || cell.execution_count || cell.outputs?.length);

/** False once a front end that writes no stamps has run the cell. */
function keepsItsStamp(cell: NotebookCell): boolean {
  const { ran } = stampsOf(cell);
  return ran !== undefined && ran.count === (cell.execution_count ?? null) && ran.at === markOf(cell)?.at;
}

/** The kernel's times hold across restarts, and execution counts only within one session. */
function ranLater(one: NotebookCell, other: NotebookCell): boolean {
  const [mine, theirs] = [one, other].map((cell) => markOf(cell)?.at);
  if (mine !== undefined && theirs !== undefined) return mine > theirs;
  // Outputs of ours without a time were shipped with the notebook, or saved by an earlier release.
  if (mine !== undefined && hasOurOutputs(other)) return true;
  if (theirs !== undefined && hasOurOutputs(one)) return false;
  return (one.execution_count ?? 0) > (other.execution_count ?? Infinity);
}

/** The cells whose outputs are out of date. Running a cell again with the same code outdates nothing. */
export function staleCells({ name, notebook }: NamedNotebook): Map<NotebookCell, Staleness> {
  const cells = notebook.cells.filter((cell) => hasCode(cell) && wasRun(cell));
  // A cell without outputs of ours may have run again under the same count, if others ran elsewhere.
  const ranElsewhere = cells.some((cell) => stampsOf(cell).ran && cell.execution_count && !keepsItsStamp(cell));
  const stale = new Map<NotebookCell, Staleness>();
  const fromFirstChange: NotebookCell[] = [];
  let chain = '';
  for (const cell of cells) {
    const code = hashOfCell(cell);
    const { ran } = stampsOf(cell);
    chain = hashOfCode(chain + code);
    if (ran && keepsItsStamp(cell) && (hasOurOutputs(cell) || !ranElsewhere)) {
      if (ran.code !== code) stale.set(cell, 'code');
      else if (ran.chain !== chain) stale.set(cell, 'above');
    } else if ((markOf(cell)?.code ?? code) !== code) stale.set(cell, 'code');
    else if (fromFirstChange.some((above) => stale.has(above) || ranLater(above, cell))) stale.set(cell, 'above');

    const isChanged = !(isAsShipped(cell, name, notebook) ?? ran?.code === code);
    if (isChanged || stale.has(cell) || fromFirstChange.length > 0) fromFirstChange.push(cell);
  }
  // A cell that shows nothing is named only as the cause of the rest.
  const isNamed = ([cell, why]: [NotebookCell, Staleness]): boolean =>
    Boolean(cell.outputs?.length || (why === 'code' && cell.execution_count));
  return new Map([...stale].filter(isNamed));
}

const cellsNamed = (numbers: number[]): string =>
  `cell${numbers.length > 1 ? 's' : ''} ${new Intl.ListFormat('en-GB').format(numbers.map(String))}`;

/** A sentence that names the notebook's stale cells. Empty if it has none. */
export function staleWarning(named: NamedNotebook): string {
  const stale = [...staleCells(named)];
  const [edited, below] = (['code', 'above'] as const).map((kind) =>
    stale.filter(([, why]) => why === kind).map(([cell]) => named.notebook.cells.indexOf(cell) + 1),
  );
  const clauses = [
    edited.length > 0 && `the code of ${cellsNamed(edited)} was changed after it ran`,
    below.length > 0 && `the outputs of ${cellsNamed(below)} are older than a cell above`,
  ].filter(Boolean);
  return clauses.length > 0 ? `${named.name} is out of date: ${clauses.join(', and ')}.` : '';
}
