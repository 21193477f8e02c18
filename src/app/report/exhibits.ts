// The tables and figures of a set of notebooks, each under a name that serves as its anchor and its file.
import { FIGURE_TYPE, type Score, TABLE_TYPE } from '../../present/bundle';
import type { Table } from '../../present/table';
import { tableCsv } from '../../present/table-csv';
import { tableLatex } from '../../present/table-latex';
import { type DisplayOutput, isDisplay, joined, metadataOf, outputsOf } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/job';
import { freshName, slug } from '../notebook/names';

export interface Exhibit {
  name: string;
  notebook: NamedNotebook;
  output: DisplayOutput;
  table?: Table;
  score?: Score;
}

export type Files = Map<string, string | Buffer>;

export const tableOf = (output: DisplayOutput): Table | undefined => output.data[TABLE_TYPE] as Table | undefined;

export const svgOf = ({ data }: DisplayOutput): string =>
  (data[FIGURE_TYPE] as { svg?: string } | undefined)?.svg ?? joined(data['image/svg+xml']);

export const pngOf = ({ data }: DisplayOutput): Buffer => Buffer.from(joined(data['image/png']), 'base64');

export function exhibitsOf(notebooks: NamedNotebook[]): Exhibit[] {
  const taken = new Set<string>();
  return notebooks.flatMap((notebook) =>
    outputsOf(notebook.notebook)
      .filter(isDisplay)
      .flatMap((output) => {
        const table = tableOf(output);
        if (!table && !svgOf(output) && !output.data['image/png']) return [];
        const { name, title, score } = metadataOf(output) ?? {};
        const prefix = /^\d+/.exec(notebook.name)?.[0] ?? slug(notebook.name);
        const own = slug(name ?? table?.name ?? table?.title ?? title ?? '') || (table ? 'table' : 'figure');
        return { name: freshName(slug(prefix) ? `${prefix}-${own}` : own, taken), notebook, output, table, score };
      }),
  );
}

export const tableFiles = (name: string, table: Table): [string, string][] => [
  [`tables/${name}.tex`, tableLatex(table, name)],
  [`tables/${name}.csv`, tableCsv(table)],
];

/** Every table as LaTeX and CSV, and every figure as SVG and PNG, by path. */
export const exhibitFiles = (exhibits: Exhibit[]): Files =>
  new Map(
    exhibits.flatMap(({ name, output, table }): [string, string | Buffer][] => {
      if (table) return tableFiles(name, table);
      const pictures: [string, string | Buffer][] = [
        [`figures/${name}.svg`, svgOf(output)],
        [`figures/${name}.png`, pngOf(output)],
      ];
      return pictures.filter(([, content]) => content.length > 0);
    }),
  );
