// Reasons for which printed estimates can differ from ours. Each is given only where it has been computed to hold.
import { type Fit, fittedLogLik } from '../core/estimate/fit';
import { autocorrelation } from '../core/stats/moments';
import { errorCell, parametersOf } from '../present/fit-table';
import type { Cause } from './compare';
import { atPrinted, type PrintedRow, printedPoint } from './printed-point';
import { agrees } from './tolerances';

type Explanation = (ours: Fit, row: PrintedRow) => Cause | undefined;

const matches = (ours: number | undefined, printed: PrintedRow[string]): boolean =>
  agrees('estimate', ours, printed, printed.stdError?.value);

export const isSwapped = ({ params }: Fit, row: PrintedRow): boolean =>
  row.kappa !== undefined &&
  !matches(params.kappa, row.kappa) &&
  matches(params.kappa, row.lambda1) &&
  matches(params.lambda1, row.kappa);

/** The row as it was meant. The standard errors were printed in the right columns. */
export const unswapped = (ours: Fit, row: PrintedRow): PrintedRow =>
  isSwapped(ours, row)
    ? {
        ...row,
        kappa: { ...row.lambda1, stdError: row.kappa.stdError },
        lambda1: { ...row.kappa, stdError: row.lambda1.stdError },
      }
    : row;

const swappedColumns: Explanation = (ours, row) =>
  isSwapped(ours, row)
    ? { reason: 'kappa and lambda1 are printed in each other’s column.', covers: ['kappa', 'lambda1'] }
    : undefined;

const wrongTotal: Explanation = (ours, row) => {
  const sum = { ...row.total, value: row.returns.value + row.vix.value };
  const likelihoods = [ours.logLik.total, printedPoint(ours, unswapped(ours, row))?.logLik.total];
  return !agrees('logLik', sum.value, row.total) && likelihoods.some((total) => agrees('logLik', total, sum))
    ? { reason: 'The printed total is not the sum of its two printed parts.', covers: ['total'] }
    : undefined;
};

const errorOnBound: Explanation = (ours, row) => ({
  reason: 'The estimate is on its bound, where an ordinary standard error has no meaning, so we give none.',
  coversErrors: parametersOf(ours.params).filter(
    (name) => errorCell(ours, 'hessian', name).text === 'on bound' && matches(ours.params[name], row[name]),
  ),
});

const unidentified: Explanation = (ours, row) => {
  const names = parametersOf(ours.params).filter((name) => errorCell(ours, 'hessian', name).text === 'unidentified');
  const [found, printed] = [ours, names.length > 0 ? printedPoint(ours, row) : undefined];
  const equallyGood = printed && agrees('logLik', fittedLogLik(printed), { ...row.total, value: fittedLogLik(found) });
  return {
    reason: 'Not identified: a whole line of values fits equally well, so no one of them has a standard error.',
    covers: equallyGood ? names : [],
    coversErrors: names,
  };
};

const stoppedElsewhere: Explanation = (ours, row) => {
  const meant = unswapped(ours, row);
  const maximised = row[{ returns: 'returns', vix: 'vix', both: 'total' }[ours.spec.data]];
  const printed = [printedPoint(ours, meant), atPrinted(ours, ours.spec, meant)].find(
    (point) => point && agrees('logLik', fittedLogLik(point), maximised) && fittedLogLik(point) <= fittedLogLik(ours),
  );
  if (!printed) return undefined;
  return {
    reason:
      'The paper’s search ended elsewhere: at the printed estimates we get the printed maximum, and at ours the same likelihood is higher.',
    values: printed.logLik,
    covers: parametersOf(ours.params),
  };
};

const lostAutocorrelation: Explanation = ({ market, impliedVix }, row) => {
  const errors = row.vixRho && market?.indices.vix?.map((value, at) => value - (impliedVix.vix as number[])[at]);
  return errors && autocorrelation(errors, 1) > 0.5
    ? {
        reason:
          'The paper’s likelihood does not depend on this coefficient, so it cannot estimate it. The errors are strongly autocorrelated.',
        covers: ['vixRho'],
        coversErrors: ['vixRho'],
      }
    : undefined;
};

export const ESTIMATE_CAUSES = [
  swappedColumns,
  unidentified,
  errorOnBound,
  lostAutocorrelation,
  stoppedElsewhere,
  wrongTotal,
];
