import { InputError } from '../../core/input';
import { excerpt } from './limits';

export type DecimalMark = '.' | ',';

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

/** Thousands come in threes, or in twos before the last three as in India. */
const shape = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^[-+]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[${group} '’]\\d{2,3})*[${group} '’]\\d{3})(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`,
    'i',
  );
const SHAPES = { '.': shape('.', ','), ',': shape(',', '.') };

/** The cell's value under a decimal mark, or NaN. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (cell.length > 60) return Number.NaN;
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  const text = bare(cell);
  // An exponent never follows grouped digits.
  if (!SHAPES[decimal].test(text) || (/e/i.test(text) && text.includes(decimal === '.' ? ',' : '.'))) return Number.NaN;
  const value = Number(text.replace(decimal === '.' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.'));
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Dates are turned away first, since they are the commonest cells that fail. */
export const looksNumeric = (cell: string): boolean =>
  /\p{Nd}/u.test(cell) &&
  !/^\d\d+[-/]\d/.test(cell) &&
  !(Number.isNaN(parseNumber(cell, '.')) && Number.isNaN(parseNumber(cell, ',')));

/** The mark that more of the cells insist on, if any does. */
function insistedOn(cells: string[]): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    lead += Number(Number.isNaN(parseNumber(cell, ','))) - Number(Number.isNaN(parseNumber(cell, '.')));
    if (Math.abs(lead) > 50) break;
  }
  return lead === 0 ? undefined : lead > 0 ? '.' : ',';
}

/** A last digit that is always zero is padding, which only decimals get. */
function paddedWith(cells: string[]): DecimalMark | undefined {
  const distinct = [...new Set(cells.filter(looksNumeric))];
  return (['.', ','] as const).find(
    (mark) => distinct.length >= 8 && distinct.every((cell) => cell.endsWith('0') && cell.at(-4) === mark),
  );
}

/** Decides from the whole column, then from its neighbours, whether 1,234 is a thousand and more or one and a bit. */
export function decimalMarkOf(
  file: string,
  cells: string[],
  neighbours: () => string[],
  delimiter?: string,
): DecimalMark {
  const own = insistedOn(cells);
  if (own) return own;
  const doubtful = cells.find((cell) => Math.abs(parseNumber(cell, '.') - parseNumber(cell, ',')) > 0);
  if (doubtful === undefined) return '.';
  // Where commas part the fields, a point is the decimal mark.
  const pointed = delimiter === ',' && bare(doubtful).includes('.');
  const mark = insistedOn(neighbours()) ?? (pointed ? '.' : paddedWith(cells));
  if (mark) return mark;
  throw new InputError(
    `${file} is ambiguous: ${excerpt(doubtful)} could be ${parseNumber(doubtful, '.')} or ${parseNumber(doubtful, ',')}. ` +
      "Give the decimal mark with the option decimal: '.' or ','.",
  );
}
