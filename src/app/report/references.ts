// The list of references: the works that are cited by key, named in the text, or listed by a notebook itself.
import { namesInShort, openingOf, type Work, workHtml } from './bibliography';
import { SLOT } from './draft';

export interface Reference {
  html: string;
  /** Missing for one that a notebook wrote out itself. */
  work?: Work;
}

/** What may stand between two authors' names, and between the last name and the year. */
const BETWEEN_NAMES = '(?:,? and |, | &amp; |[-–])';
const BEFORE_YEAR = "(?:(?:’|'|&#39;)s)?,? \\(?";

/** Matches "Duan (1995)", "Duan's (1995)", "(Duan, 1995)" and "Glosten et al. 1993". */
function citationOf({ authors, year }: Work): RegExp {
  const names = authors.map(({ family }) => family);
  const beginnings = [names.join(BETWEEN_NAMES)];
  if (names.length > 2) beginnings.push(`${names[0]} et al\\.?`);
  const endings = [BEFORE_YEAR + year];
  // Several names together tell a work without its year, unless another year follows.
  if (names.length > 1) endings.push(`\\b(?!${BEFORE_YEAR}\\d{4})`);
  return new RegExp(`\\b(?:${beginnings.join('|')})(?:${endings.join('|')})`);
}

const textOf = (html: string): string =>
  html
    .replace(/<[^>]*>/g, '')
    .replace(SLOT, '')
    .trim();

/** Those of the standard works that some HTML names in words. */
export function worksNamedIn(html: string, works: Work[]): Work[] {
  const text = textOf(html.replace(/<\/(?:t[dh]|p|li|h\d)>/g, ' ')).replace(/\s+/g, ' ');
  return works.filter((work) => citationOf(work).test(text));
}

/** A cell tagged `references` gives a work to each list item or paragraph. */
export const writtenReferences = (html: string): string[] =>
  html
    .replace(/<h(\d).*?<\/h\1>/g, '')
    .split(/<\/?(?:li|p|ul|ol)\b[^>]*>/)
    .flatMap((entry) => entry.trim() || []);

/** Works that a citation would not tell apart become 2020a and 2020b. */
function withYearsApart(works: Work[]): Work[] {
  const labelOf = (work: Work): string => `${namesInShort(work)} ${work.year}`;
  return works.map((work) => {
    const alike = works.filter((other) => labelOf(other) === labelOf(work));
    const letter = String.fromCharCode('a'.charCodeAt(0) + alike.indexOf(work));
    return alike.length > 1 ? { ...work, year: work.year + letter } : work;
  });
}

/** An entry up to its year, by which the same work is known however it came to be listed. */
const authorsAndYear = (html: string): string | undefined => /^.*?\d{4}/s.exec(textOf(html))?.[0];

const byAlphabet = (one: Reference, other: Reference): number =>
  textOf(one.html).localeCompare(textOf(other.html), 'en');

const entryOf = (work: Work): Required<Reference> => ({ work, html: workHtml(work) });

/** In the order of the alphabet. A work that is only `named` gives way to the same one cited or written out. */
export function referencesOf(cited: Work[], named: Work[], written: string[]): Reference[] {
  const listed = [...written, ...cited.map(openingOf)].map(authorsAndYear);
  const isListed = (work: Work): boolean =>
    listed.includes(authorsAndYear(openingOf(work))) || cited.some(({ key }) => key === work.key);
  const works = [...cited, ...named.filter((work) => !isListed(work))];
  // The letters after a year follow the order of the list, so the works are sorted before they get them.
  const inOrder = works
    .map(entryOf)
    .sort(byAlphabet)
    .map(({ work }) => work);
  const writtenOut = [...new Set(written)].map((html) => ({ html }));
  return [...withYearsApart(inOrder).map(entryOf), ...writtenOut].sort(byAlphabet);
}
