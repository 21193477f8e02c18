// Tables 1 and 2, and what can be learnt from their printed numbers.
import { mean } from 'simple-statistics';
import { persistenceOf, type Result } from '../../core/estimate/evaluate';
import { type Fit, fit } from '../../core/estimate/fit';
import { vixShare } from '../../core/estimate/spec';
import type { ErrorKind } from '../../core/inference/covariance';
import type { Estimate } from '../../core/inference/derived';
import type { Market } from '../../core/market/market';
import { errorCell, parametersOf, trustedErrors } from '../../present/fit-table';
import type { Cell } from '../../present/table';
import { type ComparedColumn, compare, ERRORS_NOTE, type EstimatesTable } from '../compare';
import { untestable } from '../estimate-causes';
import { type Fits, fitsWhere, marketOf } from '../fits';
import { atPrinted, bestPrintedPoint } from '../printed-point';
import { mapValues, type PrintedRow, type PublishedTable } from '../published';
import { agrees } from '../tolerances';
import type { Cause, Numbers } from '../verdicts';
import { rowLabel } from './paper';

const COLUMNS: Record<string, ComparedColumn> = {
  lambda1: { kind: 'estimate' },
  alpha0: { kind: 'estimate' },
  alpha1: { kind: 'estimate', digits: 4 },
  beta1: { kind: 'estimate', digits: 4 },
  theta: { kind: 'estimate', digits: 4 },
  persistence: { kind: 'estimate', label: 'Persistence', digits: 4 },
  longRun: { kind: 'estimate', label: 'Long-run vol.', digits: 4 },
  meanVix: { kind: 'indexPoints', label: 'Mean VIX' },
};

/** The paper's long-run volatility has a year of 252 days, whatever year turned the VIX into daily variance. */
const PRINTED_YEAR = 252;

/** The risk-neutral long-run volatility as the paper prints it: a fraction. */
export function longRunAsPrinted({ derived, spec }: Fit): Estimate {
  const { value, stdErrors } = derived.riskNeutral.longRunVolatility;
  const factor = Math.sqrt(PRINTED_YEAR / spec.daysPerYear) / 100;
  return { value: factor * value, stdErrors: mapValues(stdErrors, (error) => factor * error) };
}

export const meanVixOf = ({ impliedVix }: Result): number => mean(impliedVix.vix as number[]);

const valuesOf = (result: Fit): Numbers => ({
  ...result.params,
  persistence: result.persistence,
  longRun: longRunAsPrinted(result).value,
  meanVix: meanVixOf(result),
});

const errorsOf = (result: Fit, kind: ErrorKind): Numbers => ({
  ...result.stdErrors[kind],
  persistence: result.derived.riskNeutral.persistence.stdErrors[kind],
  longRun: longRunAsPrinted(result).stdErrors[kind],
});

/** The errors of a kind, with the reason in place of any that a parameter lacks. */
function errorLine(result: Fit, kind: ErrorKind): Partial<Record<string, number | Cell>> {
  const errors = errorsOf(result, kind);
  const lacking = parametersOf(result.params).filter((name) => errors[name] === undefined);
  return { ...errors, ...Object.fromEntries(lacking.map((name) => [name, errorCell(result, kind, name)])) };
}

/** Outer-product errors are inversely proportional to the objective, and ours gives the larger weight the value 1. */
function halvedLikelihood(ours: Fit): Cause {
  const weight = Math.max(vixShare(ours.spec), 1 - vixShare(ours.spec));
  return {
    reason:
      'Weights of one half halve the scores, which doubles outer-product errors. Doubled, ours agree with the printed ones.',
    errors: mapValues(errorsOf(ours, 'opg'), (error) => error && error / weight),
  };
}

function notStationary(ours: Fit, row: PrintedRow): Cause | undefined {
  const printed = atPrinted(ours, ours.spec, row);
  const limited = ours.derived.physical.persistence.value > 1 - 1e-7;
  if (!printed || !limited || persistenceOf(printed, 'physical') < 1) return undefined;
  return {
    reason:
      'The printed point is not stationary under the physical measure. We require that, and our maximum lies on the limit.',
    covers: [...parametersOf(ours.params), 'persistence', 'longRun'],
  };
}

/**
 * The likelihood must be lower at the printed point by more than the search's own precision. The paper prints none, so
 * it is the standard errors there that must show its likelihood to be ours.
 */
function belowMaximum(ours: Fit, row: PrintedRow): Cause | undefined {
  const printed = bestPrintedPoint(ours, row);
  if (!printed || printed.objective > ours.objective - 0.1) return undefined;
  if (persistenceOf(printed, 'physical') >= 1) return undefined;
  const there = fit(ours.market as Market, { ...ours.spec, start: printed.params, maxIterations: 0 });
  const errors = halvedLikelihood(there).errors as Numbers;
  const isPrinted = (name: string): boolean => agrees('standardError', errors[name], row[name].stdError ?? row[name]);
  if (!parametersOf(ours.params).every(isPrinted)) return undefined;
  return {
    reason:
      'The printed estimates are short of the maximum: the likelihood is higher at ours. At the printed ones we get this number.',
    values: valuesOf(there),
    errors,
  };
}

/** Table 1 (GARCH) or Table 2 (TGARCH), with a row for each of the paper's columns. */
export function weightedEstimates(printed: PublishedTable, fits: Fits): EstimatesTable {
  const model = printed.table === 'Table 1' ? 'garch' : 'tgarch';
  const { theta: _, ...symmetric } = COLUMNS;
  const rows = Object.entries(fitsWhere(fits, ({ spec }) => spec.model === model)).map(([key, ours]) => ({
    key,
    label: rowLabel(key),
    converged: ours.converged,
    values: valuesOf(ours),
    errors: errorLine(ours, trustedErrors(ours.spec)),
    comparedErrors: errorLine(ours, 'opg'),
    untestable: printed.rows[key] && untestable(ours, printed.rows[key]),
    causes: [halvedLikelihood, notStationary, belowMaximum].map((explain) => () => explain(ours, printed.rows[key])),
  }));
  const name = model.toUpperCase();
  const comparison = {
    printed,
    title: `${name} by the VIX’s scale and weight`,
    market: marketOf(fits),
    columns: model === 'garch' ? symmetric : COLUMNS,
    rows,
    notes: [
      ERRORS_NOTE,
      `Persistence and long-run volatility are risk-neutral, the latter for a year of ${PRINTED_YEAR} days.`,
    ],
  };
  return compare(comparison, { title: `${name}’s standard errors from the outer product of the scores` });
}
