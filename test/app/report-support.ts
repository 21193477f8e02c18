// Reports of notebooks that are made in memory.
import { show } from '../../dist';
import { reportHtml } from '../../dist/app/report/html';
import { manuscriptOf } from '../../dist/app/report/manuscript';
import { useDisplay } from '../../dist/present/display';
import { code, notebookOf } from './support';

export function cell(source, ...values) {
  const outputs = [];
  useDisplay((bundle) => outputs.push(bundle.data['application/vnd.plotly.v1+json'] ? drawn(bundle) : bundle));
  show(...values);
  useDisplay(undefined);
  return code(source, ...outputs);
}
const drawn = (bundle) => ({ ...bundle, data: { ...bundle.data, 'image/png': 'AAAA' } });
export const tagged = (tag, each) => ({ ...each, metadata: { tags: [tag] } });

/** Each notebook is a list of cells, or is given whole. */
export function exported(notebooks, options = {}) {
  const named = Object.entries(notebooks).map(([name, cells]) => ({
    name,
    path: `${name}.ipynb`,
    notebook: Array.isArray(cells) ? notebookOf(...cells) : cells,
  }));
  const manuscript = manuscriptOf(named, { origins: [], ...options });
  return { html: reportHtml(manuscript).live, warnings: [...manuscript.draft.warnings] };
}

export const report = (notebooks, options = {}) => exported(notebooks, options).html;

export const words = (html) =>
  html
    .replace(/<(style|script|nav|math).*?<\/\1>/gs, '')
    .replace(/<[^>]*>/g, '')
    .replace(/\s+/g, ' ');
export const header = (html) => words(/<header>.*<\/header>/s.exec(html)[0]);
export const part = (html, id) => words(new RegExp(`<section[^>]* id="${id}">.*?</section>`, 's').exec(html)[0]);
export const partIds = (html) => [...html.matchAll(/<section[^>]* id="(.*?)"/g)].map(([, id]) => id);
