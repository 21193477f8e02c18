import { useDisplay } from '../../dist/present/display';

/** The bundles that some work sends to a notebook. */
export function outputsOf(work) {
  const outputs = [];
  useDisplay((bundle, displayId, update) => outputs.push({ ...bundle, displayId, update }));
  try {
    work();
  } finally {
    useDisplay(undefined);
  }
  return outputs;
}

/** The cell of a table in the row that begins with `label`, `below` lines further down. */
export function cellAt(table, label, column, below = 0) {
  const at = table.rows.findIndex(({ cells }) => cells[0].text === label);
  return table.rows[at + below].cells[table.columns.indexOf(column)];
}

/** The part of a table from the heading `name` on. */
export const panelOf = (table, name) => ({
  ...table,
  rows: table.rows.slice(table.rows.findIndex(({ kind, cells }) => kind === 'heading' && cells[0].text === name)),
});
