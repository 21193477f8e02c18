// Reasons for which printed estimates can differ from ours. Each is given only where it has been computed to hold.
import { type Fit, fittedLogLik } from '../core/estimate/fit';
import { errorCell, parametersOf } from '../present/fit-table';
import { papersPoint } from './printed-point';
import type { PrintedEntry, PrintedRow } from './published';
import { agrees } from './tolerances';
import type { Cause, Causes } from './verdicts';

const matches = (ours: number | undefined, printed: PrintedEntry): boolean =>
  agrees('estimate', ours, printed, printed.stdError?.value);

/** The row with the values of kappa and lambda1 in each other's place, and their standard errors where they were. */
const exchanged = (row: PrintedRow): PrintedRow => ({
  ...row,
  kappa: { ...row.lambda1, stdError: row.kappa.stdError },
  lambda1: { ...row.kappa, stdError: row.lambda1.stdError },
});

const isSwapped = ({ params }: Fit, row: PrintedRow): boolean =>
  row.kappa !== undefined &&
  !matches(params.kappa, row.kappa) &&
  ['kappa', 'lambda1'].every((name) => matches(params[name], exchanged(row)[name]));

/** The row as it was meant. The standard errors were printed in the right columns. */
export const unswapped = (ours: Fit, row: PrintedRow): PrintedRow => (isSwapped(ours, row) ? exchanged(row) : row);

/** The parameters that have no standard error for the reason `why`, in the words of the table's cell. */
const withoutErrors = (ours: Fit, why: string): string[] =>
  parametersOf(ours.params).filter((name) => errorCell(ours, 'hessian', name).text === why);

/** The printed estimates that the data do not determine, with their standard errors. */
export function untestable(ours: Fit, row: PrintedRow): Cause[] {
  const covering = (reason: string, names: string[]): Cause => ({ reason, covers: names, coversErrors: names });
  const agreesWithPrinted = (name: string): boolean => name in row && matches(ours.params[name], row[name]);
  const onBound = withoutErrors(ours, 'on bound').filter(agreesWithPrinted);
  const unidentified = withoutErrors(ours, 'unidentified');
  const unused = 'vixRho' in ours.params ? [] : ['vixRho'];
  return [
    covering('The estimate is on a bound, which sets its value.', onBound),
    covering('Not identified: a whole line of values fits equally well.', unidentified),
    covering('The paper’s likelihood does not depend on this coefficient.', unused),
  ];
}

/** Two searches that reach one maximum agree to within this. */
const SEARCH_PRECISION = 1e-3;

function stoppedElsewhere(ours: Fit, row: PrintedRow): Cause | undefined {
  const printed = papersPoint(ours, unswapped(ours, row));
  if (!printed || fittedLogLik(printed) > fittedLogLik(ours) + SEARCH_PRECISION) return undefined;
  return {
    reason:
      'The paper’s search ended elsewhere: its estimates give both printed likelihoods, and ours give a higher maximum.',
    values: printed.logLik,
    covers: [...parametersOf(ours.params), 'returns', 'vix'],
  };
}

export const estimateCauses = (ours: Fit, row: PrintedRow): Causes => [
  isSwapped(ours, row)
    ? { reason: 'kappa and lambda1 are printed in each other’s column.', covers: ['kappa', 'lambda1'] }
    : undefined,
  () => stoppedElsewhere(ours, row),
];
