// The two tables that the papers print for a set of fits: the estimates, and how the implied VIX compares with the market's.

import type { Result } from '../core/estimate/evaluate';
import { type Fit, fittedLogLik } from '../core/estimate/fit';
import type { ErrorKind } from '../core/inference/covariance';
import type { ParameterName } from '../core/models';
import { autocorrelation, moments } from '../core/stats/moments';
import { errorStatistics } from '../core/stats/pricing-errors';
import { errorCell, isOnStationarityLimit, parametersOf, trustedErrors } from '../present/fit-table';
import { formatted } from '../present/format';
import type { Cell, Table } from '../present/table';
import { weightedEstimates } from './alfaro-inzunza/estimates';
import { type ComparedColumn, type ComparedRow, compare, ERRORS_NOTE, type EstimatesTable } from './compare';
import { estimateCauses, unswapped, untestable } from './estimate-causes';
import { type Fits, marketOf } from './fits';
import { correlationAsAr1, thesisPValue } from './overduin/slips';
import { atPrinted, bestPrintedPoint, papersPoint } from './printed-point';
import { estimatesBefore, isPaperSample, type PrintedRow, type PublishedTable } from './published';
import { placed } from './row-layout';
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

const HESSIAN_ERRORS = {
  title: 'Standard errors from the Hessian',
  notes: ['These count each day as fresh evidence, so they are too small where the VIX is fitted.'],
};

/** For a table in which some of the fits lie on the limit of stationarity. */
export function stationarityNotes(fits: Fits): string[] {
  const limited = Object.keys(fits).filter((key) => isOnStationarityLimit(fits[key]));
  if (limited.length === 0) return [];
  return [`On the limit of stationarity, which any standard errors take as given: ${limited.join('; ')}.`];
}

/**
 * Each fit's estimates, standard errors and log-likelihoods, with the printed row beneath on the paper's own sample. The
 * result's `standardErrors` is a second table, which sets the Hessian's errors above the printed ones.
 * @example show(estimatesTable(published('overduin-2024', 'Table 2'), fits))
 */
export function estimatesTable(
  printed: PublishedTable,
  fits: Fits,
  title = 'Maximum likelihood estimates',
): EstimatesTable {
  if (printed.source === 'alfaro-inzunza-2023') return weightedEstimates(printed, fits);
  const market = marketOf(fits);
  const printedNames = isPaperSample(market, printed.sample) ? printedColumns(printed) : [];
  const used = [...printedNames, ...Object.values(fits).flatMap(({ params }) => parametersOf(params))];
  const names = [...new Set([...PARAMETER_ORDER, ...used])].filter(
    (name) => used.includes(name) && !(name in LIKELIHOODS),
  );
  const errors = (fit: Fit, kind: ErrorKind): Record<string, Cell> =>
    Object.fromEntries(names.map((name) => [name, errorCell(fit, kind, name as ParameterName)]));
  const shown = placed(printed, fits);
  const rows = shown.map(({ fit, ...row }) => ({
    ...row,
    values: { ...fit.params, ...fit.logLik },
    errors: errors(fit, trustedErrors(fit.spec)),
    comparedErrors: errors(fit, 'hessian'),
    untestable: printed.rows[row.key] && untestable(fit, printed.rows[row.key]),
    causes: printed.rows[row.key]?.total ? estimateCauses(fit, printed.rows[row.key]) : [],
  }));
  const columns = { ...Object.fromEntries(names.map((name) => [name, { kind: 'estimate' as const }])), ...LIKELIHOODS };
  const limits = stationarityNotes(Object.fromEntries(shown.map(({ name, fit }) => [name, fit])));
  const notes = [ERRORS_NOTE, ...distanceNotes(printed, fits), ...limits];
  return compare({ printed, title, market, columns, rows, notes, layout: 'panels-apart' }, HESSIAN_ERRORS);
}

const THESIS_TEST =
  'The t-test is the thesis’s: its standard error adds the variances of the market’s VIX and of the errors.';

const PRICING_NOTE =
  'An error is the market’s VIX less the model’s, in points. ME is their mean, SD their standard deviation, MAE their ' +
  'mean absolute size and MSE their mean square, with root RMSE. p is from a t-test of equal means.';

const BAND_NOTE = 'Outside band is the share of days on which the error exceeds one standard deviation of the VIX.';

const SERIES_NOTE = 'The columns from AR1 on describe the VIX itself. ARk is its autocorrelation at k days.';

export interface PricingOptions {
  /** The tables that print these rows' estimates. The default is the paper's own. */
  estimates?: readonly PublishedTable[];
  /** The paper's own test of equal means, where it is not Welch's. */
  pValue?: (observed: number[], implied: number[]) => number;
  /** Why the market's own printed statistics may differ from ours. */
  marketCauses?: (ours: Numbers) => (Cause | undefined)[];
  /** More sentences to print under the table. */
  notes?: readonly string[];
}

/**
 * The errors of the one-month implied VIX, its moments and its autocorrelations, above the printed ones.
 * @example show(pricingTable(published('hao-zhang-2009', 'Table 1'), fits))
 */
export function pricingTable(printed: PublishedTable, fits: Fits, options: PricingOptions = {}): Table {
  const market = marketOf(fits);
  const isThesis = printed.source === 'overduin-2024' && isPaperSample(market, printed.sample);
  const { estimates = estimatesBefore(printed), pValue = isThesis ? thesisPValue : undefined } = options;
  const { marketCauses, notes = isThesis ? [THESIS_TEST] : [] } = options;
  const observed = market.indices.vix as number[];
  const statistics = ({ impliedVix }: Result): Numbers => {
    const implied = impliedVix.vix as number[];
    return {
      ...errorStatistics(observed, implied),
      ...describeSeries(implied),
      ...(pValue && { pValue: pValue(observed, implied) }),
    };
  };
  const rows: ComparedRow[] = placed(printed, fits).map(({ fit, key, ...row }) => ({
    ...row,
    key,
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
      label: rows[0].panel ? 'VIX' : 'Market',
      panel: rows[0].panel && 'Market',
      values,
      causes: marketCauses?.(values),
    });
  }
  const columns = Object.fromEntries(
    Object.entries(STATISTICS).filter(([name]) => printedColumns(printed).includes(name)),
  );
  return compare({
    printed,
    title: 'The model’s one-month VIX against the market’s',
    market,
    columns,
    rows,
    notes: [
      PRICING_NOTE,
      ...('outsideBand' in columns ? [BAND_NOTE] : []),
      ...('ar1' in columns ? [SERIES_NOTE] : []),
      ...notes,
    ],
  });
}
