/** A number of decimals; `'auto'`, which suits a parameter of any size; or `'p'` for a p-value. */
export type Format = number | 'auto' | 'p';

/** Below this the distribution functions have no correct digits left. */
const LEAST_P_VALUE = 1e-12;

/** Numbers outside this range are written with an exponent, the small ones only if the decimals were not given. */
const SMALLEST_PLAIN = 1e-4;
const LARGEST_PLAIN = 1e9;

const USUAL_DECIMALS = 4;

/** Puts commas between the thousands of a whole number. */
const grouped = (digits: string): string => digits.replace(/\B(?=(\d{3})+$)/g, ',');

function pValueText(pValue: number): string {
  if (pValue < LEAST_P_VALUE) return `< ${LEAST_P_VALUE}`;
  return pValue < SMALLEST_PLAIN ? pValue.toExponential(0) : pValue.toFixed(USUAL_DECIMALS);
}

/** A large number needs only one decimal, and a small one needs an extra decimal to keep two digits. */
function decimalsFor(size: number): number {
  if (size >= 100) return 1;
  return size > 0 && size < 0.001 ? USUAL_DECIMALS + 1 : USUAL_DECIMALS;
}

function unsigned(size: number, format: Format): string {
  if (size === Infinity) return '∞';
  if (format === 'p') return pValueText(size);
  const isTiny = format === 'auto' && size > 0 && size < SMALLEST_PLAIN;
  if (isTiny || size >= LARGEST_PLAIN) return size.toExponential(2);
  const decimals = format === 'auto' ? decimalsFor(size) : format;
  const [whole, fraction] = size.toFixed(decimals).split('.');
  return fraction === undefined ? grouped(whole) : `${grouped(whole)}.${fraction}`;
}

/** The same text in every locale, with a true minus sign and none on a rounded zero. */
export function formatted(value: number, format: Format): string {
  if (Number.isNaN(value)) return 'n/a';
  const text = unsigned(Math.abs(value), format);
  return value < 0 && /[1-9∞]/.test(text) ? `−${text}` : text;
}
