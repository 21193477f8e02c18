// The whole article, numbered and checked, before any format is chosen.
import { allMetadata } from '../notebook/ipynb';
import type { NamedNotebook } from '../notebook/job';
import { type Article, articleOf, type Choices } from './article';
import type { Work } from './bibliography';
import { dataKindOf, forReport, type ReportNotebook } from './cells';
import { dataFilesOf } from './data-files';
import { dataHtml } from './data-section';
import { Draft, type Slot } from './draft';
import { type Exhibit, exhibitsOf } from './exhibits';
import { withCompleteFigures } from './figures';
import { type Head, headOf, simulatedWarning } from './head';
import { authorsLayout, type Chapter, chapterOf, type Layout, ourLayout } from './layouts';
import { citedWorks, followedPapers, type Library, libraryOf, namedWorks } from './library';
import { Numbering } from './numbering';
import { type ProvenanceOptions, provenanceHtml } from './provenance';
import { type Reference, referencesOf, writtenReferences } from './references';
import { replicationOf } from './replication';
import { type Scored, scoredOf } from './scores';
import { type Run, written } from './summary';

export interface ArticleOptions extends Omit<Choices, 'isAuthored'>, ProvenanceOptions {
  title?: string;
  /** Unfolds the code, and prints it. */
  showCode?: boolean;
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

const LATE_FRONT_MATTER =
  'Front matter makes the title page only in the first notebook. Export this one alone, or name it first.';

function warnOfFrontMatter(notebooks: ReportNotebook[], draft: Draft): void {
  const hasTitlePage = notebooks[0].front !== undefined;
  for (const { name, front } of notebooks) {
    if (!front) continue;
    const origin = { notebook: name, cell: front.number };
    for (const warning of front.warnings) draft.warn(origin, warning);
    if (!hasTitlePage && front.authors.length > 0) draft.warn(origin, LATE_FRONT_MATTER);
  }
}

function warnOfUnusedFootnotes({ sections, draft }: Article): void {
  for (const { place } of sections) {
    for (const [label, { isUsed, origin }] of place.footnotes) {
      if (!isUsed) draft.warn(origin, `Nothing refers to the footnote [^${label}], so it is left out.`);
    }
  }
}

/** A table that was made from simulated data replicates nothing, so it does not count. */
const isOnRealData = ({ notebook, table }: Scored): boolean =>
  !table?.simulated && dataKindOf(notebook) !== 'simulated';

function runOf(notebooks: ReportNotebook[], scored: Scored[], library: Library): Run {
  const changes = notebooks.flatMap(({ notebook }) => allMetadata(notebook)).flatMap(({ changed }) => changed ?? []);
  return {
    simulated: simulatedWarning(notebooks) !== '',
    changes: [...new Set(changes)],
    replication: replicationOf(scored.map(({ score }) => score)),
    followed: followedPapers(notebooks, library),
  };
}

const REFERENCES_HEADING = /^(?:references|bibliography|works cited|literature)$/i;

/** The references go where the author marked their place, or under an empty heading for them, or else after the text. */
function withReferences({ main, appendices }: Layout, draft: Draft, slots: Slot[]): Chapter[] {
  const all = [...main, ...appendices];
  const isPlaceMarked = slots.some(({ kind }) => kind === 'works');
  if (isPlaceMarked) return all;

  const list = draft.add({ kind: 'works' });
  const isEmpty = (html: string): boolean =>
    draft.slotsIn(html).every(({ kind }) => kind === 'code') && !/<p|<li/.test(html);
  const own = all.find(({ title, html }) => REFERENCES_HEADING.test(title.trim()) && isEmpty(html));
  if (own) return all.map((chapter) => (chapter === own ? { ...own, html: own.html + list } : chapter));
  return [...main, chapterOf(draft, 'references', 'References', list, { isNumbered: false }), ...appendices];
}

/** All the HTML, in the order in which it is read. */
const textOf = (head: Head, chapters: Chapter[]): string =>
  [...Object.values(head).flat(2), ...chapters.flatMap(({ number, title, html }) => [number, title, html])].join('\n');

export function manuscriptOf(given: NamedNotebook[], options: ArticleOptions): Manuscript {
  const notebooks = given.map(forReport).map(withCompleteFigures);
  const draft = new Draft();
  // Front matter in the first notebook makes the article its author's, who then decides its layout too.
  const [{ front }] = notebooks;
  const isAuthored = front !== undefined;
  warnOfFrontMatter(notebooks, draft);
  const library = libraryOf(notebooks, draft);

  // The notebooks' cells are sorted into the first page and the chapters.
  const exhibits = exhibitsOf(notebooks);
  const scored = scoredOf(exhibits).filter(isOnRealData);
  const hideCode = options.hideCode || (front?.echo === false && !options.showCode);
  const article = articleOf(notebooks, exhibits, draft, { ...options, hideCode, isAuthored });
  const run = runOf(notebooks, scored, library);
  const head = headOf(notebooks, article, run, options.title);
  const files = dataFilesOf(notebooks);
  const provenance = !front || front.hasProvenance ? provenanceHtml(notebooks, article, files, options) : '';
  const layout = isAuthored
    ? authorsLayout(article, provenance)
    : ourLayout(article, run, scored, dataHtml(article, files, options.origins), provenance);

  // Only the finished text tells which works it cites.
  const withoutReferences = [...layout.main, ...layout.appendices];
  const text = textOf(head, withoutReferences);
  const slots = draft.slotsIn(text);
  const cited = citedWorks(slots, notebooks, library, draft);
  const named = isAuthored ? [] : namedWorks(text, slots, library);
  const references = referencesOf(cited, named, writtenReferences(written('references', article)));
  const chapters = references.length > 0 ? withReferences(layout, draft, slots) : withoutReferences;

  // Sections, tables, figures and equations are numbered last, once their order is settled.
  const numbering = new Numbering(draft, draft.slotsIn(textOf(head, chapters)));
  for (const [key, id] of article.aliases) numbering.alias(key, id);
  warnOfUnusedFootnotes(article);
  const showCode = options.showCode || front?.echo === true;
  return {
    head,
    chapters,
    draft,
    numbering,
    library: library.byKey,
    references,
    notebooks,
    exhibits,
    scored,
    isAuthored,
    hasContents: front?.hasContents ?? true,
    showCode,
  };
}
