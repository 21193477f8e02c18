// From a table's rows to one value a day, oldest first.
import { InputError } from '../../core/input';
import { dayNumber } from '../../core/market/dates';
import { MINUTES_A_DAY } from './clock';
import { writtenDates } from './date-cells';
import { type DateOrder, timeIn } from './date-parts';
import type { Layout } from './layout';

export interface DatedValue {
  date: string;
  value: number;
  /** The row's position in the table. */
  row: number;
}

interface Rules {
  dateOrder?: DateOrder;
  /** Whether the day's last value stands for the day, as a price does and a return does not. */
  isLevel: boolean;
}

const TIME_OF_DAY = /^\d\d?:\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?$/i;

/** With this many rows a day, a repeated date is the file's design and no slip. */
const INTRADAY_ROWS = 1.5;

/** Each row's moment in minutes, from the time beside its date or in a column of its own. NaN where it has none. */
function momentsOf(file: string, { rows, dateColumn }: Layout, dateOrder?: DateOrder): number[] {
  const timeColumn = rows[0].cells.findIndex((cell) => TIME_OF_DAY.test(cell));
  const dates = writtenDates(file, rows, dateColumn, dateOrder);
  return rows.map(({ date, cells }, at) => {
    // The name of a zone is left off, since it does not change the order of a day's rows.
    const written = cells[timeColumn] ?? cells[dateColumn].replace(/ [A-Z]{1,3}T$/, '');
    const time = (timeColumn < 0 && date.time) || timeIn(` ${written}`);
    return time ? MINUTES_A_DAY * dayNumber(dates[at]) + time.minutes - (time.offset ?? 0) : Number.NaN;
  });
}

const byDate = (a: DatedValue, b: DatedValue): number => (a.date < b.date ? -1 : Number(a.date > b.date));

/** The first two neighbours that share a key but not a value. */
function clashIn(sorted: DatedValue[], keyOf: (entry: DatedValue) => unknown): DatedValue[] | undefined {
  const at = sorted.findIndex(
    (entry, rank) => rank > 0 && keyOf(entry) === keyOf(sorted[rank - 1]) && entry.value !== sorted[rank - 1].value,
  );
  return at < 0 ? undefined : sorted.slice(at - 1, at + 1);
}

/** A row that comes twice counts once. Of the bars within a day, the last is the close. */
export function oneADay(
  file: string,
  layout: Layout,
  entries: DatedValue[],
  { dateOrder, isLevel }: Rules,
): { days: DatedValue[]; note?: string } {
  const sorted = entries.toSorted(byDate);
  const days = sorted.filter(({ date }, rank) => date !== sorted[rank - 1]?.date);
  const clash = clashIn(sorted, ({ date }) => date);
  if (!clash) return { days };

  const lineOf = ({ row }: DatedValue): number => layout.rows[row].line;
  const moments = momentsOf(file, layout, dateOrder);
  const momentOf = ({ row }: DatedValue): number => moments[row];
  const isIntraday = !moments.some(Number.isNaN) && new Set(moments).size >= INTRADAY_ROWS * days.length;
  const [first, second] = clash;
  if (!isIntraday) {
    throw new InputError(
      `${file}, line ${lineOf(second)}: ${second.date} is a duplicate date, with ${second.value} here and ${first.value} on line ${lineOf(first)}. ` +
        'Keep one row a day; if the file stacks several series, pick one with the option where.',
    );
  }
  if (!isLevel) {
    throw new InputError(
      `${file}, line ${lineOf(second)}: the rows are times within a day, and the models take one value a day. ` +
        'Add up each day’s returns, or give the prices.',
    );
  }
  const bars = sorted.toSorted((a, b) => byDate(a, b) || momentOf(a) - momentOf(b));
  const tie = clashIn(bars, momentOf);
  if (tie) {
    throw new InputError(
      `${file}, line ${lineOf(tie[1])}: the rows are times within a day, and this minute also has a value on line ${lineOf(tie[0])}. ` +
        'Export daily closes; if the file stacks several series, pick one with the option where.',
    );
  }
  return {
    days: bars.filter(({ date }, rank) => date !== bars[rank + 1]?.date),
    note: 'The rows are times within a day, so each day’s last was taken as its close.',
  };
}
