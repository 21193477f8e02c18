// Tables, figures and notices in the forms that notebooks display.
import { type Bundle, FIGURE_TYPE, METADATA_KEY, type OutputMetadata, PLOTLY_TYPE, TABLE_TYPE } from './bundle';
import type { Figure } from './figure';
import { inertHtml, printable, SIMULATED_NOTE } from './html';
import type { Notice } from './notice';
import type { Picture } from './picture';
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

/** The chart alone. Its picture takes far longer to make, and is added by `withPicture`. */
export function figureBundle(figure: Figure): Bundle {
  const { title, name, simulated, plot } = figure;
  return {
    // A copy, since the figure may be edited and shown again before the picture is ready.
    data: { [PLOTLY_TYPE]: JSON.parse(JSON.stringify(plot)), 'text/plain': figureText(figure) },
    metadata: {
      [METADATA_KEY]: { kind: 'figure', title, simulated, ...(name && { name }) },
      'image/png': { width: plot.layout.width, height: plot.layout.height },
    },
  };
}

export const withPicture = <Output extends Pick<Bundle, 'data'>>(output: Output, { svg, png }: Picture): Output => ({
  ...output,
  data: { ...output.data, [FIGURE_TYPE]: { svg }, 'image/png': png },
});

export const noticeBundle = ({ text }: Notice): Bundle => ({
  data: {
    'text/html': `<p style="border-left:4px solid #e69f00;padding:.4em .8em;background:#e69f001a">${inertHtml(text)}</p>`,
    'text/plain': printable(text),
  },
  metadata: { [METADATA_KEY]: { kind: 'notice' } },
});
