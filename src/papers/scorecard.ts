import { sum } from 'simple-statistics';
import type { Score, Tally } from '../present/bundle';
import { headingRow, numberCell, type Row, type Table, textCell, type Verdict } from '../present/table';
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

/** A table's count of each verdict. A score that version 0.1 saved has only three counts, which are taken as values. */
export function tallyOf({ tallies, reproduced, explained, unexplained }: Score, part: keyof typeof PARTS): Tally {
  const tally = tallies?.[part];
  if (tally) return tally;
  return part === 'values' ? { ...emptyTally(), close: reproduced, explained, unexplained } : emptyTally();
}

export const totalOf = (scores: Score[], part: keyof typeof PARTS, verdict: Verdict): number =>
  sum(scores.map((score) => tallyOf(score, part)[verdict]));

function countsRow(labels: string[], scores: Score[], part: keyof typeof PARTS): Row {
  const verdicts = Object.keys(VERDICTS) as Verdict[];
  const counts = verdicts.map((verdict) => numberCell(totalOf(scores, part, verdict), 0));
  return { cells: [...labels.map(textCell), ...counts] };
}

/** A row of the scorecard, with the score that it shows unless it is a heading or a total. */
type ScoreRow = Row & { score?: Score };

export function scorecardRows(scores: Score[]): ScoreRow[] {
  const rows: ScoreRow[] = [];
  for (const part of ['values', 'errors'] as const) {
    const counted = scores.filter((score) => sum(Object.values(tallyOf(score, part))) > 0);
    if (counted.length === 0) continue;
    rows.push(headingRow(PARTS[part]));
    for (const score of counted) rows.push({ ...countsRow([score.paper, score.table], [score], part), score });
    rows.push(countsRow(['Total', ''], counted, part));
  }
  return rows;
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

/** The scorecard in Markdown. Each table's name is a link, and headings and totals are bold. */
export function scorecardMarkdown(scores: Score[], linkOf: (score: Score) => string): string {
  const { columns, notes } = scorecard(scores);
  const rows = scorecardRows(scores).map(({ cells, score }) => {
    const texts = cells.map(({ text }) => text);
    if (!score) return texts.map((text) => text && `**${text}**`);
    const [paper, table, ...counts] = texts;
    return [paper, `[${table}](${linkOf(score)})`, ...counts];
  });
  const alignments = ['---', '---', ...Object.keys(VERDICTS).map(() => '---:')];
  const lines = [columns, alignments, ...rows].map((cells) => {
    const padded = columns.map((_, at) => cells[at] ?? '');
    return `| ${padded.join(' | ')} |`;
  });
  return [lines.join('\n'), ...notes].join('\n\n');
}
