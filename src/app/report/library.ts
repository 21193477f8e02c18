// The works that an article may cite, and those of them that it does.
import { dirname, resolve } from 'node:path';
import { escapeHtml } from '../../present/html';
import { joined } from '../notebook/ipynb';
import { RELEASED_CELLS } from '../notebook/released-cells';
import { namesInShort, readBibliography, standardWorks, type Work } from './bibliography';
import type { ReportNotebook } from './cells';
import type { Draft, Slot } from './draft';
import { worksNamedIn } from './references';

export interface Library {
  /** Those that come with this package, and those of the author's bibliography files. */
  standard: Work[];
  own: Work[];
  /** A work of the author's own takes the place of a standard one with the same key. */
  byKey: Map<string, Work>;
}

function ownWorks(notebooks: ReportNotebook[], draft: Draft): Work[] {
  const works = new Map<string, Work>();
  const pathsRead = new Set<string>();
  for (const { name, path, front } of notebooks) {
    const origin = { notebook: name, cell: front?.number };
    for (const file of front?.bibliography ?? []) {
      const wholePath = resolve(dirname(path), file);
      if (pathsRead.has(wholePath)) continue;
      pathsRead.add(wholePath);
      for (const work of readBibliography(wholePath, name)) {
        if (works.has(work.key))
          draft.warn(origin, `The key ${work.key} of ${file} is used twice. The first is cited.`);
        else works.set(work.key, work);
      }
    }
  }
  return [...works.values()];
}

export function libraryOf(notebooks: ReportNotebook[], draft: Draft): Library {
  const standard = standardWorks();
  const own = ownWorks(notebooks, draft);
  const byKey = new Map([...standard, ...own].map((work) => [work.key, work]));
  return { standard, own, byKey };
}

/** The papers that the built-in notebooks among these name. */
export function followedPapers(notebooks: ReportNotebook[], { standard }: Library): string[] {
  const ours = notebooks.filter(({ name }) => Object.hasOwn(RELEASED_CELLS, name));
  const prose = ours.flatMap(({ notebook }) => notebook.cells.map(({ source }) => joined(source))).join(' ');
  const papers = standard.filter(({ isReplicated }) => isReplicated);
  const named = worksNamedIn(prose, papers);
  return papers
    .filter((work) => named.includes(work) || prose.includes(`@${work.key}`))
    .map((work) => `${namesInShort(work)} (${work.year})`);
}

/** The works that are cited by key: in the text, or in the front matter's `nocite`, where * means all the author's own. */
export function citedWorks(slots: Slot[], notebooks: ReportNotebook[], { own, byKey }: Library, draft: Draft): Work[] {
  const inText = slots.flatMap((slot) => (slot.kind === 'citation' ? slot.works.map(({ key }) => key) : []));
  const nocite = notebooks
    .flatMap(({ front }) => front?.nocite ?? [])
    .flatMap((key) => (key === '*' ? own.map((work) => work.key) : key));
  const [{ name, front }] = notebooks;
  for (const key of nocite) {
    if (!byKey.has(key)) draft.warn({ notebook: name, cell: front?.number }, `No work has the key @${key}.`);
  }
  return [...new Set([...inText, ...nocite])].flatMap((key) => byKey.get(key) ?? []);
}

/** The HTML of a slot in which a work may be named: a footnote, a caption, or all the words of a table. */
function wordsOf(slot: Slot): string[] {
  if (slot.kind === 'note') return [slot.html];
  if (slot.kind !== 'exhibit') return [];
  if (!('table' in slot.body)) return [slot.caption];
  const { title, columns, rows, notes } = slot.body.table;
  const cellTexts = rows.flatMap(({ cells }) => cells.map(({ text }) => text));
  return [escapeHtml([title, ...columns, ...cellTexts, ...notes].join(' | '))];
}

/** The standard works that the text or its slots name in words, as in "Duan (1995)". */
export const namedWorks = (html: string, slots: Slot[], { standard }: Library): Work[] =>
  worksNamedIn([html, ...slots.flatMap(wordsOf)].join(' '), standard);
