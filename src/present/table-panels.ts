// A table whose panels fill different columns, as models with different parameters do, is set as a table for each.
import type { SetRow, SetTable } from './table';

/** The rows from each heading up to the next. */
function panelsOf(rows: SetRow[]): SetRow[][] {
  const panels: SetRow[][] = [];
  for (const row of rows) {
    if (row.kind === 'heading' || panels.length === 0) panels.push([]);
    panels[panels.length - 1].push(row);
  }
  return panels;
}

/** A panel as a table of its own. Its name heads the first column, and the columns that it leaves empty are dropped. */
function panelTable(table: SetTable, panel: SetRow[]): SetTable {
  const name = panel[0].kind === 'heading' ? panel[0].cells[0].text : table.columns[0];
  const rows = panel.filter(({ kind }) => kind !== 'heading');
  const filled = [...table.columns.keys()].filter((at) => at === 0 || rows.some(({ cells }) => cells[at]?.text));
  return {
    ...table,
    columns: filled.map((at) => (at === 0 ? name : table.columns[at])),
    rows: rows.map((row) => ({ ...row, cells: filled.map((at) => row.cells[at] ?? { text: '' }) })),
  };
}

/** The title stays over the first of the parts, and the notes go under the last. */
export const asParts = (parts: SetTable[]): SetTable[] =>
  parts.map((part, order) => {
    const isLast = order === parts.length - 1;
    return {
      ...part,
      title: order === 0 ? part.title : '',
      notes: isLast ? part.notes : [],
      simulated: isLast && part.simulated,
    };
  });

/** A table for each panel if the layout asks for that, and otherwise the table itself. */
export const panelTables = (table: SetTable): SetTable[] =>
  table.layout === 'panels-apart' ? asParts(panelsOf(table.rows).map((panel) => panelTable(table, panel))) : [table];

/** The table without its last panel, and that panel as a table of its own. */
export function lastPanelApart(table: SetTable): [SetTable, SetTable] {
  const panels = panelsOf(table.rows);
  const last = panelTable(table, panels[panels.length - 1]);
  const headings = last.columns.map((name, at) => (at === 0 ? name : ''));
  return [
    { ...table, rows: panels.slice(0, -1).flat() },
    { ...last, columns: headings },
  ];
}
