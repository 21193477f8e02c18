// Text from the run, set in the article's sentences.
import { formatted } from '../../present/format';
import { escapeHtml } from '../../present/html';
import { scriptsHtml, withSymbols } from '../../present/symbols';

/** Plain text as HTML, with true minus signs and its parameters in Greek. Pointing at one gives its name in the code. */
export const typeset = (text: string): string =>
  withSymbols(
    text.replace(/(?<=^|[\s(])-(?=\d)/g, '−'),
    escapeHtml,
    (symbol) => `<span class="symbol" title="${symbol.name}"><i>${symbol.letter}</i>${scriptsHtml(symbol)}</span>`,
  );

export const listed = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

const NUMBER_WORDS = 'no one two three four five six seven eight nine ten'.split(' ');

/** Such as "one sample", "three samples" or "14 samples". */
export const counted = (count: number, noun: string): string =>
  `${NUMBER_WORDS[count] ?? formatted(count, 0)} ${noun}${count === 1 ? '' : 's'}`;

export const link = (id: string, html: string): string => `<a href="#${id}">${html}</a>`;

export const labelHtml = (label: string): string => `<span class="label">${label}.</span> `;
