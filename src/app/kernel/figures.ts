// A figure as a notebook stores it: its data once, in the form that the front end can draw, and a PNG.
import { type Bundle, FIGURE_TYPE, METADATA_KEY, PLOTLY_TYPE } from '../../present/bundle';
import { escapeHtml } from '../../present/html';
import { CHART_STYLE, chartHtml, chartScript } from '../../present/live-chart';
import type { Plot } from '../../present/plot';
import { KERNEL_NAME } from '../package';

// Jupyter serves the files beside kernel.json. The library is run with `define` hidden, or Notebook's loader takes it.
const LOAD_PLOTLY = `async () => {
  const lab = JSON.parse(document.getElementById('jupyter-config-data')?.textContent ?? '{}');
  const response = await fetch((lab.baseUrl ?? document.body.dataset.baseUrl) + 'kernelspecs/${KERNEL_NAME}/plotly.js');
  const module = { exports: {} };
  new Function('define', 'module', 'exports', await response.text())(undefined, module, module.exports);
  return module.exports;
}`;

/** The SVG is left out, since an export draws it from the data. `id` is the same each time that a figure is sent. */
export function storedFigure({ data, metadata }: Bundle, id: string, frontEndHasPlotly: boolean): Bundle {
  const { [FIGURE_TYPE]: _, [PLOTLY_TYPE]: plot, ...rest } = data;
  if (frontEndHasPlotly) return { data: { [PLOTLY_TYPE]: plot, ...rest }, metadata };
  const { width, height } = (plot as Plot).layout;
  const title = escapeHtml(metadata[METADATA_KEY].title ?? '');
  // An untrusted notebook shows this HTML without its scripts, and not the PNG beside it, so it holds the picture too.
  const picture = data['image/png']
    ? `<img src="data:image/png;base64,${data['image/png']}" alt="${title}" width="${width}" style="aspect-ratio:${width}/${height}">`
    : `<div style="aspect-ratio:${width}/${height}"></div>`;
  const html = [
    `<style>${CHART_STYLE}</style>`,
    `<div style="max-width:${width}px" data-chart="${escapeHtml(id)}">${chartHtml(picture, plot)}</div>`,
    `<script>${chartScript(LOAD_PLOTLY)}</script>`,
  ];
  return { data: { ...rest, 'text/html': html.join('') }, metadata };
}
