// The notebook file format, nbformat 4, as far as we read and write it.
import { readFileSync } from 'node:fs';
import { InputError } from '../../core/input';
import { METADATA_KEY, type OutputMetadata } from '../../present/bundle';

/** A file stores text either whole or as a list of lines. */
export type Text = string | string[];

export interface DisplayOutput {
  output_type: 'display_data' | 'execute_result';
  data: Record<string, unknown>;
  metadata: Record<string, unknown>;
}

export interface StreamOutput {
  output_type: 'stream';
  name: string;
  text: Text;
}

export interface ErrorOutput {
  output_type: 'error';
  ename: string;
  evalue: string;
  traceback: string[];
}

export type Output = DisplayOutput | StreamOutput | ErrorOutput;

/** Our entry in a cell's metadata. Saved notebooks hold it for good. */
export interface CellStamps {
  /** The hash of a built-in cell's source, as we shipped it. */
  shipped?: string;
  ran?: {
    /** The hash of the code that was run. */
    code: string;
    /** The hash of that code together with what the cells above it had run. */
    chain: string;
    /** The cell's execution count, and the kernel's time of the run. If either differs, it has since run elsewhere. */
    count: number | null;
    at?: number;
  };
}

export interface NotebookCell {
  cell_type: 'code' | 'markdown' | 'raw';
  source: Text;
  metadata?: { tags?: string[]; [METADATA_KEY]?: CellStamps };
  attachments?: Record<string, Record<string, Text>>;
  execution_count?: number | null;
  outputs?: Output[];
}

/** Our entry in a notebook's metadata. */
export interface NotebookNotes {
  /** The title of the report's part that the notebook belongs to. */
  part?: string;
  /** Makes the whole notebook an appendix. */
  appendix?: boolean;
  /** The hash of all the code of a built-in notebook, as we shipped it. */
  shipped?: string;
  /** The data files that it read when we last ran it. A very large one has no hash. */
  files?: { file: string; sha256: string }[];
}

export interface Notebook {
  cells: NotebookCell[];
  metadata?: {
    kernelspec?: { name?: string; language?: string };
    language_info?: object;
    [METADATA_KEY]?: NotebookNotes;
  };
  nbformat: number;
}

export const joined = (text: unknown): string => (Array.isArray(text) ? text.join('') : String(text ?? ''));

export const isDisplay = (output: Output): output is DisplayOutput =>
  output.output_type === 'display_data' || output.output_type === 'execute_result';

/** What show() said about an output, if it came from show(). */
export const metadataOf = (output: Output): OutputMetadata | undefined =>
  isDisplay(output) ? (output.metadata?.[METADATA_KEY] as OutputMetadata | undefined) : undefined;

export const outputsOf = (notebook: Notebook): Output[] => notebook.cells.flatMap((cell) => cell.outputs ?? []);

export const allMetadata = (notebook: Notebook): OutputMetadata[] =>
  outputsOf(notebook).flatMap((output) => metadataOf(output) ?? []);

export function readNotebook(path: string): Notebook {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  let notebook: Notebook | undefined;
  try {
    notebook = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is not a notebook: its JSON is broken (${(error as Error).message}).`);
  }
  if (notebook?.nbformat !== 4 || !Array.isArray(notebook.cells) || !notebook.cells.every((cell) => cell?.cell_type)) {
    throw new InputError(`${path} is not a notebook in format 4. Open it in Jupyter and save it again.`);
  }
  return notebook;
}

/** As Jupyter writes it, so that saving an unchanged notebook there changes little. */
export const notebookText = (notebook: Notebook): string => `${JSON.stringify(notebook, null, 1)}\n`;
