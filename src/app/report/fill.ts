// Fills the draft's slots. What is the same in every format is decided here, and a `Medium` sets the rest.
import katex from 'katex';
import { escapeHtml } from '../../present/html';
import type { DisplayOutput } from '../notebook/ipynb';
import { namesInShort, type Work } from './bibliography';
import {
  type CitationSlot,
  type Cited,
  type ExhibitSlot,
  type Origin,
  type ReferenceSlot,
  SLOT,
  type Slot,
} from './draft';
import { asOverride, type Equation, type EquationRow, equationTex } from './equations';
import type { Manuscript } from './manuscript';
import { suggestion, type Target } from './numbering';
import type { Reference } from './references';
import { link, listed } from './words';

/** A formula that KaTeX has read, with what it made of it. */
export interface Formula<Source> {
  source: Source;
  html: string;
}

/** Each gives HTML, which may hold further slots. */
export interface Medium {
  /** What stands before a heading's words. */
  heading(target: Target, level: number): string;
  exhibit(slot: ExhibitSlot, target: Target): string;
  math(formula: Formula<string>): string;
  equation(formula: Formula<Equation>, targetOf: (row: EquationRow) => Target | undefined): string;
  note(html: string, target: Target): string;
  code(text: string): string;
  sliders(output: DisplayOutput, screenOnly: boolean): string;
  works(references: Reference[]): string;
  /** For a format that numbers and cites by itself. */
  number?(target: Target): string;
  citation?(works: (Cited & { work: Work })[], inText: boolean): string;
}

export const workId = ({ key }: Work): string =>
  `ref-${key.replace(/[^a-zA-Z0-9]/gu, (sign) => `-${sign.codePointAt(0)}-`)}`;

const unknown = (key: string): string => `<b>?${escapeHtml(key)}</b>`;

function citationHtml(works: (Cited & { work: Work })[], inText: boolean): string {
  const phrases = works.map(({ work, before, after, yearOnly }) => {
    const names = escapeHtml(namesInShort(work));
    const year = escapeHtml(work.year);
    const linked = (words: string): string => link(workId(work), words);
    const locator = after && `, ${after}`;
    if (inText) {
      const opening = linked(`${names} (${year}`);
      return `${opening}${locator})`;
    }
    const prefix = before && `${before} `;
    return prefix + linked(yearOnly ? year : `${names}, ${year}`) + locator;
  });
  return inText ? phrases.join('') : `(${phrases.join('; ')})`;
}

/** Whether there are three or more numbers that follow each other, as B1, B2 and B3 do. */
function isRun(targets: Target[]): boolean {
  const afterFirst = (steps: number): string =>
    targets[0].number.replace(/\d+/, (first) => String(Number(first) + steps));
  return targets.length > 2 && targets.every(({ number }, at) => number === afterFirst(at));
}

/** A warning quotes this much of a formula. */
const QUOTED_CHARACTERS = 60;

