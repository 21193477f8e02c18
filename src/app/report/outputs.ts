// One output of a cell, as HTML.
import { stripVTControlCharacters } from 'node:util';
import { PLOTLY_TYPE } from '../../present/bundle';
import { splitExplorer } from '../../present/explore/output';
import { escapeHtml } from '../../present/html';
import { chartHtml } from '../../present/live-chart';
import { tableHtml } from '../../present/table-html';
import { type DisplayOutput, joined, metadataOf, type Output } from '../notebook/ipynb';
import { pngOf, svgOf, tableOf } from './exhibits';
import { dataUrl, markdownHtml, type Place } from './markdown';

const textHtml = (text: string, kind = ''): string =>
  text.trim() && `<pre class="output ${kind}">${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;

function pictureUrl(output: DisplayOutput): string | undefined {
  if (svgOf(output)) return dataUrl('image/svg+xml', svgOf(output));
  if (output.data['image/png']) return dataUrl('image/png', pngOf(output));
  const type = ['image/jpeg', 'image/gif'].find((candidate) => output.data[candidate]);
  return type && dataUrl(type, Buffer.from(joined(output.data[type]), 'base64'));
}

function displayHtml(output: DisplayOutput, place: Place): string {
  const { data } = output;
  const { kind, title = '' } = metadataOf(output) ?? {};
  if (kind === 'progress' || kind === 'caption') return '';
  if (kind === 'explorer') return splitExplorer(joined(data['text/html']))[0];
  const table = tableOf(output);
  if (table) return tableHtml(table);
  const url = pictureUrl(output);
  if (url) {
    const picture = `<img src="${url}" alt="${escapeHtml(title || 'Figure')}">`;
    const body =
      kind === 'figure' ? `<div class="scroll" tabindex="0">${chartHtml(picture, data[PLOTLY_TYPE])}</div>` : picture;
    return `<figure>${body}${title && `<figcaption>${escapeHtml(title)}</figcaption>`}</figure>`;
  }
  if (data['text/html']) return `<div class="scroll ${kind ?? 'rich'}">${joined(data['text/html'])}</div>`;
  const marked = data['text/markdown'] ?? data['text/latex'];
  return marked ? markdownHtml(joined(marked), place) : textHtml(joined(data['text/plain']));
}

export function outputHtml(output: Output, place: Place): string {
  if (output.output_type === 'stream') return textHtml(joined(output.text), output.name === 'stderr' ? 'stderr' : '');
  if (output.output_type === 'error') return textHtml(`${output.ename}: ${output.evalue}`, 'stderr');
  return displayHtml(output, place);
}
