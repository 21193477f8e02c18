// Notebooks as the report reads them: each cell with its number, what the user changed, and what is out of date.

import type { DataKind } from '../../files/loaded';
import { METADATA_KEY, TABLE_TYPE } from '../../present/bundle';
import {
  allMetadata,
  isDisplay,
  joined,
  metadataOf,
  type Notebook,
  type NotebookCell,
  type Output,
} from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/job';
import { withoutSkippedSections } from '../notebook/skipped';
import { type Staleness, staleCells, staleWarning } from '../notebook/stale';
import { isAsShipped } from '../notebook/stamps';
import { withoutMarks } from './draft';
import { tableOf } from './exhibits';
import { type FrontMatter, frontMatterOf } from './front-matter';
import { forReaders } from './readers';

export interface ReportCell extends NotebookCell {
  /** Its place in the file, counted from 1. */
  number: number;
  stale?: Staleness;
}

export interface ReportNotebook extends NamedNotebook {
  notebook: Notebook & { cells: ReportCell[] };
  front?: FrontMatter;
  /** Names its stale cells. Empty if it has none. */
  staleWarning: string;
}

export const isTagged = (cell: NotebookCell, tag: string): boolean => cell.metadata?.tags?.includes(tag) === true;

/** Quarto's options at the head of a code cell, such as `//| label: tbl-errors`. */
const OPTION = /^\/\/ ?\| *([\w-]+): *(.*?)\s*$/gm;

export const withoutOptions = (code: string): string => code.replace(OPTION, '').replace(/^\s*\n/, '');

function optionOf(cell: NotebookCell, name: string): string[] {
  const given = [...joined(cell.source).matchAll(OPTION)].filter(([, key]) => key === name);
  return given.map(([, , value]) => value.replace(/^(["'])(.*)\1$/, '$2'));
}

const isFigure = (output: Output): boolean =>
  isDisplay(output) && !tableOf(output) && metadataOf(output)?.kind === 'figure';

/** The first `label` and caption go to the cell's first table or figure, the second to its second, and so on. */
function labelledOutputs(cell: NotebookCell): Output[] | undefined {
  const [tables, figures] = ['tbl', 'fig'].map((prefix) => ({
    names: optionOf(cell, 'label').flatMap((label) => (label.startsWith(`${prefix}-`) ? label.slice(4) : [])),
    titles: optionOf(cell, `${prefix}-cap`),
  }));
  const renamed = ({ names, titles }: typeof tables): object => {
    const [name, title] = [names.shift(), titles.shift()];
    return { ...(name && { name }), ...(title && { title }) };
  };
  return cell.outputs?.map((output) => {
    if (!isDisplay(output)) return output;
    const table = tableOf(output);
    if (table) {
      const forReport = forReaders({ ...table, ...renamed(tables) }, metadataOf(output)?.sources !== undefined);
      return { ...output, data: { ...output.data, [TABLE_TYPE]: forReport } };
    }
    if (!isFigure(output)) return output;
    return {
      ...output,
      metadata: { ...output.metadata, [METADATA_KEY]: { ...metadataOf(output), ...renamed(figures) } },
    };
  });
}

function tagsOf(cell: NotebookCell, isChanged: boolean): string[] {
  const isOff = (option: string): boolean => optionOf(cell, option).includes('false');
  // Our instructions and exercises are left out, but what the user has made of one is the user's work.
  const kept = (cell.metadata?.tags ?? []).filter((tag) => tag !== 'teaching' || !isChanged);
  return [...kept, ...(isOff('echo') ? ['remove-input'] : []), ...(isOff('include') ? ['remove-cell'] : [])];
}

/** Text from a notebook must not pass for one of the draft's slots. */
function withoutSlots(notebook: Notebook): Notebook {
  const text = JSON.stringify(notebook);
  const plain = withoutMarks(text);
  return plain === text ? notebook : JSON.parse(plain);
}

export function forReport(given: NamedNotebook): ReportNotebook {
  const named = { ...given, notebook: withoutSlots(given.notebook) };
  const { name, notebook } = named;
  const stale = staleCells(named);
  const front = frontMatterOf(name, notebook);
  const cells = notebook.cells.map(
    (cell, at): ReportCell => ({
      ...cell,
      ...(cell === front?.cell && { source: front.rest }),
      ...(cell.outputs && { outputs: labelledOutputs(cell) }),
      metadata: { ...cell.metadata, tags: tagsOf(cell, isAsShipped(cell, name, notebook) === false) },
      number: at + 1,
      stale: stale.get(cell),
    }),
  );
  const shown = withoutSkippedSections({ ...notebook, cells }) as ReportNotebook['notebook'];
  return { ...named, notebook: shown, front, staleWarning: staleWarning(named) };
}

/** A cell tagged `experiment` simulates on purpose. Its exhibits say so, but it does not make the notebook's data simulated. */
const withoutExperiments = (notebook: Notebook): Notebook => ({
  ...notebook,
  cells: notebook.cells.filter((cell) => !isTagged(cell, 'experiment')),
});

/** Undefined for a notebook that shows no sign of either kind. */
export function dataKindOf({ notebook }: NamedNotebook): DataKind | undefined {
  const all = allMetadata(withoutExperiments(notebook));
  const findings = all.map(({ finding }) => finding?.data);
  const hasSimulated = all.some(({ simulated }) => simulated) || findings.includes('mixed');
  const hasReal =
    all.some(({ sources, simulated }) => sources?.length && !simulated) ||
    findings.includes('real') ||
    findings.includes('mixed');
  if (hasSimulated) return hasReal ? 'mixed' : 'simulated';
  return hasReal ? 'real' : undefined;
}
