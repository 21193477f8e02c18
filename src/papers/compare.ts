// Our numbers with the printed ones beneath them, each with a verdict.
import { sum } from 'simple-statistics';
import type { Market } from '../core/market/market';
import type { Score } from '../present/bundle';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE } from '../present/fit-table';
import { type Format, formatted } from '../present/format';
import { type Cell, numberCell, type Row, type Table, textCell, type Verdict } from '../present/table';
import { contradictionsIn } from './contradictions';
import { isPaperSample, mapValues, type PrintedEntry, type PublishedTable } from './published';
import type { NumberKind } from './tolerances';
import { type Cause, type Causes, emptyTally, type Line, type Numbers, VERDICTS, verdictOn } from './verdicts';

export interface ComparedColumn {
  kind: NumberKind;
  /** The heading. The default is the column's key in data/published. */
  label?: string;
  /** The default suits the kind. */
  digits?: Format;
}

export interface ComparedRow {
  /** The row's key in data/published. A row that the paper does not print is shown alone. */
  key: string;
  /** The default is the key. */
  label?: string;
  /** Starts a panel, whenever it differs from the row before. */
  panel?: string;
  values: Numbers;
  /** Lines of standard errors, by label. The first is compared with the printed ones. A cell says why there is none. */
  errors?: Record<string, Partial<Record<string, number | Cell>>>;
  /** Tried in order, on the numbers that do not agree. */
  causes?: Causes;
  /** Why some of the numbers would show nothing by agreeing. */
  untestable?: Causes;
  /** False marks the row as not converged. */
  converged?: boolean;
}

export interface Comparison {
  printed: PublishedTable;
  /** What the table holds. The paper and the table's number are put before it. */
  title: string;
  /** The printed numbers are left out unless this is the paper's own sample. */
  market: Market;
  columns: Record<string, ComparedColumn>;
  rows: readonly ComparedRow[];
  notes?: readonly string[];
}

const DIGITS: Record<NumberKind, Format> = {
  estimate: 'auto',
  standardError: 'auto',
  logLik: 1,
  indexPoints: 2,
  moment: 2,
  statistic: 1,
  correlation: 3,
  probability: 3,
  pValue: 'p',
};

const numberOf = (entry: number | Cell | undefined): number | undefined =>
  typeof entry === 'object' ? entry.value : entry;

function once(given: Causes[number]): Causes[number] {
  if (typeof given !== 'function') return given;
  let made: [Cause | undefined] | undefined;
  return () => {
    made ??= [given()];
    return made[0];
  };
}

function linesOf(row: ComparedRow, { printed, columns }: Comparison): Line[] {
  const entries = printed.rows[row.key];
  const ourErrors = mapValues(Object.values(row.errors ?? {})[0] ?? {}, numberOf);
  const causes = {
    untestable: row.untestable ?? [],
    contradicted: contradictionsIn(printed, row.key),
    explained: (row.causes ?? []).map(once),
  };
  const errors = Object.entries(entries).flatMap(([key, { stdError }]) => (stdError ? [[key, stdError]] : []));
  const lines: Line[] = [
    { ...causes, part: 'values', printed: entries, ours: row.values, ourErrors, kindOf: (key) => columns[key].kind },
    { ...causes, part: 'errors', printed: Object.fromEntries(errors), ours: ourErrors, kindOf: () => 'standardError' },
  ];
  return lines.filter((line) => Object.keys(line.printed).length > 0);
}

const letter = (position: number): string => String.fromCharCode(97 + position);

/** Marks one table's printed numbers, and keeps the tallies and the reasons that were needed. */
class Judge {
  readonly tallies = { values: emptyTally(), errors: emptyTally() };
  readonly reasons: string[] = [];

  /** Every number is unexplained until it is judged, so that one that no row took up cannot drop out of the score. */
  constructor(private readonly printed: PublishedTable) {
    const entries: PrintedEntry[] = Object.values(printed.rows).flatMap((row) => Object.values(row));
    this.tallies.values.unexplained = entries.length;
    this.tallies.errors.unexplained = entries.filter(({ stdError }) => stdError).length;
  }

