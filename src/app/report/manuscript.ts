// The whole article, numbered and checked, before any format is chosen.
import { dirname, resolve } from 'node:path';
import type { DownloadRecord } from '../../files/download-records';
import { METADATA_KEY } from '../../present/bundle';
import { escapeHtml } from '../../present/html';
import { allMetadata, joined } from '../notebook/ipynb';
import { RELEASED_CELLS } from '../notebook/released-cells';
import type { NamedNotebook } from '../notebook/run';
import { type Article, articleOf, type Choices } from './article';
import { namesInShort, readBibliography, standardWorks, type Work } from './bibliography';
import { dataKindOf, forReport, type ReportNotebook } from './cells';
import { dataFilesOf } from './data-files';
import { dataHtml } from './data-section';
import { Draft, type Slot } from './draft';
import { type Exhibit, exhibitsOf } from './exhibits';
import { withCompleteFigures } from './figures';
import type { FrontMatter } from './front-matter';
import { authorsLayout, type Chapter, chapterOf, type Layout, ourLayout } from './layouts';
import { inlineHtml, markdownHtml } from './markdown';
import { Numbering } from './numbering';
import { provenanceHtml } from './provenance';
import { type Reference, referencesOf, worksNamedIn, writtenReferences } from './references';
import { replicationOf } from './replication';
import { type Scored, scoredOf } from './scores';
import { blocksHtml } from './sections';
import { abstractHtml, findingsHtml, type Run, written } from './summary';
import { listed } from './words';

export interface ArticleOptions extends Omit<Choices, 'isAuthored'> {
  title?: string;
  /** Unfolds the code, and prints it. */
  showCode?: boolean;
  /** False when the outputs are those that were saved in the notebooks. */
  executed?: boolean;
  /** Where the data folder's files were downloaded from. */
  origins: DownloadRecord[];
}

/** The first page. All of it is HTML with slots, and is empty where there is nothing to say. */
export interface Head {
  title: string;
  subtitle: string;
  /** Each author's name, and then the lines under it. */
  authors: string[][];
  institutes: string[];
  date: string;
  warnings: string[];
  abstract: string;
  keywords: string;
  findings: string;
  lead: string;
}

export interface Manuscript {
  head: Head;
  chapters: Chapter[];
  draft: Draft;
  numbering: Numbering;
  /** Every work that could be cited, by key, and those that are. */
  library: Map<string, Work>;
  references: Reference[];
  notebooks: ReportNotebook[];
  exhibits: Exhibit[];
  scored: Scored[];
  isAuthored: boolean;
  hasContents: boolean;
  showCode: boolean;
}

/** Says which notebooks rest on simulated data. Empty if none does. */
export function simulatedWarning(notebooks: NamedNotebook[]): string {
  const [simulated, mixed, real] = (['simulated', 'mixed', 'real'] as const).map((kind) =>
    notebooks.filter((each) => dataKindOf(each) === kind).map(({ name }) => name),
  );
  if (simulated.length + mixed.length === 0) return '';
  if (mixed.length + real.length === 0)
    return 'This report was made from SIMULATED data. It shows how the methods work, and replicates nothing.';
  const clauses = Object.entries({ 'SIMULATED in': simulated, 'partly SIMULATED in': mixed, 'real in': real });
  return `The data are ${clauses.flatMap(([words, names]) => (names.length > 0 ? `${words} ${listed(names)}` : [])).join('; ')}.`;
}

function warningsOf(notebooks: ReportNotebook[], { sections }: Article, { changes }: Run): string[] {
  // A notebook that computes no finding may have its results written into its prose. The built-in ones never do.
  const isBuiltIn = (at: number): boolean => notebooks[at].notebook.metadata?.[METADATA_KEY]?.shipped !== undefined;
  const caveat = sections.every(({ findings }, at) => findings.length > 0 || isBuiltIn(at))
    ? ''
    : ' Text that was written for a notebook’s own settings may not describe them.';
  const stale = notebooks.map(({ staleWarning }) => staleWarning).filter(Boolean);
  return [
    simulatedWarning(notebooks),
    changes.length > 0 ? `The results were made with ${changes.join('; ')}.${caveat}` : '',
    stale.length > 0 ? `${stale.join(' ')} Run the cells again, and export once more.` : '',
  ]
    .filter(Boolean)
    .map(escapeHtml);
}

