// The page's chapters, and the list of them that stays in view.
import type { Chapter } from './layouts';

/** For a chapter whose slots are filled. Its `number` is then a number, a letter or empty. */
export function chapterHtml({ id, number, title, html, isAppendix, part }: Chapter): string {
  if (!id) return `<section class="opening">${html}</section>`;
  const label = number ? `<span class="number">${isAppendix ? `Appendix ${number}.` : number}</span> ` : '';
  const partHeading = part ? `<p class="part" role="heading" aria-level="1">${part}</p>` : '';
  return `${partHeading}<section class="chapter${isAppendix ? ' appendix' : ''}" id="${id}"><h2>${label}${title}</h2>\n${html}</section>`;
}

const unlinked = (html: string): string => html.replace(/<sup class="note-mark">.*?<\/sup>|<\/?a\b[^>]*>/g, '');

function entryHtml({ id, number, title, html, part }: Chapter): string {
  const inner = [...html.matchAll(/<h3 id="([^"]*)">(.*?)<\/h3>/gs)].map(
    ([, anchor, words]) => `<li><a href="#${anchor}"><span>${unlinked(words)}</span></a></li>`,
  );
  const entry = `<a href="#${id}"><span class="number">${number}</span><span>${unlinked(title)}</span></a>`;
  return `<li>${part ? `<b class="in-part">${part}</b>` : ''}${entry}${inner.length > 0 ? `<ul>${inner.join('')}</ul>` : ''}</li>`;
}

/** In the margin of a wide screen. On a narrow one it is a popover behind a button, which needs no script. */
export function contentsHtml(chapters: Chapter[]): string {
  const entries = chapters.filter(({ id }) => id).map(entryHtml);
  return [
    '<button id="open-contents" popovertarget="contents">Contents</button>',
    `<nav id="contents" popover aria-label="Contents"><h2><a href="#">Contents</a></h2><ol>${entries.join('\n')}</ol></nav>`,
  ].join('\n');
}
