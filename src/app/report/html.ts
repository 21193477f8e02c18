// The report: one HTML file that holds everything it shows.
import { basename } from 'node:path';
import { splitExplorer } from '../../present/explore/output';
import { escapeHtml } from '../../present/html';
import { chartScript } from '../../present/live-chart';
import {
  allMetadata,
  isDisplay,
  joined,
  metadataOf,
  type NotebookCell,
  type Output,
  outputsOf,
} from '../notebook/ipynb';
import { freshName, slug } from '../notebook/names';
import type { NamedNotebook } from '../notebook/run';
import { plotlySource } from '../package';
import type { Exhibit } from './exhibits';
import { type Heading, highlight, markdownHtml, type Place } from './markdown';
import { outputHtml } from './outputs';
import { FIT_SCRIPT } from './page-style';
import { reportStyle } from './style';

export interface Page {
  title?: string;
  notebooks: NamedNotebook[];
  exhibits: Exhibit[];
  hideCode: boolean;
  /** HTML for before the contents, and for the last section. */
  opening: string;
  ending: string;
}

interface Chapter {
  id: string;
  title: string;
  sections: Heading[];
  html: string;
}

export const SIMULATED_WARNING =
  'This report was made from SIMULATED data. It shows how the methods work, and replicates nothing.';

const ENDING = 'How this report was made';

// Whatever a notebook holds, opening the report reaches no network.
const POLICY =
  "default-src 'none'; img-src data: blob:; font-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' blob:; worker-src blob:";

export const usesSimulatedData = (notebooks: NamedNotebook[]): boolean =>
  notebooks.some(({ notebook }) => allMetadata(notebook).some((metadata) => metadata.simulated));

/** A notebook's prose stays as it was written, so a reader must know at once that the numbers are of something else. */
function changesHtml(notebooks: NamedNotebook[]): string {
  const lines = new Set(
    notebooks.flatMap(({ notebook }) => allMetadata(notebook).flatMap(({ changed }) => changed ?? [])),
  );
  if (lines.size === 0) return '';
  const text = `The tables and figures were made with ${[...lines].join('; ')}. The text was written for the notebooks’ own settings, and may not describe them.`;
  return `<p class="warning" role="note">${escapeHtml(text)}</p>`;
}

function cellHtml(cell: NotebookCell, place: Place, anchors: Map<Output, string>, hideCode: boolean): string {
  const source = joined(cell.source);
  const tagged = (tag: string): boolean => cell.metadata?.tags?.includes(tag) === true;
  if (tagged('remove-cell') || cell.cell_type === 'raw') return '';
  if (cell.cell_type === 'markdown') return markdownHtml(source, place, cell.attachments);
  const hidden = hideCode || tagged('remove-input') || source.trim() === '';
  const outputs = (cell.outputs ?? []).map((output) => {
    const html = outputHtml(output, place);
    return anchors.has(output) ? `<div class="exhibit" id="${anchors.get(output)}">${html}</div>` : html;
  });
  return [hidden ? '' : `<pre class="source"><code>${highlight(source.trimEnd())}</code></pre>`, ...outputs].join('\n');
}

function chaptersOf({ notebooks, exhibits, hideCode }: Page): Chapter[] {
  const anchors = new Map<Output, string>(exhibits.map(({ output, name }) => [output, name]));
  const ids = new Set([...anchors.values(), 'contents', 'made-with']);
  const chapterIds = notebooks.map(({ name }) => freshName(slug(name) || 'notebook', ids));
  const chapters = new Map(notebooks.map(({ path }, at) => [basename(path), chapterIds[at]]));
  return notebooks.map(({ name, path, notebook }, at) => {
    const place: Place = { path, id: chapterIds[at], chapters, ids, headings: [] };
    const body = notebook.cells.map((cell) => cellHtml(cell, place, anchors, hideCode)).join('\n');
    const own = place.headings.find(({ level }) => level === 1)?.html;
    // Notebooks refer to each other by number.
    const number = own === undefined ? '' : (/^\d+(?=-)/.exec(name)?.[0] ?? '');
    const label = number && `<span class="number">${number}</span> `;
    return {
      id: place.id,
      title: label + (own ?? escapeHtml(name)),
      sections: place.headings.filter(({ level }) => level === 2),
      html: own === undefined ? `<h2>${escapeHtml(name)}</h2>${body}` : body.replace(/<h2 id=[^>]*>/, `$&${label}`),
    };
  });
}

function contentsHtml(chapters: Chapter[]): string {
  const entries = chapters.map(({ id, title, sections }) => {
    const links = sections.map((section) => `<li><a href="#${section.id}">${section.html}</a></li>`).join('');
    return `<li><a href="#${id}">${title}</a>${links && `<ul>${links}</ul>`}</li>`;
  });
  const last = `<li><a href="#made-with">${ENDING}</a></li>`;
  return `<nav id="contents"><h2>Contents</h2><ol>${entries.join('\n')}${last}</ol></nav>`;
}

function chartScripts(): string {
  const plotly = plotlySource().replace(/<(\/script|!--)/gi, '\\x3c$1');
  return `<script>${plotly}</script>\n<script>${chartScript('async () => window.Plotly')}</script>`;
}

/** One copy of each script that the explorers need. */
function explorerScripts(notebooks: NamedNotebook[]): string {
  const explorers = notebooks
    .flatMap(({ notebook }) => outputsOf(notebook))
    .filter(isDisplay)
    .filter((output) => metadataOf(output)?.kind === 'explorer');
  return [...new Set(explorers.map(({ data }) => splitExplorer(joined(data['text/html']))[1]))].join('\n');
}

/** The page with live charts, and the same page with only their pictures, for printing. */
export function reportHtml(page: Page): { live: string; still: string } {
  const chapters = chaptersOf(page);
  const title = escapeHtml(page.title ?? 'GARCH models and the VIX');
  const body = chapters.map(({ id, html }) => `<section class="chapter" id="${id}">${html}</section>`).join('\n');
  const withScripts = (scripts: string): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${reportStyle()}</style>
</head>
<body>
<header>
<h1>${title}</h1>
${usesSimulatedData(page.notebooks) ? `<p class="warning" role="note">${SIMULATED_WARNING}</p>` : ''}
${changesHtml(page.notebooks)}
${page.opening}
</header>
${contentsHtml(chapters)}
<main>
${body}
<section class="chapter" id="made-with"><h2>${ENDING}</h2>${page.ending}</section>
</main>
<script>${FIT_SCRIPT}</script>
${scripts}
</body>
</html>
`;
  return {
    live: withScripts(
      (body.includes('<script type="application/json">') ? chartScripts() : '') + explorerScripts(page.notebooks),
    ),
    still: withScripts(''),
  };
}
