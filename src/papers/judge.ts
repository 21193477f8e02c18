// Gives each printed number of one table its verdict and its mark, and keeps the tally.
import { sum } from 'simple-statistics';
import type { Score, Tally } from '../present/bundle';
import { type Cell, type Row, textCell, type Verdict } from '../present/table';
import type { PublishedTable } from './published';
import { emptyTally, type Line, VERDICTS, verdictOn } from './verdicts';

/** Not a star, which in a table of estimates would be read as significance. */
const CLOSE_MARK = '≈';
const UNEXPLAINED_MARK = '?';

const MARKS_NOTE = `A printed number with no mark equals ours to the digit. One with ${CLOSE_MARK} is close, and one with ${UNEXPLAINED_MARK} is unexplained.`;

const letter = (position: number): string => String.fromCharCode('a'.charCodeAt(0) + position);

/** Judges either the estimates and statistics of a table, or its standard errors. */
export class Judge {
  readonly tally = emptyTally();
  private readonly reasons: string[] = [];

  /** Every number is unexplained until it is judged, so that one that no row took up cannot drop out of the score. */
  constructor(printed: PublishedTable, part: Line['part']) {
    const entries = Object.values(printed.rows).flatMap((row) => Object.values(row));
    this.tally.unexplained = entries.filter(({ stdError }) => part === 'values' || stdError).length;
  }

  row(line: Line, columns: string[]): Row {
    return { kind: 'printed', cells: [textCell('printed'), ...columns.map((column) => this.cell(line, column))] };
  }

  private cell(line: Line, column: string): Cell {
    const text = line.printed[column]?.text;
    if (text === undefined) return textCell('');
    const { verdict, reason } = verdictOn(column, line);
    this.tally.unexplained--;
    this.tally[verdict]++;
    if (verdict === 'reproduced') return { text, verdict };
    if (!reason) return { text, verdict, mark: verdict === 'close' ? CLOSE_MARK : UNEXPLAINED_MARK };
    const note = `${VERDICTS[verdict]}. ${reason}`;
    if (!this.reasons.includes(note)) this.reasons.push(note);
    return { text, verdict, mark: letter(this.reasons.indexOf(note)) };
  }

  get notes(): string[] {
    return [MARKS_NOTE, ...this.reasons.map((reason, at) => `(${letter(at)}) ${reason}`)];
  }
}

export function scoreOf({ paper, table }: PublishedTable, values: Tally, errors: Tally): Score {
  const count = (...verdicts: Verdict[]): number => sum(verdicts.map((verdict) => values[verdict] + errors[verdict]));
  return {
    paper,
    table,
    reproduced: count('reproduced', 'close'),
    explained: count('explained', 'contradicted', 'untestable'),
    unexplained: count('unexplained'),
    tallies: { values, errors },
  };
}
