// A section that was skipped for lack of data leaves the report, with its text.
import { joined, metadataOf, type Notebook, type NotebookCell } from './ipynb';

const HEADING = /^#{1,6} .*/;

const kindsOf = (cell: NotebookCell): (string | undefined)[] =>
  (cell.outputs ?? []).map((output) => metadataOf(output)?.kind);

const isSkipped = (cell: NotebookCell): boolean => kindsOf(cell).includes('skipped');

const headingOf = (cell: NotebookCell): string | undefined =>
  cell.cell_type === 'markdown' ? HEADING.exec(joined(cell.source).trimStart())?.[0] : undefined;

/** The cells from each heading, of any level, up to the next. */
function sectionsOf(cells: NotebookCell[]): NotebookCell[][] {
  const sections: NotebookCell[][] = [[]];
  for (const cell of cells) {
    if (headingOf(cell)) sections.push([]);
    sections[sections.length - 1].push(cell);
  }
  return sections;
}

/** A skipped cell keeps what it showed before it stopped, such as the reason, but not its code. */
function withoutMark(cell: NotebookCell): NotebookCell {
  if (!isSkipped(cell)) return cell;
  return { ...cell, source: '', outputs: cell.outputs?.filter((output) => metadataOf(output)?.kind !== 'skipped') };
}

/** The outputs that a section still has, under its heading. The notebook's title stays in any case. */
function remainsOf(section: NotebookCell[]): NotebookCell[] {
  const shown = section.map(withoutMark).filter(({ outputs = [] }) => outputs.length > 0);
  const heading = headingOf(section[0]);
  const staysHeaded = heading !== undefined && (shown.length > 0 || heading.startsWith('# '));
  return staysHeaded ? [{ ...section[0], source: heading }, ...shown] : shown;
}

export function withoutSkippedSections(notebook: Notebook): Notebook {
  const cells = sectionsOf(notebook.cells).flatMap((section) =>
    section.some(isSkipped) ? remainsOf(section) : section,
  );
  return { ...notebook, cells };
}
