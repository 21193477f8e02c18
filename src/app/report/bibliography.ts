// The works that can be cited: those of the author's .bib files, and the standard ones that come with the package.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/input';
import { decode } from '../../files/read/decode';
import { escapeHtml } from '../../present/html';
import { slug } from '../notebook/names';
import { PACKAGE_ROOT } from '../package';
import { withoutMarks } from './draft';
import { listed } from './words';
import { WORKS } from './works';

export interface Person {
  family: string;
  /** Empty for an institution. */
  initials: string;
}

/** All of it is plain text. */
export interface Work {
  key: string;
  /** The family name `others` stands for "et al.". */
  authors: Person[];
  year: string;
  title: string;
  /** Where it appeared, as in "Mathematical Finance 5(1), 13–32". */
  source: string;
  url?: string;
  /** True of the papers that the built-in notebooks replicate. */
  isReplicated?: boolean;
}

/** From "Duan, J.-C. (1995). Title. Source.", which gets the key duan1995. */
function workOf(line: string): Work {
  const [, names, year, title, source] = /^(.*?) \((\d{4})\)\. (.*?[.?]) (.*)\.$/.exec(line) as string[];
  const authors = names.split(/(?<=\.)(?:, | and )/).map((name) => {
    const [family, initials] = name.split(', ');
    return { family, initials };
  });
  return { key: slug(authors[0].family) + year, authors, year, title: title.replace(/\.$/, ''), source };
}

export function standardWorks(): Work[] {
  const folder = join(PACKAGE_ROOT, 'data', 'published');
  const replicated: string[] = readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .flatMap((file) => JSON.parse(readFileSync(join(folder, file), 'utf8')).citation ?? []);
  const works = [...replicated.map((line) => ({ ...workOf(line), isReplicated: true })), ...WORKS.map(workOf)];
  // Two works of one first author and year go by all their authors, as engle-ng1993 does.
  const isShared = (work: Work): boolean => works.some((other) => other !== work && other.key === work.key);
  const longKey = ({ authors, year }: Work): string => slug(authors.map(({ family }) => family).join(' ')) + year;
  return works.map((work) => (isShared(work) ? { ...work, key: longKey(work) } : work));
}

/** An entry as Citation.js gives it, in the Citation Style Language's terms. */
type Entry = Partial<Record<string, string>> & {
  author?: Record<string, string>[];
  editor?: Record<string, string>[];
  issued?: { 'date-parts'?: number[][]; literal?: string };
};

const GENRES: Record<string, string> = { phdthesis: 'PhD thesis', mathesis: 'Master’s thesis', techreport: 'Report' };

/** Citation.js marks italics and protected capitals with tags. */
const plain = (text: unknown): string =>
  withoutMarks(String(text ?? ''))
    .replace(/<\/?(?:i|b|sup|sub|span)\b[^>]*>/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize('NFC');

function personOf(name: Record<string, string>): Person {
  const family = [name['dropping-particle'], name['non-dropping-particle'], name.family ?? name.literal];
  const initials = plain(name.given)
    .replace(/(\p{L})[\p{L}'’]*\.?/gu, '$1.')
    .replace(/\.(?=\p{L})/gu, '. ');
  return { family: plain(family.filter(Boolean).join(' ')), initials };
}

function sourceOf(entry: Entry): string {
  const { volume, issue, genre = '', number, page, publisher, edition, note } = entry;
  const isInBook = ['chapter', 'paper-conference'].includes(entry.type ?? '');
  const editors = entry.author && entry.editor && `${namesInFull(entry.editor.map(personOf))} (eds.), `;
  const container = entry['container-title'] && `${isInBook ? `In ${editors ?? ''}` : ''}${entry['container-title']}`;
  const parts = [
    [container, `${volume ?? ''}${issue ? `(${issue})` : ''}`],
    [entry['collection-title'] ?? GENRES[genre] ?? genre, number ?? entry['collection-number']],
    [edition && `edition ${edition}`],
    [page?.replace(/-+/g, '–')],
    [publisher],
    [entry['publisher-place']],
    [note],
  ];
  return plain(
    parts
      .map((words) => words.filter(Boolean).join(' '))
      .filter(Boolean)
      .join(', '),
  );
}

/** Reads BibTeX and BibLaTeX. */
export function readBibliography(path: string, notebook: string): Work[] {
  const { plugins } = require('@citation-js/core') as typeof import('@citation-js/core');
  require('@citation-js/plugin-bibtex');
  let entries: Entry[];
  try {
    // With its type given, Citation.js takes no text for an address to fetch.
    entries = plugins.input.chain(decode(readFileSync(path)), {
      forceType: '@biblatex/text',
      generateGraph: false,
    }) as Entry[];
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const fault =
      code === 'ENOENT'
        ? 'does not exist. Give its path from the notebook’s folder.'
        : `cannot be read as BibTeX: ${message}`;
    throw new InputError(`${notebook}: the bibliography ${path} ${fault}`);
  }
  return entries.map((entry) => ({
    key: entry['citation-key'] ?? '',
    authors: (entry.author ?? entry.editor ?? []).map(personOf),
    year: plain(entry.issued?.['date-parts']?.[0]?.[0] ?? entry.issued?.literal ?? 'n.d.'),
    title: plain(entry.title),
    source: sourceOf(entry),
    url: entry.DOI ? `https://doi.org/${entry.DOI.replace(/^https?:\/\/[^/]*\//, '')}` : entry.URL,
  }));
}

function namesInFull(people: Person[]): string {
  const named = people.filter(({ family }) => family !== 'others');
  const names = named.map(({ family, initials }) => (initials ? `${family}, ${initials}` : family));
  return named.length < people.length ? `${names.join(', ')} et al.` : listed(names);
}

/** As a citation has them: "Duan", "Hao and Zhang" or "Glosten et al.". A work with no author goes by its title. */
export function namesInShort({ authors, title }: Work): string {
  const families = authors.map(({ family }) => family);
  if (families.length > 2 || families.includes('others')) return `${families[0]} et al.`;
  return families.join(' and ') || title;
}

const sentence = (text: string): string => text && (/[.?!]$/.test(text) ? text : `${text}.`);

/** What follows the authors and the year in the list of references. */
export const titleAndSource = ({ title, source, authors }: Work): string =>
  [authors.length > 0 ? title : '', source].filter(Boolean).map(sentence).join(' ');

export const openingOf = (work: Work): string => `${namesInFull(work.authors) || work.title} (${work.year})`;

export function workHtml(work: Work): string {
  const url = escapeHtml(work.url ?? '');
  const link = /^https?:\/\//.test(url) ? `<a href="${url}">${url}</a>` : url;
  return `${escapeHtml(`${openingOf(work)}. ${titleAndSource(work)}`)} ${link}`.trim();
}
