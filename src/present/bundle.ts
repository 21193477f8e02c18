// What show() sends to a notebook, and so what the report reads back. Saved notebooks hold these names for good.
import type { FindingRecord } from './finding';
import type { Score, SourceRecord } from './records';

export type { Score, SourceRecord, Tally } from './records';

/** Holds a `Table`, without the numbers behind its text. */
export const TABLE_TYPE = 'application/vnd.garch-vix.table.v1+json';
/** Holds `{ svg }`, the figure as a vector picture. Where it is missing, an export draws it from the plot. */
export const FIGURE_TYPE = 'application/vnd.garch-vix.figure.v1+json';
/** Holds plotly's `{ data, layout, config }`. A figure without it may hold that in its HTML, for `plotIn` to find. */
export const PLOTLY_TYPE = 'application/vnd.plotly.v1+json';

/** The key of our entry in an output's metadata. */
export const METADATA_KEY = 'garch-vix';

export interface OutputMetadata {
  /** A `caption` repeats the title of the figure that follows it, for notebooks. A report leaves it out. */
  kind:
    | 'table'
    | 'figure'
    | 'explorer'
    | 'equations'
    | 'caption'
    | 'notice'
    | 'finding'
    | 'progress'
    | 'settings'
    | 'skipped';
  title?: string;
  /** A figure's file name, without the extension. */
  name?: string;
  simulated?: boolean;
  sources?: SourceRecord[];
  score?: Score;
  finding?: FindingRecord;
  /** On a progress bar, which is updated in place and means nothing once the cell has ended. */
  progress?: { label: string; done: number; total: number };
  /** On the output of `configure`: the settings that the notebook ran with, seeds included. */
  settings?: Record<string, unknown>;
  /** Those of them that came from the command line, a line each. */
  changed?: string[];
  /** From the kernel: the hash of the cell's code, and when it ran, in milliseconds since 1970. */
  ran?: { code: string; at: number };
}

export interface Bundle {
  data: Record<string, unknown>;
  metadata: { [METADATA_KEY]: OutputMetadata; 'image/png'?: { width: number; height: number } };
}
