// Gives saved figures what an export needs. A notebook stores a figure's data once, and no SVG.
import { FIGURE_TYPE, PLOTLY_TYPE } from '../../present/bundle';
import { plotIn } from '../../present/live-chart';
import { withPicture } from '../../present/outputs';
import { pictureOf } from '../../present/picture';
import type { Plot } from '../../present/plot';
import { RunError } from '../notebook/execute';
import { isDisplay, joined, metadataOf, type Output } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/job';

function completed(output: Output, notebookName: string): Output {
  if (!isDisplay(output) || metadataOf(output)?.kind !== 'figure' || output.data[FIGURE_TYPE]) return output;
  try {
    const plot = (output.data[PLOTLY_TYPE] ?? plotIn(joined(output.data['text/html']))) as Plot | undefined;
    return plot ? withPicture({ ...output, data: { ...output.data, [PLOTLY_TYPE]: plot } }, pictureOf(plot)) : output;
  } catch (error) {
    const title = metadataOf(output)?.title ?? '';
    throw new RunError(`${notebookName}, figure "${title}": ${(error as Error).message}. Run its cell again.`);
  }
}

export function withCompleteFigures<Named extends NamedNotebook>(named: Named): Named {
  const { notebook } = named;
  const cells = notebook.cells.map((cell) =>
    cell.outputs ? { ...cell, outputs: cell.outputs.map((output) => completed(output, named.name)) } : cell,
  );
  return { ...named, notebook: { ...notebook, cells } };
}
