// The article before it is numbered: HTML with a slot wherever a number, a reference, a formula or an exhibit goes.
// Each format fills the same slots in its own way, so the page, the LaTeX and the Word file cannot disagree.
import type { Table } from '../../present/table';
import type { DisplayOutput } from '../notebook/ipynb';
import type { Equation } from './equations';

/** Where a slot came from, for warnings. Cells are counted from 1. */
export interface Origin {
  notebook: string;
  cell?: number;
}

/** Something that the text can refer to, by its anchor or by a key such as `tbl-errors`. */
export interface Named {
  id: string;
  keys?: string[];
  origin?: Origin;
}

/** Stands at the start of a heading, where its number goes. Level 1 is a section. */
export interface HeadingSlot extends Named {
  kind: 'heading';
  level: number;
  title: string;
  isNumbered: boolean;
  isAppendix?: boolean;
}

export type ExhibitBody =
  /** In a `literal` table, of files or settings, a name stays as it is typed. `html` replaces it on the page. */
  | { table: Table; literal?: boolean; html?: string }
  | { output: DisplayOutput }
  /** A picture or a table that the author wrote in Markdown. */
  | { html: string };

export interface ExhibitSlot extends Named {
  kind: 'exhibit';
  noun: 'Table' | 'Figure';
  /** HTML. A `table` has its own title. */
  caption: string;
  body: ExhibitBody;
}

export interface Cited {
  key: string;
  /** HTML, such as "see" and "p. 33". */
  before: string;
  after: string;
  yearOnly: boolean;
}

export interface CitationSlot {
  kind: 'citation';
  works: Cited[];
  /** As in "Duan (1995)", and not "(Duan, 1995)". */
  inText: boolean;
  /** What the author typed, as HTML. */
  typed: string;
  origin?: Origin;
}

export interface ReferenceSlot {
  kind: 'reference';
  /** The first that is known is taken. An anchor is given as `#id`. */
  keys: string[];
  /** "Table 3", "3" or "(3)". */
  style: 'named' | 'bare' | 'bracketed';
  origin?: Origin;
}

export type Slot =
  | HeadingSlot
  | ExhibitSlot
  | CitationSlot
  | ReferenceSlot
  | { kind: 'exhibits'; ids: string[] }
  | { kind: 'math'; tex: string; origin?: Origin }
  | { kind: 'equation'; equation: Equation; origin?: Origin }
  | { kind: 'note'; html: string }
  | { kind: 'code'; text: string }
  | { kind: 'sliders'; output: DisplayOutput; screenOnly: boolean }
  | { kind: 'works' };

/** Unicode keeps these two for a program's own use, so no text holds them, and Markdown and pandoc pass them on. */
export const SLOT = /\uFDD0(\d+)\uFDD1/g;

export const slotMark = (number: number): string => `\uFDD0${number}\uFDD1`;

export const withoutMarks = (text: string): string => text.replace(/[\uFDD0-\uFDEF]/g, '');

export class Draft {
  readonly warnings = new Set<string>();
  /** The anchors in use. */
  readonly ids = new Set<string>();
  /** The author's `\newcommand`s, which hold for every formula. */
  readonly definitions = new Set<string>();
  private readonly slots: Slot[] = [];

  /** Gives the mark that stands for the slot in the HTML. */
  add(slot: Slot): string {
    return slotMark(this.slots.push(slot) - 1);
  }

  at(number: string): Slot {
    return this.slots[Number(number)];
  }

  /** The slots of some HTML in reading order, with those inside footnotes and captions. */
  slotsIn(html: string): Slot[] {
    return [...html.matchAll(SLOT)].flatMap(([, number]) => {
      const slot = this.at(number);
      if (slot.kind === 'note') return [slot, ...this.slotsIn(slot.html)];
      if (slot.kind !== 'exhibit') return [slot];
      return [
        slot,
        ...this.slotsIn(slot.caption + ('table' in slot.body || 'output' in slot.body ? '' : slot.body.html)),
      ];
    });
  }

  /** Such as "Section 3", linked. */
  referenceTo(id: string): string {
    return this.add({ kind: 'reference', keys: [`#${id}`], style: 'named' });
  }

  warn(origin: Origin | undefined, message: string): void {
    const place = origin && `${origin.notebook}${origin.cell ? `, cell ${origin.cell}` : ''}: `;
    this.warnings.add(`${place ?? ''}${message}`);
  }
}

/** The key of a named table, figure or section. Case does not count, and the name may bring its own prefix. */
export function keyOf(prefix: 'tbl' | 'fig' | 'sec', name: string): string {
  const key = name.trim().toLowerCase().replace(/\s+/g, '-');
  return key.startsWith(`${prefix}-`) ? key : `${prefix}-${key}`;
}
