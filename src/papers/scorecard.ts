import { sum } from 'simple-statistics';
import type { Score, Tally } from '../present/bundle';
import { numberCell, type Row, type Table, textCell, type Verdict } from '../present/table';
import { TOLERANCE_NOTE } from './tolerances';
import { emptyTally, VERDICTS } from './verdicts';

const PARTS = { values: 'Estimates, likelihoods and statistics', errors: 'Standard errors' };

const NOTES = [
  'To the digit: ours rounds to the printed number.',
  TOLERANCE_NOTE,
  'Explained: a computation shows the cause. Contradicted: we differ, and the paper’s own tables show that the numbers ' +
    'concerned cannot all be right. No test: a p-value of zero, an estimate on a bound or an unidentified parameter.',
].join(' ');

const OLD_SCORES =
  'Tables that were saved by version 0.1 have wider tolerances and three classes, with standard errors among the rest. Their agreements are counted as close.';

export function tallyOf({ tallies, reproduced, explained, unexplained }: Score, part: keyof typeof PARTS): Tally {
  return (
    tallies?.[part] ?? { ...emptyTally(), ...(part === 'values' && { close: reproduced, explained, unexplained }) }
  );
}

export const totalOf = (scores: Score[], part: keyof typeof PARTS, verdict: Verdict): number =>
  sum(scores.map((score) => tallyOf(score, part)[verdict]));

/** The scorecard's rows, each with the score that it shows, if it shows one. */
export function scorecardRows(scores: Score[]): (Row & { score?: Score })[] {
  return (['values', 'errors'] as const).flatMap((part) => {
    const counted = scores.filter((score) => sum(Object.values(tallyOf(score, part))) > 0);
    const line = (labels: string[], added: Score[]): Row => {
      const count = (verdict: string): number => totalOf(added, part, verdict as Verdict);
      return { cells: [...labels.map(textCell), ...Object.keys(VERDICTS).map((name) => numberCell(count(name), 0))] };
    };
    if (counted.length === 0) return [];
    return [
      { kind: 'heading' as const, cells: [textCell(PARTS[part])] },
      ...counted.map((score) => ({ ...line([score.paper, score.table], [score]), score })),
      line(['Total', ''], counted),
    ];
  });
}

/** One row for each printed table, in the given order, and the total. The standard errors follow in the same way. */
export const scorecard = (scores: Score[]): Table => ({
  kind: 'table',
  title: 'How the printed numbers stand to ours',
  columns: ['Paper', 'Table', ...Object.values(VERDICTS)],
  rows: scorecardRows(scores).map(({ score: _, ...row }) => row),
  notes: [NOTES, ...(scores.every(({ tallies }) => tallies) ? [] : [OLD_SCORES])],
  simulated: false,
});

export function scorecardMarkdown(scores: Score[], linkOf: (score: Score) => string): string {
  const { columns, notes } = scorecard(scores);
  const line = (cells: string[]): string => `| ${columns.map((_, at) => cells[at] ?? '').join(' | ')} |`;
  const rows = scorecardRows(scores).map(({ cells, score }) =>
    cells.map(({ text }, at) => (score ? (at === 1 ? `[${text}](${linkOf(score)})` : text) : text && `**${text}**`)),
  );
  const rule = columns.map((_, at) => (at < 2 ? '---' : '---:'));
  return [...[columns, rule, ...rows].map(line), ...notes.flatMap((note) => ['', note])].join('\n');
}
