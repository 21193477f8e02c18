// The abstract, the main findings and the conclusion. Each sentence is made from what the run gave.
import { escapeHtml } from '../../present/html';
import { metadataOf } from '../notebook/ipynb';
import { type Article, type FindingBlock, outputsIn, type Section } from './article';
import { dataPhrase } from './data-section';
import type { Replication } from './replication';
import { windowOf } from './samples';
import { blocksHtml, exhibitLinks, findingHtml, questionOf } from './sections';
import { counted, link, listed } from './words';

/** What the summaries need to know of the run, besides the notebooks' findings. */
export interface Run {
  simulated: boolean;
  /** Settings that the command line changed. */
  changes: string[];
  replication: Replication;
  /** The papers whose methods the notebooks apply, where no printed number is compared. */
  followed: string[];
}

/** Each section's main findings. Where no notebook names one, its first finding serves. */
function answersOf({ sections }: Article): { section: Section; blocks: FindingBlock[] }[] {
  const anyMain = sections.some(({ findings }) => findings[0]?.finding.main);
  return sections.flatMap((section) => {
    const blocks = section.findings.filter(({ finding }, at) => (anyMain ? finding.main : at === 0));
    return blocks.length > 0 ? [{ section, blocks }] : [];
  });
}

const asHeading = (section: Section): string => questionOf(section).replace(/(?<![.?!:])$/, '.');

export function findingsHtml(article: Article): string {
  const items = answersOf(article).map(({ section, blocks }) => {
    const texts = blocks.map((block) => findingHtml(block, section));
    const number = article.draft.add({ kind: 'reference', keys: [`#${section.place.id}`], style: 'bare' });
    return `<li>§${number}\u2002${link(section.place.id, `<b>${asHeading(section)}</b>`)} ${texts.join(' ')}</li>`;
  });
  return items.length > 0 ? `<ul>${items.join('')}</ul>` : '';
}

function scopeSentence({ sections, samples }: Article): string {
  const questions = sections.filter(({ question }) => question.endsWith('?')).length;
  const what =
    questions === sections.length
      ? `takes up ${counted(questions, 'question')}`
      : `sets out the results of ${counted(sections.length, 'notebook')}`;
  if (samples.length === 0) return `This report ${what}.`;
  const days = samples.flatMap(windowOf).sort();
  const [first, last] = [days[0], days.at(-1)].map((day) => day?.slice(0, 4));
  const years = first === last ? `, in ${first}` : `, from ${first} to ${last}`;
  return `This report ${what}, on ${dataPhrase(samples)}${first ? years : ''}.`;
}

/** What the notebooks wrote for a part of the article, in their order. */
export const written = (part: 'abstract' | 'conclusion' | 'references', article: Article): string =>
  article.sections.map((section) => blocksHtml(section[part], section, article)).join('');

/** There is none for notebooks that find, compare and write nothing for it. */
export function abstractHtml(article: Article, { replication, followed }: Run): string {
  const own = written('abstract', article);
  if (!own && !replication.total && answersOf(article).length === 0) return '';
  const methods = followed.length > 0 && `It draws on ${listed(followed)}, but compares no result with a printed one.`;
  const sentences = [scopeSentence(article), replication.total || methods].filter(Boolean).join(' ');
  return `${own}<p>${escapeHtml(sentences)}</p>`;
}

function cautionsOf(article: Article, { simulated, changes }: Run): string[] {
  const shown = article.sections.flatMap(({ body, appendix }) => outputsIn([...body, ...appendix]));
  const doubted = shown.filter((output) => {
    const exhibit = article.exhibits.get(output);
    const { notes = [], title = metadataOf(output)?.title ?? '' } = exhibit?.table ?? {};
    return exhibit && [title, ...notes].some((text) => /did not converge|not[ -]converged/i.test(text));
  });
  return [
    simulated
      ? 'What was found on simulated data shows how the methods work, and is no evidence about any market.'
      : '',
    changes.length > 0 ? `The results are for these changed settings: ${escapeHtml(changes.join('; '))}.` : '',
    doubted.length > 0
      ? `Not every search for a maximum converged: see the marks in ${exhibitLinks(article, doubted)}.`
      : '',
  ].filter(Boolean);
}

/** The findings are on the first page and in their sections already, so the conclusion only points to them. */
export function conclusionHtml(article: Article, run: Run): string {
  const own = written('conclusion', article);
  const answered = answersOf(article).length > 0;
  const { total, detail } = run.replication;
  const cautions = cautionsOf(article, run).join(' ');
  if (!own && !(answered && (total || cautions))) return '';
  const counts = (): string => `${article.draft.referenceTo('scores')} gives the count for each table.`;
  return [
    own ||
      `<p>The ${link('findings', 'main findings')} are on the first page, and each section opens with its own.</p>`,
    total && `<p><i>The replication.</i> ${escapeHtml(`${total} ${detail}`)} ${counts()}</p>`,
    cautions && `<p><i>Limits.</i> ${cautions}</p>`,
  ].join('\n');
}
