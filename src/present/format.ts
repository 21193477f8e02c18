/** A number of decimals; `'auto'`, which suits a parameter of any size; or `'p'` for a p-value. */
export type Format = number | 'auto' | 'p';

/** Below this the distribution functions have no correct digits left. */
const LEAST_P_VALUE = 1e-12;

const grouped = (text: string): string =>
  text.replace(/\d{4,}(?=\.|$)/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

function unsigned(size: number, format: Format): string {
  if (size === Infinity) return '∞';
  if (format === 'p') {
    if (size < LEAST_P_VALUE) return `< ${LEAST_P_VALUE}`;
    return size < 1e-4 ? size.toExponential(0) : size.toFixed(4);
  }
  if (size >= 1e9 || (format === 'auto' && size > 0 && size < 1e-4)) return size.toExponential(2);
  const decimals = format === 'auto' ? (size >= 100 ? 1 : size > 0 && size < 1e-3 ? 5 : 4) : format;
  const [whole, fraction] = size.toFixed(decimals).split('.');
  return fraction === undefined ? grouped(whole) : `${grouped(whole)}.${fraction}`;
}

/** The same text in every locale, with a true minus sign and none on a rounded zero. */
export function formatted(value: number, format: Format): string {
  if (Number.isNaN(value)) return 'n/a';
  const text = unsigned(Math.abs(value), format);
  return value < 0 && /[1-9∞]/.test(text) ? `−${text}` : text;
}
