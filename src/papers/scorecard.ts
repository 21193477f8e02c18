import { sum } from 'simple-statistics';
import type { Score } from '../present/bundle';
import { formatted } from '../present/format';
import { type Table, table, type Verdict } from '../present/table';
import { TOLERANCE_NOTE } from './tolerances';

const VERDICTS: Verdict[] = ['reproduced', 'explained', 'unexplained'];

const NOTES = [
  'Explained numbers differ for a cause that the notebook demonstrates by computing it. Standard errors count as numbers.',
  TOLERANCE_NOTE,
];

const totalOf = (scores: Score[], verdict: Verdict): number => sum(scores.map((score) => score[verdict]));

/** One row for each printed table, in the given order, and then the total. */
export function scorecard(scores: Score[]): Table {
  const row = (Paper: string, Table: string, counted: Score[]): object => {
    const [Reproduced, Explained, Unexplained] = VERDICTS.map((verdict) => totalOf(counted, verdict));
    return { Paper, Table, Reproduced, Explained, Unexplained };
  };
  return table([...scores.map((score) => row(score.paper, score.table, [score])), row('Total', '', scores)], {
    title: 'How many printed numbers we reproduce',
    notes: NOTES,
  });
}

export function scorecardMarkdown(scores: Score[], linkOf: (score: Score) => string): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    line(['Paper', 'Table', 'Reproduced', 'Explained', 'Unexplained']),
    line(['---', '---', '---:', '---:', '---:']),
    ...scores.map((score) =>
      line([score.paper, score.table, ...VERDICTS.map((verdict) => `[${score[verdict]}](${linkOf(score)})`)]),
    ),
    line(['**Total**', '', ...VERDICTS.map((verdict) => `**${formatted(totalOf(scores, verdict), 0)}**`)]),
    ...NOTES.flatMap((note) => ['', note]),
  ].join('\n');
}
