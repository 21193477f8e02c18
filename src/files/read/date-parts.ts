// Splits one cell into the three numbers of a date. Which number is the day is decided later, from the whole column.
import { MINUTES_AN_HOUR, type Time } from './clock';
import { plain } from './headings';

export const DATE_ORDERS = ['mdy', 'dmy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The three numbers of a date as written, and the orders in which they could be meant. */
export interface DateParts {
  numbers: number[];
  orders: readonly DateOrder[];
  /** Whether the year has two digits. */
  shortYear: boolean;
  time?: Time;
}

const YEAR_FIRST = ['ymd'] as const;
const YEAR_LAST = ['mdy', 'dmy'] as const;

const MONTHS_A_YEAR = 12;
const MONTHS_A_QUARTER = 3;
const HOURS_TO_NOON = 12;

/** No date is written in fewer or more characters than these. */
const SHORTEST_DATE = 6;
const LONGEST_DATE = 60;

const yearFirst = (numbers: number[]): DateParts => ({ numbers, orders: YEAR_FIRST, shortYear: false });

/** Where two languages share a word, the later one prevails. */
const LANGUAGES = ['pl', 'tr', 'sv', 'nl', 'pt', 'it', 'es', 'fr', 'de', 'en'];

function monthsByName(): Map<string, number> {
  // German spreadsheets abbreviate März in a way of their own.
  const months = new Map([['mrz', 3]]);
  for (const language of LANGUAGES) {
    for (const length of ['short', 'long'] as const) {
      const format = new Intl.DateTimeFormat(language, { month: length, timeZone: 'UTC' });
      for (let month = 1; month <= MONTHS_A_YEAR; month++) {
        const name = plain(format.format(Date.UTC(2001, month - 1))).replace('.', '');
        months.set(name, month);
        // The first three letters stand for a month too, except that juin and juillet share theirs.
        if (!name.startsWith('jui')) months.set(name.slice(0, 3), month);
      }
    }
  }
  return months;
}

/** The names are listed on first use, since most files have none. */
let monthNames: Map<string, number> | undefined;

/** The month that a name or an abbreviation stands for, in English or another European language. */
function monthNamed(word: string): number | undefined {
  monthNames ??= monthsByName();
  return monthNames.get(word);
}

/** A time at the end of a cell: the hour and minute, then perhaps seconds, AM or PM, a zone and an offset from UTC. */
const TIME =
  /(?:t|,? (?:at )?|:)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?([a-z]{1,4})? ?(?:([-+])(\d\d?):?(\d{0,2}))?$/;

function hourOfDay(hour: number, halfOfDay: string | undefined): number {
  if (!halfOfDay) return hour;
  return (hour % HOURS_TO_NOON) + (halfOfDay === 'p' ? HOURS_TO_NOON : 0);
}

/** The time of day in a cell, if it has one that could change the date. */
export function timeIn(cell: string): Time | undefined {
  const [, hour, minute, halfOfDay, zone, sign, offsetHours, offsetMinutes] = TIME.exec(cell.toLowerCase()) ?? [];
  if (!hour) return undefined;
  const minutes = MINUTES_AN_HOUR * hourOfDay(Number(hour), halfOfDay) + Number(minute);
  if (sign) {
    const distance = MINUTES_AN_HOUR * Number(offsetHours) + Number(offsetMinutes);
    const isBehindUtc = sign === '-' && distance > 0;
    return { minutes, offset: isBehindUtc ? -distance : distance };
  }
  if (!zone) return { minutes };
  // The name of any zone but UTC says that the date is local already.
  return /^(?:z|utc|gmt)$/.test(zone) ? { minutes, offset: 0 } : undefined;
}

const CODE_OF_ZERO = '0'.charCodeAt(0);

/** 2019-01-31 and 01/31/2019 are read digit by digit, which halves the time that a long file takes. */
function commonParts(cell: string): DateParts | undefined {
  const digit = (at: number): number => cell.charCodeAt(at) - CODE_OF_ZERO;
  const twoDigits = (at: number): number => 10 * digit(at) + digit(at + 1);
  const fourDigits = (at: number): number => 100 * twoDigits(at) + twoDigits(at + 2);
  if (/^\d{4}-\d\d-\d\d$/.test(cell)) return yearFirst([fourDigits(0), twoDigits(5), twoDigits(8)]);
  if (/^\d\d\/\d\d\/\d{4}$/.test(cell)) {
    return { numbers: [twoDigits(0), twoDigits(3), fourDigits(6)], orders: YEAR_LAST, shortYear: false };
  }
  return undefined;
}

/** 2019-01, 2019m1, 2019Q1 or 2019 Jan. */
const YEAR_THEN_PERIOD = /^((?:1[789]|20)\d\d)(?:[-/: ]?m|[-/ ]|(?=q))(q?\d\d?|\p{L}{3,10})$/u;

/** 01/2019, Q1 2019 or Jan 2019. The look-ahead captures the year first, as the pattern above does. */
const PERIOD_THEN_YEAR = /^(?=.*((?:1[789]|20)\d\d)$)(q\d|\d\d?(?=[-/])|\p{L}{3,10})\.?[-/ ]?\d{4}$/u;

function firstMonthOf(period: string): number | undefined {
  if (!/^q\d/.test(period)) return Number(period) || monthNamed(period);
  const quarter = Number(period[1]);
  return MONTHS_A_QUARTER * (quarter - 1) + 1;
}

/** A month or a quarter stands for its first day. */
function periodParts(cell: string): DateParts | undefined {
  const text = plain(cell);
  const [, year, period] = YEAR_THEN_PERIOD.exec(text) ?? PERIOD_THEN_YEAR.exec(text) ?? [];
  if (!period) return undefined;
  const month = firstMonthOf(period);
  return month && month <= MONTHS_A_YEAR ? yearFirst([Number(year), month, 1]) : undefined;
}

/** The cell without its time, its ordinal endings (1st, 1er), the Spanish 'de', and East Asian words for the parts. */
function bareDate(cell: string): string {
  if (/^[\d/.-]+$/.test(cell)) return cell;
  return plain(cell)
    .replace(TIME, '')
    .replace(/[年月日년월일]/g, '-')
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b| de /g, ' ');
}

