import { InputError } from '../../core/input';
import { dateOfDay, dayNumber, isoDate, typicalGap } from '../../core/market/dates';
import { localDays, type Time } from './clock';
import { plain } from './headings';
import { excerpt } from './limits';
import type { Row } from './row';

export const DATE_ORDERS = ['mdy', 'dmy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The three numbers of a date as written, and the orders in which they could be meant. */
export interface DateParts {
  numbers: number[];
  orders: readonly DateOrder[];
  shortYear: boolean;
  time?: Time;
}

let monthNames: Map<string, number> | undefined;

/** The month that a name or an abbreviation stands for, in English first and then other European languages. */
function monthNamed(word: string): number | undefined {
  if (!monthNames) {
    monthNames = new Map([['mrz', 3]]);
    for (const language of ['pl', 'tr', 'sv', 'nl', 'pt', 'it', 'es', 'fr', 'de', 'en']) {
      for (const month of ['short', 'long'] as const) {
        const format = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
        for (let at = 0; at < 12; at++) {
          const name = plain(format.format(Date.UTC(2001, at))).replace('.', '');
          monthNames.set(name, at + 1);
          if (!name.startsWith('jui')) monthNames.set(name.slice(0, 3), at + 1);
        }
      }
    }
  }
  return monthNames.get(word);
}

const TIME =
  /(?:t|,? (?:at )?|:)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?([a-z]{1,4})? ?(?:([-+])(\d\d?):?(\d{0,2}))?$/;

export function timeIn(cell: string): Time | undefined {
  const [, hour, minute, half, zone, sign, hours, minutes] = TIME.exec(cell.toLowerCase()) ?? [];
  if (!hour) return undefined;
  const time = { minutes: 60 * (half ? (+hour % 12) + (half === 'p' ? 12 : 0) : +hour) + +minute };
  if (sign) return { ...time, offset: (sign === '-' ? -1 : 1) * (60 * +hours + +minutes) || 0 };
  if (!zone) return time;
  // Any other zone's name says that the date is local already.
  return /^(?:z|utc|gmt)$/.test(zone) ? { ...time, offset: 0 } : undefined;
}

const YEAR_FIRST = ['ymd'] as const;
const YEAR_LAST = ['mdy', 'dmy'] as const;

/** The two commonest forms are read digit by digit, which halves the time that a long file takes. */
function quickParts(cell: string): DateParts | undefined {
  const two = (at: number): number => 10 * (cell.charCodeAt(at) - 48) + cell.charCodeAt(at + 1) - 48;
  if (/^\d{4}-\d\d-\d\d$/.test(cell))
    return { numbers: [100 * two(0) + two(2), two(5), two(8)], orders: YEAR_FIRST, shortYear: false };
  if (/^\d\d\/\d\d\/\d{4}$/.test(cell))
    return { numbers: [two(0), two(3), 100 * two(6) + two(8)], orders: YEAR_LAST, shortYear: false };
  return undefined;
}

/** A month or a quarter stands for its first day: 2019-01, 2019m1, 01/2019, Jan 2019, 2019Q1. */
function periodParts(cell: string): DateParts | undefined {
  const text = plain(cell);
  const [, year, period] =
    /^((?:1[789]|20)\d\d)(?:[-/: ]?m|[-/ ]|(?=q))(q?\d\d?|\p{L}{3,10})$/u.exec(text) ??
    /^(?=.*((?:1[789]|20)\d\d)$)(q\d|\d\d?(?=[-/])|\p{L}{3,10})\.?[-/ ]?\d{4}$/u.exec(text) ??
    [];
  if (!period) return undefined;
  const month = /^q\d/.test(period) ? 3 * +period[1] - 2 : +period || monthNamed(period);
  return month && month <= 12 ? { numbers: [+year, month, 1], orders: YEAR_FIRST, shortYear: false } : undefined;
}

export function dateParts(cell: string): DateParts | undefined {
  if (cell.length < 6 || cell.length > 60) return undefined;
  const quick = quickParts(cell);
  if (quick) return quick;
  // R puts an X before a name that begins with a digit.
  const parts = writtenParts(cell.replace(/^X(?=\d{4}\.)/, ''));
  if (!parts) return /^-?[\d.]+$/.test(cell) ? undefined : periodParts(cell);
  return cell.includes(':') ? { ...parts, time: timeIn(cell) } : parts;
}

function writtenParts(cell: string): DateParts | undefined {
  const packed = /^((?:1[789]|2[01])\d\d)([01]\d)([0-3]\d)(?:\.0+|[T ]?\d{6}Z?| \d\d:[\d:]+)?$/.exec(cell);
  if (packed) return { numbers: [+packed[1], +packed[2], +packed[3]], orders: YEAR_FIRST, shortYear: false };
  if (/^\d+(?:\.\d+)?$/.test(cell)) return undefined;

  const text = /^[\d/.-]+$/.test(cell)
    ? cell
    : plain(cell)
        .replace(TIME, '')
        .replace(/[年月日년월일]/g, '-')
        .replace(/(?<=\d)(?:st|nd|rd|th|er)\b| de /g, ' ');
  const numeric = /^(\d{1,4}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{1,4})[-.]?$/.exec(text);
  if (numeric) {
    const [, first, , second, third] = numeric;
    const numbers = [+first, +second, +third];
    if (first.length === 4 && third.length <= 2) return { numbers, orders: ['ymd'], shortYear: false };
    if (first.length > 2 || third.length % 2 === 1) return undefined;
    return {
      numbers,
      orders: third.length === 4 || first.length === 1 ? ['mdy', 'dmy'] : DATE_ORDERS,
      shortYear: third.length === 2,
    };
  }

  if (!/^[\p{L}\d ,./-]+$/u.test(text)) return undefined;
  const tokens = text.match(/\p{L}+|\d+/gu) ?? [];
  const [first, second] = tokens.filter((token) => /\d/.test(token));
  const words = tokens.filter((token) => !/\d/.test(token));
  // A second word is the day of the week, which comes first.
  if (words.length === 0 || words.length > 2 || tokens.length !== words.length + 2) return undefined;
  const month = words.length === 1 || tokens[0] === words[0] ? monthNamed(words[words.length - 1]) : undefined;
  if (!month) return undefined;
  if (first.length === 4) return { numbers: [+first, month, +second], orders: ['ymd'], shortYear: false };
  if (second.length !== 2 && second.length !== 4) return undefined;
  // In 20-Jan-02 either number could be the year.
  const eitherWay = first.length === 2 && second.length === 2 && tokens.at(-2) === words.at(-1);
  return {
    numbers: [+first, month, +second],
    orders: eitherWay ? ['dmy', 'ymd'] : ['dmy'],
    shortYear: second.length === 2,
  };
}

/** Keeps each two-digit year within fifty of the row before, and then the whole column out of the future. */
function withCenturies(years: number[]): number[] {
  const unwrapped: number[] = [];
  for (const year of years) unwrapped.push(year + 100 * Math.round(((unwrapped.at(-1) ?? year) - year) / 100));
  const latest = unwrapped.reduce((most, year) => Math.max(most, year), -Infinity);
  const shift = 100 * Math.floor((new Date().getUTCFullYear() + 1 - latest) / 100);
  return unwrapped.map((year) => year + shift);
}

/** Where the year, the month and the day stand. */
const PLACES = { mdy: [2, 0, 1], dmy: [2, 1, 0], ymd: [0, 1, 2] };

/** The dates under one order, with undefined for each that does not exist under it. */
export function datesIn(order: DateOrder, column: DateParts[]): (string | undefined)[] {
  const field = ({ numbers, orders }: DateParts, which: number): number => {
    if (orders.length === 1) return numbers[PLACES[orders[0]][which]];
    return orders.includes(order) ? numbers[PLACES[order][which]] : 0;
  };
  const years = column.map((parts) => field(parts, 0));
  const full = column.some(({ shortYear }) => shortYear) ? withCenturies(years) : years;
  return column.map((parts, at) => isoDate((parts.shortYear ? full : years)[at], field(parts, 1), field(parts, 2)));
}

export interface DatedRow extends Row {
  date: DateParts;
}

function isOrdered(dates: string[]): boolean {
  const rising = dates[0] < dates[dates.length - 1];
  return dates.every((date, at) => at === 0 || (rising ? date >= dates[at - 1] : date <= dates[at - 1]));
}

/** A spreadsheet that expects the other date order swaps the day and the month wherever the day is 12 or less. */
function unscrambled(file: string, rows: Row[], dates: string[]): string[] {
  if (dates.length < 15 || isOrdered(dates)) return dates;
  const swapped = dates.map((date) => date.replace(/-(\d\d)-(0\d|1[0-2])$/, '-$2-$1'));
  if (!isOrdered(swapped)) return dates;
  const at = dates.findIndex((date, row) => date !== swapped[row]);
  throw new InputError(
    `${file}, line ${rows[at].line}: the date reads as ${dates[at]}, but the order of the rows says ${swapped[at]}. ` +
      'A spreadsheet has probably swapped days and months: use the file as it was downloaded.',
  );
}

/** The dates as written. One order must fit every row, and if two do the caller has to say which. */
export function writtenDates(file: string, rows: DatedRow[], dateColumn: number, order?: DateOrder): string[] {
  const column = rows.map(({ date }) => date);
  const open = DATE_ORDERS.filter((each) => column.some(({ orders }) => orders.length > 1 && orders.includes(each)));
  const readings = (order ? [order] : open.length > 0 ? open : (['ymd'] as const)).map((each) => {
    const dates = datesIn(each, column);
    return { order: each, dates: dates as string[], faults: dates.filter((date) => !date).length };
  });
  let valid = readings.filter(({ faults }) => faults === 0);
  if (valid.length === 0) {
    const { dates, order: likeliest } = readings.reduce((best, next) => (next.faults < best.faults ? next : best));
    const { line, cells } = rows[dates.findIndex((date) => !date)];
    const how =
      open.length > 0 ? ` in the order ${likeliest}. Correct it, or set the option dateOrder` : '. Correct it';
    throw new InputError(`${file}, line ${line}: ${excerpt(cells[dateColumn])} is not a date${how}.`);
  }
  // Mistaking the day for a two-digit year turns days into years, which no daily file means.
  const daily = valid.filter(({ dates }) => valid.length === 1 || typicalGap(dates) < 300);
  if (daily.length > 0) valid = daily;
  const rival = valid.slice(1).find(({ dates }) => dates.some((date, at) => date !== valid[0].dates[at]));
  if (!rival) return unscrambled(file, rows, valid[0].dates);
  const at = rival.dates.findIndex((date, row) => date !== valid[0].dates[row]);
  throw new InputError(
    `${file} has ambiguous dates: ${excerpt(rows[at].cells[dateColumn])} on line ${rows[at].line} could be ${valid[0].dates[at]} or ` +
      `${rival.dates[at]}. Give the date order with the option dateOrder: '${valid[0].order}' or '${rival.order}'.`,
  );
}

/** ISO dates for a whole column. */
export function readDates(
  file: string,
  rows: DatedRow[],
  dateColumn: number,
  { dateOrder, timeZone }: { dateOrder?: DateOrder; timeZone?: string },
): string[] {
  const dates = writtenDates(file, rows, dateColumn, dateOrder);
  const timed = rows.find(({ date }) => date.time?.minutes) ?? rows.find(({ date }) => date.time);
  if (!timed) return dates;
  const times = rows.map(({ date }) => date.time);
  const days = localDays(dates.map(dayNumber), times, timeZone);
  if (days) return days.map(dateOfDay);
  throw new InputError(
    `${file} has ambiguous dates: ${excerpt(timed.cells[dateColumn])} on line ${timed.line} may be another day where the market is. ` +
      "Name the market's zone with the option timeZone, such as 'Europe/Berlin', or 'UTC' to keep the dates as written.",
  );
}
