// Reads a whole column of dates. The column decides what one cell cannot: the order of day and month, and the century.
import { InputError } from '../../core/input';
import { dateOfDay, dayNumber, isoDate, typicalGap } from '../../core/market/dates';
import { localDays } from './clock';
import { DATE_ORDERS, type DateOrder, type DateParts } from './date-parts';
import { excerpt } from './limits';
import type { Row } from './row';

export interface DatedRow extends Row {
  date: DateParts;
}

const CENTURY = 100;

/** Two-digit years in full. Each is put within fifty years of the row before, and the latest no later than next year. */
function withCenturies(years: number[]): number[] {
  const continuous: number[] = [];
  for (const year of years) {
    const previous = continuous.at(-1) ?? year;
    continuous.push(year + CENTURY * Math.round((previous - year) / CENTURY));
  }
  const latest = continuous.reduce((most, year) => Math.max(most, year), -Infinity);
  const nextYear = new Date().getUTCFullYear() + 1;
  const shift = CENTURY * Math.floor((nextYear - latest) / CENTURY);
  return continuous.map((year) => year + shift);
}

/** Where the year, the month and the day stand among a date's three numbers. */
const PLACES = {
  mdy: { year: 2, month: 0, day: 1 },
  dmy: { year: 2, month: 1, day: 0 },
  ymd: { year: 0, month: 1, day: 2 },
};

/** A cell that allows only one order is read in that one. A cell that does not allow `order` gives 0. */
function partOf({ numbers, orders }: DateParts, order: DateOrder, part: 'year' | 'month' | 'day'): number {
  if (orders.length === 1) return numbers[PLACES[orders[0]][part]];
  return orders.includes(order) ? numbers[PLACES[order][part]] : 0;
}

/** The dates under one order, with undefined for each that does not exist under it. */
export function datesIn(order: DateOrder, column: DateParts[]): (string | undefined)[] {
  const years = column.map((parts) => partOf(parts, order, 'year'));
  const fullYears = column.some(({ shortYear }) => shortYear) ? withCenturies(years) : years;
  return column.map((parts, at) => {
    const year = parts.shortYear ? fullYears[at] : years[at];
    return isoDate(year, partOf(parts, order, 'month'), partOf(parts, order, 'day'));
  });
}

function isOrdered(dates: string[]): boolean {
  const isRising = dates[0] < dates[dates.length - 1];
  return dates.every((date, at) => at === 0 || (isRising ? date >= dates[at - 1] : date <= dates[at - 1]));
}

/** Fewer dates than this could fall into order by chance when their days and months are swapped. */
const LEAST_DATES_FOR_SWAP = 15;

/** A spreadsheet that expects the other date order swaps the day and the month wherever the day is 12 or less. */
function checkNotSwapped(file: string, rows: Row[], dates: string[]): void {
  if (dates.length < LEAST_DATES_FOR_SWAP || isOrdered(dates)) return;
  const swapped = dates.map((date) => date.replace(/-(\d\d)-(0\d|1[0-2])$/, '-$2-$1'));
  if (!isOrdered(swapped)) return;
  const at = firstDifference(dates, swapped);
  throw new InputError(
    `${file}, line ${rows[at].line}: the date reads as ${dates[at]}, but the order of the rows says ${swapped[at]}. ` +
      'A spreadsheet has probably swapped days and months: use the file as it was downloaded.',
  );
}

/** The first row on which two readings differ, or -1. */
function firstDifference(dates: string[], others: string[]): number {
  return dates.findIndex((date, row) => date !== others[row]);
}

/** A column read in one order. `faults` counts the dates that do not exist under it. */
interface Reading {
  order: DateOrder;
  dates: string[];
  faults: number;
}

function readingIn(order: DateOrder, column: DateParts[]): Reading {
  const dates = datesIn(order, column);
  return { order, dates: dates as string[], faults: dates.filter((date) => !date).length };
}

/** The orders between which some cell leaves a choice. */
function openOrders(column: DateParts[]): DateOrder[] {
  return DATE_ORDERS.filter((order) => {
    return column.some(({ orders }) => orders.length > 1 && orders.includes(order));
  });
}

/** Dates that are this many days apart are yearly. */
const YEARLY_GAP = 300;

/** Mistaking the day for a two-digit year makes daily dates yearly, so such a reading gives way to any other. */
function withoutYearly(readings: Reading[]): Reading[] {
  if (readings.length === 1) return readings;
  const frequent = readings.filter(({ dates }) => typicalGap(dates) < YEARLY_GAP);
  return frequent.length > 0 ? frequent : readings;
}

/** The dates as written. One order must fit every row, and if two do the caller has to say which. */
export function writtenDates(file: string, rows: DatedRow[], dateColumn: number, given?: DateOrder): string[] {
  const column = rows.map(({ date }) => date);
  const open = openOrders(column);
  const candidates: DateOrder[] = open.length > 0 ? open : ['ymd'];
  const readings = (given ? [given] : candidates).map((order) => readingIn(order, column));
  const valid = readings.filter(({ faults }) => faults === 0);
  if (valid.length === 0) {
    const likeliest = readings.reduce((best, next) => (next.faults < best.faults ? next : best));
    const { line, cells } = rows[likeliest.dates.findIndex((date) => !date)];
    const cure =
      open.length > 0 ? ` in the order ${likeliest.order}. Correct it, or set the option dateOrder` : '. Correct it';
    throw new InputError(`${file}, line ${line}: ${excerpt(cells[dateColumn])} is not a date${cure}.`);
  }

  const [chosen, ...others] = withoutYearly(valid);
  for (const rival of others) {
    const at = firstDifference(rival.dates, chosen.dates);
    if (at < 0) continue;
    const { line, cells } = rows[at];
    throw new InputError(
      `${file} has ambiguous dates: ${excerpt(cells[dateColumn])} on line ${line} could be ${chosen.dates[at]} or ` +
        `${rival.dates[at]}. Give the date order with the option dateOrder: '${chosen.order}' or '${rival.order}'.`,
    );
  }
  checkNotSwapped(file, rows, chosen.dates);
  return chosen.dates;
}

/** ISO dates for a whole column. A date with a time is moved to the day that it was where the market is. */
export function readDates(
  file: string,
  rows: DatedRow[],
  dateColumn: number,
  { dateOrder, timeZone }: { dateOrder?: DateOrder; timeZone?: string },
): string[] {
  const dates = writtenDates(file, rows, dateColumn, dateOrder);
  // A time other than midnight makes the clearer example in the message below.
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
