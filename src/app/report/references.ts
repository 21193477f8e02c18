// The list of references: the works that the report's text names, and those that a notebook lists itself.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { escapeHtml } from '../../present/html';
import { PACKAGE_ROOT } from '../package';
import type { Setting } from './outputs';
import { blocksHtml } from './sections';
import { WORKS } from './works';

function replicatedWorks(): string[] {
  const folder = join(PACKAGE_ROOT, 'data', 'published');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .flatMap((file) => JSON.parse(readFileSync(join(folder, file), 'utf8')).citation ?? []);
}

/** Matches "Duan (1995)", "Duan's (1995)", "(Duan, 1995)" and "Glosten et al. 1993". */
function citationOf(work: string): RegExp {
  const [, authors, year] = /^(.*?) \((\d{4})\)/.exec(work) as string[];
  const names = authors.match(/\p{Lu}\p{Ll}[\p{L}-]*/gu) as string[];
  const inFull = names.join('(?:,? and |, | &amp; |[-–])');
  const named = `\\b(?:${inFull}${names.length > 2 ? `|${names[0]} et al\\.?` : ''})`;
  const beforeYear = "(?:(?:’|'|&#39;)s)?,? \\(?";
  // Several names together tell a work without its year, unless another year follows.
  return new RegExp(`${named}(?:${beforeYear}${year}${names.length > 1 ? `|\\b(?!${beforeYear}\\d{4})` : ''})`);
}

const textOf = (html: string): string => html.replace(/<[^>]*>/g, '').trim();

/** `html` is the rest of the report. A cell tagged `references` gives a work to each list item or paragraph. */
export function referencesHtml(html: string, setting: Setting): string {
  const own = setting.article.sections.flatMap((section) =>
    blocksHtml(section.references, section, setting)
      .replace(/<h(\d).*?<\/h\1>/g, '')
      .split(/<\/?(?:li|p|ul|ol)\b[^>]*>/)
      .flatMap((entry) => entry.trim() || []),
  );
  const text = textOf(html.replace(/<details class="code".*?<\/details>|<\/(?:t[dh]|p|li|h\d)>/gs, ' ')).replace(
    /\s+/g,
    ' ',
  );
  const opening = (entry: string): string | undefined => /^.*?\d{4}/s.exec(textOf(entry))?.[0];
  const cited = [...replicatedWorks(), ...WORKS]
    .filter((work) => citationOf(work).test(text) && !own.some((entry) => opening(entry) === opening(work)))
    .map(escapeHtml);
  const entries = [...new Set([...own, ...cited])].sort((one, other) => textOf(one).localeCompare(textOf(other), 'en'));
  return entries.length > 0 ? `<ul class="works">${entries.map((entry) => `<li>${entry}</li>`).join('')}</ul>` : '';
}