  row(line: Line, columns: string[]): Row {
    const head = textCell(line.part === 'values' ? 'printed' : 'printed s.e.');
    return { kind: 'printed', cells: [head, ...columns.map((column) => this.cell(line, column))] };
  }

  private cell(line: Line, column: string): Cell {
    const entry = line.printed[column];
    if (!entry) return textCell('');
    const { verdict, reason } = verdictOn(column, line);
    this.tallies[line.part].unexplained--;
    this.tallies[line.part][verdict]++;
    const text = line.part === 'values' ? entry.text : `(${entry.text})`;
    if (verdict === 'reproduced') return { text, verdict };
    if (!reason) return { text, verdict, mark: verdict === 'close' ? '*' : '?' };
    const note = `${VERDICTS[verdict]}. ${reason}`;
    if (!this.reasons.includes(note)) this.reasons.push(note);
    return { text, verdict, mark: letter(this.reasons.indexOf(note)) };
  }

  get score(): Score {
    const { tallies, printed } = this;
    const count = (...verdicts: Verdict[]): number =>
      sum(verdicts.map((verdict) => tallies.values[verdict] + tallies.errors[verdict]));
    return {
      paper: printed.paper,
      table: printed.table,
      reproduced: count('reproduced', 'close'),
      explained: count('explained', 'contradicted', 'untestable'),
      unexplained: count('unexplained'),
      tallies,
    };
  }

  get notes(): string[] {
    return [
      'A printed number with no mark equals ours to the digit. One with * is close, and one with ? is unexplained.',
      ...this.reasons.map((reason, at) => `(${letter(at)}) ${reason}`),
    ];
  }
}

function ownRows(
  { key, label = key, values, errors = {}, converged }: ComparedRow,
  columns: Comparison['columns'],
): Row[] {
  const formats = Object.entries(columns).map(([name, { kind, digits }]) => ({ name, format: digits ?? DIGITS[kind] }));
  const bracketed = (error: number | Cell | undefined, format: Format): Cell =>
    typeof error === 'number' ? { text: `(${formatted(error, format)})`, value: error } : (error ?? textCell(''));
  const head = textCell(converged === false ? `${label} ${NOT_CONVERGED_MARK}` : label);
  return [
    { cells: [head, ...formats.map(({ name, format }) => numberCell(values[name], format))] },
    ...Object.entries(errors).map(
      ([kind, line]): Row => ({
        kind: 'detail',
        cells: [textCell(`${kind} s.e.`), ...formats.map(({ name, format }) => bracketed(line[name], format))],
      }),
    ),
  ];
}

/**
 * Sets each of our rows above the printed one, and scores the table. On any other sample, or on simulated data, it
 * shows our rows alone and says so.
 */
export function compare(comparison: Comparison): Table {
  const { printed, title, market, columns, rows, notes = [] } = comparison;
  const comparable = isPaperSample(market, printed.sample);
  const judge = new Judge(printed);
  const lines = rows.flatMap((row, at): Row[] => [
    ...(row.panel && row.panel !== rows[at - 1]?.panel
      ? [{ kind: 'heading' as const, cells: [textCell(row.panel)] }]
      : []),
    ...ownRows(row, columns),
    ...(comparable && printed.rows[row.key] ? linesOf(row, comparison) : []).map((line) =>
      judge.row(line, Object.keys(columns)),
    ),
  ]);
  const leftOut = market.simulated
    ? 'This is no replication, so the printed numbers are left out.'
    : 'The printed numbers are left out, since the paper has other data.';
  return {
    kind: 'table',
    title: `${comparable ? '' : 'After '}${printed.paper}, ${printed.table}. ${title}`,
    columns: ['', ...Object.entries(columns).map(([key, { label = key }]) => label)],
    rows: lines,
    notes: [
      ...(comparable ? judge.notes : [leftOut]),
      ...(rows.some(({ converged }) => converged === false) ? [NOT_CONVERGED_NOTE] : []),
      ...notes,
    ],
    simulated: market.simulated,
    ...(comparable && { score: judge.score }),
  };
}
