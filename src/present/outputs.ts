// Tables, figures and notices in the forms that notebooks display.
import { type Bundle, FIGURE_TYPE, METADATA_KEY, type OutputMetadata, PLOTLY_TYPE, TABLE_TYPE } from './bundle';
import type { Figure } from './figure';
import { type Finding, findingBasis, findingLabel } from './finding';
import { inertHtml, printable, SIMULATED_NOTE } from './html';
import type { Notice } from './notice';
import type { Picture } from './picture';
import type { Table } from './table';
import { notebookTableHtml } from './table-notebook';
import { tableText } from './table-text';

const anchorOf = (name: string): string => `exhibit-${name.replace(/^(?:tbl|fig)-/, '').replace(/[^\w-]/g, '-')}`;

/** What a finding's link in a notebook leads to. */
const anchorHtml = (name: string | undefined): string => (name ? `<a id="${anchorOf(name)}"></a>` : '');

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
      'text/html': anchorHtml(table.name) + notebookTableHtml(table, sources !== undefined),
      'text/plain': tableText(table),
    },
    metadata: { [METADATA_KEY]: metadata },
  };
}

export const figureText = ({ title, simulated }: Figure): string =>
  `[Figure${title && `: ${printable(title)}`}]${simulated ? ` ${SIMULATED_NOTE}` : ''}`;

/** The picture has no title of its own, so that a paper can caption it. A notebook gets this above it. */
export const captionBundle = ({ title, name }: Figure): Bundle => ({
  data: {
    'text/html': `<p style="font-weight:600;margin:.6em 0 0">${anchorHtml(name)}${inertHtml(title)}</p>`,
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

/** A notebook numbers nothing, so there an exhibit goes by its name. */
const exhibitLink = (name: string): string => `<a href="#${anchorOf(name)}">${inertHtml(name)}</a>`;

/** A quotation, which is still set apart where styles are dropped. Its tint is see-through, to suit a dark page too. */
export function findingBundle(finding: Finding): Bundle {
  const { kind, ...record } = finding;
  const style =
    'margin:.6em 0;padding:.6em .9em;max-width:52em;border:0;border-left:4px solid #2f8fdf;background:#2f8fdf1a;color:inherit';
  const text = inertHtml(finding.text).replace(
    /(?<!\w)@(tbl|fig)-(\w+(?:-\w+)*)/g,
    (_, prefix, name) => `${prefix === 'tbl' ? 'Table' : 'Figure'} “${exhibitLink(name)}”`,
  );
  const links = finding.exhibits?.map((name) => `“${exhibitLink(name)}”`).join(', ');
  const basis = [inertHtml(findingBasis(finding)), links && `See ${links}`].filter(Boolean).join('. ');
  const body = `<b>${findingLabel(finding)}</b> ${text}${basis && `<br><small>${basis}.</small>`}`;
  return {
    data: { 'text/html': `<blockquote style="${style}">${body}</blockquote>`, 'text/plain': findingText(finding) },
    metadata: { [METADATA_KEY]: { kind, finding: record, ...(finding.data === 'simulated' && { simulated: true }) } },
  };
}

export function findingText(finding: Finding): string {
  const basis = findingBasis(finding);
  return printable(`${findingLabel(finding)} ${finding.text}${basis && ` (${basis}.)`}`);
}
