// One result in full, and several side by side.

import { type Lack, lackOf } from '../core/checks/uncertainty';
import { persistenceOf, type Result } from '../core/estimate/evaluate';
import { type Fit, isFit } from '../core/estimate/fit';
import { modelOf, type Params, type Spec, vixShare } from '../core/estimate/spec';
import type { ErrorKind } from '../core/inference/covariance';
import type { Estimate } from '../core/inference/derived';
import type { IndexName } from '../core/market/market';
import type { ParameterName } from '../core/models';
import { errorStatistics } from '../core/stats/pricing-errors';
import { type Format, formatted } from './format';
import { sampleText } from './market-name';
import { withoutFolders } from './market-table';
import { type Cell, headingRow, isSimulated, numberCell, type Row, type Table, textCell } from './table';

export const NOT_CONVERGED_MARK = '†';
export const NOT_CONVERGED_NOTE = '† The search did not converge: these are not maximum likelihood estimates.';

export const ERROR_NAMES: Record<ErrorKind, string> = {
  hessian: 'Hessian',
  opg: 'Outer-product',
  robust: 'Robust',
  hac: 'HAC',
};

/** The VIX's pricing errors are autocorrelated, which needs HAC errors. Returns have fat tails, which needs robust ones. */
export const trustedErrors = (spec: Spec): ErrorKind => (vixShare(spec) > 0 ? 'hac' : 'robust');

export const failed = (result: Result): boolean => isFit(result) && !result.converged;

const EQUAL_WEIGHTS = 0.5;

/** A specification in a few words, such as 'GARCH on returns and VIX, LRNVR'. Most defaults go unsaid. */
export function specText(spec: Spec): string {
  const maturities = Object.keys(spec.maturities).join(', ').toUpperCase();
  const weight = spec.vixWeight === EQUAL_WEIGHTS ? '' : ` with weight ${spec.vixWeight}`;
  const data = { returns: 'returns', vix: maturities, both: `returns and ${maturities}${weight}` }[spec.data];
  const mean = { duan: spec.measure, constant: 'constant mean', ar1: 'AR(1) mean' }[spec.mean];
  const parts = [`${spec.model.toUpperCase()} on ${data}`, mean];
  if (spec.measure === 'mLRNVR') parts.push(`${spec.variancePath} path`);
  if (spec.shocks !== 'normal') parts.push(`${spec.shocks} shocks`);
  if (spec.vixScale !== 'level') parts.push(`${spec.vixScale} scale`);
  if (spec.vixErrors === 'ar1') parts.push('AR(1) errors');
  return parts.join(', ');
}

export const parametersOf = (params: Params): ParameterName[] => Object.keys(params) as ParameterName[];

/** Square brackets hold an error that takes the model to be exactly right, and round ones an error that does not. */
export const bracketedError = (error: string, kind: ErrorKind): string =>
  kind === 'hessian' || kind === 'opg' ? `[${error}]` : `(${error})`;

const LACK_LABELS: Record<Lack, string> = {
  fixed: 'fixed',
  'on a bound': 'on bound',
  unidentified: 'unidentified',
  'without a standard error': 'n/a',
};

/** A standard error in brackets, or the reason that there is none. */
export function errorCell(fit: Fit, kind: ErrorKind, name: ParameterName): Cell {
  const value = fit.stdErrors[kind][name];
  if (value !== undefined) return { text: bracketedError(formatted(value, 'auto'), kind), value };
  if (!(name in fit.params)) return textCell('');
  return textCell(LACK_LABELS[lackOf(fit, kind, name) ?? 'without a standard error']);
}

/** One number that says how well a model fits. */
interface Statistic {
  label: string;
  value: number;
  format: Format;
}

const LEAST_DAYS_FOR_ERRORS = 3;

/** The mean error and the RMSE of each maturity of the VIX that both the model and the market have. */
function pricingStatistics({ impliedVix, market }: Result): Statistic[] {
  return Object.entries(impliedVix).flatMap(([name, implied]) => {
    const observed = market?.indices[name as IndexName];
    if (!observed || observed.length < LEAST_DAYS_FOR_ERRORS || !implied.every(Number.isFinite)) return [];
    const { meanError, rmse } = errorStatistics(observed, implied);
    return [
      { label: `${name.toUpperCase()} mean error`, value: meanError, format: 2 },
      { label: `${name.toUpperCase()} RMSE`, value: rmse, format: 2 },
    ];
  });
}

