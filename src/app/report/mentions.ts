// References and citations as Quarto writes them: @tbl-errors, @duan1995 and [see @duan1995, p. 14; @nelson1991].
import { escapeHtml } from '../../present/html';
import type { Cited, Draft, Origin } from './draft';

/** Punctuation belongs to a key only inside it. */
const KEY = String.raw`[\p{L}\d_]+(?:[:./+-][\p{L}\d_]+)*`;
const CROSS_REFERENCE = /^(?:tbl|fig|sec|eq)-/i;
const ONE_CITATION = new RegExp(String.raw`^(|.*?\s)(-?)@(${KEY})(.*)$`, 'su');

const IN_BRACKETS = String.raw`\[(?<list>[^\[\]]*@[^\[\]]*)\](?![(\[])`;
const IN_TEXT = String.raw`(?<![\p{L}\d_./\\@])@(?<key>${KEY})(?: \[(?<locator>(?:pp?|chap|ch|sec|eq)\. [^\[\]@]*)\])?`;
const IN_LATEX = String.raw`\\(?<command>eqref|ref)\{(?<label>[^}]*)\}`;

/** A pattern's source, for the flag `u`. */
export const MENTION = [IN_BRACKETS, IN_TEXT, IN_LATEX].join('|');

function citedIn(text: string): Cited | undefined {
  const [, before, minus, key, after] = ONE_CITATION.exec(text.trim()) ?? [];
  if (key === undefined) return undefined;
  const locator = after.replace(/^\s*,/, '').trim();
  return { key, before: escapeHtml(before.trim()), after: escapeHtml(locator), yearOnly: minus === '-' };
}

/** The slots for one match of `MENTION`. Undefined if it is ordinary text after all, as an address in brackets is. */
export function mentionHtml(match: RegExpMatchArray, draft: Draft, origin: Origin): string | undefined {
  const { list, key, locator = '', command, label } = match.groups as Record<string, string | undefined>;
  const reference = (name: string, style: 'named' | 'bare' | 'bracketed'): string =>
    draft.add({ kind: 'reference', keys: [name], style, origin });
  if (label !== undefined) return reference(label, command === 'eqref' ? 'bracketed' : 'bare');

  const items = list?.split(';').map(citedIn) ?? [citedIn(`@${key} ${locator}`)];
  const works = items.filter((item) => item !== undefined);
  if (works.length < items.length) return undefined;
  const isReference = ({ key }: Cited): boolean => CROSS_REFERENCE.test(key);
  if (!works.some(isReference)) {
    return draft.add({ kind: 'citation', works, inText: list === undefined, typed: escapeHtml(match[0]), origin });
  }
  if (!works.every(isReference)) return undefined;
  // In [Fig. @fig-vix] the author's own word stands for "Figure".
  const phrase = ({ key, before, after, yearOnly }: Cited): string =>
    [before, reference(key, before || yearOnly ? 'bare' : 'named'), after].filter(Boolean).join(' ');
  return works.map(phrase).join(', ');
}

/** Plain text, such as a finding's, with its mentions as slots and the rest set by `plain`. */
export function withMentions(text: string, plain: (text: string) => string, draft: Draft, origin: Origin): string {
  let [html, from] = ['', 0];
  for (const match of text.matchAll(new RegExp(MENTION, 'gu'))) {
    const mention = mentionHtml(match, draft, origin);
    if (mention === undefined) continue;
    html += plain(text.slice(from, match.index)) + mention;
    from = match.index + match[0].length;
  }
  return html + plain(text.slice(from));
}
