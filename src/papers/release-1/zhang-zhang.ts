import type { Market } from '../../core/market/market';
import { type Notice, notice } from '../../present/notice';
import { type Table, table } from '../../present/table';
import { type Fits, marketOf } from '../fits';
import { atPrinted } from '../printed-point';
import { isPaperSample, type PublishedTable } from '../published';

const PATHS = ['physical', 'separate', 'risk-neutral'] as const;

/** For each mLRNVR row of a paper, how far our log-likelihoods at the printed estimates lie from the printed ones, by path. */
export function variancePathTable(printed: readonly PublishedTable[], fits: Fits): Table | Notice {
  const market: Market = marketOf(fits);
  if (!isPaperSample(market, printed[0].sample)) {
    return notice(
      'The printed estimates belong to the paper’s own sample, so the search for their variance path is left out.',
    );
  }
  const rows = printed.flatMap(({ rows: printedRows }) =>
    Object.entries(printedRows)
      .filter(([key, row]) => row.lambda2 && key in fits)
      .map(([key, row]) => {
        const gaps = PATHS.map((variancePath) => {
          const { returns = Number.NaN, vix = Number.NaN } =
            atPrinted(fits[key], { ...fits[key].spec, variancePath }, row)?.logLik ?? {};
          return { variancePath, returns: returns - row.returns.value, vix: vix - row.vix.value };
        });
        // The printed rounding alone moves a likelihood by tens of points.
        const near = gaps.filter(({ returns, vix }) => Math.max(Math.abs(returns), Math.abs(vix)) < 50);
        return {
          Column: key.replace(', mLRNVR', ''),
          ...Object.fromEntries(
            gaps.flatMap(({ variancePath, returns, vix }) => [
              [`${variancePath}: returns`, returns],
              [`${variancePath}: VIX`, vix],
            ]),
          ),
          Follows: near.map(({ variancePath }) => variancePath).join(', ') || 'none',
        };
      }),
  );
  return table(rows, {
    title: 'Our log-likelihood at the printed estimates, less the printed one, on each variance path',
    digits: 0,
    notes: [
      'A column follows a path when both of its likelihoods come within 50 points, which allows for the printed rounding.',
    ],
  });
}

/** The column of the paper's own gain from the mLRNVR in a joint row such as `'GARCH, both'`. Empty on another sample. */
export function printedGain(printed: readonly PublishedTable[], market: Market, row: string): { Printed?: number } {
  const rows = printed.find((each) => `${row}, LRNVR` in each.rows)?.rows;
  if (!rows || !isPaperSample(market, printed[0].sample)) return {};
  return { Printed: rows[`${row}, mLRNVR`].total.value - rows[`${row}, LRNVR`].total.value };
}
