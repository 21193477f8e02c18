// Runs a cell without clearing it first, so that a panel of sliders in its outputs stays in the user's hands.
import type { CodeCell } from '@jupyterlab/cells';
import type { IOutput } from '@jupyterlab/nbformat';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';
import type { IRenderMime } from '@jupyterlab/rendermime';
import type { Kernel } from '@jupyterlab/services';
import type { Signal } from '@lumino/signaling';
import type { Panel } from '@lumino/widgets';

interface Run {
  outputs: IOutput[];
  count: number | null;
  success: boolean;
}

const OUTPUT_TYPES = ['stream', 'display_data', 'execute_result', 'error'];

async function execute(kernel: Kernel.IKernelConnection, cell: CodeCell, code: string): Promise<Run> {
  const outputs: IOutput[] = [];
  const displays = new Map<unknown, IOutput>();
  // With no stdin the kernel draws the figures' pictures before it replies.
  const request = { code, allow_stdin: false, stop_on_error: false };
  const future = kernel.requestExecute(request, true, { ...cell.model.metadata, cellId: cell.model.id });
  future.onIOPub = ({ header: { msg_type }, content }) => {
    const { transient, ...fields } = content as { transient?: { display_id?: string } };
    if (msg_type === 'update_display_data') Object.assign(displays.get(transient?.display_id) ?? {}, fields);
    if (!OUTPUT_TYPES.includes(msg_type)) return;
    const output = { ...fields, output_type: msg_type };
    outputs.push(output);
    if (transient?.display_id) displays.set(transient.display_id, output);
  };
  const { content } = await future.done;
  return { outputs, count: content.execution_count, success: content.status === 'ok' };
}

/** The panel on screen, if `output` is that panel made anew: one for the same data and other options. */
function samePanel(cell: CodeCell, at: number, output: IOutput): HTMLElement | undefined {
  const panel = cell.outputArea.widgets[at]?.node.querySelector<HTMLElement>('.gv-explorer[data-problem]');
  const html = String((output.data as Record<string, unknown> | undefined)?.['text/html']);
  return panel && html.includes(`data-problem="${panel.dataset.problem}"`) ? panel : undefined;
}

/** Stores an output without drawing it, since drawing would replace the controls under the pointer. */
function storeUnseen(cell: CodeCell, at: number, output: IOutput): void {
  const renderer = (cell.outputArea.widgets[at] as Panel).widgets.at(-1) as IRenderMime.IRenderer;
  const { renderModel } = renderer;
  renderer.renderModel = async () => {};
  try {
    cell.model.outputs.set(at, output);
  } finally {
    renderer.renderModel = renderModel;
  }
}

function replaceOutputs(cell: CodeCell, outputs: IOutput[], isInUse: (panel: HTMLElement) => boolean): void {
  const model = cell.model.outputs;
  const kept = outputs.map((output, at) => {
    const panel = samePanel(cell, at, output);
    return panel !== undefined && isInUse(panel);
  });
  const inPlace = kept.lastIndexOf(true) + 1;
  if (inPlace === 0) model.clear();
  while (model.length > inPlace) model.remove(model.length - 1);
  // All that is left is about to be replaced by the kernel's own outputs.
  cell.model.trusted = true;
  for (const [at, output] of outputs.entries()) {
    if (kept[at]) storeUnseen(cell, at, output);
    else if (at < inPlace) model.set(at, output);
    else model.add(output);
  }
}

/**
 * Gives whether the cell ran without an error. Other plugins hear of the run as of any other.
 * `isInUse` says which panels show the user's latest values already. `steadily` applies a change to the page.
 */
export async function runQuietly(
  { content: notebook, sessionContext }: NotebookPanel,
  cell: CodeCell,
  isInUse: (panel: HTMLElement) => boolean,
  steadily: (change: () => void) => void,
): Promise<boolean> {
  const kernel = sessionContext.session?.kernel;
  if (!kernel) throw new Error('The notebook has no kernel.');
  const emit = (signal: unknown, news: object): void => (signal as Signal<unknown, object>).emit(news);
  const usersRun = cell.outputArea.future;
  emit(NotebookActions.executionScheduled, { notebook, cell });
  const code = cell.model.sharedModel.getSource();
  const { outputs, count, success } = await execute(kernel, cell, code);
  // If the user has run the cell meanwhile, that run's outputs are the later ones.
  if (cell.isDisposed || cell.outputArea.future !== usersRun) return success;
  steadily(() => replaceOutputs(cell, outputs, isInUse));
  cell.model.executionCount = count;
  // JupyterLab marks an edited cell until it runs. Its one public way to lift the mark also clears the outputs.
  const model = cell.model as unknown as { _setDirty(isDirty: boolean): void };
  if (code === cell.model.sharedModel.getSource()) model._setDirty(false);
  emit(NotebookActions.executed, { notebook, cell, success });
  return success;
}
