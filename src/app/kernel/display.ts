// Takes what show() sends to the notebook.
import * as jupyter from 'tslab/dist/jupyter';
import { isResult } from '../../core/estimate/evaluate';
import { isMarket } from '../../core/market/market';
import { type Bundle, METADATA_KEY, PLOTLY_TYPE } from '../../present/bundle';
import type { Send } from '../../present/display';
import { isFigure } from '../../present/figure';
import { escapeHtml } from '../../present/html';
import { CHART_STYLE, chartHtml, chartScript } from '../../present/live-chart';
import { isNotice } from '../../present/notice';
import { show } from '../../present/show';
import { isTable } from '../../present/table';
import { KERNEL_NAME } from '../package';
import { interruptCheck } from './interrupt';

// Jupyter serves the files beside kernel.json. The library is run with `define` hidden, or Notebook's loader takes it.
const LOAD_PLOTLY = `async () => {
  const lab = JSON.parse(document.getElementById('jupyter-config-data')?.textContent ?? '{}');
  const response = await fetch((lab.baseUrl ?? document.body.dataset.baseUrl) + 'kernelspecs/${KERNEL_NAME}/plotly.js');
  const module = { exports: {} };
  new Function('define', 'module', 'exports', await response.text())(undefined, module, module.exports);
  return module.exports;
}`;

/** Adds the form of a figure that is live in a front end with no plotly of its own. */
function withLiveChart({ data, metadata }: Bundle): Bundle {
  if (!data[PLOTLY_TYPE]) return { data, metadata };
  const title = escapeHtml(metadata[METADATA_KEY].title ?? '');
  const chart = chartHtml(`<img src="data:image/png;base64,${data['image/png']}" alt="${title}">`, data[PLOTLY_TYPE]);
  const html = [
    `<style>${CHART_STYLE}</style>`,
    `<div style="max-width:${metadata['image/png']?.width}px">${chart}</div>`,
    `<script>${chartScript(LOAD_PLOTLY)}</script>`,
  ];
  return { data: { ...data, 'text/html': html.join('') }, metadata };
}

/** A progress bar from before an interrupt throws when it is next moved, which stops the work behind it. */
export function notebookDisplay(live: boolean): Send {
  const checks = new Map<string | undefined, () => void>();
  return (bundle, displayId, update = false) => {
    if (update) checks.get(displayId)?.();
    else checks.set(displayId, interruptCheck());
    const transient = displayId === undefined ? {} : { display_id: displayId };
    jupyter.lastWriteDisplayData({ ...(live ? withLiveChart(bundle) : bundle), transient } as never, update);
  };
}

/** The value of a cell's last expression. A market or a fit is shown, since printing it would list every day. */
export function showLastValue(value: unknown): void {
  if ([isMarket, isResult, isTable, isFigure, isNotice].some((test) => test(value))) show(value);
  else console.log(value);
}