/** A work of the author's own takes the place of a standard one with the same key. */
function libraryOf(
  notebooks: ReportNotebook[],
  standard: Work[],
  draft: Draft,
): { library: Map<string, Work>; own: Work[] } {
  const own = new Map<string, Work>();
  const read = new Set<string>();
  for (const { name, path, front } of notebooks) {
    for (const file of front?.bibliography ?? []) {
      const whole = resolve(dirname(path), file);
      for (const work of read.has(whole) ? [] : readBibliography(whole, name)) {
        if (own.has(work.key))
          draft.warn(
            { notebook: name, cell: front?.number },
            `The key ${work.key} of ${file} is used twice. The first is cited.`,
          );
        else own.set(work.key, work);
      }
      read.add(whole);
    }
  }
  return { library: new Map([...standard.map((work) => [work.key, work] as const), ...own]), own: [...own.values()] };
}

type Titles = Pick<Head, 'title' | 'subtitle' | 'authors' | 'institutes' | 'date' | 'keywords' | 'abstract'>;

function titlesOf(front: FrontMatter, article: Article): Titles {
  const [{ place: notebook, name }] = article.sections;
  const place = { ...notebook, origin: { notebook: name, cell: front.number } };
  const line = (text: string): string => inlineHtml(text, place);
  return {
    title: line(front.title),
    subtitle: line(front.subtitle),
    authors: front.authors.map(({ name, details }) => [name, ...details].map(line)),
    institutes: front.institutes.map(line),
    date: line(front.date),
    keywords: line(front.keywords.join(', ')),
    abstract: markdownHtml(front.abstract, place) + written('abstract', article),
  };
}

/** The papers that the built-in notebooks among these name. */
function followedPapers(notebooks: ReportNotebook[], standard: Work[]): string[] {
  const ours = notebooks.filter(({ name }) => Object.hasOwn(RELEASED_CELLS, name));
  const prose = ours.flatMap(({ notebook }) => notebook.cells.map(({ source }) => joined(source))).join(' ');
  const papers = standard.filter(({ isReplicated }) => isReplicated);
  const named = worksNamedIn(prose, papers);
  return papers
    .filter((work) => named.includes(work) || prose.includes(`@${work.key}`))
    .map((work) => `${namesInShort(work)} (${work.year})`);
}

/** The references go where the author marked their place, or under an empty heading for them, or else after the text. */
function withReferences({ main, appendices }: Layout, draft: Draft, slots: Slot[]): Chapter[] {
  const all = [...main, ...appendices];
  const isHeading = ({ title }: Chapter): boolean =>
    /^(?:references|bibliography|works cited|literature)$/i.test(title.trim());
  const isEmpty = ({ html }: Chapter): boolean =>
    draft.slotsIn(html).every(({ kind }) => kind === 'code') && !/<p|<li/.test(html);
  const own = all.find((chapter) => isHeading(chapter) && isEmpty(chapter));
  if (slots.some(({ kind }) => kind === 'works')) return all;
  const list = draft.add({ kind: 'works' });
  if (own) return all.map((chapter) => (chapter === own ? { ...own, html: own.html + list } : chapter));
  return [...main, chapterOf(draft, 'references', 'References', list, { isNumbered: false }), ...appendices];
}

const textOf = (head: Head, chapters: Chapter[]): string =>
  [...Object.values(head).flat(2), ...chapters.flatMap(({ number, title, html }) => [number, title, html])].join('\n');

/** The words in which a work may be named: the text, and the tables' titles, cells and notes. */
const wordsOf = (html: string, slots: Slot[]): string =>
  [
    html,
    ...slots.flatMap((slot) => {
      if (slot.kind === 'note') return slot.html;
      if (slot.kind !== 'exhibit') return [];
      if (!('table' in slot.body)) return slot.caption;
      const { title, columns, rows, notes } = slot.body.table;
      return escapeHtml(
        [title, ...columns, ...rows.flatMap(({ cells }) => cells.map(({ text }) => text)), ...notes].join(' | '),
      );
    }),
  ].join(' ');

