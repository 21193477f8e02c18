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
    const output: IOutput = { ...fields, output_type: msg_type };
    const last = outputs.at(-1);
    if (msg_type === 'stream' && last?.output_type === 'stream' && last.name === output.name) {
      last.text = `${last.text}${output.text}`;
      return;
    }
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

/** Outputs are replaced one for one. If they no longer pair up, all are drawn afresh, as after any run. */
function replaceOutputs(cell: CodeCell, outputs: IOutput[], isInUse: (panel: HTMLElement) => boolean): void {
  const model = cell.model.outputs;
  const isPaired =
    model.length === outputs.length && outputs.every((each, at) => each.output_type === model.get(at).type);
  // A stranger's outputs must be gone before the cell is trusted.
  if (!isPaired || !cell.model.trusted) model.clear();
  cell.model.trusted = true;
  for (const [at, output] of outputs.entries()) {
    const panel = samePanel(cell, at, output);
    if (panel && isInUse(panel)) storeUnseen(cell, at, output);
    else if (at < model.length) model.set(at, output);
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
  // If the user runs the cell meanwhile, that run's outputs are the later ones.
  const isOvertaken = (): boolean => cell.isDisposed || cell.outputArea.future !== usersRun;
  cell.model.executionState = 'running';
  const { outputs, count, success } = await execute(kernel, cell, code).finally(() => {
    if (!isOvertaken()) cell.model.executionState = 'idle';
  });
  if (isOvertaken()) return success;
  steadily(() => replaceOutputs(cell, outputs, isInUse));
  cell.model.executionCount = count;
  emit(NotebookActions.executed, { notebook, cell, success });
  return success;
}
