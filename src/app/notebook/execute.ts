// Runs one notebook's cells in order, and keeps their outputs as Jupyter would.
import type { OutputMetadata } from '../../present/bundle';
import type { Content, Kernel } from './client';
import { type DisplayOutput, joined, metadataOf, type Notebook, type Output } from './ipynb';

/** A notebook could not be run to its end. The message names the notebook and the cell. */
export class RunError extends Error {
  override name = 'RunError';
}

export interface Step {
  /** The code cell that is running, counted from 1, and how many there are. */
  cell: number;
  cells: number;
  progress?: OutputMetadata['progress'];
}

function record(outputs: Output[], displays: Map<string, DisplayOutput>, type: string, content: Content): void {
  const { transient, ...fields } = content;
  const id = (transient as { display_id?: string } | undefined)?.display_id;
  const last = outputs.at(-1);
  if (type === 'update_display_data') Object.assign(displays.get(id ?? '') ?? {}, fields);
  else if (type === 'stream' && last?.output_type === 'stream' && last.name === fields.name) {
    last.text = `${last.text}${fields.text}`;
  } else if (['stream', 'display_data', 'execute_result', 'error'].includes(type)) {
    outputs.push({ output_type: type, ...fields } as Output);
    if (id !== undefined) displays.set(id, outputs.at(-1) as DisplayOutput);
  }
}

/** Gives a copy of the notebook with fresh outputs. */
export async function executeNotebook(
  kernel: Kernel,
  name: string,
  original: Notebook,
  onStep: (step: Step) => void = () => {},
): Promise<Notebook> {
  const notebook = structuredClone(original);
  const cells = notebook.cells.filter((cell) => cell.cell_type === 'code');
  const displays = new Map<string, DisplayOutput>();
  for (const [at, cell] of cells.entries()) {
    const code = joined(cell.source);
    const outputs: Output[] = [];
    const step = { cell: at + 1, cells: cells.length };
    Object.assign(cell, { outputs, execution_count: step.cell });
    onStep(step);
    const listener = (type: string, content: Content): void => {
      record(outputs, displays, type, content);
      const progress = metadataOf({ output_type: 'display_data', ...content } as Output)?.progress;
      if (progress) onStep({ ...step, progress });
    };
    // `for_report` is our own: it asks for figures with their SVG, and with no script for a notebook's page.
    const reply = await kernel
      .request('execute_request', { code, silent: false, allow_stdin: false, for_report: true }, listener)
      .catch((error: Error): Content => ({ status: 'error', traceback: [error.message] }));
    if (reply.status !== 'ok') {
      const place = `cell ${notebook.cells.indexOf(cell) + 1} (code cell ${step.cell})`;
      const excerpt = code.split('\n').slice(0, 8).join('\n').replace(/^/gm, '  | ');
      const reason = (reply.traceback as string[] | undefined)?.join('\n') ?? 'The kernel did not run it.';
      throw new RunError(`${name} failed in ${place}:\n${excerpt}\n${reason}`);
    }
  }
  return notebook;
}
