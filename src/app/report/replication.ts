// The scorecard in words.
import { sum } from 'simple-statistics';
import type { Score } from '../../present/bundle';
import { formatted } from '../../present/format';
import type { Run } from './summary';
import { counted, listed } from './words';

export function replicationOf(scores: Score[]): Run['replication'] {
  if (scores.length === 0) return { total: '', byPaper: '' };
  const count = (some: Score[], verdict: 'reproduced' | 'explained' | 'unexplained'): number =>
    sum(some.map((score) => score[verdict]));
  const all = (some: Score[]): number =>
    count(some, 'reproduced') + count(some, 'explained') + count(some, 'unexplained');
  const papers = [...new Set(scores.map(({ paper }) => paper))];
  const shares = papers.map((paper) => {
    const own = scores.filter((score) => score.paper === paper);
    return `${formatted(count(own, 'unexplained'), 0)} of ${formatted(all(own), 0)} in ${paper}`;
  });
  return {
    total: `Of ${formatted(all(scores), 0)} numbers printed in ${counted(papers.length, 'paper')}, we reproduce ${formatted(count(scores, 'reproduced'), 0)}, trace ${formatted(count(scores, 'explained'), 0)} to a cause, and leave ${formatted(count(scores, 'unexplained'), 0)} unexplained.`,
    byPaper: papers.length > 1 ? `The unexplained are ${listed(shares)}.` : '',
  };
}
