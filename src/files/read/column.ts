import { InputError } from '../../core/input';
import { closeRank, namesSomethingElse, plain } from './headings';
import { type Layout, spread } from './layout';
import { excerpt } from './limits';
import { looksNumeric } from './number-cells';

/** The heading that best describes a column, or its number if it has none. */
export function headingOf({ headings }: Layout, column: number): string {
  const own = headings.map((cells) => cells[column] ?? '').filter((heading) => heading !== '');
  return own.find(closeRank) ?? own[0] ?? `column ${column + 1}`;
}

function listed(layout: Layout, columns: number[]): string {
  const names = columns.slice(0, 30).map((column) => excerpt(headingOf(layout, column)));
  const repeated = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  const entries = names.map((name, at) => (repeated(name) ? `${name} (column ${columns[at] + 1})` : name));
  return entries.join(', ') + (columns.length > 30 ? ', …' : '');
}

function otherColumns({ rows, headings, dateColumn }: Layout): number[] {
  const width = Math.max(headings[0]?.length ?? 0, ...spread(rows, 400).map(({ cells }) => cells.length));
  return Array.from({ length: Math.min(width, 2000) }, (_, column) => column).filter((column) => column !== dateColumn);
}

function onlyOne(file: string, layout: Layout, columns: number[]): number {
  const [first] = columns;
  if (
    columns.length === 1 ||
    layout.rows.every(({ cells }) => columns.every((column) => cells[column] === cells[first]))
  )
    return first;
  throw new InputError(
    `${file} is ambiguous: the values could be in ${listed(layout, columns)}. ` +
      'Choose one with the option column, by its heading or by its number counting from 1.',
  );
}

/** The column with the given heading, in any letter case, or with the given number. */
export function namedColumn(file: string, layout: Layout, name: string | number, option: string): number {
  const columns = otherColumns(layout);
  const wanted = plain(String(name));
  const named = columns.filter((column) => layout.headings.some((cells) => plain(cells[column] ?? '') === wanted));
  if (typeof name === 'string' && named.length > 0) return onlyOne(file, layout, named);
  if (columns.includes(Number(name) - 1)) return Number(name) - 1;
  throw new InputError(
    `${file} has no column ${excerpt(String(name))}. In the option ${option}, name one of ${listed(layout, columns)}.`,
  );
}

/** The column headed as the close, or else the only one whose numbers are not an identifier or a row count. */
export function closingColumn(file: string, layout: Layout): number {
  const columns = otherColumns(layout);
  for (const cells of layout.headings) {
    const ranks = columns.map((column) => closeRank(cells[column] ?? ''));
    const best = Math.max(...ranks);
    if (best > 0)
      return onlyOne(
        file,
        layout,
        columns.filter((_, at) => ranks[at] === best),
      );
  }
  const seen = new Set<number>();
  for (const { cells } of layout.rows) {
    for (let at = 0; at < cells.length; at++) if (!seen.has(at) && looksNumeric(cells[at])) seen.add(at);
  }
  const numeric = columns.filter((column) => seen.has(column));
  if (numeric.length === 0) throw new InputError(`${file} has too many columns. Keep only those that you need.`);
  const isLabel = (column: number): boolean => {
    const values = layout.rows.map(({ cells }) => (/^\d+$/.test(cells[column]) ? Number(cells[column]) : Number.NaN));
    const step = values[1] - values[0];
    return (
      values.length > 2 &&
      column < layout.dateColumn &&
      Math.abs(step) <= 1 &&
      values.every((value, at) => value === values[0] + at * step)
    );
  };
  const varying = numeric.filter((column) => !isLabel(column));
  const candidates = varying.length > 0 ? varying : numeric;
  const column = onlyOne(file, layout, candidates);
  // The column meant for the values may be empty, or all text, which leaves a volume or a change as the only numbers.
  if (columns.length === 1 || !namesSomethingElse(headingOf(layout, column))) return column;
  throw new InputError(
    `${file} is ambiguous: its only numbers are under ${listed(layout, [column])}, which is not a close. ` +
      'To use them, say so with the option column.',
  );
}