/** The log-likelihoods, information criteria and pricing errors that a result has. */
function statisticsOf(result: Result): Statistic[] {
  const { returns, vix, total } = result.logLik;
  const { aic, bic } = result as Partial<Fit>;
  const statistics: Statistic[] = [];
  const add = (label: string, value: number | undefined, format: Format): void => {
    if (value !== undefined) statistics.push({ label, value, format });
  };
  add('Log-likelihood, returns', returns, 2);
  if (vix) {
    add('Log-likelihood, VIX', vix, 2);
    add('Log-likelihood, total', total, 2);
  }
  add('AIC', aic, 1);
  add('BIC', bic, 1);
  return [...statistics, ...pricingStatistics(result)];
}

const warningsOf = (result: Result): string[] =>
  result.warnings.map(({ code, message }) => `Warning (${code}): ${withoutFolders(message, result.market)}`);

function sampleNote({ market, returns }: Result): string {
  const count = `${formatted(returns.length, 0)} returns.`;
  return market ? `${sampleText(market)}: ${count}` : count;
}

const equationsHint = ({ spec }: Result): string => `${modelOf(spec).definition.equations.join(', ')}.`;

function searchNote({ converged, iterations, maxima }: Fit): string {
  const outcome = converged ? 'converged in' : 'stopped after';
  const others = maxima.length > 1 ? ` Its maximum is the best of ${maxima.length} that were found.` : '';
  return `The local search from the start shown ${outcome} ${iterations} iterations.${others}`;
}

const maximaHints = ({ maxima }: Fit): string[] => (maxima.length > 1 ? ['The other maxima are in .maxima.'] : []);

/** The estimates are held to a persistence just under 1, so anything above this is on that limit. */
const LIMIT_OF_STATIONARITY = 1 - 1e-7;

export const isOnStationarityLimit = (result: Result): boolean =>
  [result.persistence, persistenceOf(result, 'physical')].some((persistence) => persistence > LIMIT_OF_STATIONARITY);

function estimateRows(fit: Fit, kinds: ErrorKind[]): Row[] {
  const derived = (label: string, { value, stdErrors }: Estimate, format: Format): Row => {
    const errors = kinds.map((kind) =>
      kind in stdErrors ? bracketedError(formatted(stdErrors[kind] as number, format), kind) : '',
    );
    return { cells: [textCell(label), textCell(''), numberCell(value, format), ...errors.map(textCell)] };
  };
  const rows = parametersOf(fit.params).map((name): Row => {
    const errors = kinds.map((kind) => errorCell(fit, kind, name));
    const start = numberCell(fit.start[name], 'auto');
    return { cells: [textCell(name), start, numberCell(fit.params[name], 'auto'), ...errors] };
  });
  // Only Duan's mean has a price of risk, and so a risk-neutral measure.
  const measures = fit.spec.mean === 'duan' ? (['physical', 'riskNeutral'] as const) : (['physical'] as const);
  for (const measure of measures) {
    const { persistence, halfLife, longRunVolatility } = fit.derived[measure];
    if (Number.isNaN(persistence.value)) continue;
    rows.push(
      headingRow(measure === 'physical' ? 'Physical measure' : 'Risk-neutral measure'),
      derived('Persistence', persistence, 4),
      derived('Half-life, days', halfLife, 1),
      derived('Long-run volatility, %', longRunVolatility, 2),
    );
  }
  return rows;
}

