// The scorecard in words.
import { sum } from 'simple-statistics';
import { totalOf } from '../../papers/scorecard';
import { formatted } from '../../present/format';
import type { Score, Verdict } from '../../present/records';
import { counted, listed } from './words';

/** How the printed numbers fared, as plain text. Both are empty where none were compared. */
export interface Replication {
  total: string;
  detail: string;
}

/** What is said after the count of each verdict, in the scorecard's order. */
const PHRASES: Record<Verdict, [singular: string, plural: string]> = {
  reproduced: ['agrees to the digits printed', 'agree to the digits printed'],
  close: ['is close', 'are close'],
  explained: ['differs for a cause that we show', 'differ for a cause that we show'],
  contradicted: ['is contradicted by its paper’s own tables', 'are contradicted by the papers’ own tables'],
  untestable: ['tests nothing', 'test nothing'],
  unexplained: ['is unexplained', 'are unexplained'],
};
const VERDICTS = Object.keys(PHRASES) as Verdict[];

/** How many of the printed values, or of the printed standard errors, have one of these verdicts. */
function count(scores: Score[], part: 'values' | 'errors', verdicts = VERDICTS): number {
  return sum(verdicts.map((verdict) => totalOf(scores, part, verdict)));
}

/** Such as '40 agree to the digits printed, 3 are close and 1 is unexplained'. */
function breakdown(scores: Score[], part: 'values' | 'errors'): string {
  const clauses = VERDICTS.flatMap((verdict) => {
    const number = totalOf(scores, part, verdict);
    const [singular, plural] = PHRASES[verdict];
    return number > 0 ? `${formatted(number, 0)} ${number === 1 ? singular : plural}` : [];
  });
  return listed(clauses);
}

function unexplainedShare(scores: Score[], paper: string): string {
  const own = scores.filter((score) => score.paper === paper);
  const unexplained = count(own, 'values', ['unexplained']);
  return `${formatted(unexplained, 0)} of ${formatted(count(own, 'values'), 0)} in ${paper}`;
}

export function replicationOf(scores: Score[]): Replication {
  const values = count(scores, 'values');
  if (values === 0) return { total: '', detail: '' };
  const papers = [...new Set(scores.map(({ paper }) => paper))];
  const citations = listed(papers.map((paper) => paper.replace(/ (\d{4})$/, ' ($1)')));
  const total = `We set our results beside ${counted(values, 'number')} printed in ${citations}: ${breakdown(scores, 'values')}.`;

  const details: string[] = [];
  if (papers.length > 1) {
    const shares = papers.map((paper) => unexplainedShare(scores, paper));
    details.push(`The unexplained are ${listed(shares)}.`);
  }
  const errors = count(scores, 'errors');
  if (errors > 0) {
    details.push(`Of ${counted(errors, 'printed standard error')}, counted apart, ${breakdown(scores, 'errors')}.`);
  }
  return { total, detail: details.join(' ') };
}
