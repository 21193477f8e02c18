// Our numbers with the printed ones beneath them, each with a verdict.
import type { Market } from '../core/market/market';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE } from '../present/fit-table';
import { type Format, formatted } from '../present/format';
import { sampleText } from '../present/market-name';
import { type Cell, headingRow, numberCell, type Row, type Table, textCell } from '../present/table';
import { contradictionsIn } from './contradictions';
import { Judge, scoreOf } from './judge';
import { isPaperSample, mapValues, type PublishedTable } from './published';
import type { NumberKind } from './tolerances';
import type { Cause, Causes, Line, Numbers } from './verdicts';

export interface ComparedColumn {
  kind: NumberKind;
  /** The heading. The default is the column's key in data/published. */
  label?: string;
  /** The default suits the kind. */
  digits?: Format;
}

/** By column. Where a parameter has no standard error, a cell says why. */
export type StandardErrors = Partial<Record<string, number | Cell>>;

export interface ComparedRow {
  /** The row's key in data/published. A row that the paper does not print is shown alone. */
  key: string;
  /** The default is the key. */
  label?: string;
  /** Starts a panel, whenever it differs from the row before. */
  panel?: string;
  values: Numbers;
  /** The standard errors that stand under the estimates. */
  errors?: StandardErrors;
  /** Their kind, where a note does not give it. */
  errorsLabel?: string;
  /** Those of the kind that the paper is taken to print. They are compared in a second table. */
  comparedErrors?: StandardErrors;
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
  layout?: Table['layout'];
  notes?: readonly string[];
}

/** A table of estimates. */
export interface EstimatesTable extends Table {
  /** A second table: our standard errors of the kind that the paper is taken to print, above the printed ones. */
  readonly standardErrors: Table;
}

export const ERRORS_NOTE =
  'Standard errors are in brackets. They are robust to fat tails and, where the VIX is fitted, to its persistent errors too (HAC).';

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

/** A cause that is computed on demand is computed only once, even if it turns out not to hold. */
function once(given: Causes[number]): Causes[number] {
  if (typeof given !== 'function') return given;
  let computed: { cause: Cause | undefined } | undefined;
  return () => {
    computed ??= { cause: given() };
    return computed.cause;
  };
}

/** The printed numbers of one row, or their standard errors, with all that is needed to judge them. */
function lineOf(row: ComparedRow, part: Line['part'], { printed, columns }: Comparison): Line {
  const entries = printed.rows[row.key];
  const ourErrors = mapValues(row.comparedErrors ?? {}, numberOf);
  const causes = {
    untestable: row.untestable ?? [],
    contradicted: contradictionsIn(printed, row.key),
    explained: row.causes ?? [],
  };
  if (part === 'values') {
    return { ...causes, part, printed: entries, ours: row.values, ourErrors, kindOf: (key) => columns[key].kind };
  }
  const errors = mapValues(entries, ({ stdError }) => stdError);
  const present = Object.fromEntries(Object.entries(errors).filter(([, error]) => error));
  return { ...causes, part, printed: present, ours: ourErrors, kindOf: () => 'standardError' };
}

const formatOf = ({ kind, digits }: ComparedColumn): Format => digits ?? DIGITS[kind];

const labelCell = ({ key, label = key, converged }: ComparedRow): Cell =>
  textCell(converged === false ? `${label} ${NOT_CONVERGED_MARK}` : label);

/** Our numbers of one row, and under them their standard errors. */
function estimateRows(row: ComparedRow, { columns }: Comparison): Row[] {
  const values = mapValues(columns, (column, name) => numberCell(row.values[name], formatOf(column)));
  const errors = mapValues(columns, (column, name): Cell => {
    const error = row.errors?.[name];
    if (typeof error !== 'number') return error ?? textCell('');
    return { text: `(${formatted(error, formatOf(column))})`, value: error };
  });
  const rows: Row[] = [{ cells: [labelCell(row), ...Object.values(values)] }];
  if (row.errors) rows.push({ kind: 'detail', cells: [textCell(row.errorsLabel ?? ''), ...Object.values(errors)] });
  return rows;
}

