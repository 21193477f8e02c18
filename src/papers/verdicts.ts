// How one printed number stands to ours.
import type { Tally } from '../present/bundle';
import type { Verdict } from '../present/table';
import type { PrintedEntry } from './published';
import { agrees, type NumberKind, type Printed, roundsTo } from './tolerances';

/** By column. */
export type Numbers = Partial<Record<string, number>>;

/** In the scorecard's order. */
export const VERDICTS: Record<Verdict, string> = {
  reproduced: 'To the digit',
  close: 'Close',
  explained: 'Explained',
  contradicted: 'Contradicted',
  untestable: 'No test',
  unexplained: 'Unexplained',
};

export const emptyTally = (): Tally => Object.fromEntries(Object.keys(VERDICTS).map((name) => [name, 0])) as Tally;

/** A reason that printed numbers may differ from ours, with the computed evidence for it. */
export interface Cause {
  /** One sentence for the table's notes. */
  reason: string;
  /** What we get with the cause allowed for. It explains the printed numbers that these agree with, if most do. */
  values?: Numbers;
  errors?: Numbers;
  /** Columns that the cause settles outright. Give it only after computing that the cause holds. */
  covers?: readonly string[];
  /** As `covers`, for standard errors. */
  coversErrors?: readonly string[];
}

/** A function is called only if it is needed. */
export type Causes = readonly (Cause | undefined | (() => Cause | undefined))[];

/** One line of a table: the estimates and statistics, or the standard errors beneath them. */
export interface Line {
  part: 'values' | 'errors';
  printed: Partial<Record<string, PrintedEntry>>;
  ours: Numbers;
  kindOf(column: string): NumberKind;
  /** Our standard errors, which set how near an estimate must be. */
  ourErrors?: Numbers;
  /** Numbers whose agreement would show nothing. */
  untestable: Causes;
  contradicted: Causes;
  explained: Causes;
}

/** A cause that gives back less of a line than this has hit the rest by chance. */
const LEAST_SHARE = 0.75;

export function verdictOn(column: string, line: Line): { verdict: Verdict; reason?: string } {
  const { part, printed, ours, kindOf, ourErrors } = line;
  const near = (values: Numbers, key: string): boolean =>
    agrees(kindOf(key), values[key], printed[key] as Printed, printed[key]?.stdError?.value, ourErrors?.[key]);
  const settles = (cause: Cause): boolean => {
    if ((part === 'values' ? cause.covers : cause.coversErrors)?.includes(column)) return true;
    const values = cause[part] ?? {};
    const tried = Object.keys(printed).filter((key) => values[key] !== undefined);
    return near(values, column) && tried.filter((key) => near(values, key)).length >= LEAST_SHARE * tried.length;
  };
  const because = (verdict: 'untestable' | 'contradicted' | 'explained') => {
    for (const given of line[verdict]) {
      const cause = typeof given === 'function' ? given() : given;
      if (cause && settles(cause)) return { verdict, reason: cause.reason };
    }
    return undefined;
  };
  const entry = printed[column] as Printed;
  const exact = roundsTo(ours[column], entry);
  if (exact && kindOf(column) === 'pValue' && entry.value === 0) {
    return { verdict: 'untestable', reason: 'Any large statistic gives a p-value of zero.' };
  }
  const agreed = near(ours, column) ? ({ verdict: exact ? 'reproduced' : 'close' } as const) : undefined;
  return (
    because('untestable') ?? agreed ?? because('contradicted') ?? because('explained') ?? { verdict: 'unexplained' }
  );
}
