// Parameters' names as a paper prints them: alpha1 is a Greek letter with a subscript. Other names stay as typed.

/** In the order of Unicode, from U+03B1. LaTeX has a command for each but omicron. */
export const GREEK_NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );

export interface GreekSymbol {
  /** As it is typed in code, such as `alpha1`. */
  name: string;
  letter: string;
  subscript: string;
  superscript: string;
}

const letterOf = (stem: string): string => String.fromCharCode(0x3b1 + GREEK_NAMES.indexOf(stem));

/** A whole word, and no part of a file's name, of a setting's path or of a compound such as chi-square. */
const NAME = new RegExp(
  String.raw`(?<![\p{L}\p{N}_./\\])(?:vixRho|(${GREEK_NAMES.join('|')})(\d*|_[A-Za-z\d]+)(Q?))(?![\p{L}\p{N}_]|[./\\-]\p{L})`,
  'gu',
);

/** In a sentence these are more often an option's sensitivities, or a function, than parameters. */
const ALSO_WORDS = ['delta', 'gamma'];

/** `text` with its parameters set by `symbol`, and the rest by `plain`. */
export function withSymbols(
  text: string,
  plain: (text: string) => string,
  symbol: (symbol: GreekSymbol) => string,
): string {
  let [set, from] = ['', 0];
  for (const { 0: name, 1: stem, 2: index, 3: superscript = '', index: at } of text.matchAll(NAME)) {
    if (ALSO_WORDS.includes(name) && name !== text) continue;
    const subscript = stem ? index.replace('_', '') : 'VIX';
    set += plain(text.slice(from, at)) + symbol({ name, letter: letterOf(stem ?? 'rho'), subscript, superscript });
    from = at + name.length;
  }
  return set + plain(text.slice(from));
}

/** Browsers and plotly read the same two tags. */
export const scriptsHtml = ({ subscript, superscript }: GreekSymbol): string =>
  `${subscript && `<sub>${subscript}</sub>`}${superscript && `<sup>${superscript}</sup>`}`;
