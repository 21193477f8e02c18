// The page's chapters, and the list of them that stays in view.
import type { Chapter } from './layouts';

/** A chapter under its heading. Its slots must be filled, so that its `number` is a number, a letter or empty. */
export function chapterHtml({ id, number, title, html, isAppendix, part }: Chapter): string {
  if (!id) return `<section class="opening">${html}</section>`;
  const numberText = isAppendix ? `Appendix ${number}.` : number;
  const label = number ? `<span class="number">${numberText}</span> ` : '';
  const partHeading = part ? `<p class="part" role="heading" aria-level="1">${part}</p>` : '';
  const classes = isAppendix ? 'chapter appendix' : 'chapter';
  return `${partHeading}<section class="${classes}" id="${id}"><h2>${label}${title}</h2>\n${html}</section>`;
}

/** A heading without its footnote marks and links, since a link cannot stand inside another. */
const unlinked = (html: string): string => html.replace(/<sup class="note-mark">.*?<\/sup>|<\/?a\b[^>]*>/g, '');

/** The list of a chapter's own headings, or nothing if it has none. */
function subheadingsHtml(html: string): string {
  const headings = [...html.matchAll(/<h3 id="([^"]*)">(.*?)<\/h3>/gs)];
  if (headings.length === 0) return '';
  const items = headings.map(
    ([, anchor, words]) => `<li><a href="#${anchor}"><span>${unlinked(words)}</span></a></li>`,
  );
  return `<ul>${items.join('')}</ul>`;
}

function entryHtml({ id, number, title, html, part }: Chapter): string {
  const partName = part ? `<b class="in-part">${part}</b>` : '';
  const link = `<a href="#${id}"><span class="number">${number}</span><span>${unlinked(title)}</span></a>`;
  return `<li>${partName}${link}${subheadingsHtml(html)}</li>`;
}

/** The list stands in the margin of a wide screen. On a narrow one it is a popover behind a button, which needs no script. */
export function contentsHtml(chapters: Chapter[]): string {
  const entries = chapters.filter(({ id }) => id).map(entryHtml);
  return [
    '<button id="open-contents" popovertarget="contents">Contents</button>',
    `<nav id="contents" popover aria-label="Contents"><h2><a href="#">Contents</a></h2><ol>${entries.join('\n')}</ol></nav>`,
  ].join('\n');
}
