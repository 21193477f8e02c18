import { persistenceOf } from '../../core/estimate/evaluate';
import { vixShare } from '../../core/estimate/spec';
import { type Notice, notice } from '../../present/notice';
import { type Table, table } from '../../present/table';
import { meanVixOf } from '../alfaro-inzunza/estimates';
import { isShown, printedTable, rowLabel } from '../alfaro-inzunza/paper';
import { type Fits, fitsWhere, marketOf } from '../fits';
import { bestPrintedPoint } from '../printed-point';
import { isPaperSample } from '../published';

const NOT_THE_PAPERS = 'This check of the printed numbers needs the paper’s own data, so it is left out.';

/**
 * Our objective against the best one that rounds to the printed estimates, for the fits to the VIX alone.
 * @example show(vixOnlyCheck(fits))
 */
export function vixOnlyCheck(fits: Fits): Table | Notice {
  const [first, second] = ['Table 1', 'Table 2'].map(printedTable);
  if (!isPaperSample(marketOf(fits), first.sample)) return notice(NOT_THE_PAPERS);
  const rows = Object.entries({ ...first.rows, ...second.rows }).flatMap(([key, row]) => {
    const ours = fits[key];
    const printed = ours && vixShare(ours.spec) === 1 ? bestPrintedPoint(ours, row) : undefined;
    if (!printed) return [];
    return {
      Fit: key,
      'Our ln L': ours.objective,
      'ln L at printed': printed.objective,
      'Our persistence': ours.derived.physical.persistence.value,
      'Persistence at printed': persistenceOf(printed, 'physical'),
    };
  });
  return table(rows, {
    title: 'The fits to the VIX alone, at our estimates and at the printed ones',
    notes: ['Persistence is under the physical measure.'],
    digits: { 'Our ln L': 1, 'ln L at printed': 1, 'Our persistence': 4, 'Persistence at printed': 4 },
  });
}

/**
 * Table 1's mean implied VIX beside the three other places that print one.
 * @example show(meanVixCheck(fits))
 */
export function meanVixCheck(fits: Fits): Table | Notice {
  const [first, third, fourth] = ['Table 1', 'Table 3', 'Table 4'].map(printedTable);
  if (!isPaperSample(marketOf(fits), first.sample)) return notice(NOT_THE_PAPERS);
  const rows = Object.keys(fitsWhere(fits, isShown))
    .filter((key) => key in first.rows)
    .map((key) => ({
      Fit: rowLabel(key),
      'Table 1 (GARCH)': first.rows[key].meanVix.value,
      'Table 4 (TGARCH)': fourth.rows[`T${key}`].mean.value,
      'Table 3 (GARCH)': third.rows[key].mean.value,
      'Our GARCH': meanVixOf(fits[key]),
    }));
  return table(rows, { title: 'The mean implied VIX, as printed in three tables', digits: 3 });
}
