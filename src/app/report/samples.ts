// The markets that the notebooks show, each once.
import type { Table } from '../../present/table';
import { type DisplayOutput, metadataOf } from '../notebook/ipynb';
import { tableOf } from './exhibits';

export interface Sample {
  /** What `show(market)` gave. */
  table: Table;
  /** The numbers of the sections that use it. */
  sections: number[];
}

/** The columns of a market's table that describe its files, and are the same in every window. */
export const FILE_COLUMNS = ['Series', 'File', 'Column', 'First', 'Last'];

/** Other tables name their files too, such as one of option quotes. */
export const isMarketTable = (output: DisplayOutput): boolean =>
  metadataOf(output)?.sources !== undefined && FILE_COLUMNS.every((name, at) => tableOf(output)?.columns[at] === name);

export function samplesOf(sections: { number: number; markets: DisplayOutput[] }[]): Sample[] {
  const samples = new Map<string, Sample>();
  for (const { number, markets } of sections) {
    for (const output of markets) {
      const table = tableOf(output) as Table;
      // Not the notes, which may differ with how the same files were asked for.
      const key = JSON.stringify([table.title, table.rows, metadataOf(output)?.sources]);
      const known = samples.get(key) ?? { table, sections: [] };
      const notes = [...new Set([...known.table.notes, ...table.notes])];
      samples.set(key, { table: { ...table, notes }, sections: [...new Set([...known.sections, number])] });
    }
  }
  return [...samples.values()];
}

/** The first and the last day of a sample, which its title gives. */
export const windowOf = ({ table }: Sample): string[] => table.title.match(/\d{4}-\d\d-\d\d/g) ?? [];

/** Samples go by letter, since sections and tables have numbers. */
export const sampleName = (at: number): string => String.fromCharCode(65 + (at % 26)).repeat(1 + Math.floor(at / 26));
