// The day of a file's quotes, where no known heading and no date line gives it.
import { basename } from 'node:path';
import { dateOfDay, dayNumber, daysBetween, isoDate } from '../../core/market/dates';
import { datesIn } from '../read/date-cells';
import { type DateOrder, dateParts } from '../read/date-parts';
import type { Row } from '../read/row';
import { keyOf } from './columns';
import type { Layout } from './layout';
import { isQuoteRow } from './quote-row';
import { symbolParts } from './symbols';

const ORDERS = ['mdy', 'dmy'] as const;

function dateUnder(order: DateOrder, cell = ''): string | undefined {
  const parts = dateParts(cell);
  return parts && datesIn(order, [parts])[0];
}

export function dateInName(path: string): string | undefined {
  const [, year, , month, day] = /(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?!\d)/.exec(basename(path)) ?? [];
  return isoDate(Number(year), Number(month), Number(day));
}

/** Headings of dates in the life of a contract or of its underlying. */
const OTHER_DATES = /last|prev|list|issue|start|first|begin|^end|exp|exer|deliver|settle|matur|div|earn|creat/;

/** A day has many quotes, where a column of last trades changes from row to row. */
const LEAST_ROWS_A_DAY = 4;

/** The one column, under a heading that we do not know, that holds a date for each block of rows. */
export function dateColumnByContent(layout: Layout): number | undefined {
  const { headings, titles, at } = layout;
  const mayHaveDateLine = titles.some(({ cells }) => /\d\D+\d/.test(cells.join(' ')));
  if (mayHaveDateLine) return undefined;
  const rows = layout.sample.filter((row) => isQuoteRow(row, layout));
  const holdsDays = (column: number): boolean => {
    if (Object.values(at).includes(column) || OTHER_DATES.test(keyOf(headings[column]))) return false;
    // A strike or an identifier of eight digits can look like a date.
    const isDate = ({ cells }: Row): boolean => dateParts(cells[column] ?? '') !== undefined;
    if (rows.length === 0 || !rows.every(isDate)) return false;
    const days = rows.map(({ cells }) => dateParts(cells[column])?.numbers.join());
    const changes = days.filter((day, row) => row > 0 && day !== days[row - 1]).length;
    return changes === new Set(days).size - 1 && changes * LEAST_ROWS_A_DAY < rows.length;
  };
  const found = [...headings.keys()].filter(holdsDays);
  return found.length === 1 ? found[0] : undefined;
}

/** A table saved at a weekend may still list Friday's expiry. */
const LONG_WEEKEND = 4;

/** The one order of day and month under which the expiries agree with the symbols, and no option has long expired. */
export function orderFromExpiries(layout: Layout, givenExpiry?: string): DateOrder | undefined {
  const { at, sides, sample } = layout;
  const fits = (order: DateOrder, { cells }: Row): boolean => {
    const named = symbolParts(cells[sides[0].symbol ?? -1])?.expiry;
    const written = dateUnder(order, cells[at.expiry ?? -1]);
    // Before 2015 a symbol named the Saturday after the last trading day.
    if (named && written && Math.abs(daysBetween(named, written)) > 1) return false;
    const date = dateUnder(order, cells[at.date ?? -1]);
    const expiry = named ?? written ?? givenExpiry;
    return !date || !expiry || daysBetween(expiry, date) <= LONG_WEEKEND;
  };
  const possible = ORDERS.filter((order) => sample.every((row) => fits(order, row)));
  return possible.length === 1 ? possible[0] : undefined;
}

/** thinkorswim heads each expiry with its date and the calendar days left: 19 APR 24  (38)  100. */
const SECTION = /^\d\d? [A-Z]{3} \d\d +\((\d+)\)/i;

/** Such as 'Stock quote and option quote for SPY on 3/13/24 00:41:07'. */
const SAVED_AT = /\b(?:on|as of|at) (\d{1,4}[-/.]\d\d?[-/.]\d{2,4}),? (?:at )?\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?/i;

/** No exchange opens before this many minutes after midnight. */
const EARLIEST_OPENING = 6 * 60;

/** The day of quotes whose title says when they were saved. In the small hours, that is the day before. */
export function savedDay(
  file: string,
  titles: Row[],
  firstExpiry: string,
  dateOrder?: DateOrder,
): { date: string; note?: string } | undefined {
  const lines = titles.map(({ cells }) => cells.join(' ').slice(0, 200).replace(/\s/g, ' '));
  const saved = lines.map((line) => SAVED_AT.exec(line)).find(Boolean);
  if (!saved) return undefined;
  const daysLeft = lines.map((line) => SECTION.exec(line)?.[1]).findLast(Boolean);
  const counted = daysLeft && dateOfDay(dayNumber(firstExpiry) - Number(daysLeft));
  const near = counted ?? dateInName(file);
  const readings = new Set((dateOrder ? [dateOrder] : ORDERS).flatMap((order) => dateUnder(order, saved[1]) ?? []));
  const isNear = (date: string): boolean => !near || Math.abs(daysBetween(near, date)) <= LONG_WEEKEND;
  const [written, rival] = readings.size > 1 ? [...readings].filter(isNear) : readings;
  if (!written || rival) return undefined;

  const minutes = dateParts(saved[0].slice(saved[0].indexOf(saved[1])))?.time?.minutes ?? EARLIEST_OPENING;
  const isNextDay = minutes < EARLIEST_OPENING || (counted && daysBetween(counted, written) === 1);
  if (!isNextDay) return { date: written };
  const date = dateOfDay(dayNumber(written) - 1);
  return { date, note: `The file was saved on ${written} before the opening, so its quotes are those of ${date}.` };
}
