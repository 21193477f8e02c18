// Plain text as LaTeX that pdflatex sets in any document, with no package.
import { printable } from './html';
import { GREEK_NAMES, type GreekSymbol, withSymbols } from './symbols';

/** Each sign, and then its command. */
const SIGNS = `≠ ne ≡ equiv ∼ sim ∝ propto · cdot ÷ div √ surd ∑ sum ∏ prod ∫ int ∂ partial ∈ in ← leftarrow ↑ uparrow
  ↓ downarrow ↔ leftrightarrow ⇒ Rightarrow ⇔ Leftrightarrow µ mu ϵ epsilon ϕ phi ℓ ell ∗ ast ≪ ll ≫ gg ✓ surd`;
const LETTERS = `ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i … ldots £ pounds € texteuro ¥ textyen ° textdegree ¶ P
  © copyright ® textregistered ™ texttrademark • textbullet ‰ textperthousand ¡ textexclamdown ¿ textquestiondown`;
const T1_LETTERS = 'ð dh Ð DH þ th Þ TH đ dj Đ DJ ŋ ng Ŋ NG « guillemotleft » guillemotright „ quotedblbase';

const CAPITALS = {
  Γ: 'Gamma',
  Δ: 'Delta',
  Θ: 'Theta',
  Λ: 'Lambda',
  Ξ: 'Xi',
  Π: 'Pi',
  Σ: 'Sigma',
  Φ: 'Phi',
  Ψ: 'Psi',
  Ω: 'Omega',
};

const LATEX: Record<string, string> = {
  ...Object.fromEntries([...'#$%&_{}'].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries(
    GREEK_NAMES.map((name, at) => [String.fromCharCode(0x3b1 + at), name === 'omicron' ? '$o$' : `$\\${name}$`]),
  ),
  ...Object.fromEntries(Object.entries(CAPITALS).map(([sign, name]) => [sign, `$\\${name}$`])),
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '"': "''",
  '−': '$-$',
  '–': '--',
  '—': '---',
  '’': "'",
  '‘': '`',
  '“': '``',
  '”': "''",
  '‡': '\\ddag{}',
  '§': '\\S{}',
  '≈': '$\\approx$',
  '∞': '$\\infty$',
  '†': '\\dag{}',
  '±': '$\\pm$',
  '×': '$\\times$',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  '²': '$^2$',
  '→': '$\\to$',
  ...Object.fromEntries([...SIGNS.matchAll(/(\S) (\w+)/g)].map(([, sign, name]) => [sign, `$\\${name}$`])),
  ...Object.fromEntries([...LETTERS.matchAll(/(\S) (\w+)/g)].map(([, sign, name]) => [sign, `{\\${name}}`])),
  // These are not in LaTeX's default encoding, so each names the one that has it.
  ...Object.fromEntries(
    [...T1_LETTERS.matchAll(/(\S) (\w+)/g)].map(([, sign, name]) => [sign, `{\\UseTextSymbol{T1}{\\${name}}}`]),
  ),
  ...Object.fromEntries([...'₀₁₂₃₄₅₆₇₈₉'].map((sign, digit) => [sign, `$_${digit}$`])),
  ...Object.fromEntries([...'⁰¹²³⁴⁵⁶⁷⁸⁹'].map((sign, digit) => [sign, `$^${digit}$`])),
  ...Object.fromEntries([...'ΑΒΕΖΗΙΚΜΝΟΡΤΧ'].map((sign, at) => [sign, 'ABEZHIKMNOPTX'[at]])),
  ...Object.fromEntries([...'┌┬┐├┼┤└┴┘'].map((sign) => [sign, '+'])),
  '─': '-',
  '│': '$|$',
  '⁻': '$^-$',
  '′': "$'$",
  '\u00A0': '~',
  '\u200B': '{}',
  '\uFE0F': '{}',
};

/** The command for each combining accent. */
const ACCENTS: Record<string, string> = {
  '\u0300': '\\`',
  '\u0301': "\\'",
  '\u0302': '\\^',
  '\u0303': '\\~',
  '\u0304': '\\=',
  '\u0306': '\\u',
  '\u0307': '\\.',
  '\u0308': '\\"',
  '\u030A': '\\r',
  '\u030B': '\\H',
  '\u030C': '\\v',
  '\u0323': '\\d',
  '\u0326': '\\textcommabelow',
  '\u0327': '\\c',
  '\u0328': '\\UseTextAccent{T1}{\\k}',
  '\u0331': '\\b',
};

/** Only a formula's accents can stand on another accent. */
const STACKED: Record<string, string> = { '\u0300': '\\grave', '\u0301': '\\acute', '\u0303': '\\tilde' };

/** pdflatex stops at a character that its fonts lack, so one of another script is given by its number. */
export function characterLatex(sign: string): string {
  const code = sign.codePointAt(0) as number;
  if (LATEX[sign] || code < 127) return LATEX[sign] ?? sign;
  const [letter, ...marks] = sign.normalize('NFD');
  if (/[a-z]/i.test(letter) && marks.length > 0) {
    // The braces make BibTeX sort it as one letter. LaTeX's fonts lack the Vietnamese horn and hook.
    return marks.reduce((latex, mark) => {
      if (latex !== letter && STACKED[mark]) return `{\\ensuremath{${STACKED[mark]}{\\mbox{${latex}}}}}`;
      return ACCENTS[mark] ? `{${ACCENTS[mark]}{${latex}}}` : latex;
    }, letter);
  }
  const simpler = sign.normalize('NFKC');
  return simpler === sign ? `(U+${code.toString(16).toUpperCase()})` : plainLatex(simpler);
}

/** The accented letters of Europe's Latin alphabets, and common punctuation, which need no declaration. */
export const isKnownToLatex = (sign: string): boolean => /[À-ÖØ-öø-ž–—‘’“”…]/.test(sign) && !/[ĦħĸĿŀŉŦŧ]/.test(sign);

export const plainLatex = (text: string): string =>
  printable(text)
    .normalize('NFC')
    .replace(/[^\w ]|_/gu, characterLatex);

function symbolLatex({ letter, subscript, superscript }: GreekSymbol): string {
  const below = subscript && `_{${/^\d+$/.test(subscript) ? subscript : `\\mathrm{${subscript}}`}}`;
  return `${LATEX[letter].slice(0, -1)}${below}${superscript && `^{${superscript}}`}$`;
}

/** As `plainLatex`, with the names of parameters in Greek. */
export const latexText = (text: string): string => withSymbols(text, plainLatex, symbolLatex);
