import { chapterHtml, contentsHtml } from './contents';
import { SLOT } from './draft';
import { filler } from './fill';
import type { Head } from './head';
import type { Manuscript } from './manuscript';
import { withLiveLinks } from './markdown';
import { pageMedium } from './outputs';
import { Pack } from './pack';
import { PAGE_SCRIPT } from './page-script';
import { reportStyle } from './style';

// Whatever a notebook holds, opening the report reaches no network.
const POLICY =
  "default-src 'none'; img-src data: blob:; font-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' blob:; worker-src blob:";

function headerHtml({
  title,
  subtitle,
  authors,
  institutes,
  date,
  warnings,
  abstract,
  keywords,
  findings,
  lead,
}: Head): string {
  const people = authors.map(
    ([name, ...details]) => `<p>${[name, ...details.map((line) => `<small>${line}</small>`)].join('<br>')}</p>`,
  );
  const byline = [
    people.length > 0 && `<div class="authors">${people.join('')}</div>`,
    ...[...institutes, date].map((line) => line && `<p>${line}</p>`),
  ]
    .filter(Boolean)
    .join('');
  return [
    '<header>',
    title && `<h1>${title}</h1>`,
    subtitle && `<p class="subtitle">${subtitle}</p>`,
    byline && `<div class="byline">${byline}</div>`,
    ...warnings.map((warning) => `<p class="warning" role="note">${warning}</p>`),
    abstract && `<div id="abstract"><h2>Abstract</h2>${abstract}</div>`,
    keywords && `<p class="keywords"><i>Keywords:</i> ${keywords}</p>`,
    findings && `<div id="findings"><h2>Main findings</h2>${findings}</div>`,
    lead,
    '</header>',
  ].join('\n');
}

/** The page with live charts and sliders, and the same page with only their pictures, for printing. */
export function reportHtml(manuscript: Manuscript): { live: string; still: string } {
  const { head, isAuthored, hasContents, showCode, notebooks } = manuscript;
  const pack = new Pack();
  const notes = new Map<string, string>();
  const fill = filler(manuscript, pageMedium(pack, notes, showCode));
  const header = fill(headerHtml(head));
  const chapters = manuscript.chapters.map((chapter) => ({
    ...chapter,
    number: fill(chapter.number),
    title: fill(chapter.title),
    html: fill(chapter.html),
  }));
  const footnotes =
    notes.size > 0
      ? `<aside id="notes" aria-label="Footnotes"><ol>${fill([...notes.values()].join(''))}</ol></aside>`
      : '';
  const body = withLiveLinks(
    `${header}\n${contentsHtml(chapters)}\n<main>\n${chapters.map(chapterHtml).join('\n')}\n${footnotes}</main>`,
  );
  const title = head.title.replace(SLOT, '').replace(/<[^>]*>/g, '') || notebooks[0].name.replace(/[<&]/g, ' ');
  const kinds = [isAuthored && 'authored', isAuthored && hasContents && 'with-contents'].filter(Boolean).join(' ');
  const withScripts = (scripts: string): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${reportStyle(body)}</style>
</head>
<body${kinds && ` class="${kinds}"`}>
${body}
<script>${PAGE_SCRIPT}</script>
${scripts}
</body>
</html>
`;
  return { live: withScripts(pack.html()), still: withScripts('') };
}
