// The lines over a table of quotes: the underlying's last price, and the date as the visitor's browser wrote it.
import { dateOfDay, dayNumber } from '../../core/market/dates';
import { readDates } from '../read/date-cells';
import { type DateOrder, dateParts } from '../read/date-parts';
import { plain } from '../read/headings';
import { type DecimalMark, decimalMarkOf, looksNumeric, parseNumber } from '../read/number-cells';
import type { Row } from '../read/row';

const LANGUAGES = (
  'en zh ja ko ru es pt de fr it nl pl tr uk cs sk hu ro bg el sv da nb fi et lv lt sl hr sr sr-Latn ca he ar ar-EG ' +
  'ar-SY ar-DZ ar-MA fa hi bn mr gu ta te kn ml ur th vi id ms fil sw af am is ka hy kk az be mk sq eu gl ne'
).split(' ');

/** No listed option expires more than six years ahead. */
const MOST_DAYS_AHEAD = 2200;

const TIME = /\p{Nd}{1,2}(?::\p{Nd}\p{Nd}){1,2}|(?:GMT|UTC)\S*/gu;

const wordsIn = (text: string): string[] => plain(text).match(/\p{Nd}+|[\p{L}\p{M}]+/gu) ?? [];

/** Writes each day up to the first expiry as every language would, until one has the text's day, month and year. */
function dateInAnyLanguage(text: string, firstExpiry: string): string | undefined {
  const words = wordsIn(text);
  if (words.filter((word) => /\p{Nd}/u.test(word)).length < 2) return undefined;
  const formats = LANGUAGES.map((each) => new Intl.DateTimeFormat(each, { dateStyle: 'long', timeZone: 'UTC' }));
  const isWritten = (format: Intl.DateTimeFormat, day: number, fields: RegExp): boolean => {
    const parts = format.formatToParts(day * 86_400_000).filter(({ type }) => fields.test(type));
    let place = 0;
    return parts
      .flatMap(({ value }) => wordsIn(value))
      .every((wanted) => {
        // Hebrew joins its preposition to the month.
        place = words.findIndex((word, at) => at >= place && (word === wanted || word === `ב${wanted}`)) + 1;
        return place > 0;
      });
  };
  // A table saved at a weekend may still list Friday's expiry.
  const latest = dayNumber(firstExpiry) + 4;
  // A step of four weeks lands in every month, so only the days about the right one are tried.
  for (let near = latest; near > latest - MOST_DAYS_AHEAD; near -= 28) {
    const likely = formats.filter((format) => isWritten(format, near, /^(?:month|year)$/));
    for (let day = Math.min(latest, near + 31); day > near - 31; day--)
      if (likely.some((format) => isWritten(format, day, /^(?:day|month|year)$/))) return dateOfDay(day);
  }
  return undefined;
}

export function titleDate(file: string, titles: Row[], firstExpiry: string, dateOrder?: DateOrder): string | undefined {
  for (const { line, cells } of titles) {
    // Without its quotes, a date with a comma is spread over cells.
    const start = Math.max(
      0,
      cells.findIndex((cell) => /^(?:quote )?date\b|^as of/i.test(cell)),
    );
    const end = cells.findIndex((cell, at) => at > start && /^(?:bid|last)\b/i.test(cell));
    const whole = cells
      .slice(start, end < 0 ? start + 3 : end)
      .join(' ')
      .slice(0, 200);
    const text = whole.replace(/^(?:(?:quote )?date|as of):?/i, '').trim();
    const [day] = text.split(/,? (?:at |@ )?\d\d?:\d\d/);
    const date = /\d.*\D.*\d|\d{8}/.test(day) && /(?<!\d)\d\d?(?!\d)|\d{8}/.test(day) ? dateParts(day) : undefined;
    if (date) return readDates(file, [{ line, cells: [day], date }], 0, { dateOrder })[0];
    const found = text === whole.trim() ? undefined : dateInAnyLanguage(text.replace(TIME, ' '), firstExpiry);
    if (found) return found;
  }
  return undefined;
}

const SPOT_LABEL = /^(?:last|spot|(?:underlying|stock|spot|last) (?:price|value|last)):?$/i;

/** The number to the right of a label such as 'Spot', or under one as in thinkorswim's block UNDERLYING. */
function numberAtLabel(titles: Row[]): string | undefined {
  for (const [row, { cells }] of titles.entries()) {
    const column = cells.findIndex((cell) => SPOT_LABEL.test(cell));
    if (column < 0) continue;
    const number = [cells[column + 1], titles[row + 1]?.cells[column]].find((cell = '') => looksNumeric(cell));
    if (number) return number;
  }
  return undefined;
}

/** 'Last: 4505.10', a number beside such a label, or in Cboe's layout of 2019 the number after the underlying's name. */
export function titleSpot(file: string, titles: Row[], decimal: DecimalMark): number | undefined {
  const labelled = titles
    .flatMap(({ cells }) => cells)
    .find((cell) => /:.*\d/.test(cell) && SPOT_LABEL.test(cell.split(':')[0]));
  const bare = titles.find(({ cells }) => /^\S+ \(.*\)$/.test(cells[0]) && looksNumeric(cells[1] ?? ''));
  const cell = labelled?.split(':')[1].trim() ?? bare?.cells[1] ?? numberAtLabel(titles) ?? '';
  // A spreadsheet leaves a number alone that is part of a text.
  const spot = parseNumber(
    cell,
    decimalMarkOf(file, [cell], () => [labelled ? '0.5' : `0${decimal}5`]),
  );
  return spot > 0 ? spot : undefined;
}
