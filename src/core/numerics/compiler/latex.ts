// How an equation's names and numbers are typeset.
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega'.split(' ');

const LETTERS = [...'αβγδεζηθκλμνξπρστφχψω'];

/** `α₁` as `alpha1`. */
const spelt = (name: string): string =>
  name.normalize('NFKC').replace(/^.(?=\d*'?$)/u, (letter) => GREEK[LETTERS.indexOf(letter)] ?? letter);

/** `alpha1` is set as a Greek letter with a subscript, and the shock `e` as epsilon. A name holds no sign but _ and a prime. */
export function latexName(name: string): string {
  const [, stem, digits, prime] = /^(.+?)(\d*)('?)$/u.exec(spelt(name)) as string[];
  const word = /^[a-z]$/i.test(stem) ? stem : `\\textit{${stem.replaceAll('_', '\\_')}}`;
  const letter = name === 'e' ? '\\varepsilon' : GREEK.includes(stem) ? `\\${stem}` : word;
  return `${letter}${digits && `_{${digits}}`}${prime}`;
}

export const latexNumber = (text: string): string => text.replace(/e\+?(.*)/i, ' \\times 10^{$1}');
