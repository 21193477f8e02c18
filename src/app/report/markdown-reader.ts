// The reader of Markdown: Jupyter's dialect, with Quarto's references, citations and footnotes as slots of the draft.
import markdownKatex from '@vscode/markdown-it-katex';
import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import MarkdownIt, { type StateInline, type Token } from 'markdown-it';
import { type Draft, type Origin, withoutMarks } from './draft';
import { equationOf, replaceEquations, withoutDefinitions } from './equations';
import { MENTION, mentionHtml } from './mentions';

/** What a notebook's `[^label]: text` says, wherever in the notebook it stands. */
export interface Footnote {
  tokens: Token[];
  origin: Origin;
  isUsed?: boolean;
}

export interface Reading {
  draft: Draft;
  origin: Origin;
  footnotes: Map<string, Footnote>;
}

/** markdown-it's `env`. The plugin for footnotes keeps its own records under `footnotes`. */
type Environment = { reading: Reading; footnotes?: { list?: { tokens?: Token[] }[] } };

const readingOf = (environment: unknown): Reading => (environment as Environment).reading;

highlighter.registerLanguage('typescript', typescript);

export const highlight = (code: string): string => highlighter.highlight(code, { language: 'typescript' }).value;

export const markdown = new MarkdownIt({
  html: true,
  linkify: true,
  typographer: true,
  highlight: (code, language) => (/^(?:ts|js|typescript|javascript)$/.test(language) ? highlight(code) : ''),
})
  .use(markdownKatex)
  .use(require('markdown-it-footnote'));
// Curly quotes, but no (c) turned into a sign. Displayed formulas and footnotes are placed by the rules below.
markdown.disable(['replacements', 'math_block', 'math_inline_block', 'footnote_tail', 'footnote_ref']);
markdown.linkify.set({ fuzzyLink: false });

/** A rule that puts HTML in place of what `pattern` matches. Inside a link's text it leaves all as it is. */
const ruleFor =
  (pattern: RegExp, html: (match: RegExpExecArray, reading: Reading) => string | undefined) =>
  (state: StateInline, silent: boolean): boolean => {
    pattern.lastIndex = state.pos;
    const match = silent || state.linkLevel > 0 ? null : pattern.exec(state.src);
    const content = match && pattern.lastIndex <= state.posMax ? html(match, readingOf(state.env)) : undefined;
    if (!match || content === undefined) return false;
    state.push('html_inline', '', 0).content = content;
    state.pos += match[0].length;
    return true;
  };

function footnoteHtml([typed, label]: RegExpExecArray, reading: Reading): string | undefined {
  const footnote = reading.footnotes.get(label);
  if (!footnote) {
    reading.draft.warn(reading.origin, `The footnote ${typed} has no text. Add a line that starts with ${typed}:`);
    return undefined;
  }
  footnote.isUsed = true;
  const inside = { ...reading, origin: footnote.origin };
  return reading.draft.add({
    kind: 'note',
    html: markdown.renderer.render(footnote.tokens, markdown.options, { reading: inside }),
  });
}

function mathHtml(given: string, { draft, origin }: Reading): string {
  const tex = withoutDefinitions(given, (definition) => draft.definitions.add(definition)).trim();
  const mention = new RegExp(`^(?:${MENTION})$`, 'u').exec(tex);
  if (mention?.groups?.command) return mentionHtml(mention, draft, origin) ?? '';
  if (/^\\begin\{(?:equation|align|gather)\*?\}/.test(tex))
    return draft.add({ kind: 'equation', equation: equationOf(tex), origin });
  return tex && draft.add({ kind: 'math', tex, origin });
}

const mentionRule = ruleFor(new RegExp(MENTION, 'uy'), (match, { draft, origin }) => mentionHtml(match, draft, origin));
markdown.inline.ruler.before('escape', 'mention', mentionRule);
markdown.inline.ruler.before('escape', 'footnote', ruleFor(/\[\^([^\s\]]+)\](?!\()/y, footnoteHtml));

const { rules } = markdown.renderer;
rules.table_open = () => '<div class="scroll"><table>';
rules.table_close = () => '</table></div>';
rules.math_inline = (tokens, at, _, environment) =>
  mathHtml(tokens[at].content.replace(/^`(.+)`$/s, '$1'), readingOf(environment));
// Only a footnote that is written in place, as ^[text], comes here.
rules.footnote_ref = (tokens, at, options, environment, renderer) => {
  const text = (environment as Environment).footnotes?.list?.[Number(tokens[at].meta?.id)].tokens ?? [];
  const html = `<p>${renderer.renderInline(text, options, environment)}</p>`;
  return readingOf(environment).draft.add({ kind: 'note', html });
};
const imageHtml = rules.image;
// A picture that is followed by {#fig-NAME} takes its description along as a caption.
rules.image = (tokens, at, options, environment, renderer) => {
  const isFigure = /^\{[^}]*#fig-/.test(tokens[at + 1]?.content ?? '');
  const caption = isFigure ? renderer.renderInline(tokens[at].children ?? [], options, environment) : '';
  const picture = withoutMarks(imageHtml(tokens, at, options, environment, renderer));
  return isFigure ? `${picture}<figcaption>${caption}</figcaption>` : picture;
};

function withEquationSlots(text: string, { draft, origin }: Reading): string {
  return replaceEquations(withoutMarks(text), (given, label) => {
    const tex = withoutDefinitions(given, (definition) => draft.definitions.add(definition));
    return tex.trim() && draft.add({ kind: 'equation', equation: equationOf(tex, label), origin });
  });
}

/** A cell's tokens, and apart from them those of each footnote that it defines. */
function parsed(text: string, environment: Environment): { body: Token[]; notes: [string, Token[]][] } {
  const body: Token[] = [];
  const notes: [string, Token[]][] = [];
  let into = body;
  for (const token of markdown.parse(withEquationSlots(text, environment.reading), environment)) {
    if (token.type === 'footnote_reference_open') {
      into = [];
      notes.push([String(token.meta?.label), into]);
    } else if (token.type === 'footnote_reference_close') into = body;
    else into.push(token);
  }
  return { body, notes };
}

/** Adds a cell's footnotes to those of its notebook, before any cell is set. */
export function collectFootnotes(text: string, reading: Reading): void {
  if (!/^\s*\[\^[^\]]+\]:/m.test(text)) return;
  const { draft, origin, footnotes } = reading;
  // The cell's own uses of footnotes are read later, when all are known.
  const anyFootnote = { get: () => ({ tokens: [], origin }) } as unknown as Reading['footnotes'];
  for (const [label, tokens] of parsed(text, { reading: { ...reading, footnotes: anyFootnote } }).notes) {
    if (footnotes.has(label)) draft.warn(origin, `The footnote [^${label}] has a text already. Rename one of the two.`);
    else footnotes.set(label, { tokens, origin });
  }
}

export function blockHtml(text: string, reading: Reading): string {
  const environment = { reading };
  return markdown.renderer.render(parsed(text, environment).body, markdown.options, environment);
}

export const lineHtml = (text: string, reading: Reading): string =>
  markdown.renderInline(withoutMarks(text), { reading });
