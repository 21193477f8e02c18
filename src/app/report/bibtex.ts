// The cited works as a file that BibTeX reads, whatever dialect the author's own file was in.
import { plainLatex } from '../../present/latex-text';
import type { Person, Work } from './bibliography';
import { SLOT } from './draft';
import { workId } from './fill';
import { markdown } from './markdown-reader';

export const bibtexKey = (work: Work): string => (/^[\w:.+/-]+$/.test(work.key) ? work.key : workId(work));

/** BibTeX counts every brace, escaped or not. */
const field = (text: string): string =>
  plainLatex(text).replaceAll('\\{', '\\textbraceleft{}').replaceAll('\\}', '\\textbraceright{}');

function nameOf({ family, initials }: Person): string {
  if (family === 'others') return family;
  const isPlain = /^[\p{L} '’-]+$/u.test(family) && initials && !/\band\b/.test(family);
  return `${isPlain ? field(family) : `{${field(family)}}`}${initials && `, ${field(initials)}`}`;
}

const IN_JOURNAL = /^(?<journal>[^,]*) (?<volume>\d+)(?:\((?<number>[^)]*)\))?(?:, (?<pages>[\d–]+))?$/;

export function bibtexEntry(work: Work): string {
  const { authors, year, title, source, url } = work;
  const article = IN_JOURNAL.exec(source)?.groups;
  const fields = {
    author: authors.map(nameOf).join(' and ') || `{${field(title)}}`,
    // The second pair of braces keeps the title's capitals.
    title: authors.length > 0 && title ? `{${field(title)}}` : '',
    ...Object.fromEntries(
      Object.entries(article ?? { howpublished: source }).map(([name, text]) => [name, field(text ?? '')]),
    ),
    year: field(year),
    url: url?.replace(/[^\w!#%&()*+,./:;=?@~-]/gu, (sign) => encodeURIComponent(sign)),
  };
  const lines = Object.entries(fields).flatMap(([name, text]) => (text ? `  ${name} = {${text}},\n` : []));
  return `@${article ? 'article' : 'misc'}{${bibtexKey(work)},\n${lines.join('')}}\n`;
}

/** A reference that a notebook wrote out, taken apart at its year. */
export function writtenWork(html: string, key: string): Work {
  const text = markdown.utils.unescapeAll(
    html
      .replace(/<[^>]*>/g, '')
      .replace(SLOT, '')
      .replaceAll('\\', '\\\\'),
  );
  const [, names = text, year = '', source = ''] = /^(.+?),? \(?(\d{4}[a-z]?)\)?[.,:]? (.*?)\.?$/s.exec(text) ?? [];
  return { key, authors: [{ family: names, initials: '' }], year, title: '', source };
}
