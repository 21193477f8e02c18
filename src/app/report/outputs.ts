// One output of a cell, as HTML.
import { stripVTControlCharacters } from 'node:util';
import { PLOTLY_TYPE } from '../../present/bundle';
import { splitExplorer } from '../../present/explore/output';
import { escapeHtml } from '../../present/html';
import { chartScript } from '../../present/live-chart';
import type { Plot } from '../../present/plot';
import { type DisplayOutput, joined, metadataOf, type Output } from '../notebook/ipynb';
import { plotlySource } from '../package';
import type { Article } from './article';
import { pngOf, svgOf, tableOf } from './exhibits';
import { lightSvg, svgUrl } from './light-svg';
import { dataUrl, markdownHtml, type Place } from './markdown';
import { lightPlot, type Pack } from './pack';
import { labelHtml, numberedTable, typeset } from './words';

/** What every part of the page is set with. */
export interface Setting {
  article: Article;
  pack: Pack;
  showCode: boolean;
}

const textHtml = (text: string, kind = ''): string =>
  text.trim() && `<pre class="output ${kind}">${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;

function pictureUrl(output: DisplayOutput): string | undefined {
  const svg = svgOf(output);
  if (svg) return svgUrl(metadataOf(output)?.kind === 'figure' ? lightSvg(svg) : svg);
  if (output.data['image/png']) return dataUrl('image/png', pngOf(output));
  const type = ['image/jpeg', 'image/gif'].find((candidate) => output.data[candidate]);
  return type && dataUrl(type, Buffer.from(joined(output.data[type]), 'base64'));
}

let plotly: string | undefined;

function chartHtml(picture: string, plot: Plot | undefined, pack: Pack): string {
  if (plot) {
    plotly ??= plotlySource();
    pack.run(plotly);
    pack.run(chartScript('async () => window.Plotly'));
  }
  return `<div class="scroll" tabindex="0"><div class="gv-chart">${picture}${plot ? pack.holder(lightPlot(plot)) : ''}</div></div>`;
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

function displayHtml(output: DisplayOutput, place: Place, { article, pack }: Setting): string {
  const { data } = output;
  const { kind, title = '', finding } = metadataOf(output) ?? {};
  if (finding) return `<p>${typeset(finding.text)}</p>`;
  if (kind === 'explorer') return explorerHtml(output, pack);
  const label = article.labels.get(output)?.text ?? '';
  const table = tableOf(output);
  if (table) return numberedTable(table, label);
  const url = pictureUrl(output);
  if (url) {
    const picture = `<img src='${url}' alt="${escapeHtml(title || 'Figure')}">`;
    const body = kind === 'figure' ? chartHtml(picture, data[PLOTLY_TYPE] as Plot | undefined, pack) : picture;
    return `<figure>${body}${label && `<figcaption>${labelHtml(label)}${typeset(title)}</figcaption>`}</figure>`;
  }
  if (data['text/html']) return `<div class="scroll ${kind ?? 'rich'}">${joined(data['text/html'])}</div>`;
  const marked = data['text/markdown'] ?? data['text/latex'];
  return marked ? markdownHtml(joined(marked), place) : textHtml(joined(data['text/plain']));
}

export function outputHtml(output: Output, place: Place, setting: Setting): string {
  if (output.output_type === 'stream') return textHtml(joined(output.text), output.name === 'stderr' ? 'stderr' : '');
  if (output.output_type === 'error') return textHtml(`${output.ename}: ${output.evalue}`, 'stderr');
  const id = setting.article.labels.get(output)?.id;
  const html = displayHtml(output, place, setting);
  return id ? `<div class="exhibit" id="${id}">${html}</div>` : html;
}
