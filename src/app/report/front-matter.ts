// The YAML at the head of a notebook, with Quarto's names.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../core/input';
import { joined, type Notebook, type NotebookCell } from '../notebook/ipynb';

export interface Author {
  name: string;
  /** Affiliations and an address, a line each. */
  details: string[];
}

/** Its texts are Markdown. */
export interface FrontMatter {
  title: string;
  subtitle: string;
  authors: Author[];
  institutes: string[];
  date: string;
  abstract: string;
  keywords: string[];
  bibliography: string[];
  /** Keys of works to list though they are not cited. `*` is all of the bibliography. */
  nocite: string[];
  numbersSections: boolean;
  hasContents: boolean;
  hasProvenance: boolean;
  /** Whether code is printed. Undefined leaves it folded on the page. */
  echo?: boolean;
  /** The cell that holds it and that cell's number, the text that follows it there, and names that look misspelt. */
  cell: NotebookCell;
  number: number;
  rest: string;
  warnings: string[];
}

const KEYS =
  'title subtitle author authors institute date abstract keywords bibliography nocite number-sections toc provenance echo execute'.split(
    ' ',
  );

/** A rule across the page also starts with three hyphens, but no `name:` follows it. */
const BLOCK = /^\s*---[ \t]*\r?\n((?:#.*\r?\n)*[a-z][\w-]*:[\s\S]*?)\r?\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/;

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** A name may be given whole, or as `{ name }`, `{ literal }` or `{ given, family }`. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  if (!isRecord(value)) return String(value ?? '').trim();
  const parts = [value.department, value.name ?? value.literal].filter(Boolean);
  return parts.length > 0 ? parts.map(textOf).join(', ') : [value.given, value.family].map(textOf).join(' ').trim();
}

function authorOf(given: unknown): Author {
  const { affiliation, affiliations, institute, email } = isRecord(given) ? given : ({} as Record<string, unknown>);
  const details = [affiliation, affiliations, institute, email].flatMap(listOf).map(textOf);
  return { name: textOf(isRecord(given) ? (given.name ?? given) : given), details: details.filter(Boolean) };
}

const dateOf = (text: string): string =>
  ['today', 'now', 'last-modified'].includes(text)
    ? new Date().toLocaleDateString('en-GB', { dateStyle: 'long' })
    : text;

function misspelt(key: string): string[] {
  const nearest = KEYS.includes(key)
    ? undefined
    : KEYS.find((known) => distance(known, key) <= (key.length > 4 ? 2 : 1));
  return nearest ? [`The front matter has ${key}, which is not used. Did you mean ${nearest}?`] : [];
}

function parsedYaml(text: string, place: string): Record<string, unknown> {
  try {
    // Every value stays the text that was typed, so that a title such as 1.10 or No is not read as something else.
    return (require('yaml') as typeof import('yaml')).parse(text, { schema: 'failsafe', logLevel: 'error' });
  } catch (error) {
    const cause = (error as Error).message.trim();
    throw new InputError(`${place}: the front matter is not YAML. Put a text that holds a colon in quotes.\n${cause}`);
  }
}

/** From the notebook's first raw or Markdown cell. */
export function frontMatterOf(name: string, { cells }: Notebook): FrontMatter | undefined {
  const cell = cells.find(({ cell_type, source }) => cell_type !== 'code' && joined(source).trim());
  const match = BLOCK.exec(joined(cell?.source));
  if (!cell || !match) return undefined;
  const given = parsedYaml(match[1], `${name}, cell ${cells.indexOf(cell) + 1}`);
  const flag = (value: unknown): boolean | undefined =>
    value === undefined ? undefined : /^(?:true|yes)$/i.test(textOf(value));
  return {
    title: textOf(given.title),
    subtitle: textOf(given.subtitle),
    authors: listOf(given.author ?? given.authors).map(authorOf),
    institutes: listOf(given.institute).map(textOf),
    date: dateOf(textOf(given.date)),
    abstract: textOf(given.abstract),
    keywords: listOf(given.keywords).map(textOf),
    bibliography: listOf(given.bibliography).map(textOf),
    nocite: textOf(given.nocite).match(/(?<=@)[^\s,;\]]+/g) ?? [],
    numbersSections: flag(given['number-sections']) ?? true,
    hasContents: flag(given.toc) ?? false,
    hasProvenance: flag(given.provenance) ?? false,
    echo: flag(isRecord(given.execute) ? given.execute.echo : given.echo),
    cell,
    number: cells.indexOf(cell) + 1,
    rest: cell.cell_type === 'markdown' ? joined(cell.source).slice(match[0].length) : '',
    warnings: Object.keys(given).flatMap(misspelt),
  };
}
