// The report's last appendix: versions, settings and data.
import type { DownloadRecord } from '../../files/download-records';
import type { SourceRecord } from '../../present/bundle';
import { escapeHtml } from '../../present/html';
import { settingLines } from '../../present/settings-text';
import { table } from '../../present/table';
import { allMetadata } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/run';
import { packageVersion } from '../package';
import type { Article } from './article';
import { joinsHtml } from './data-section';
import { literalTable } from './words';

const LIBRARIES = {
  tslab: 'tslab',
  'plotly.js': 'plotly.js-cartesian-dist-min',
  'ml-matrix': 'ml-matrix',
  jstat: 'jstat',
  'simple-statistics': 'simple-statistics',
};

function versionsHtml(executed: boolean): string {
  const versions = [
    `garch-vix ${packageVersion()}`,
    `Node ${process.versions.node} on ${process.platform} ${process.arch}`,
    ...Object.entries(LIBRARIES).map(([title, name]) => `${title} ${packageVersion(name)}`),
  ];
  const how = executed
    ? 'The notebooks were run from top to bottom with'
    : 'The outputs are those saved in the notebooks, which were not run again. They were exported with';
  return `<p>${how} ${escapeHtml(versions.join(', '))}.</p>`;
}

function settingsHtml(notebooks: NamedNotebook[], label: string): string {
  const rows = notebooks
    .map(({ name, notebook }) => ({
      Notebook: name,
      Settings: allMetadata(notebook)
        .flatMap(({ settings }) => settingLines(settings ?? {}))
        .join('; '),
    }))
    .filter((row) => row.Settings);
  return rows.length > 0 ? literalTable('settings', table(rows, { title: 'Settings and seeds' }), label) : '';
}

function sourceHtml({ file, sha256 }: SourceRecord, origins: DownloadRecord[]): string {
  const origin = origins.find((each) => each.sha256 === sha256);
  const from = origin ? `, downloaded on ${origin.date.slice(0, 10)} from ${origin.url}` : '';
  return `<li>${escapeHtml(file + from)}<br><code>${escapeHtml(sha256)}</code></li>`;
}

function dataHtml(notebooks: NamedNotebook[], origins: DownloadRecord[]): string {
  const metadata = notebooks.flatMap(({ notebook }) => allMetadata(notebook));
  const sources = new Map(
    metadata.flatMap((each) => each.sources ?? []).map((each) => [each.file + each.sha256, each]),
  );
  const items = [...sources.values()].map((source) => sourceHtml(source, origins)).join('');
  return [
    items && `<h3>Data files and their SHA-256 hashes</h3><ul class="sources">${items}</ul>`,
    metadata.some((each) => each.simulated)
      ? '<p>The simulated market comes from a seed fixed in the package.</p>'
      : '',
  ].join('');
}

export const provenanceHtml = (
  notebooks: NamedNotebook[],
  article: Article,
  executed: boolean,
  origins: DownloadRecord[],
): string =>
  [
    versionsHtml(executed),
    settingsHtml(notebooks, `Table ${article.letters.provenance}1`),
    dataHtml(notebooks, origins),
    joinsHtml(article),
  ].join('\n');
