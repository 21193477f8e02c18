// The article's numbered parts, and the list of them that stays in view.

export interface Part {
  id: string;
  /** A section's number or an appendix's letter. */
  number?: string;
  /** HTML, as is `html`. */
  title: string;
  html: string;
  isAppendix?: boolean;
}

export function partHtml({ id, number, title, html, isAppendix }: Part): string {
  const label = number ? `<span class="number">${isAppendix ? `Appendix ${number}.` : number}</span> ` : '';
  return `<section class="chapter${isAppendix ? ' appendix' : ''}" id="${id}"><h2>${label}${title}</h2>\n${html}</section>`;
}

function entryHtml({ id, number = '', title, html }: Part): string {
  const inner = [...html.matchAll(/<h3 id="([^"]*)">(.*?)<\/h3>/gs)].map(
    ([, anchor, words]) => `<li><a href="#${anchor}">${words.replace(/<\/?a\b[^>]*>/g, '')}</a></li>`,
  );
  const entry = `<a href="#${id}"><span class="number">${number}</span><span>${title}</span></a>`;
  return `<li>${entry}${inner.length > 0 ? `<ul>${inner.join('')}</ul>` : ''}</li>`;
}

/** In the margin of a wide screen. On a narrow one it is a popover behind a button, which needs no script. */
export const contentsHtml = (parts: Part[]): string =>
  [
    '<button id="open-contents" popovertarget="contents">Contents</button>',
    `<nav id="contents" popover aria-label="Contents"><h2><a href="#">Contents</a></h2><ol>${parts.map(entryHtml).join('\n')}</ol></nav>`,
  ].join('\n');
