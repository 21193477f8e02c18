import type { Result } from '../core/estimate/evaluate';
import type { Fit } from '../core/estimate/fit';
import type { IndexName } from '../core/market/market';
import { type ErrorStatistics, errorStatistics } from '../core/stats/pricing-errors';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE } from '../present/fit-table';
import { sampleText } from '../present/market-name';
import { type Notice, notice } from '../present/notice';
import { type Table, type TableOptions, table } from '../present/table';
import { stationarityNotes } from './fit-tables';
import type { Fits } from './fits';

/**
 * The errors of a fit's implied VIX, in points.
 * @example errorsOf(fit).rmse
 */
export const errorsOf = ({ market, impliedVix }: Result, index: IndexName = 'vix'): ErrorStatistics =>
  errorStatistics(market?.indices[index] ?? [], impliedVix[index] ?? []);

/**
 * A table with a row for each fit, in which a fit that did not converge is marked. `others` holds any further fits that
 * the rows draw on, under the same names.
 * @example show(summary(fits, (fit) => ({ RMSE: errorsOf(fit).rmse }), { title: 'Pricing errors' }))
 */
export function summary(
  fits: Fits,
  columns: (fit: Fit, name: string) => object,
  { others = [], notes = [], ...options }: TableOptions & { others?: Fits[] } = {},
): Table | Notice {
  const names = Object.keys(fits);
  if (names.length === 0) return notice(`${options.title ?? 'This table'}: left out, since its fits were not made.`);
  const failed = (name: string): boolean => [fits, ...others].some((each) => each[name]?.converged === false);
  const { market } = fits[names[0]];
  const title = options.title && market ? `${options.title}: ${sampleText(market)}` : options.title;
  const cautions = [...(names.some(failed) ? [NOT_CONVERGED_NOTE] : []), ...stationarityNotes(fits)];
  return table(
    names.map((name) => ({ Fit: failed(name) ? `${name} ${NOT_CONVERGED_MARK}` : name, ...columns(fits[name], name) })),
    { ...options, title, notes: [...cautions, ...notes], source: fits[names[0]] },
  );
}
