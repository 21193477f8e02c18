// The report's last appendix: versions, settings and data.
import type { DownloadRecord } from '../../files/download-records';
import { escapeHtml } from '../../present/html';
import { settingLines } from '../../present/settings-text';
import { table } from '../../present/table';
import { allMetadata } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/job';
import { packageVersion } from '../package';
import type { Article } from './article';
import type { DataFile } from './data-files';
import { joinNotes, literalTable } from './data-section';
import type { Draft } from './draft';
import { listed } from './words';

export interface ProvenanceOptions {
  /** False when the outputs are those that were saved in the notebooks. */
  executed?: boolean;
  /** Where the data folder's files were downloaded from. */
  origins: DownloadRecord[];
}

/** The packages whose versions can change a result or a figure, by the name that a reader knows. */
const LIBRARIES = {
  tslab: 'tslab',
  'plotly.js': 'plotly.js-cartesian-dist-min',
  'ml-matrix': 'ml-matrix',
  jstat: 'jstat',
  'simple-statistics': 'simple-statistics',
};

function versionsHtml(notebooks: NamedNotebook[], executed: boolean): string {
  const versions = [
    `garch-vix ${packageVersion()}`,
    `Node ${process.versions.node} on ${process.platform} ${process.arch}`,
    ...Object.entries(LIBRARIES).map(([title, name]) => `${title} ${packageVersion(name)}`),
  ];
  const how = executed
    ? 'The notebooks were run from top to bottom with'
    : 'The outputs are those saved in the notebooks, which were not run again. They were exported with';
  const reused = notebooks.filter(({ isReused }) => isReused).map(({ name }) => name);
  const which = reused.length === notebooks.length ? '' : ` of ${listed(reused)}`;
  const earlier =
    reused.length > 0
      ? ` The outputs${which} are from an earlier run with the same code, settings, data files and versions.`
      : '';
  return `<p>${how} ${escapeHtml(`${versions.join(', ')}.${earlier}`)}</p>`;
}

function settingsHtml(notebooks: NamedNotebook[], draft: Draft): string {
  const rows = notebooks
    .map(({ name, notebook }) => ({
      Notebook: name,
      Settings: allMetadata(notebook)
        .flatMap(({ settings }) => settingLines(settings ?? {}))
        .join('; '),
    }))
    .filter((row) => row.Settings);
  return rows.length > 0 ? literalTable(draft, 'settings', table(rows, { title: 'Settings and seeds' })) : '';
}

function fileHtml({ file, sha256 }: DataFile, origins: DownloadRecord[]): string {
  const origin = origins.find((each) => each.sha256 === sha256);
  const from = origin ? `, downloaded on ${origin.date.slice(0, 10)} from ${origin.url}` : '';
  return `${escapeHtml(file + from)}${sha256 && `<br><code>${escapeHtml(sha256)}</code>`}`;
}

function listHtml(draft: Draft, id: string, title: string, items: string[]): string {
  if (items.length === 0) return '';
  const heading = `<h3 id="${id}">${draft.add({ kind: 'heading', id, level: 2, title, isNumbered: false })}${title}</h3>`;
  return `${heading}<ul class="sources">${items.map((item) => `<li>${item}</li>`).join('')}</ul>`;
}

export function provenanceHtml(
  notebooks: NamedNotebook[],
  article: Article,
  files: DataFile[],
  { executed = true, origins }: ProvenanceOptions,
): string {
  const { draft, samples } = article;
  return [
    versionsHtml(notebooks, executed),
    settingsHtml(notebooks, draft),
    listHtml(
      draft,
      'made-with-files',
      'Data files and their SHA-256 hashes',
      files.map((file) => fileHtml(file, origins)),
    ),
    samples.some(({ table }) => table.simulated) ? '<p>The simulated market comes from a seed.</p>' : '',
    listHtml(draft, 'made-with-joins', 'How the series were joined', joinNotes(article).map(escapeHtml)),
  ].join('\n');
}
