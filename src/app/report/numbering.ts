// Numbers the sections, exhibits, equations and footnotes in reading order, and finds what a reference means.
import { closest } from 'fastest-levenshtein';
import { freshName, slug } from '../notebook/names';
import type { Draft, HeadingSlot, Named, Origin, ReferenceSlot, Slot } from './draft';
import type { EquationRow } from './equations';

export interface Target extends Named {
  noun: 'Section' | 'Appendix' | 'Table' | 'Figure' | 'Equation' | 'Note';
  /** Empty for a heading that has none and comes under none that has. */
  number: string;
  /** The anchor of what bears that number: a heading without one goes by the section that it is in. */
  numberedId: string;
  /** HTML, for a heading. */
  title?: string;
}

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Such as " Did you mean @tbl-errors?", if a known key is near enough. */
export function suggestion(key: string, known: string[], prefix = '@'): string {
  const nearest = known.length > 0 ? closest(key, known) : '';
  const shared = [...nearest].filter((sign) => key.includes(sign)).length;
  return nearest && Math.abs(nearest.length - key.length) <= 3 && shared >= 0.8 * nearest.length
    ? ` Did you mean ${prefix}${nearest}?`
    : '';
}

export class Numbering {
  private readonly targets = new Map<Slot | EquationRow, Target>();
  private readonly byKey = new Map<string, Target[]>();
  private readonly counts = { Table: 0, Figure: 0, Equation: 0, Note: 0 };
  /** The counters of sections, subsections and so on, and the last numbered heading at each level. */
  private levels: number[] = [];
  private enclosing: (Target | undefined)[] = [];
  private inAppendix = false;

  constructor(
    private readonly draft: Draft,
    slots: Slot[],
  ) {
    for (const slot of new Set(slots)) {
      if (slot.kind === 'heading') this.addHeading(slot);
      else if (slot.kind === 'exhibit') this.add(slot, slot, slot.noun, this.letter + ++this.counts[slot.noun]);
      else if (slot.kind === 'note') this.add(slot, { id: this.freshId('note') }, 'Note', String(++this.counts.Note));
      else if (slot.kind === 'equation') {
        for (const row of slot.equation.rows.filter(({ isNumbered }) => isNumbered)) {
          const named = {
            id: this.freshId(row.label ?? 'equation'),
            keys: row.label ? [row.label] : [],
            origin: slot.origin,
          };
          this.add(row, named, 'Equation', row.tag ?? String(++this.counts.Equation));
        }
      }
    }
  }

  of(item: Slot | EquationRow): Target | undefined {
    return this.targets.get(item);
  }

  /** Of two things with one name, that of the same notebook is meant. */
  find(key: string, origin?: Origin): Target | undefined {
    const all = this.byKey.get(key.toLowerCase()) ?? [];
    return all.find((target) => target.origin?.notebook === origin?.notebook) ?? all[0];
  }

  /** As `find`, with a warning if there is no such thing. */
  resolve({ keys, style, origin }: ReferenceSlot): Target | undefined {
    const target = keys.map((key) => this.find(key, origin)).find(Boolean);
    if (target) return target;
    const prefix = style === 'named' ? '@' : '';
    const known = [...this.byKey.keys()].filter((key) => !key.startsWith('#'));
    const cure = suggestion(keys[0].toLowerCase(), known, prefix) || ' Name it, or see that its cell is not left out.';
    this.draft.warn(origin, `Nothing in the report is named ${keys.map((key) => prefix + key).join(' or ')}.${cure}`);
    return undefined;
  }

  /** An appendix numbers its own exhibits, as in Table B2. */
  private get letter(): string {
    return this.inAppendix && this.levels[0] ? LETTERS[(this.levels[0] - 1) % LETTERS.length] : '';
  }

  private freshId(name: string): string {
    return freshName(slug(name) || 'equation', this.draft.ids);
  }

  private addHeading(slot: HeadingSlot): void {
    const { level, isNumbered, isAppendix, title } = slot;
    if (isAppendix && level === 1 && !this.inAppendix) [this.inAppendix, this.levels] = [true, []];
    this.enclosing = this.enclosing.slice(0, level - 1);
    const outer = this.enclosing.findLast(Boolean);
    const noun = this.inAppendix ? 'Appendix' : 'Section';
    // A subsection of a section without a number has none either.
    if (!isNumbered || (level > 1 && !this.enclosing[level - 2])) {
      Object.assign(this.add(slot, slot, noun, outer?.number ?? ''), { title, numberedId: outer?.id ?? '' });
      return;
    }
    this.levels = [...this.levels.slice(0, level - 1), (this.levels[level - 1] ?? 0) + 1];
    if (this.inAppendix && level === 1) Object.assign(this.counts, { Table: 0, Figure: 0 });
    const number = [this.letter || this.levels[0], ...this.levels.slice(1)].join('.');
    this.enclosing[level - 1] = this.add(slot, slot, noun, number);
  }

  private add(
    item: Slot | EquationRow,
    { id, keys = [], origin }: Named,
    noun: Target['noun'],
    number: string,
  ): Target {
    const target: Target = { id, keys, origin, noun, number, numberedId: id };
    this.targets.set(item, target);
    for (const key of new Set([`#${id}`, ...keys].map((each) => each.toLowerCase()))) {
      const earlier = this.byKey.get(key) ?? [];
      const first = earlier[0]?.origin;
      if (first) {
        const place = `${first.notebook}${first.cell ? `, cell ${first.cell}` : ''}`;
        this.draft.warn(origin, `The name ${key} is already used in ${place}. Rename one of the two.`);
      }
      this.byKey.set(key, [...earlier, target]);
    }
    return target;
  }

  /** Lets `key` refer to the thing with this anchor too, unless something has that key of its own. */
  alias(key: string, id: string): void {
    const target = this.find(`#${id}`);
    if (target && !this.byKey.has(key.toLowerCase())) this.byKey.set(key.toLowerCase(), [target]);
  }
}
