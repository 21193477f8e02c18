// How an equation's names and numbers are typeset.
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega'.split(' ');

const LETTERS = [...'αβγδεζηθκλμνξπρστφχψω'];

/** The letter of a name that has only one, such as the α of α1'. */
const SINGLE_LETTER = /^.(?=\d*'?$)/u;

/** A name's stem, its final digits and its prime, such as alpha, 1 and ' in alpha1'. */
const NAME_PARTS = /^(.+?)(\d*)('?)$/u;

/** Spells a Greek letter out, so that `α₁` becomes `alpha1`. */
const spelt = (name: string): string =>
  name.normalize('NFKC').replace(SINGLE_LETTER, (letter) => GREEK[LETTERS.indexOf(letter)] ?? letter);

/** `alpha1` is set as a Greek letter with a subscript, and the shock `e` as epsilon. Only _ needs escaping. */
export function latexName(name: string): string {
  const [, stem, digits, prime] = NAME_PARTS.exec(spelt(name)) as string[];
  const word = /^[a-z]$/i.test(stem) ? stem : `\\textit{${stem.replaceAll('_', '\\_')}}`;
  const letter = name === 'e' ? '\\varepsilon' : GREEK.includes(stem) ? `\\${stem}` : word;
  return `${letter}${digits && `_{${digits}}`}${prime}`;
}

/** Sets 2e-6 as 2 times a power of ten. */
export const latexNumber = (text: string): string => text.replace(/e\+?(.*)/i, ' \\times 10^{$1}');
