// A file may stack the options of several assets, and a pricer takes those of one.
import { InputError } from '../../core/input';
import type { ReadOptions } from '../read';
import { plain } from '../read/headings';
import { excerpt } from '../read/limits';
import type { Row } from '../read/row';
import { columnNamed } from './columns';
import type { Layout } from './layout';
import { symbolParts } from './symbols';

/** Whether a row is one that `where` asks for. A file with symbols has a root, if not as a column. */
export function rowFilter(
  file: string,
  { at, sides, headings }: Layout,
  where: ReadOptions['where'] = {},
): (row: Row) => boolean {
  const [{ symbol }] = sides;
  const tests = Object.entries(where).map(([name, text]): ((row: Row) => boolean) => {
    const wanted = plain(String(text));
    if (name === 'root' && at.root === undefined && symbol !== undefined)
      return ({ cells }) => symbolParts(cells[symbol])?.root.toLowerCase() === wanted;
    const column = columnNamed(file, headings, name, 'where');
    return ({ cells }) => plain(cells[column] ?? '') === wanted;
  });
  return (row) => tests.every((test) => test(row));
}

/** Weekly and adjusted options add a mark to their asset's name: SPXW, NDXP, AAPL1. */
const assetOf = (name: string): string =>
  plain(name)
    .toUpperCase()
    .replace(/^\^|(?<=^\^?[A-Z]{3})(?:W|Q|PM?)$|(?<=[A-Z])\d$/g, '');

/** Gives a function that refuses a row of another asset than the first. */
export function assetCheck(file: string, { at, sides, headings }: Layout): (row: Row, root?: string) => void {
  // Cboe's table is of one asset, under however many roots.
  const byRoot = sides.length === 1 && sides[0].symbol !== undefined;
  const names = new Set<string>();
  return ({ line, cells }, root) => {
    const name = at.underlying === undefined ? byRoot && root : cells[at.underlying];
    if (!name || names.has(name)) return;
    const [first] = names.add(name);
    if (assetOf(name) === assetOf(first)) return;
    const heading = at.underlying === undefined ? 'root' : headings[at.underlying];
    throw new InputError(
      `${file}, line ${line}: the file has options on both ${excerpt(first)} and ${excerpt(name)}. ` +
        `Pick one with the option where, such as { ${excerpt(heading)}: ${excerpt(first)} }.`,
    );
  };
}
