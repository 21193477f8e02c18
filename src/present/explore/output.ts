// An explorer as a notebook's output: a still picture and table, then the data and the script that make it live.
import { readFileSync } from 'node:fs';
import { type Bundle, METADATA_KEY } from '../bundle';
import { escapeHtml, inertHtml } from '../html';
import { scriptJson } from '../live-chart';
import { pngOf } from '../picture/png';
import { TABLE_STYLE, tableHtml } from '../table-html';
import { tableText } from '../table-text';
import { type Explorer, STILL_WIDTH } from './index';

// Beside the sliders the still picture would shrink past reading, so it only keeps its place until the first frame.
const STYLE = `
.gv-explorer{max-width:1000px;line-height:1.35}
.gv-explorer .gv-panel{display:flex;flex-wrap:wrap;gap:0 20px}
.gv-explorer .gv-controls{flex:1 1 100%}
.gv-explorer.gv-alive .gv-controls{flex:2 1 300px;font-size:13px}
.gv-explorer .gv-path{flex:3 1 380px;min-width:0;overflow:hidden;font-family:sans-serif}
.gv-explorer .gv-path>*{display:block;max-width:100%;height:auto;margin:0}
.gv-explorer .gv-row{display:flex;flex-wrap:wrap;gap:6px 10px;margin:4px 0 12px}
.gv-explorer .gv-row label{flex-direction:column;align-items:flex-start;gap:2px}
.gv-explorer .gv-sliders{display:grid;grid-template-columns:auto minmax(60px,1fr) 7em auto;gap:8px;align-items:center;margin-bottom:12px}
.gv-explorer label{display:flex;align-items:center;gap:3px;margin:0;font-weight:400}
.gv-explorer input{min-width:0;margin:0;accent-color:#2b8cd6}
.gv-explorer :is(select,button,input[type=number]){font:inherit;color:inherit;background:#8881;border:1px solid #8888;border-radius:3px;padding:3px 6px;height:auto;appearance:auto}
.gv-explorer input[type=number]{appearance:textfield}
.gv-explorer input::-webkit-inner-spin-button{display:none}
.gv-explorer option{color:#000;background:#fff}
.gv-explorer button{cursor:pointer}
.gv-explorer :focus-visible{outline:2px solid #2b8cd6;outline-offset:1px}
.gv-explorer [aria-invalid=true]{outline:2px solid #d55e00}
.gv-explorer p.gv-verdict{border-left:4px solid #2b8cd6;background:#2b8cd61a;padding:.4em .8em;margin:.5em 0;text-align:left}
.gv-explorer.gv-refused p.gv-verdict{border-color:#d55e00;background:#d55e001a}
.gv-explorer.gv-refused :is(.gv-path,.gv-estimates),.gv-explorer [inert]{opacity:.35}
.gv-explorer pre.gv-call{white-space:pre-wrap;word-break:normal;margin:.6em 0;padding:.5em .8em;background:#8881;color:inherit;font-size:12px}
@media screen{.gv-explorer.gv-alive:not(.gv-refused) .gv-path>img{visibility:hidden;height:380px}}
@media print{.gv-explorer .gv-controls{display:none}}
`.replaceAll('\n', '');

export const explorerText = ({ frame, call }: Explorer): string =>
  [frame.verdict, tableText(frame.table), call].join('\n');

export function explorerBundle(explorer: Explorer): Bundle {
  const { frame, call, stored } = explorer;
  const { build, script } = JSON.parse(readFileSync(require.resolve('../../vendor/explorer.json'), 'utf8'));
  const picture = `<img src="data:image/png;base64,${pngOf(frame.svg)}" width="${STILL_WIDTH}" alt="The model at the start and at the end of the search, and the climb between them">`;
  const html = [
    `<style>${TABLE_STYLE}${STYLE}</style>`,
    '<div class="gv-explorer"><div class="gv-panel">',
    '<div class="gv-controls"><p><i>This is a still picture. The sliders appear once the cell has run, where scripts are allowed.</i></p></div>',
    `<div class="gv-path">${picture}</div></div>`,
    `<p class="gv-verdict">${inertHtml(frame.verdict)}</p>`,
    `<div class="gv-estimates">${tableHtml(frame.table)}</div>`,
    `<pre class="gv-call">${escapeHtml(call)}</pre>`,
    `<script type="application/json" data-build="${build}">${scriptJson(stored)}</script>`,
    `</div><script>${script}</script>`,
  ];
  return {
    data: { 'text/html': html.join(''), 'text/plain': explorerText(explorer) },
    metadata: { [METADATA_KEY]: { kind: 'explorer', title: frame.table.title, simulated: frame.table.simulated } },
  };
}

/** An explorer's HTML without its data and script, so that it holds no series. */
export const stillExplorer = (html: string): string => html.replace(/<script\b.*?<\/script>/gs, '');

/** An explorer's HTML and, apart, its script, of which a page needs one copy however many explorers it has. */
export function splitExplorer(html: string): [body: string, script: string] {
  const at = html.indexOf('<script>');
  return at < 0 ? [html, ''] : [html.slice(0, at), html.slice(at)];
}
