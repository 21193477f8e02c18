// The two tables that the papers print for a set of fits: the estimates, and how the implied VIX compares with the market's.
import type { Result } from '../core/estimate/evaluate';
import { type Fit, fittedLogLik } from '../core/estimate/fit';
import type { ParameterName } from '../core/models';
import { autocorrelation, moments } from '../core/stats/moments';
import { errorStatistics } from '../core/stats/pricing-errors';
import { errorCell, parametersOf } from '../present/fit-table';
import { formatted } from '../present/format';
import type { Cell, Table } from '../present/table';
import { weightedEstimates } from './alfaro-inzunza/estimates';
import { type ComparedColumn, type ComparedRow, compare } from './compare';
import { estimateCauses, unswapped, untestable } from './estimate-causes';
import { type Fits, marketOf } from './fits';
import { correlationAsAr1, thesisPValue } from './overduin/slips';
import { atPrinted, bestPrintedPoint, papersPoint } from './printed-point';
import { estimatesBefore, isPaperSample, type PrintedRow, type PublishedTable } from './published';
import type { Cause, Numbers } from './verdicts';

const PARAMETER_ORDER = ['alpha0', 'alpha1', 'beta1', 'kappa', 'rho', 'phi', 'theta', 'lambda1', 'lambda2', 'vixRho'];

const LIKELIHOODS: Record<string, ComparedColumn> = {
  returns: { kind: 'logLik', label: 'ln L returns', digits: 0 },
  vix: { kind: 'logLik', label: 'ln L VIX', digits: 0 },
  total: { kind: 'logLik', label: 'ln L total', digits: 0 },
};

export const STATISTICS: Record<string, ComparedColumn> = {
  meanError: { kind: 'indexPoints', label: 'ME' },
  standardDeviation: { kind: 'indexPoints', label: 'SD' },
  mae: { kind: 'indexPoints', label: 'MAE' },
  mse: { kind: 'moment', label: 'MSE' },
  rmse: { kind: 'indexPoints', label: 'RMSE' },
  pValue: { kind: 'pValue', label: 'p', digits: 3 },
  outsideBand: { kind: 'probability', label: 'Outside band' },
  correlation: { kind: 'correlation', label: 'Corr.', digits: 2 },
  ar1: { kind: 'correlation', label: 'AR1' },
  ar10: { kind: 'correlation', label: 'AR10' },
  ar30: { kind: 'correlation', label: 'AR30' },
  variance: { kind: 'moment', label: 'Var.' },
  skewness: { kind: 'moment', label: 'Skew.' },
  kurtosis: { kind: 'moment', label: 'Kurt.' },
};

export const printedColumns = ({ rows }: PublishedTable): string[] =>
  Object.values(rows).flatMap((row) => Object.keys(row));

const isMultiple = ({ spec }: Fit): boolean => Object.keys(spec.maturities).length > 1;

/** The fits to one maturity come first. */
const inPanels = (fits: Fits): [string, Fit][] =>
  Object.entries(fits).sort(([, first], [, second]) => +isMultiple(first) - +isMultiple(second));

/** The row's key, its panel and its label within the panel. */
function rowOf(key: string, fit: Fit, fits: Fits): Pick<ComparedRow, 'key' | 'label' | 'panel' | 'converged'> {
  const panel = isMultiple(fit) ? 'Several maturities' : 'One maturity';
  const hasPanels = Object.values(fits).some(isMultiple);
  return { key, label: key.replace(', multiple', ''), converged: fit.converged, ...(hasPanels && { panel }) };
}

/** Moments and autocorrelations, under the names that data/published gives them. */
export const describeSeries = (values: number[]): Record<string, number> => ({
  ...moments(values),
  ...Object.fromEntries([1, 10, 30].map((lag) => [`ar${lag}`, autocorrelation(values, lag)])),
});

/** A row's statistics at the paper's own estimates. `estimates` is the table that prints those. */
export function atPapersEstimates(
  fit: Fit,
  estimates: PublishedTable | undefined,
  key: string,
  statistics: (result: Result) => Numbers,
): Cause | undefined {
  const row: PrintedRow | undefined = estimates?.rows[key];
  if (!estimates || !row) return undefined;
  const meant = unswapped(fit, row);
  const result = (row.total && papersPoint(fit, meant)) || atPrinted(fit, fit.spec, meant);
  if (!result?.impliedVix.vix?.every(Number.isFinite)) return undefined;
  return { reason: 'At the printed estimates we get this number, with most of its row.', values: statistics(result) };
}

