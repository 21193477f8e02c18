// A table as a notebook shows it: set as in a journal, but with the names that one types still in sight.
import { inertHtml } from './html';
import { type GreekSymbol, scriptsHtml, withSymbols } from './symbols';
import type { SetTable, Table } from './table';
import { withRowsJoined } from './table-errors';
import { TABLE_STYLE, type TableSetting, tableHtml } from './table-html';
import { lastPanelApart, panelTables } from './table-panels';

/** A date is kept on one line. */
const plainHtml = (text: string): string =>
  inertHtml(text).replace(/\d{4}-\d\d-\d\d/g, '<span style="white-space:nowrap">$&</span>');

const symbolHtml = (symbol: GreekSymbol): string =>
  `<span title="${symbol.name}"><i>${symbol.letter}</i>${scriptsHtml(symbol)}</span>`;

/** A warning or a hint tells the reader what to type, so its names stay as they are. */
const typesetter =
  ({ hints = [] }: Table) =>
  (text: string): string =>
    text.startsWith('Warning') || hints.includes(text) ? plainHtml(text) : withSymbols(text, plainHtml, symbolHtml);

/** A row that is one parameter's gives both the letter and the name. */
const labelHtml = (text: string): string =>
  withSymbols(text, inertHtml, (symbol) => symbolHtml(symbol) + (symbol.name === text ? ` <code>${text}</code>` : ''));

/** Two tables side by side, under one title and over one set of notes. In a narrow window the second drops below. */
function sideBySideHtml(table: SetTable, setting: TableSetting): string {
  const [left, right] = lastPanelApart(table).map((part) =>
    tableHtml({ ...part, title: '', notes: [], simulated: false }, setting),
  );
  const column = (html: string): string =>
    `<div style="display:inline-block;vertical-align:top;margin-right:1.5em">${html}</div>`;
  return tableHtml(table, { ...setting, body: column(left) + column(right) });
}

/** `isLiteral` is for a table of files and columns, in which no name is a parameter's. */
export function notebookTableHtml(table: Table, isLiteral: boolean): string {
  const set = withRowsJoined({ ...table, notes: [...table.notes, ...(table.hints ?? [])] });
  const setting = isLiteral ? { typeset: plainHtml } : { typeset: typesetter(table), typesetLabel: labelHtml };
  const parts =
    table.layout === 'last-panel-beside'
      ? [sideBySideHtml(set, setting)]
      : panelTables(set).map((panel) => tableHtml(panel, setting));
  return `<style>${TABLE_STYLE}</style>${parts.join('')}`;
}