/** A date of three numbers, such as 31.1.19. Their lengths rule out some of the orders. */
function numericParts(first: string, second: string, third: string): DateParts | undefined {
  const numbers = [first, second, third].map(Number);
  if (first.length === 4 && third.length <= 2) return yearFirst(numbers);
  const couldEndInYear = third.length === 2 || third.length === 4;
  if (first.length > 2 || !couldEndInYear) return undefined;
  const mustEndInYear = third.length === 4 || first.length === 1;
  return { numbers, orders: mustEndInYear ? YEAR_LAST : DATE_ORDERS, shortYear: third.length === 2 };
}

/** A date whose month is a word, such as Thu, 31 Jan 2019. The month goes between the two numbers. */
function wordedParts(text: string): DateParts | undefined {
  if (!/^[\p{L}\d ,./-]+$/u.test(text)) return undefined;
  const tokens = text.match(/\p{L}+|\d+/gu) ?? [];
  const digits = tokens.filter((token) => /\d/.test(token));
  const words = tokens.filter((token) => !/\d/.test(token));
  const startsWithWeekday = words.length === 2 && tokens[0] === words[0];
  if (digits.length !== 2 || !(words.length === 1 || startsWithWeekday)) return undefined;

  const monthName = words[words.length - 1];
  const month = monthNamed(monthName);
  if (!month) return undefined;
  const [first, second] = digits;
  const numbers = [Number(first), month, Number(second)];
  if (first.length === 4) return yearFirst(numbers);
  if (second.length !== 2 && second.length !== 4) return undefined;

  const shortYear = second.length === 2;
  // In 20-Jan-02 either number could be the year.
  const isAmbiguous = first.length === 2 && shortYear && tokens.at(-2) === monthName;
  return { numbers, orders: isAmbiguous ? ['dmy', 'ymd'] : ['dmy'], shortYear };
}

/** 20190131, perhaps with a time or a spreadsheet's .0 after it. */
const PACKED_DATE = /^((?:1[789]|2[01])\d\d)([01]\d)([0-3]\d)(?:\.0+|[T ]?\d{6}Z?| \d\d:[\d:]+)?$/;

/** Three numbers with the same separator twice. */
const SEPARATED_DATE = /^(\d{1,4}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{1,4})[-.]?$/;

/** A date that names its day, in any of the less common forms. */
function dayParts(cell: string): DateParts | undefined {
  const packed = PACKED_DATE.exec(cell);
  if (packed) return yearFirst(packed.slice(1).map(Number));
  const isNumber = /^\d+(?:\.\d+)?$/.test(cell);
  if (isNumber) return undefined;

  const text = bareDate(cell);
  const separated = SEPARATED_DATE.exec(text);
  if (!separated) return wordedParts(text);
  const [, first, _separator, second, third] = separated;
  return numericParts(first, second, third);
}

/** The parts of the date in a cell, or undefined if the cell is not written as a date. */
export function dateParts(cell: string): DateParts | undefined {
  if (cell.length < SHORTEST_DATE || cell.length > LONGEST_DATE) return undefined;
  const common = commonParts(cell);
  if (common) return common;
  // R puts an X before a name that begins with a digit.
  const parts = dayParts(cell.replace(/^X(?=\d{4}\.)/, ''));
  if (parts) return cell.includes(':') ? { ...parts, time: timeIn(cell) } : parts;
  const isNumber = /^-?[\d.]+$/.test(cell);
  return isNumber ? undefined : periodParts(cell);
}