/** Gives a function that fills the slots of any part of the manuscript. */
export function filler(
  { draft, numbering, references, library }: Manuscript,
  medium: Medium,
): (html: string) => string {
  const numberOf = (target: Target): string => medium.number?.(target) ?? escapeHtml(target.number);

  const reference = (slot: ReferenceSlot): string => {
    const target = numbering.resolve(slot);
    if (!target) return unknown(slot.style === 'named' ? `@${slot.keys[0]}` : slot.keys[0]);
    if (!target.number) return link(target.id, `“${target.title}”`);
    const number = numberOf(target);
    const byStyle = { named: `${target.noun}\u00A0${number}`, bare: number, bracketed: `(${number})` };
    return link(target.id, byStyle[slot.style]);
  };

  /** Such as "Tables B1 to B4, and Figure B2". */
  const exhibits = (ids: string[]): string => {
    const all = [...new Set(ids.flatMap((id) => numbering.find(`#${id}`) ?? []))];
    const phrases = ['Table', 'Figure'].flatMap((noun) => {
      const own = all.filter((target) => target.noun === noun);
      if (own.length < 2) return own.map(({ id }) => draft.referenceTo(id));
      const links = own.map((target) => link(target.id, numberOf(target)));
      const numbers = isRun(own) ? `${links[0]} to ${links.at(-1)}` : listed(links);
      return `${noun}s\u00A0${numbers}`;
    });
    return phrases.join(', and ');
  };

  const citation = ({ works, inText, typed, origin }: CitationSlot): string => {
    const found = works.flatMap((cited) => {
      const work = references.find((each) => each.work?.key === cited.key)?.work;
      if (work) return { ...cited, work };
      const similar = suggestion(cited.key, [...library.keys()]);
      const cure = similar || ' Add it to the file that the front matter names as bibliography.';
      draft.warn(origin, `No work has the key @${cited.key}.${cure}`);
      return [];
    });
    if (found.length === works.length) return (medium.citation ?? citationHtml)(found, inText);
    return inText ? typed : `<b>?${typed}</b>`;
  };

  /** Inside a formula, a reference can only be its number as text. */
  const withNumbers = (tex: string, origin?: Origin): string =>
    tex.replace(/\\(eq)?ref\{([^}]*)\}/g, (_, isBracketed, key) => {
      const number = numbering.resolve({ kind: 'reference', keys: [key], style: 'bare', origin })?.number ?? '?';
      return `\\text{${isBracketed ? `(${number})` : number}}`;
    });

  /** A formula that KaTeX cannot read is shown as it was typed, in every format, so that the rest still compiles. */
  const formula = (
    tex: string,
    displayMode: boolean,
    origin: Origin | undefined,
    set: (html: string) => string,
  ): string => {
    const definitions = [...draft.definitions].map(asOverride).join('');
    let html: string;
    try {
      html = katex.renderToString(definitions + tex, { displayMode, strict: 'ignore' });
    } catch (error) {
      const cause = (error as { rawMessage?: string }).rawMessage ?? (error as Error).message;
      const beginning = tex.replace(/\s+/g, ' ').trim().slice(0, QUOTED_CHARACTERS);
      draft.warn(origin, `The formula ${beginning} does not parse. ${cause}.`);
      return `<code class="unparsed">${escapeHtml(tex.trim())}</code>`;
    }
    return set(html);
  };

  const equation = (given: Equation, origin?: Origin): string => {
    const rows = given.rows.map((row) => ({ ...row, tex: withNumbers(row.tex, origin) }));
    const targetOf = (row: EquationRow): Target | undefined => numbering.of(given.rows[rows.indexOf(row)]);
    const source = { ...given, rows };
    const tex = equationTex(source, (row) => (row.isNumbered ? `\\tag{${targetOf(row)?.number}}` : ''));
    return formula(tex, true, origin, (html) => medium.equation({ source, html }, targetOf));
  };

  const slotHtml = (slot: Slot): string => {
    const target = numbering.of(slot) as Target;
    switch (slot.kind) {
      case 'heading':
        return medium.heading(target, slot.level);
      case 'exhibit':
        return medium.exhibit(slot, target);
      case 'reference':
        return reference(slot);
      case 'exhibits':
        return exhibits(slot.ids);
      case 'citation':
        return citation(slot);
      case 'math': {
        const source = withNumbers(slot.tex, slot.origin);
        return formula(source, false, slot.origin, (html) => medium.math({ source, html }));
      }
      case 'equation':
        return equation(slot.equation, slot.origin);
      case 'note':
        return medium.note(slot.html, target);
      case 'code':
        return medium.code(slot.text);
      case 'sliders':
        return medium.sliders(slot.output, slot.screenOnly);
      case 'works':
        return medium.works(references);
    }
  };
  const fill = (html: string): string => html.replace(SLOT, (_, number) => fill(slotHtml(draft.at(number))));
  return fill;
}
