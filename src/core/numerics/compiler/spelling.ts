// Equations are often pasted from a paper, from LaTeX or from another language. A sign with one meaning is accepted, and
// for any other notation the error gives ours.

const SYNONYMS = new Map([
  ...[...'·⋅×∗'].map((sign) => [sign, '*'] as const),
  ...[...'−–—‐‑'].map((sign) => [sign, '-'] as const),
  ...[...'≤⩽'].map((sign) => [sign, '<='] as const),
  ...[...'≥⩾'].map((sign) => [sign, '>='] as const),
  ['÷', '/'],
  ['ε', 'e'],
  ['ϵ', 'e'],
  ['π', 'pi'],
  ['ln', 'log'],
]);

/** A token as the parser knows it. One of the user's own `names` is never taken for a synonym. */
export function usualSpelling(token: string, names: readonly string[]): string {
  const plain = token.replace(/[′’]/, "'");
  return names.includes(plain) ? plain : (SYNONYMS.get(plain) ?? plain);
}

export const NO_TIME_INDEX = "Write no time index: h' is tomorrow's variance, h is today's, and e is today's shock.";

const HINTS: [pattern: RegExp, hint: string][] = [
  [/^\p{L}*(?:_\{\s*t\b|_t\b|[[(]\s*t\b|ₜ)/u, NO_TIME_INDEX],
  [/^\\?\p{L}+_\{/u, 'Write a subscript with no braces, as in alpha1.'],
  [/^\\/, 'Write no LaTeX: omega for \\omega, e for \\varepsilon, sqrt(h) for \\sqrt{h}, and * for \\cdot.'],
  [/^[|∣]/, 'Write an absolute value as abs(z).'],
  [/^\*\*|^\p{L}*[²³⁴]/u, 'Write a power with ^.'],
  [/^√/, 'Write a root as sqrt(h).'],
  [/^[[\]{}]/, 'Use round brackets only.'],
  [/^(?:max|min)\s*\(/, 'Write max(x, 0) as x * (x > 0), and min(x, 0) as x * (x < 0).'],
  [/^(?:I\s*[({[]|𝟙)/u, 'Write an indicator as a comparison in brackets, such as (e < 0).'],
  [/^(?:σ|sigma)(?:2|²|\^2)/, 'The variance is called h.'],
  [/^(?:eps|epsilon)\b/, 'The shock is called e.'],
];

/** How to write what `rest` begins with, if it is a notation that we know. */
export const spellingHint = (rest: string): string | undefined => HINTS.find(([pattern]) => pattern.test(rest))?.[1];