/** Where a paper prints no likelihood, this at least tells how much its other estimates matter. */
function distanceNotes(printed: PublishedTable, fits: Fits): string[] {
  if (printedColumns(printed).includes('total') || !isPaperSample(marketOf(fits), printed.sample)) return [];
  const gaps = Object.entries(fits).flatMap(([key, fit]) => {
    const result = printed.rows[key] && bestPrintedPoint(fit, printed.rows[key]);
    return result ? [fittedLogLik(fit) - fittedLogLik(result)] : [];
  });
  return [
    `At the printed estimates our log-likelihood is at most ${formatted(Math.max(0, ...gaps), 2)} below its maximum.`,
  ];
}

/**
 * Estimates, Hessian and HAC standard errors and log-likelihoods, above the printed ones.
 * @example show(estimatesTable(published('overduin-2024', 'Table 2'), fits))
 */
export function estimatesTable(printed: PublishedTable, fits: Fits, title = 'Maximum likelihood estimates'): Table {
  if (printed.source === 'alfaro-inzunza-2023') return weightedEstimates(printed, fits);
  const used = [...printedColumns(printed), ...Object.values(fits).flatMap(({ params }) => parametersOf(params))];
  const names = [...new Set([...PARAMETER_ORDER, ...used])].filter(
    (name) => used.includes(name) && !(name in LIKELIHOODS),
  );
  const errors = (fit: Fit, kind: 'hessian' | 'hac'): Record<string, Cell> =>
    Object.fromEntries(names.map((name) => [name, errorCell(fit, kind, name as ParameterName)]));
  const rows = inPanels(fits).map(([key, fit]) => ({
    ...rowOf(key, fit, fits),
    values: { ...fit.params, ...fit.logLik },
    errors: { Hessian: errors(fit, 'hessian'), HAC: errors(fit, 'hac') },
    untestable: printed.rows[key] && untestable(fit, printed.rows[key]),
    causes: printed.rows[key]?.total ? estimateCauses(fit, printed.rows[key]) : [],
  }));
  const limited = Object.keys(fits).filter((key) => fits[key].persistence > 1 - 1e-7);
  return compare({
    printed,
    title,
    market: marketOf(fits),
    columns: { ...Object.fromEntries(names.map((name) => [name, { kind: 'estimate' as const }])), ...LIKELIHOODS },
    rows,
    notes: [
      ...distanceNotes(printed, fits),
      ...(limited.length > 0
        ? [`On the limit of stationarity, which the standard errors take as given: ${limited.join('; ')}.`]
        : []),
    ],
  });
}

const THESIS_TEST =
  'The t-test is the thesis’s: its standard error adds the variances of the market’s index and of the errors.';

export interface PricingOptions {
  /** The tables that print these rows' estimates. The default is the paper's own. */
  estimates?: readonly PublishedTable[];
  /** The paper's own test of equal means, where it is not Welch's. */
  pValue?: (observed: number[], implied: number[]) => number;
  /** Why the market's own printed statistics may differ from ours. */
  marketCauses?: (ours: Numbers) => (Cause | undefined)[];
  notes?: readonly string[];
}

/**
 * The errors of the one-month implied VIX, its moments and its autocorrelations, above the printed ones.
 * @example show(pricingTable(published('hao-zhang-2009', 'Table 1'), fits))
 */
export function pricingTable(printed: PublishedTable, fits: Fits, options: PricingOptions = {}): Table {
  const isThesis = printed.source === 'overduin-2024';
  const { estimates = estimatesBefore(printed), pValue = isThesis ? thesisPValue : undefined } = options;
  const { marketCauses, notes = isThesis ? [THESIS_TEST] : [] } = options;
  const market = marketOf(fits);
  const observed = market.indices.vix as number[];
  const statistics = ({ impliedVix }: Result): Numbers => {
    const implied = impliedVix.vix as number[];
    return {
      ...errorStatistics(observed, implied),
      ...describeSeries(implied),
      ...(pValue && { pValue: pValue(observed, implied) }),
    };
  };
  const rows: ComparedRow[] = inPanels(fits).map(([key, fit]) => ({
    ...rowOf(key, fit, fits),
    values: statistics(fit),
    causes: [
      () =>
        atPapersEstimates(
          fit,
          estimates.find(({ rows }) => key in rows),
          key,
          statistics,
        ),
      isThesis ? correlationAsAr1(statistics(fit)) : undefined,
    ],
  }));
  if ('Cboe VIX' in printed.rows) {
    const values = describeSeries(observed);
    rows.push({
      key: 'Cboe VIX',
      label: 'Market',
      panel: rows[0].panel && 'The market',
      values,
      causes: marketCauses?.(values),
    });
  }
  return compare({
    printed,
    title: 'The implied index against the market’s',
    market,
    columns: Object.fromEntries(Object.entries(STATISTICS).filter(([name]) => printedColumns(printed).includes(name))),
    rows,
    notes: [
      'Errors are market minus model, in index points, with mean ME and standard deviation SD. p is from a t-test of equal means.',
      ...notes,
    ],
  });
}
