// Displayed formulas, as Quarto and as LaTeX let them be labelled.

export interface EquationRow {
  tex: string;
  /** The key that refers to it, such as `eq-garch`. */
  label?: string;
  /** The author's own `\tag`. */
  tag?: string;
  isNumbered: boolean;
}

export interface Equation {
  environment: 'equation' | 'align' | 'gather';
  rows: EquationRow[];
}

const CODE =
  /^[ >]*(?<fence>```+|~~~+)[\s\S]*?(?:^[ >]*\k<fence>|$(?![\s\S]))|(?<ticks>`+)(?:(?!\n\n)[\s\S])*?\k<ticks>/;
const ESCAPED = /\\[$\\]/;
const DOLLARS = /\$\$(?<tex>[\s\S]+?)\$\$(?:[ \t]*\{\s*#(?<label>[^\s}]+)[^}]*\})?/;
const BARE = /(?<=^[ \t>]*)(?<bare>\\begin\{(?<name>[a-zA-Z]+\*?)\}[\s\S]*?\\end\{\k<name>\})/;
const INLINE = /\$(?![\s$])(?:(?!\n\n)[^$])*[^\s$]\$(?![\d$])/;
/** Finds displayed formulas. Code, escaped signs and inline formulas are matched too, so that they are passed over. */
const DISPLAY = new RegExp([CODE, ESCAPED, DOLLARS, BARE, INLINE].map(({ source }) => source).join('|'), 'gm');

const ENVIRONMENT = /^\\begin\{(equation|align|gather|multline|eqnarray)(\*?)\}([\s\S]*)\\end\{\1\2\}$/;
const LABEL = /\\label\{([^}]*)\}/g;
const TAG = /\\tag\*?\{([^}]*)\}/g;
const NO_NUMBER = /\\(?:nonumber|notag)\b/g;

/** A line break with its optional spacing, the two ends of an environment, any other escape, or a brace. */
const STRUCTURE = /\\\\(?:\[[\d.]+\w+\])?|\\begin\b|\\end\b|\\.|[{}]/g;

/** Splits at the line breaks that are inside no braces and no inner environment. */
function linesOf(tex: string): string[] {
  const lines: string[] = [];
  let depth = 0;
  let from = 0;
  for (const { 0: token, index } of tex.matchAll(STRUCTURE)) {
    if (token === '{' || token === '\\begin') depth++;
    else if (token === '}' || token === '\\end') depth--;
    else if (token.startsWith('\\\\') && depth === 0) {
      lines.push(tex.slice(from, index));
      from = index + token.length;
    }
  }
  return [...lines, tex.slice(from)].filter((line) => line.trim());
}

function rowOf(tex: string, isCounted: boolean, givenLabel?: string): EquationRow {
  const argumentOf = (command: RegExp): string | undefined => [...tex.matchAll(command)][0]?.[1];
  const label = argumentOf(LABEL) ?? givenLabel;
  const tag = argumentOf(TAG);
  const isNumbered = label !== undefined || tag !== undefined || (isCounted && !tex.match(NO_NUMBER));
  return { tex: tex.replace(LABEL, '').replace(TAG, '').replace(NO_NUMBER, '').trim(), label, tag, isNumbered };
}

/** A formula is numbered if it has a label, or if LaTeX would number it. */
export function equationOf(given: string, label?: string): Equation {
  // LaTeX allows no empty line in a formula, and a comment would swallow what closes it.
  const tex = given
    .replace(/(?<!\\)%.*/g, '')
    .replace(/\n[\s>]*(?=\n)|(?<=\n)\s*> /g, '')
    .trim();
  const [, name = '', star, inner = tex] = ENVIRONMENT.exec(tex) ?? [];
  const isCounted = name !== '' && !star;
  const lines = linesOf(name === 'eqnarray' ? inner.replace(/&([^&\\]*|\s*\\\w+\s*)&/g, '&$1') : inner);
  if (['align', 'eqnarray', 'gather'].includes(name) && lines.length > 0) {
    const rows = lines.map((line, at) => rowOf(line, isCounted, at === lines.length - 1 ? label : undefined));
    return { environment: name === 'gather' ? 'gather' : 'align', rows };
  }
  const whole = lines.length > 1 ? `\\begin{gathered}${inner}\\end{gathered}` : inner;
  return { environment: 'equation', rows: [rowOf(whole, isCounted, label)] };
}

/** Takes displayed formulas out before Markdown is read, as Jupyter does, or a line that starts with + would be a list. */
export const replaceEquations = (markdown: string, replace: (tex: string, label?: string) => string): string =>
  markdown.replace(DISPLAY, (whole, ...rest) => {
    const { tex, bare, label } = rest.at(-1);
    return (tex ?? bare) === undefined ? whole : replace(tex ?? bare, label);
  });

/** The formula in an environment that numbers nothing itself. `ending` gives what follows a row, such as its `\tag`. */
export function equationTex({ environment, rows }: Equation, ending: (row: EquationRow) => string): string {
  const body = rows.map((row) => `${row.tex} ${ending(row)}`).join(' \\\\\n');
  return environment === 'equation' ? body : `\\begin{${environment}*}${body}\\end{${environment}*}`;
}

/** Text in braces, which may hold others down to four deep. */
const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}`;
const DEFINITION = new RegExp(
  String.raw`\\(?:(?:re)?newcommand|providecommand|def|(DeclareMathOperator))(\*?)\s*\{?(\\[a-zA-Z]+)\}?\s*(?:\[(\d)\]|((?:#\d)*))\s*(${GROUP})`,
  'g',
);

/** A formula without its `\newcommand`s, which are passed to `define` in one spelling. */
export const withoutDefinitions = (tex: string, define: (definition: string) => void): string =>
  tex.replace(DEFINITION, (_, isOperator, star, name, count, parameters = '', body) => {
    const inputs = Number(count ?? parameters.length / 2);
    const arity = inputs > 0 ? `[${inputs}]` : '';
    const meaning = isOperator ? `{\\operatorname${star}${body}}` : body;
    define(`\\newcommand{${name}}${arity}${meaning}`);
    return '';
  });

/** The same definition for TeX and KaTeX, which refuse a `\newcommand` for a name that they have, such as `\R`. */
export const asOverride = (definition: string): string =>
  definition.replace(/^\\newcommand\{(\\\w+)\}(?:\[(\d)\])?/, (_, name, count = 0) => {
    const parameters = Array.from({ length: Number(count) }, (__, at) => `#${at + 1}`);
    return `\\def${name}${parameters.join('')}`;
  });

/** Commands that Jupyter and KaTeX know, and LaTeX and pandoc do not. */
const BORROWED: Record<string, string> = {
  lt: '<',
  gt: '>',
  ...Object.fromEntries([...'RNZ'].map((letter) => [letter, `\\mathbb{${letter}}`])),
  argmax: '\\operatorname*{arg\\,max}',
  argmin: '\\operatorname*{arg\\,min}',
  plim: '\\operatorname*{plim}',
  infin: '\\infty',
  bold: '\\mathbf',
};

/** A `\newcommand` for each of them that `tex` uses. */
export const borrowedIn = (tex: string): string[] =>
  Object.entries(BORROWED)
    .filter(([name]) => new RegExp(`\\\\${name}(?![a-zA-Z])`).test(tex))
    .map(([name, meaning]) => `\\newcommand{\\${name}}{${meaning}}`);
