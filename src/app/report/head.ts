// The article's first page: its title, its authors, any warnings, the abstract and the main findings.
import type { DataKind } from '../../files/loaded';
import { METADATA_KEY } from '../../present/bundle';
import { escapeHtml } from '../../present/html';
import type { NamedNotebook } from '../notebook/job';
import type { Article } from './article';
import { dataKindOf, type ReportNotebook } from './cells';
import type { FrontMatter } from './front-matter';
import { inlineHtml, markdownHtml } from './markdown';
import { blocksHtml } from './sections';
import { abstractHtml, findingsHtml, type Run, written } from './summary';
import { listed } from './words';

/** All of it is HTML with slots, and is empty where there is nothing to say. */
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

/** Says which notebooks rest on simulated data. Empty if none does. */
export function simulatedWarning(notebooks: NamedNotebook[]): string {
  const namesWith = (kind: DataKind): string[] =>
    notebooks.filter((each) => dataKindOf(each) === kind).map(({ name }) => name);
  const simulated = namesWith('simulated');
  const mixed = namesWith('mixed');
  const real = namesWith('real');
  if (simulated.length + mixed.length === 0) return '';
  if (mixed.length + real.length === 0) {
    return 'This report was made from SIMULATED data. It shows how the methods work, and replicates nothing.';
  }
  const clause = (kind: string, names: string[]): string[] => (names.length > 0 ? [`${kind} in ${listed(names)}`] : []);
  const clauses = [...clause('SIMULATED', simulated), ...clause('partly SIMULATED', mixed), ...clause('real', real)];
  return `The data are ${clauses.join('; ')}.`;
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

const defaultTitles = (article: Article, run: Run): Titles => ({
  title: 'GARCH models and the VIX',
  subtitle: '',
  authors: [],
  institutes: [],
  date: '',
  keywords: '',
  abstract: abstractHtml(article, run),
});

/** The first notebook's front matter gives the titles. `title` is that of the command line, which overrules it. */
export function headOf(notebooks: ReportNotebook[], article: Article, run: Run, title?: string): Head {
  const [{ front }] = notebooks;
  const { lead } = article;
  return {
    ...(front ? titlesOf(front, article) : defaultTitles(article, run)),
    ...(title !== undefined && { title: escapeHtml(title) }),
    warnings: warningsOf(notebooks, article, run),
    findings: findingsHtml(article),
    lead: lead ? blocksHtml([lead.block], lead.section, article) : '',
  };
}
