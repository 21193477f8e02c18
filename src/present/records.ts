// What a table tells the report besides its cells. Saved notebooks hold these for good.

/** How our number stands to a printed one. `reproduced` is to the digits printed. */
export type Verdict = 'reproduced' | 'close' | 'explained' | 'contradicted' | 'untestable' | 'unexplained';

/** A file that fed a series. It is named without its folder, which is the user's own business. */
export interface SourceRecord {
  series: string;
  file: string;
  sha256: string;
}

/** How many numbers got each verdict. */
export type Tally = Record<Verdict, number>;

/** The verdicts on one printed table. */
export interface Score {
  paper: string;
  table: string;
  /** All of its numbers in three classes: at least close; with a reason of any kind; and the rest. */
  reproduced: number;
  explained: number;
  unexplained: number;
  /** In full, with the standard errors apart. Outputs that were saved by version 0.1 lack it. */
  tallies?: { values: Tally; errors: Tally };
}
