// Tables, figures and notices in the forms that notebooks display.
import { type Bundle, FIGURE_TYPE, METADATA_KEY, type OutputMetadata, PLOTLY_TYPE, TABLE_TYPE } from './bundle';
import type { Figure } from './figure';
import { inertHtml, printable, SIMULATED_NOTE } from './html';
import type { Notice } from './notice';
import { pictureOf } from './picture';
import type { Table } from './table';
import { TABLE_STYLE, tableHtml } from './table-html';
import { tableText } from './table-text';

export function tableBundle({ score, sources, ...table }: Table): Bundle {
  const { title, simulated } = table;
  const rows = table.rows.map((row) => ({ ...row, cells: row.cells.map(({ value: _, ...cell }) => cell) }));
  const metadata: OutputMetadata = {
    kind: 'table',
    title,
    simulated,
    ...(score && { score }),
    ...(sources && { sources }),
  };
  return {
    data: {
      [TABLE_TYPE]: { ...table, rows },
      'text/html': `<style>${TABLE_STYLE}</style>${tableHtml(table)}`,
      'text/plain': tableText(table),
    },
    metadata: { [METADATA_KEY]: metadata },
  };
}

export const figureText = ({ title, simulated }: Figure): string =>
  `[Figure${title && `: ${printable(title)}`}]${simulated ? ` ${SIMULATED_NOTE}` : ''}`;

/** The picture has no title of its own, so that a paper can caption it. A notebook gets this above it. */
export const captionBundle = ({ title }: Figure): Bundle => ({
  data: {
    'text/html': `<p style="font-weight:600;margin:.6em 0 0">${inertHtml(title)}</p>`,
    'text/plain': printable(title),
  },
  metadata: { [METADATA_KEY]: { kind: 'caption' } },
});

export function figureBundle(figure: Figure): Bundle {
  const { title, name, simulated, plot } = figure;
  const { svg, png } = pictureOf(plot);
  return {
    data: { [PLOTLY_TYPE]: plot, [FIGURE_TYPE]: { svg }, 'image/png': png, 'text/plain': figureText(figure) },
    metadata: {
      [METADATA_KEY]: { kind: 'figure', title, simulated, ...(name && { name }) },
      'image/png': { width: plot.layout.width, height: plot.layout.height },
    },
  };
}

export const noticeBundle = ({ text }: Notice): Bundle => ({
  data: {
    'text/html': `<p style="border-left:4px solid #e69f00;padding:.4em .8em;background:#e69f001a">${inertHtml(text)}</p>`,
    'text/plain': printable(text),
  },
  metadata: { [METADATA_KEY]: { kind: 'notice' } },
});
