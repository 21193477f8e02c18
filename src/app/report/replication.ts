// The scorecard in words.
import { sum } from 'simple-statistics';
import { totalOf } from '../../papers/scorecard';
import type { Score } from '../../present/bundle';
import { formatted } from '../../present/format';
import type { Verdict } from '../../present/table';
import type { Run } from './summary';
import { counted, listed } from './words';

function verdicts(scores: Score[]): string {
  const count = (...names: Verdict[]): string =>
    formatted(sum(names.flatMap((name) => [totalOf(scores, 'values', name), totalOf(scores, 'errors', name)])), 0);
  const errors = totalOf(scores, 'errors', 'unexplained');
  return (
    `we reproduce ${count('reproduced')} to the digit and ${count('close')} closely, and trace ${count('explained')} to a cause. ` +
    `The papers’ own tables contradict ${count('contradicted')}, and ${count('untestable')} test nothing. ` +
    `We leave ${count('unexplained')} unexplained${errors > 0 ? `, ${formatted(errors, 0)} of them standard errors` : ''}.`
  );
}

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
    total: `Of ${formatted(all(scores), 0)} numbers printed in ${counted(papers.length, 'paper')}, ${verdicts(scores)}`,
    byPaper: papers.length > 1 ? `The unexplained are ${listed(shares)}.` : '',
  };
}
