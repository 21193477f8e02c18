// An explorer as a notebook's output: a still picture and table, then the data and the script that make it live.
import { readFileSync } from 'node:fs';
import { type Bundle, METADATA_KEY } from '../bundle';
import { escapeHtml, inertHtml } from '../html';
import { scriptJson } from '../live-chart';
import { pngOf } from '../picture/png';
import { TABLE_STYLE, tableHtml } from '../table-html';
import { tableText } from '../table-text';
import { type Explorer, STILL_WIDTH } from './index';
import { STYLE } from './style';

export const explorerText = ({ frame, call }: Explorer): string =>
  [frame.verdict, tableText(frame.table), call].join('\n');

export function explorerBundle(explorer: Explorer): Bundle {
  const { frame, call, stored } = explorer;
  const { build, script } = JSON.parse(readFileSync(require.resolve('../../vendor/explorer.json'), 'utf8'));
  const picture = `<img src="data:image/png;base64,${pngOf(frame.svg)}" width="${STILL_WIDTH}" alt="The model at the start and at the end of the local search, and the search's progress">`;
  const html = [
    `<style>${TABLE_STYLE}${STYLE}</style>`,
    `<div class="gv-explorer gv-2" data-problem="${stored.problem}"><div class="gv-panel">`,
    '<div class="gv-inputs"><p><i>This is a still picture. The sliders appear once the cell has run, where scripts are allowed.</i></p></div>',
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
