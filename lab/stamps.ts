// Records in each cell what it ran, and marks outputs that are out of date. src/app/notebook/stale.ts reads the record.
import type { Cell, ICellModel, ICodeCellModel } from '@jupyterlab/cells';
import { type INotebookTracker, type Notebook, NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';

const KEY = 'garch-vix';
const PAUSE_MILLISECONDS = 600;

/** As `CellStamps['ran']` in src/app/notebook/ipynb.ts. */
interface Ran {
  code: string;
  chain: string;
  count: number | null;
  at?: number;
}

/** The label floats, so that the page does not move under a slider that is being dragged. */
const STYLE = `
[data-gv-stale] .jp-Cell-outputWrapper { position: relative; box-shadow: inset -3px 0 var(--jp-warn-color1) }
[data-gv-stale] .jp-Cell-outputWrapper::after {
  content: "Out of date: a cell above has changed";
  position: absolute; top: 0; right: 3px; padding: 1px 6px; pointer-events: none;
  background: var(--jp-warn-color3); color: #000; font-size: var(--jp-ui-font-size0);
}
[data-gv-stale=code] .jp-Cell-outputWrapper::after { content: "Out of date: this cell has changed" }`;

/** FNV-1a, as `hashOfCode` in src/app/notebook/mark.ts, which this bundle cannot import. */
function hashOf(code: string): string {
  const signs = [...code.trim().replace(/(['"`])\.\.\/dist\b/g, '$1garch-vix')];
  const hash = signs.reduce((sofar, sign) => Math.imul(sofar ^ (sign.codePointAt(0) ?? 0), 0x01000193), 0x811c9dc5);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

const sourceOf = (model: ICellModel): string => model.sharedModel.getSource();
const ranOf = (model: ICellModel): Ran | undefined => model.getMetadata(KEY)?.ran;

/** When the kernel ran the cell, if it has outputs of ours. */
function timeOf({ outputs }: ICodeCellModel): number | undefined {
  const all = Array.from(
    { length: outputs.length },
    (_, at) => outputs.get(at).metadata[KEY] as { ran?: Ran } | undefined,
  );
  return all.find((ours) => ours?.ran)?.ran?.at;
}

/** The cells with code that have been run at some time. */
const runCells = (notebook: Notebook): Cell<ICodeCellModel>[] =>
  notebook.widgets
    .filter((cell): cell is Cell<ICodeCellModel> => cell.model.type === 'code')
    .filter(
      ({ model }) => sourceOf(model).trim() && (ranOf(model) || model.executionCount || model.outputs.length > 0),
    );

/** The record of a cell, unless a front end that keeps none has run the cell since. */
function recordOf(model: ICodeCellModel): Ran | undefined {
  const ran = ranOf(model);
  const isCleared = model.executionCount === null;
  return isCleared || (ran?.count === model.executionCount && ran.at === timeOf(model)) ? ran : undefined;
}

function stamp(notebook: Notebook, cell: Cell, source: string): void {
  const cells = runCells(notebook);
  const place = cells.indexOf(cell as Cell<ICodeCellModel>);
  if (place < 0 || cells[place].model.executionCount === null) return;
  let above = '';
  for (const { model } of cells.slice(0, place))
    above = recordOf(model)?.chain ?? hashOf(above + hashOf(sourceOf(model)));
  const { model } = cells[place];
  const [code, at] = [hashOf(source), timeOf(model)];
  const ran: Ran = { code, chain: hashOf(above + code), count: model.executionCount, ...(at !== undefined && { at }) };
  model.setMetadata(KEY, { ...model.getMetadata(KEY), ran });
}

function markStale(notebook: Notebook): void {
  let chain = '';
  for (const { model, node } of runCells(notebook)) {
    const [code, ran] = [hashOf(sourceOf(model)), recordOf(model)];
    chain = hashOf(chain + code);
    if (ran && ran.chain !== chain && model.outputs.length > 0)
      node.dataset.gvStale = ran.code === code ? 'above' : 'code';
    else delete node.dataset.gvStale;
  }
}

function watch({ content, context }: NotebookPanel): void {
  let timer: number | undefined;
  const soon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => content.isDisposed || markStale(content), PAUSE_MILLISECONDS);
  };
  context.model.contentChanged.connect(soon);
  context.ready.then(soon);
}

export function recordRuns(notebooks: INotebookTracker): void {
  // A cell may be edited while it waits or runs, so its code is noted when it is sent.
  const sent = new WeakMap<Cell, string>();
  NotebookActions.executionScheduled.connect((_, { cell }) => sent.set(cell, sourceOf(cell.model)));
  NotebookActions.executed.connect((_, { notebook, cell }) => {
    if (!cell.isDisposed) stamp(notebook, cell, sent.get(cell) ?? sourceOf(cell.model));
  });
  notebooks.widgetAdded.connect((_, panel) => watch(panel));
  document.head.append(Object.assign(document.createElement('style'), { textContent: STYLE }));
}
