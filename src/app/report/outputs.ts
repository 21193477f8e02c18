// How the page sets the draft's slots: live charts, sliders, KaTeX's formulas and folded code.
import { PLOTLY_TYPE } from '../../present/bundle';
import { splitExplorer } from '../../present/explore/output';
import { escapeHtml } from '../../present/html';
import { chartScript } from '../../present/live-chart';
import type { Plot } from '../../present/plot';
import { tableBlocks } from '../../present/table-blocks';
import { withErrorsInCells } from '../../present/table-errors';
import { tableHtml } from '../../present/table-html';
import { type DisplayOutput, joined, metadataOf } from '../notebook/ipynb';
import { plotlySource } from '../package';
import type { ExhibitSlot } from './draft';
import { pngOf, svgOf } from './exhibits';
import { type Medium, workId } from './fill';
import { lightSvg, svgUrl } from './light-svg';
import { dataUrl } from './markdown';
import { highlight } from './markdown-reader';
import { lightPlot, type Pack } from './pack';
import { labelHtml, link, typeset } from './words';

/** This many digits fit across the printed page in type of 7 pt. */
const PAGE_WIDTH = { letters: 132, wrapsAt: 22 };

function pictureUrl(output: DisplayOutput): string {
  const svg = svgOf(output);
  if (svg) return svgUrl(metadataOf(output)?.kind === 'figure' ? lightSvg(svg) : svg);
  return dataUrl('image/png', pngOf(output));
}

let plotly: string | undefined;

/** A still picture, with the data from which the page's script can make it a live chart. */
function chartHtml(picture: string, plot: Plot | undefined, pack: Pack): string {
  if (plot) {
    plotly ??= plotlySource();
    pack.run(plotly);
    pack.run(chartScript('async () => window.Plotly'));
  }
  const data = plot ? pack.holder(lightPlot(plot)) : '';
  return `<div class="scroll" tabindex="0"><div class="gv-chart">${picture}${data}</div></div>`;
}

function explorerHtml(output: DisplayOutput, pack: Pack): string {
  const [body, script] = splitExplorer(joined(output.data['text/html']));
  if (script) pack.run(script.replace(/^<script>|<\/script>\s*$/g, ''));
  const html = body.replace(/<script type="application\/json"([^>]*)>([^<]*)<\/script>/, (_, attributes, json) =>
    pack.holder(JSON.parse(json), attributes),
  );
  const title = typeset(metadataOf(output)?.title ?? '');
  return `<div class="sliders"><p class="caption">${labelHtml('Starting values on sliders')}${title}</p>${html}</div>`;
}

function exhibitHtml({ noun, caption, body }: ExhibitSlot, label: string, pack: Pack): string {
  if ('table' in body) {
    if (body.html) return body.html.replace('<p class="gv-title">', `$&${label}`);
    // A literal table holds file names or settings, which must stay as they were typed.
    const table = body.literal ? body.table : withErrorsInCells(body.table);
    const setting = body.literal ? {} : { typeset };
    const blocks = tableBlocks(table, PAGE_WIDTH);
    return blocks.map((block, at) => tableHtml(block, { ...setting, label: at === 0 ? label : '' })).join('');
  }
  if ('html' in body) {
    if (noun === 'Table') return `<p class="caption">${label}${caption}</p>${body.html}`;
    return `<figure class="picture">${body.html}<figcaption>${label}${caption}</figcaption></figure>`;
  }
  const { kind, title } = metadataOf(body.output) ?? {};
  const picture = `<img src='${pictureUrl(body.output)}' alt="${escapeHtml(title || 'Figure')}">`;
  const chart =
    kind === 'figure' ? chartHtml(picture, body.output.data[PLOTLY_TYPE] as Plot | undefined, pack) : picture;
  return `<figure>${chart}<figcaption>${label}${caption}</figcaption></figure>`;
}

/** The footnotes are put in `notes` by their anchors, to be listed at the end of the page. */
export const pageMedium = (pack: Pack, notes: Map<string, string>, showCode: boolean): Medium => ({
  heading({ id, number, numberedId }, level) {
    if (numberedId !== id) return '';
    return level === 1 ? number : `<span class="number">${number}</span> `;
  },
  exhibit(slot, { id, noun, number }) {
    const label = labelHtml(`${noun} ${number}`);
    return `<div class="exhibit" id="${id}">${exhibitHtml(slot, label, pack)}</div>`;
  },
  math: ({ html }) => html,
  equation({ source, html }, targetOf) {
    const anchors = source.rows.flatMap((row) => targetOf(row) ?? []).map(({ id }) => `<span id="${id}"></span>`);
    return anchors.join('') + html;
  },
  note(html, { id, number }) {
    const back = ` <a href="#${id}-mark" class="back" aria-label="Back to the text">↑</a>`;
    // Only a note's first mark is the target of the link back.
    const mark = notes.has(id) ? link(id, number) : `<a href="#${id}" id="${id}-mark">${number}</a>`;
    const withLinkBack = html.replace(/(?:<\/p>\s*)?$/, (end) => back + end);
    notes.set(id, `<li id="${id}" value="${number}">${withLinkBack}</li>`);
    return `<sup class="note-mark">${mark}</sup>`;
  },
  code(text) {
    const source = `<pre class="source"><code>${highlight(text)}</code></pre>`;
    return `<details class="code"${showCode ? ' open' : ''}><summary>Code</summary>${source}</details>`;
  },
  sliders(output, screenOnly) {
    const html = explorerHtml(output, pack);
    return screenOnly ? `<div class="screen-only">${html}</div>` : html;
  },
  works(references) {
    const items = references.map(({ html, work }) => {
      const anchor = work ? ` id="${workId(work)}"` : '';
      return `<li${anchor}>${html}</li>`;
    });
    return `<ul class="works">${items.join('')}</ul>`;
  },
});
