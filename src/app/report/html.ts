// The report: an article in one HTML file that holds everything it shows.
import type { DownloadRecord } from '../../files/download-records';
import { escapeHtml } from '../../present/html';
import { allMetadata } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/run';
import { type Article, articleOf, type Choices } from './article';
import { contentsHtml, type Part, partHtml } from './contents';
import { dataHtml } from './data-section';
import type { Exhibit } from './exhibits';
import { withLiveLinks } from './markdown';
import { outputHtml, type Setting } from './outputs';
import { Pack } from './pack';
import { PAGE_SCRIPT } from './page-script';
import { provenanceHtml } from './provenance';
import { referencesHtml } from './references';
import { replicationOf } from './replication';
import { type Scored, scorecardHtml } from './scores';
import { detailHtml, questionOf, sectionHtml } from './sections';
import { reportStyle } from './style';
import { abstractHtml, conclusionHtml, findingsHtml, type Run } from './summary';
import { labelHtml } from './words';

export interface PageOptions extends Choices {
  title?: string;
  /** Unfolds the code, and prints it. */
  showCode?: boolean;
  /** False when the outputs are those that were saved in the notebooks. */
  executed?: boolean;
  /** Where the data folder's files were downloaded from. */
  origins: DownloadRecord[];
}

export const SIMULATED_WARNING =
  'This report was made from SIMULATED data. It shows how the methods work, and replicates nothing.';

// Whatever a notebook holds, opening the report reaches no network.
const POLICY =
  "default-src 'none'; img-src data: blob:; font-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' blob:; worker-src blob:";

export const usesSimulatedData = (notebooks: NamedNotebook[]): boolean =>
  notebooks.some(({ notebook }) => allMetadata(notebook).some((metadata) => metadata.simulated));

function warningsHtml({ sections }: Article, { simulated, changes }: Run): string {
  // A notebook that computes no finding may have its results written into its prose.
  const caveat = sections.every(({ findings }) => findings.length > 0)
    ? ''
    : ' Text that was written for a notebook’s own settings may not describe them.';
  return [
    simulated && SIMULATED_WARNING,
    changes.length > 0 && `The results were made with ${changes.join('; ')}.${caveat}`,
  ]
    .map((text) => (text ? `<p class="warning" role="note">${escapeHtml(text)}</p>` : ''))
    .join('');
}

function mainParts(setting: Setting, run: Run): Part[] {
  const { sections, samples } = setting.article;
  const last = String((sections.at(-1)?.number ?? 0) + 1);
  return [
    { id: 'data', number: '1', title: 'Data', html: samples.length > 0 ? dataHtml(setting.article) : '' },
    ...sections.map((section) => ({
      id: section.place.id,
      number: String(section.number),
      title: questionOf(section),
      html: sectionHtml(section, setting),
    })),
    { id: 'conclusion', number: last, title: 'Conclusion', html: conclusionHtml(setting, run) },
  ];
}

function appendices(setting: Setting, scored: Scored[], provenance: string): Part[] {
  const { letters, labels } = setting.article;
  const compares = scored.some(({ output }) => labels.get(output)?.text.startsWith(`Table ${letters.detail}`));
  const scorecard = (): string =>
    scorecardHtml(scored).replace('<p class="gv-title">', `$&${labelHtml(`Table ${letters.scorecard}1`)}`);
  return [
    { id: 'scores', number: letters.scorecard, title: 'The scorecard', html: letters.scorecard ? scorecard() : '' },
    {
      id: 'detail',
      number: letters.detail,
      title: compares ? 'The printed tables beside ours, and other detail' : 'Further results',
      html: detailHtml(setting),
    },
    { id: 'made-with', number: letters.provenance, title: 'How this report was made', html: provenance },
  ].map((part) => ({ ...part, isAppendix: true }));
}

/** The page with live charts and sliders, and the same page with only their pictures, for printing. */
export function reportHtml(
  notebooks: NamedNotebook[],
  exhibits: Exhibit[],
  scored: Scored[],
  options: PageOptions,
): { live: string; still: string } {
  const article = articleOf(notebooks, exhibits, scored.length > 0, options);
  const setting: Setting = { article, pack: new Pack(), showCode: options.showCode ?? false };
  const run: Run = {
    simulated: usesSimulatedData(notebooks),
    changes: [
      ...new Set(notebooks.flatMap(({ notebook }) => allMetadata(notebook).flatMap(({ changed }) => changed ?? []))),
    ],
    replication: replicationOf(scored.map(({ score }) => score)),
  };
  const title = escapeHtml(options.title ?? 'GARCH models and the VIX');
  const opening = warningsHtml(article, run) + abstractHtml(setting, run);
  const header = [
    `<header><h1>${title}</h1>`,
    opening,
    findingsHtml(article, opening),
    article.lead ? outputHtml(article.lead, article.sections[0].place, setting) : '',
    '</header>',
  ].join('\n');
  const main = mainParts(setting, run);
  const back = appendices(
    setting,
    scored,
    provenanceHtml(notebooks, article, options.executed ?? true, options.origins),
  );
  const works = referencesHtml(header + [...main, ...back].map(({ html }) => html).join(''), setting);
  const parts = [...main, { id: 'references', title: 'References', html: works }, ...back].filter(({ html }) => html);
  const body = withLiveLinks(`${header}\n${contentsHtml(parts)}\n<main>\n${parts.map(partHtml).join('\n')}\n</main>`);
  const withScripts = (scripts: string): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${reportStyle(body)}</style>
</head>
<body>
${body}
<script>${PAGE_SCRIPT}</script>
${scripts}
</body>
</html>
`;
  return { live: withScripts(setting.pack.html()), still: withScripts('') };
}
