// The scorecard in words.
import { sum } from 'simple-statistics';
import { tallyOf } from '../../papers/scorecard';
import { formatted } from '../../present/format';
import type { Score, Verdict } from '../../present/records';
import { counted, listed } from './words';

/** How the printed numbers fared, as plain text. Both are empty where none were compared. */
export interface Replication {
  total: string;
  detail: string;
}

/** What is said after a count, in the scorecard's order. The first is for one number. */
const PHRASES: Record<Verdict, [string, string]> = {
  reproduced: ['agrees to the digits printed', 'agree to the digits printed'],
  close: ['is close', 'are close'],
  explained: ['differs for a cause that we show', 'differ for a cause that we show'],
  contradicted: ['is contradicted by its paper’s own tables', 'are contradicted by the papers’ own tables'],
  untestable: ['tests nothing', 'test nothing'],
  unexplained: ['is unexplained', 'are unexplained'],
};
const VERDICTS = Object.keys(PHRASES) as Verdict[];

const count = (scores: Score[], part: 'values' | 'errors', verdicts = VERDICTS): number =>
  sum(scores.flatMap((score) => verdicts.map((verdict) => tallyOf(score, part)[verdict])));

function breakdown(scores: Score[], part: 'values' | 'errors'): string {
  const clauses = VERDICTS.flatMap((verdict) => {
    const number = count(scores, part, [verdict]);
    return number > 0 ? `${formatted(number, 0)} ${PHRASES[verdict][number === 1 ? 0 : 1]}` : [];
  });
  return listed(clauses);
}

export function replicationOf(scores: Score[]): Replication {
  if (count(scores, 'values') === 0) return { total: '', detail: '' };
  const papers = [...new Set(scores.map(({ paper }) => paper))];
  const shares = papers.map((paper) => {
    const own = scores.filter((score) => score.paper === paper);
    return `${formatted(count(own, 'values', ['unexplained']), 0)} of ${formatted(count(own, 'values'), 0)} in ${paper}`;
  });
  const [values, errors] = [count(scores, 'values'), count(scores, 'errors')];
  const where = listed(papers.map((paper) => paper.replace(/ (\d{4})$/, ' ($1)')));
  const detail = [
    papers.length > 1 && `The unexplained are ${listed(shares)}.`,
    errors > 0 && `Of ${counted(errors, 'printed standard error')}, counted apart, ${breakdown(scores, 'errors')}.`,
  ];
  return {
    total: `We set our results beside ${counted(values, 'number')} printed in ${where}: ${breakdown(scores, 'values')}.`,
    detail: detail.filter(Boolean).join(' '),
  };
}