/** One result in full. A fit also shows its start and two kinds of standard error. */
export function resultTable(result: Result): Table {
  const common = { kind: 'table' as const, simulated: isSimulated(result) };
  const line = (label: string, value: number | undefined, format: Format): Row => ({
    cells: [textCell(label), ...(isFit(result) ? [textCell('')] : []), numberCell(value, format)],
  });
  const statistics = statisticsOf(result).map(({ label, value, format }) => line(label, value, format));
  const fitPanel = [headingRow('Fit'), ...statistics];
  if (!isFit(result)) {
    const values = parametersOf(result.params).map((name) => line(name, result.params[name], 'auto'));
    return {
      ...common,
      title: `${specText(result.spec)}, at given parameters`,
      columns: ['', 'Value'],
      rows: [...values, line('Risk-neutral persistence', result.persistence, 4), ...fitPanel],
      notes: [...warningsOf(result), sampleNote(result)],
      hints: [equationsHint(result)],
    };
  }
  const kinds: ErrorKind[] = [trustedErrors(result.spec), 'hessian'];
  return {
    ...common,
    title: `${specText(result.spec)}${result.converged ? '' : ': NOT CONVERGED'}`,
    columns: ['', 'Start', 'Estimate', ...kinds.map((kind) => `${ERROR_NAMES[kind]} s.e.`)],
    rows: [...estimateRows(result, kinds), ...fitPanel],
    layout: 'last-panel-beside',
    notes: [...warningsOf(result), `${sampleNote(result)} ${searchNote(result)}`],
    hints: [equationsHint(result), ...maximaHints(result)],
  };
}

function trustedErrorCell(result: Result, name: ParameterName): Cell {
  return isFit(result) ? errorCell(result, trustedErrors(result.spec), name) : textCell('');
}

function sideBySideRows(results: Result[]): Row[] {
  const rows: Row[] = [];
  const rowOf = (label: string, cellOf: (result: Result, at: number) => Cell): Row => ({
    cells: [textCell(label), ...results.map(cellOf)],
  });
  const hasFits = results.some(isFit);
  const names = new Set(results.flatMap(({ params }) => parametersOf(params)));
  for (const name of names) {
    rows.push(rowOf(name, ({ params }) => numberCell(params[name], 'auto')));
    if (hasFits) rows.push({ ...rowOf('', (result) => trustedErrorCell(result, name)), kind: 'detail' });
  }
  rows.push(rowOf('Risk-neutral persistence', ({ persistence }) => numberCell(persistence, 4)));

  const statistics = results.map(statisticsOf);
  const statisticCell = (label: string, at: number): Cell => {
    const statistic = statistics[at].find((each) => each.label === label);
    return statistic ? numberCell(statistic.value, statistic.format) : textCell('');
  };
  const labels = new Set(statistics.flat().map(({ label }) => label));
  for (const label of labels) rows.push(rowOf(label, (_, at) => statisticCell(label, at)));
  if (!hasFits) return rows;

  rows.push(headingRow('Where each local search started'));
  for (const name of names) {
    rows.push(rowOf(`Start of ${name}`, (result) => numberCell((result as Fit).start?.[name], 'auto')));
  }
  rows.push(rowOf('Iterations', (result) => numberCell((result as Fit).iterations, 0)));
  return rows;
}

/** A result's specification, with the codes of its warnings. */
function descriptionOf({ spec, warnings }: Result): string {
  if (warnings.length === 0) return specText(spec);
  const codes = new Set(warnings.map(({ code }) => code));
  return `${specText(spec)} (warnings: ${[...codes].join(', ')})`;
}

/** A column for each result, under its label or else its number. The notes describe each. */
export function resultsTable(results: Result[], labels?: string[]): Table {
  const headings = results.map((result, at) => {
    const label = labels?.[at] ?? `(${at + 1})`;
    return failed(result) ? `${label} ${NOT_CONVERGED_MARK}` : label;
  });
  const descriptions = results.map((result, at) => `${headings[at]}: ${descriptionOf(result)}.`);
  return {
    kind: 'table',
    title: 'Fits side by side',
    columns: ['', ...headings],
    rows: sideBySideRows(results),
    notes: [
      ...(results.some(failed) ? [NOT_CONVERGED_NOTE] : []),
      descriptions.join(' '),
      ...new Set(results.map(sampleNote)),
      'Standard errors in brackets: HAC where the VIX is used, and robust for returns alone. AIC and BIC compare only fits to the same data.',
    ],
    simulated: results.some(isSimulated),
  };
}
