// Our numbers with the printed ones beneath them, each with a verdict.
import type { Market } from '../core/market/market';
import type { Score } from '../present/bundle';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE } from '../present/fit-table';
import { type Format, formatted } from '../present/format';
import { type Cell, numberCell, type Row, type Table, textCell, type Verdict } from '../present/table';
import { isPaperSample, type PrintedEntry, type PublishedTable } from './published';
import { agrees, type NumberKind } from './tolerances';

/** By column. */
export type Numbers = Partial<Record<string, number>>;

export interface ComparedColumn {
  kind: NumberKind;
  /** The heading. The default is the column's key in data/published. */
  label?: string;
  /** The default suits the kind. */
  digits?: Format;
}

/** A reason that printed numbers may differ from ours, with the computed evidence for it. */
export interface Cause {
  /** One sentence for the table's notes. */
  reason: string;
  /** What we get with the cause allowed for. It explains those printed numbers that these agree with. */
  values?: Numbers;
  errors?: Numbers;
  /**
   * Columns that the cause explains outright. Give it only after computing that the cause
   * holds, such as that the printed point's likelihood is below ours.
   */
  covers?: readonly string[];
  /** As `covers`, for standard errors. */
  coversErrors?: readonly string[];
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
  /** Tried in order, on the numbers that do not agree. A function is called only if there are any. */
  causes?: readonly (Cause | undefined | (() => Cause | undefined))[];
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

/** Gives verdicts on one table's numbers, and keeps the tally and the causes that were needed. */
class Judge {
  readonly tally: Record<Verdict, number> = { reproduced: 0, explained: 0, unexplained: 0 };
  readonly reasons: string[] = [];

  cell(text: string, agreed: boolean, explain: () => Cause | undefined): Cell {
    const reason = agreed ? undefined : explain()?.reason;
    const verdict = agreed ? 'reproduced' : reason ? 'explained' : 'unexplained';
    this.tally[verdict]++;
    if (agreed) return { text, verdict };
    if (reason && !this.reasons.includes(reason)) this.reasons.push(reason);
    return { text, verdict, mark: reason ? letter(this.reasons.indexOf(reason)) : '?' };
  }
}

const letter = (position: number): string => String.fromCharCode(97 + position);

function printedRows(
  row: ComparedRow,
  entries: Record<string, PrintedEntry>,
  columns: Comparison['columns'],
  judge: Judge,
): Row[] {
  const causes = [...(row.causes ?? [])];
  const firstCause = (explains: (cause: Cause) => boolean | undefined): Cause | undefined => {
    for (const [at, given] of causes.entries()) {
      const cause = typeof given === 'function' ? given() : given;
      causes[at] = cause;
      if (cause && explains(cause)) return cause;
    }
    return undefined;
  };
  const valueCell = (key: string): Cell => {
    const entry = entries[key];
    if (!entry) return textCell('');
    const matches = (value: number | undefined): boolean =>
      agrees(columns[key].kind, value, entry, entry.stdError?.value);
    return judge.cell(entry.text, matches(row.values[key]), () =>
      firstCause(({ values, covers }) => matches(values?.[key]) || covers?.includes(key)),
    );
  };
  const errorCell = (key: string): Cell => {
    const printed = entries[key]?.stdError;
    if (!printed) return textCell('');
    const matches = (value: number | undefined): boolean => agrees('standardError', value, printed);
    return judge.cell(`(${printed.text})`, matches(numberOf(Object.values(row.errors ?? {})[0]?.[key])), () =>
      firstCause(({ errors, coversErrors }) => matches(errors?.[key]) || coversErrors?.includes(key)),
    );
  };
  const keys = Object.keys(columns);
  const lines = [[textCell('printed'), ...keys.map(valueCell)]];
  if (keys.some((key) => entries[key]?.stdError)) lines.push([textCell('printed s.e.'), ...keys.map(errorCell)]);
  return lines.map((cells) => ({ kind: 'printed', cells }));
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

function verdictNotes({ tally, reasons }: Judge, total: number): string[] {
  const judged = tally.reproduced + tally.explained + tally.unexplained;
  return [
    `Of ${total} printed numbers, ${tally.reproduced} are reproduced (unmarked), ${tally.explained} differ for a cause that we ` +
      `demonstrate (a letter) and ${total - tally.reproduced - tally.explained} are unexplained (?).` +
      (judged < total ? ` That includes ${total - judged} that were not computed.` : ''),
    ...reasons.map((reason, at) => `(${letter(at)}) ${reason}`),
  ];
}

/**
 * Sets each of our rows above the printed one, and scores the table. On any other sample, or on simulated data, it
 * shows our rows alone and says so.
 */
export function compare({ printed, title, market, columns, rows, notes = [] }: Comparison): Table {
  const comparable = isPaperSample(market, printed.sample);
  const judge = new Judge();
  const lines = rows.flatMap((row, at): Row[] => [
    ...(row.panel && row.panel !== rows[at - 1]?.panel
      ? [{ kind: 'heading' as const, cells: [textCell(row.panel)] }]
      : []),
    ...ownRows(row, columns),
    ...(comparable && printed.rows[row.key] ? printedRows(row, printed.rows[row.key], columns, judge) : []),
  ]);
  // Counted from the file, so that a printed number that no row took up cannot drop out of the score.
  const entries = Object.values(printed.rows).flatMap((row) => Object.values(row));
  const total = entries.length + entries.filter(({ stdError }) => stdError).length;
  const { reproduced, explained } = judge.tally;
  const score: Score = {
    paper: printed.paper,
    table: printed.table,
    reproduced,
    explained,
    unexplained: total - reproduced - explained,
  };
  const leftOut = market.simulated
    ? 'This is no replication, so the printed numbers are left out.'
    : `The printed numbers are left out: the paper has other data, from ${printed.sample.from} to ${printed.sample.to}.`;
  return {
    kind: 'table',
    title: `${comparable ? '' : 'After '}${printed.paper}, ${printed.table}. ${title}`,
    columns: ['', ...Object.entries(columns).map(([key, { label = key }]) => label)],
    rows: lines,
    notes: [
      ...(comparable ? verdictNotes(judge, total) : [leftOut]),
      ...(rows.some(({ converged }) => converged === false) ? [NOT_CONVERGED_NOTE] : []),
      ...notes,
    ],
    simulated: market.simulated,
    ...(comparable && { score }),
  };
}
