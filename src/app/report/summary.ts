// The abstract, the main findings and the conclusion. Each sentence is made from what the run gave.
import { escapeHtml } from '../../present/html';
import { isDisplay, metadataOf } from '../notebook/ipynb';
import type { Article, Section } from './article';
import { tableOf } from './exhibits';
import type { Setting } from './outputs';
import type { Replication } from './replication';
import { windowOf } from './samples';
import { blocksHtml, exhibitLinks, questionOf } from './sections';
import { counted, link, typeset } from './words';

/** What the summaries need to know of the run, besides the notebooks' findings. */
export interface Run {
  simulated: boolean;
  /** Settings that the command line changed. */
  changes: string[];
  replication: Replication;
}

/** So many letters leave room on the first page for a figure. */
const FIRST_PAGE_LETTERS = 3550;

/** Each section's main findings. Where no notebook names one, its first finding serves. */
function answersOf({ sections }: Article): { section: Section; text: string }[] {
  const anyMain = sections.some(({ findings }) => findings[0]?.main);
  return sections.flatMap((section) => {
    const chosen = section.findings.filter(({ main }, at) => (anyMain ? main : at === 0));
    return chosen.length > 0 ? [{ section, text: chosen.map(({ text }) => text).join(' ') }] : [];
  });
}

/** Drops last sentences from the longest answers until all fit. A bare "No." never stands alone. */
function shortened(answers: string[], letters: number): string[] {
  const texts = answers.map((answer) =>
    answer.split(/(?<=.{30}[.?!])(?<!\b(?:[A-Z]|e\.g|i\.e|al|vs|s\.e)\.) (?=\p{Lu})/u),
  );
  const size = (sentences: string[]): number => sentences.join(' ').length;
  while (size(texts.flat()) > letters) {
    const [longest] = texts.filter(({ length }) => length > 1).sort((one, other) => size(other) - size(one));
    if (!longest) break;
    longest.pop();
  }
  return texts.map((sentences) => sentences.join(' '));
}

const asHeading = (section: Section): string => questionOf(section).replace(/(?<![.?!:])$/, '.');

/** `above` is the HTML that the page already holds. */
export function findingsHtml(article: Article, above: string): string {
  const answers = answersOf(article);
  // A paragraph's last line and its margins take as much room as some sixty letters.
  const taken = above.replaceAll('</p>', ' '.repeat(60)).replace(/<[^>]*>/g, '').length;
  const room = FIRST_PAGE_LETTERS - taken - answers.reduce((sum, { section }) => sum + questionOf(section).length, 0);
  const texts = shortened(
    answers.map(({ text }) => text),
    room,
  );
  const items = answers.map(
    ({ section }, at) =>
      `<li value="${section.number}">${link(section.place.id, asHeading(section))} ${typeset(texts[at])}</li>`,
  );
  return items.length > 0 ? `<div id="findings"><h2>Main findings</h2><ol>${items.join('')}</ol></div>` : '';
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
  const simulated = samples.filter(({ table }) => table.simulated).length;
  const kind = simulated === samples.length ? 'simulated daily data' : 'daily data';
  const mixed = simulated > 0 && simulated < samples.length ? `, ${counted(simulated, 'sample')} being simulated` : '';
  const years = first === last ? ` of ${first}` : ` from ${first} to ${last}`;
  const data = samples.length === 1 ? kind : `${counted(samples.length, 'sample')} of ${kind}`;
  return `This report ${what}, on ${data}${first ? years : ''}${mixed}.`;
}

/** What the notebooks wrote for a part of the article, in their order. */
const written = (part: 'abstract' | 'conclusion', setting: Setting): string =>
  setting.article.sections.map((section) => blocksHtml(section[part], section, setting)).join('');

/** There is none for notebooks that find, compare and write nothing for it. */
export function abstractHtml(setting: Setting, { replication }: Run): string {
  const { article } = setting;
  const own = written('abstract', setting);
  if (!own && !replication.total && answersOf(article).length === 0) return '';
  const sentences = [scopeSentence(article), replication.total].filter(Boolean).join(' ');
  return `<div id="abstract"><h2>Abstract</h2>${own}<p>${escapeHtml(sentences)}</p></div>`;
}

function cautionsOf(article: Article, { simulated, changes }: Run): string[] {
  const doubted = [...article.labels.keys()].filter(isDisplay).filter((output) => {
    const { notes = [], title = metadataOf(output)?.title ?? '' } = tableOf(output) ?? {};
    return [title, ...notes].some((text) => /did not converge|not[ -]converged/i.test(text));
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

export function conclusionHtml(setting: Setting, run: Run): string {
  const { article } = setting;
  const answers = answersOf(article).map(({ section, text }) => {
    const where = link(section.place.id, `Section ${section.number}`);
    return `<p><i>${asHeading(section)}</i> ${typeset(text)} (${where})</p>`;
  });
  const own = written('conclusion', setting);
  if (answers.length === 0 && !own) return '';
  const counts = link('scores', `Appendix ${article.letters.scorecard}`);
  const { total, detail } = run.replication;
  const cautions = cautionsOf(article, run).join(' ');
  return [
    ...answers,
    total &&
      `<p><i>The replication.</i> ${escapeHtml(`${total} ${detail}`)} ${counts} gives the count for each table.</p>`,
    cautions && `<p><i>Limits.</i> ${cautions}</p>`,
    own,
  ].join('\n');
}
