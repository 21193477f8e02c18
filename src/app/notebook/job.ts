// A notebook that is to be run, and how.
import type { Notebook } from './ipynb';

export interface NamedNotebook {
  /** The file's name without its folder and extension. */
  name: string;
  path: string;
  notebook: Notebook;
  /** True if its outputs are those of an earlier run with the same code, settings and files. */
  isReused?: boolean;
}

export interface Job extends NamedNotebook {
  cwd: string;
}

export interface RunOptions {
  /** The values of GARCH_VIX_DATA and GARCH_VIX_SETTINGS in the kernels. */
  data?: string;
  settings?: string;
  /** How many notebooks run at once. */
  lanes?: number;
  /** Seconds that each notebook may take. */
  timeout?: number;
  signal?: AbortSignal;
  /** Keeps each run for later, and does not check the types of unedited built-in notebooks, which CI has checked. */
  isForExport?: boolean;
  /** Takes the outputs of a kept run where they still hold. */
  reuse?: boolean;
}
