// The list of references: the works that are cited by key, named in the text, or listed by a notebook itself.
import { namesInShort, openingOf, type Work, workHtml } from './bibliography';
import { SLOT } from './draft';

export interface Reference {
  html: string;
  /** Missing for one that a notebook wrote out itself. */
  work?: Work;
}

/** Matches "Duan (1995)", "Duan's (1995)", "(Duan, 1995)" and "Glosten et al. 1993". */
function citationOf({ authors, year }: Work): RegExp {
  const names = authors.map(({ family }) => family);
  const inFull = names.join('(?:,? and |, | &amp; |[-–])');
  const named = `\\b(?:${inFull}${names.length > 2 ? `|${names[0]} et al\\.?` : ''})`;
  const beforeYear = "(?:(?:’|'|&#39;)s)?,? \\(?";
  // Several names together tell a work without its year, unless another year follows.
  return new RegExp(`${named}(?:${beforeYear}${year}${names.length > 1 ? `|\\b(?!${beforeYear}\\d{4})` : ''})`);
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
    return alike.length > 1 ? { ...work, year: work.year + String.fromCharCode(97 + alike.indexOf(work)) } : work;
  });
}

/** In the order of the alphabet. A work that is only `named` gives way to the same one cited or written out. */
export function referencesOf(cited: Work[], named: Work[], written: string[]): Reference[] {
  const opening = (html: string): string | undefined => /^.*?\d{4}/s.exec(textOf(html))?.[0];
  const present = [...written, ...cited.map(openingOf)].map(opening);
  const others = named.filter(
    (work) => !present.includes(opening(openingOf(work))) && !cited.some(({ key }) => key === work.key),
  );
  const byAlphabet = (one: Reference, other: Reference): number =>
    textOf(one.html).localeCompare(textOf(other.html), 'en');
  const entryOf = (work: Work): Reference => ({ work, html: workHtml(work) });
  const inOrder = [...cited, ...others]
    .map(entryOf)
    .sort(byAlphabet)
    .flatMap(({ work }) => work ?? []);
  return [...withYearsApart(inOrder).map(entryOf), ...[...new Set(written)].map((html) => ({ html }))].sort(byAlphabet);
}
