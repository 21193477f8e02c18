import { InputError } from '../../core/input';
import { excerpt } from './limits';

export type DecimalMark = '.' | ',';

/** The marks with which spreadsheets, statistical programs and data vendors write a missing value. */
const MISSING =
  /^(?:|\.{1,3}|\.[a-z_]|nat|na_real_|#(?:div\/0|value|num|ref|null)!|#name\?|\$\$er:.{0,80}|[-–—]{1,3}|#?n[/.]?a\.?(?: n\/a)?|<na>|\\n|#n\/a .{1,30}|n\.?d\.?|#n[/.]?[vd]|null|nan|none|nil|missing)$/i;

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** Drops currency signs and a percent sign, and writes every kind of minus as a hyphen. */
const bare = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/^(?:US\$|USD|EUR|GBP|CHF)\s?|\s?(?:USD|EUR|GBP|CHF|%)$|\s?\p{Sc}\s?/gu, '')
    .replace(/[−–]/, '-')
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');

const PLAIN = /^-?\d+(?:\.\d+)?$/;

/** The pattern of a number. Thousands come in threes, or in twos before the last three as in India. */
function numberPattern(decimal: DecimalMark, thousands: string): RegExp {
  const separator = `[${thousands} '’]`;
  const groupedDigits = `[1-9]\\d{0,2}(?:${separator}\\d{2,3})*${separator}\\d{3}`;
  const withWholePart = `(?:\\d+|${groupedDigits})(?:[${decimal}]\\d*)?`;
  const fractionOnly = `[${decimal}]\\d+`;
  const exponent = 'e[-+]?\\d+';
  return new RegExp(`^[-+]?(?:${withWholePart}|${fractionOnly})(?:${exponent})?$`, 'i');
}

/** How numbers are written under each decimal mark. */
const NOTATIONS = {
  '.': { pattern: numberPattern('.', ','), thousands: ',', separators: /[, '’]/g },
  ',': { pattern: numberPattern(',', '.'), thousands: '.', separators: /[. '’]/g },
};

const LONGEST_NUMBER = 60;

/** The cell's value under a decimal mark, or NaN. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return Number.NaN;
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  const { pattern, thousands, separators } = NOTATIONS[decimal];
  const text = bare(cell);
  if (!pattern.test(text)) return Number.NaN;
  // An exponent never follows grouped digits.
  if (/e/i.test(text) && text.includes(thousands)) return Number.NaN;
  const value = Number(text.replace(separators, '').replace(',', '.'));
  return Number.isFinite(value) ? value : Number.NaN;
}

const isNumberWith = (cell: string, decimal: DecimalMark): boolean => !Number.isNaN(parseNumber(cell, decimal));

/** Whether a cell is a number under either decimal mark. */
export function looksNumeric(cell: string): boolean {
  // Words and dates are turned away first, since they are common and these two tests are quick.
  if (!/\p{Nd}/u.test(cell) || /^\d\d+[-/]\d/.test(cell)) return false;
  return isNumberWith(cell, '.') || isNumberWith(cell, ',');
}

/** Once one mark leads by more cells than this, the rest need not be read. */
const DECISIVE_LEAD = 50;

/** The mark under which more of the cells are numbers, if there is one. */
function favouredMark(cells: string[]): DecimalMark | undefined {
  let leadOfPoint = 0;
  for (const cell of cells) {
    if (isNumberWith(cell, '.')) leadOfPoint++;
    if (isNumberWith(cell, ',')) leadOfPoint--;
    if (Math.abs(leadOfPoint) > DECISIVE_LEAD) break;
  }
  if (leadOfPoint === 0) return undefined;
  return leadOfPoint > 0 ? '.' : ',';
}

/** Fewer different numbers than this could all end in zero by chance. */
const LEAST_PADDED = 8;

/** The mark in a column such as 1,230 and 1,450. A last digit that is always zero is padding, which only decimals get. */
function markBeforePadding(cells: string[]): DecimalMark | undefined {
  const distinct = [...new Set(cells.filter(looksNumeric))];
  if (distinct.length < LEAST_PADDED) return undefined;
  if (distinct.every((cell) => /\...0$/s.test(cell))) return '.';
  return distinct.every((cell) => /,..0$/s.test(cell)) ? ',' : undefined;
}

/** Decides from the whole column, then from its neighbours, whether 1,234 is a thousand and more or one and a bit. */
export function decimalMarkOf(
  file: string,
  cells: string[],
  neighbours: () => string[],
  delimiter?: string,
): DecimalMark {
  const own = favouredMark(cells);
  if (own) return own;
  const doubtful = cells.find((cell) => Math.abs(parseNumber(cell, '.') - parseNumber(cell, ',')) > 0);
  if (doubtful === undefined) return '.';
  // Where commas part the fields, a point is the decimal mark.
  const hasPointInCsv = delimiter === ',' && bare(doubtful).includes('.');
  const mark = favouredMark(neighbours()) ?? (hasPointInCsv ? '.' : markBeforePadding(cells));
  if (mark) return mark;
  throw new InputError(
    `${file} is ambiguous: ${excerpt(doubtful)} could be ${parseNumber(doubtful, '.')} or ${parseNumber(doubtful, ',')}. ` +
      "Give the decimal mark with the option decimal: '.' or ','.",
  );
}
