// The style of the built-in notebooks. scripts/format-cells.mjs checks the layout of their code.
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { joined, metadataOf, readNotebook } from '../src/app/notebook/ipynb';
import { NOTEBOOK_FOLDER, notebooksIn } from '../src/app/package';

const notebooks = notebooksIn(NOTEBOOK_FOLDER).map((path) => ({ name: basename(path), ...readNotebook(path) }));
const kindsOf = (cell) => (cell.outputs ?? []).map((output) => metadataOf(output)?.kind);

describe.each(notebooks)('$name', ({ cells }) => {
  const text = cells.map(({ source }) => joined(source)).join('\n');

  it('imports the package by name, so that a copy runs in any folder', () => {
    const origins = [...text.matchAll(/ from '([^']+)';/g)].map(([, origin]) => origin);
    expect(origins.filter((origin) => !/^garch-vix(\/replicate)?$/.test(origin))).toEqual([]);
  });

  it('folds each cell that words a finding, and puts it after its evidence', () => {
    for (const [at, cell] of cells.entries()) {
      if (!kindsOf(cell).includes('finding')) continue;
      expect(cell.metadata).toMatchObject({ jupyter: { source_hidden: true } });
      expect(cells.slice(0, at).flatMap(kindsOf)).toContain('table');
    }
  });

  it('shows no result by accident, as a cell that ends in an assignment would', () => {
    expect(
      cells.flatMap(({ outputs = [] }) => outputs).filter((output) => output.output_type === 'execute_result'),
    ).toEqual([]);
  });

  it('uses the field’s words', () => {
    expect(text).not.toMatch(/\b(?:the|its) index\b|\bclimb/i);
  });
});

it('the papers’ tables are found by their headings', () => {
  const headings = notebooks.flatMap(({ cells }) =>
    cells.flatMap(({ source }) => joined(source).match(/^#+ .*/gm) ?? []),
  );
  for (const wanted of [
    'The LRNVR tables',
    'The mLRNVR tables',
    ...[1, 2, 3, 4, 5, 6, 7, 8].map((n) => `Table ${n}:`),
  ]) {
    expect(headings.join('\n')).toContain(wanted);
  }
});
