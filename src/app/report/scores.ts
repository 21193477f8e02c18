// The report's scorecard.
import { scorecard, scorecardRows } from '../../papers/scorecard';
import type { Score } from '../../present/bundle';
import type { Table } from '../../present/table';
import { tableHtml } from '../../present/table-html';
import type { Exhibit } from './exhibits';

export type Scored = Exhibit & { score: Score };

/** The tables that were compared with a paper's, each paper's together. */
export function scoredOf(exhibits: Exhibit[]): Scored[] {
  const scored = exhibits.filter((exhibit): exhibit is Scored => exhibit.score !== undefined);
  const papers = new Set(scored.map(({ score }) => score.paper));
  return [...papers].flatMap((paper) => scored.filter(({ score }) => score.paper === paper));
}

export const scorecardOf = (scored: Scored[]): Table => scorecard(scored.map(({ score }) => score));

/** Each count links to the table that it counts. */
export function scorecardHtml(scored: Scored[]): string {
  const [head, body] = tableHtml(scorecardOf(scored)).split('<tbody>');
  const shown = scorecardRows(scored.map(({ score }) => score));
  const rows = body.split('</tr>').map((row, at) => {
    const name = scored.find(({ score }) => score === shown[at]?.score)?.name;
    return name ? row.replace(/(<td class="gv-n"[^>]*>)([\d,]+)/g, `$1<a href="#${name}">$2</a>`) : row;
  });
  return `${head}<tbody>${rows.join('</tr>')}`;
}
