// The order of an article's parts: ours for plain notebooks, and the author's own for one with front matter.
import { escapeHtml } from '../../present/html';
import type { Article } from './article';
import { type Draft, type HeadingSlot, SLOT } from './draft';
import { type Scored, scorecardHtml, scorecardOf } from './scores';
import { blocksHtml, detailHtml, questionOf, sectionHtml } from './sections';
import { conclusionHtml, type Run, written } from './summary';

export interface Chapter {
  id: string;
  /** The slot of its number, and its words. Both are empty for text before an author's first heading. */
  number: string;
  title: string;
  html: string;
  isAppendix?: boolean;
  /** The heading of the part that it opens, such as "Part I. The thesis". */
  part?: string;
}

/** Where the references go, if there turn out to be any. */
export interface Layout {
  main: Chapter[];
  appendices: Chapter[];
}

type ChapterOptions = Partial<Pick<HeadingSlot, 'keys' | 'origin' | 'isNumbered' | 'isAppendix'>>;

export function chapterOf(
  draft: Draft,
  id: string,
  title: string,
  html: string,
  options: ChapterOptions = {},
): Chapter {
  const number = draft.add({ kind: 'heading', id, level: 1, title, isNumbered: true, ...options });
  return { id, number, title, html, isAppendix: options.isAppendix };
}

const ROMAN = 'I II III IV V VI VII VIII IX X'.split(' ');

export function ourLayout(article: Article, run: Run, scored: Scored[], data: string, provenance: string): Layout {
  const { draft, sections } = article;
  const parts = [...new Set(sections.flatMap(({ part, isAppendix }) => (part && !isAppendix ? part : [])))];
  const chapters = sections.map((section, at): Chapter => {
    const { place, keys, isAppendix, part } = section;
    const chapter = chapterOf(draft, place.id, questionOf(section), sectionHtml(section, article), {
      keys,
      origin: place.origin,
      isAppendix,
    });
    if (!part || isAppendix || part === sections[at - 1]?.part) return chapter;
    const order = parts.indexOf(part);
    return { ...chapter, part: `Part ${ROMAN[order] ?? order + 1}. ${escapeHtml(part)}` };
  });
  const appendix = (id: string, title: string, html: string): Chapter =>
    chapterOf(draft, id, title, html, { isAppendix: true });
  const body = scored.length > 0 && { table: scorecardOf(scored), html: scorecardHtml(scored), literal: true };
  const compares = sections.some(({ appendix }) =>
    appendix.some((block) => block.kind === 'output' && scored.some(({ output }) => output === block.output)),
  );
  return {
    main: [
      chapterOf(draft, 'data', 'Data', data),
      ...chapters.filter(({ isAppendix }) => !isAppendix),
      chapterOf(draft, 'conclusion', 'Conclusion', conclusionHtml(article, run)),
    ].filter(({ html }) => html),
    appendices: [
      ...chapters.filter(({ isAppendix }) => isAppendix),
      appendix(
        'scores',
        'The scorecard',
        body ? draft.add({ kind: 'exhibit', noun: 'Table', id: 'scorecard', caption: '', body }) : '',
      ),
      appendix(
        'detail',
        compares ? 'The printed tables beside ours, and other detail' : 'Further results',
        detailHtml(article),
      ),
      appendix('made-with', 'How this report was made', provenance),
    ].filter(({ html }) => html),
  };
}

const SECTION_HEADING = new RegExp(`<h2 id="([^"]*)">(${SLOT.source})(.*?)</h2>`, 's');

/** Splits an author's text at its highest headings. From the first appendix on, all are appendices. */
function chaptersIn(html: string, draft: Draft, areAppendices = false): Chapter[] {
  const [opening, ...rest] = html.split(SECTION_HEADING);
  const chapters: Chapter[] = opening.trim() ? [{ id: '', number: '', title: '', html: opening }] : [];
  for (let at = 0; at < rest.length; at += 5) {
    const [id, number, slot, title, text] = rest.slice(at, at + 5);
    const heading = draft.at(slot) as HeadingSlot;
    heading.isAppendix ||= areAppendices || chapters.at(-1)?.isAppendix;
    chapters.push({ id, number, title, html: text, isAppendix: heading.isAppendix });
  }
  return chapters;
}

/** The cells stay in their order. Only a tag moves one, and gets a heading if the author wrote none. */
export function authorsLayout(article: Article, provenance: string): Layout {
  const { draft, sections } = article;
  const { areNumbered: isNumbered } = sections[0].place.headings;
  const tagged = (html: string, id: string, title: string, isAppendix: boolean): Chapter[] =>
    chaptersIn(html, draft, isAppendix).map((chapter) =>
      chapter.id ? chapter : chapterOf(draft, id, title, chapter.html, { isNumbered, isAppendix }),
    );
  const textOf = (isAppendix: boolean): string =>
    sections
      .map((section) => (section.isAppendix === isAppendix ? blocksHtml(section.body, section, article) : ''))
      .join('\n');
  const own = chaptersIn(textOf(false), draft);
  const further = sections.map((section) => blocksHtml(section.appendix, section, article)).join('\n');
  return {
    main: [
      ...own.filter(({ isAppendix }) => !isAppendix),
      ...tagged(written('conclusion', article), 'conclusion', 'Conclusion', false),
    ],
    appendices: [
      ...own.filter(({ isAppendix }) => isAppendix),
      ...tagged(textOf(true) + further, 'detail', 'Further results', true),
      ...(provenance
        ? [chapterOf(draft, 'made-with', 'How this report was made', provenance, { isNumbered, isAppendix: true })]
        : []),
    ],
  };
}