function errorRows(row: ComparedRow, { columns }: Comparison): Row[] {
  const errors = mapValues(columns, (column, name): Cell => {
    const error = row.comparedErrors?.[name];
    const value = numberOf(error);
    return value === undefined && typeof error === 'object' ? error : numberCell(value, formatOf(column));
  });
  return [{ cells: [labelCell(row), ...Object.values(errors)] }];
}

/** Joins each compared row's block of table rows, and starts each panel with its name. */
function withPanels(rows: readonly ComparedRow[], blocks: Row[][]): Row[] {
  return rows.flatMap(({ panel }, at): Row[] => {
    const startsPanel = panel && panel !== rows[at - 1]?.panel;
    return startsPanel ? [headingRow(panel), ...blocks[at]] : blocks[at];
  });
}

/** The name of a table's exported files, such as overduin-2024-table-2-errors. */
function exportName({ source, paper, table }: PublishedTable, part: Line['part']): string {
  const suffix = part === 'errors' ? ' errors' : '';
  return `${source ?? paper} ${table}${suffix}`.toLowerCase().replace(/\W+/g, '-');
}

/** A table of one part of a comparison. The judge is left idle unless the market is the paper's own. */
function tableOf(comparison: Comparison, part: Line['part'], judge: Judge): Table {
  const { printed, title, market, columns, rows, notes = [] } = comparison;
  const isReplication = isPaperSample(market, printed.sample);
  const blocks = rows.map((row) => {
    const ours = part === 'values' ? estimateRows(row, comparison) : errorRows(row, comparison);
    const line = isReplication && printed.rows[row.key] && lineOf(row, part, comparison);
    return line && Object.keys(line.printed).length > 0 ? [...ours, judge.row(line, Object.keys(columns))] : ours;
  });
  const headings = Object.entries(columns).map(([key, { label = key }]) => label);
  const place = `${printed.paper}, ${printed.table}`;
  const origin = isReplication ? place : `After ${place}`;
  return {
    kind: 'table',
    title: `${origin}. ${title}: ${sampleText(market)}`,
    name: exportName(printed, part),
    columns: ['', ...headings],
    rows: withPanels(rows, blocks),
    ...(comparison.layout && { layout: comparison.layout }),
    notes: [
      ...notes,
      ...(rows.some(({ converged }) => converged === false) ? [NOT_CONVERGED_NOTE] : []),
      ...(isReplication ? judge.notes : ['The paper has other data, so its printed numbers are left out.']),
    ],
    simulated: market.simulated,
  };
}

/** What the second table of a comparison is called and says. */
export type ErrorsCaption = Pick<Comparison, 'title' | 'notes'>;

/**
 * Sets each of our rows above the printed one, and scores the table. On any other sample, or on simulated data, it
 * shows our rows alone and says so.
 */
export function compare(
  given: Comparison,
  errorsCaption: ErrorsCaption = { title: 'Standard errors' },
): EstimatesTable {
  // Both tables may ask for a cause, and some take a search to compute.
  const rows = given.rows.map((row) => ({ ...row, causes: row.causes?.map(once) }));
  const { printed, market } = given;
  const valuesJudge = new Judge(printed, 'values');
  const errorsJudge = new Judge(printed, 'errors');
  const estimates = tableOf({ ...given, rows }, 'values', valuesJudge);

  const hasErrors = (name: string): boolean =>
    rows.some(({ key, comparedErrors }) => comparedErrors?.[name] !== undefined || printed.rows[key]?.[name]?.stdError);
  const columns = Object.fromEntries(Object.entries(given.columns).filter(([name]) => hasErrors(name)));
  const standardErrors = tableOf({ ...given, notes: [], ...errorsCaption, columns, rows }, 'errors', errorsJudge);

  if (isPaperSample(market, printed.sample)) estimates.score = scoreOf(printed, valuesJudge.tally, errorsJudge.tally);
  // The second table is not enumerable, so that a notebook's output holds only the first.
  return Object.defineProperty(estimates, 'standardErrors', { value: standardErrors }) as EstimatesTable;
}