export function manuscriptOf(given: NamedNotebook[], options: ArticleOptions): Manuscript {
  const notebooks = given.map(forReport).map(withCompleteFigures);
  const draft = new Draft();
  const [{ front }] = notebooks;
  const isAuthored = front !== undefined;
  for (const [at, { name, front: own }] of notebooks.entries()) {
    const isLate = at > 0 && own?.authors.length && !isAuthored;
    const late = isLate
      ? ['Front matter makes the title page only in the first notebook. Export this one alone, or name it first.']
      : [];
    for (const warning of [...(own?.warnings ?? []), ...late])
      draft.warn({ notebook: name, cell: own?.number }, warning);
  }
  const standard = standardWorks();
  const { library, own } = libraryOf(notebooks, standard, draft);
  const exhibits = exhibitsOf(notebooks);
  const scored = scoredOf(exhibits).filter(
    ({ notebook, table }) => !table?.simulated && dataKindOf(notebook) !== 'simulated',
  );
  const hideCode = options.hideCode || (front?.echo === false && !options.showCode);
  const article = articleOf(notebooks, exhibits, draft, { ...options, hideCode, isAuthored });
  const run: Run = {
    simulated: simulatedWarning(notebooks) !== '',
    changes: [
      ...new Set(notebooks.flatMap(({ notebook }) => allMetadata(notebook).flatMap(({ changed }) => changed ?? []))),
    ],
    replication: replicationOf(scored.map(({ score }) => score)),
    followed: followedPapers(notebooks, standard),
  };

  const untitled = { subtitle: '', authors: [], institutes: [], date: '', keywords: '' };
  const titles = front
    ? titlesOf(front, article)
    : { title: 'GARCH models and the VIX', ...untitled, abstract: abstractHtml(article, run) };
  const head: Head = {
    ...titles,
    ...(options.title !== undefined && { title: escapeHtml(options.title) }),
    warnings: warningsOf(notebooks, article, run),
    findings: findingsHtml(article),
    lead: article.lead ? blocksHtml([article.lead.block], article.lead.section, article) : '',
  };
  const files = dataFilesOf(notebooks);
  const provenance = !front || front.hasProvenance ? provenanceHtml(notebooks, article, files, options) : '';
  const layout = front
    ? authorsLayout(article, provenance)
    : ourLayout(article, run, scored, dataHtml(article, files, options.origins), provenance);

  const text = textOf(head, [...layout.main, ...layout.appendices]);
  const slots = draft.slotsIn(text);
  const nocite = notebooks
    .flatMap((each) => each.front?.nocite ?? [])
    .flatMap((key) => (key === '*' ? own.map((work) => work.key) : key));
  const keys = [
    ...slots.flatMap((slot) => (slot.kind === 'citation' ? slot.works.map(({ key }) => key) : [])),
    ...nocite,
  ];
  for (const key of nocite.filter((each) => !library.has(each)))
    draft.warn({ notebook: notebooks[0].name, cell: front?.number }, `No work has the key @${key}.`);
  const cited = [...new Set(keys)].flatMap((key) => library.get(key) ?? []);
  const named = isAuthored ? [] : worksNamedIn(wordsOf(text, slots), standard);
  const references = referencesOf(cited, named, writtenReferences(written('references', article)));
  const chapters =
    references.length > 0 ? withReferences(layout, draft, slots) : [...layout.main, ...layout.appendices];

  const numbering = new Numbering(draft, draft.slotsIn(textOf(head, chapters)));
  for (const [key, id] of article.aliases) numbering.alias(key, id);
  for (const { place } of article.sections) {
    for (const [label, { isUsed, origin }] of place.footnotes) {
      if (!isUsed) draft.warn(origin, `Nothing refers to the footnote [^${label}], so it is left out.`);
    }
  }
  const showCode = options.showCode || front?.echo === true;
  return {
    head,
    chapters,
    draft,
    numbering,
    library,
    references,
    notebooks,
    exhibits,
    scored,
    isAuthored,
    hasContents: front?.hasContents ?? true,
    showCode,
  };
}
