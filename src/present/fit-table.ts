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
import { type Cell, isSimulated, numberCell, type Row, type Table, textCell } from './table';

export const NOT_CONVERGED_MARK = '†';
export const NOT_CONVERGED_NOTE = '† The search did not converge: these are not maximum likelihood estimates.';

export const ERROR_NAMES: Record<ErrorKind, string> = {
  hessian: 'Hessian',
  opg: 'Outer-product',
  robust: 'Robust',
  hac: 'HAC',
};

/** The VIX's errors are autocorrelated, and returns have fat tails: the errors that allow for each. */
export const trustedErrors = (spec: Spec): ErrorKind => (vixShare(spec) > 0 ? 'hac' : 'robust');

export const failed = (result: Result): boolean => isFit(result) && !result.converged;

export function specText(spec: Spec): string {
  const indices = Object.keys(spec.maturities).join(', ').toUpperCase();
  const weight = spec.vixWeight === 0.5 ? '' : ` with weight ${spec.vixWeight}`;
  const data = { returns: 'returns', vix: indices, both: `returns and ${indices}${weight}` }[spec.data];
  return [
    `${spec.model.toUpperCase()} on ${data}`,
    { duan: spec.measure, constant: 'constant mean', ar1: 'AR(1) mean' }[spec.mean],
    ...(spec.measure === 'mLRNVR' ? [`${spec.variancePath} path`] : []),
    ...(spec.shocks === 'normal' ? [] : [`${spec.shocks} shocks`]),
    ...(spec.vixScale === 'level' ? [] : [`${spec.vixScale} scale`]),
    ...(spec.vixErrors === 'ar1' ? ['AR(1) errors'] : []),
  ].join(', ');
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

const heading = (text: string): Row => ({ kind: 'heading', cells: [textCell(text)] });

/** Label, value and format of each measure of fit that a result has. */
function measuresOf(result: Result): [string, number, Format][] {
  const priced = Object.entries(result.impliedVix).flatMap(([name, implied]): [string, number, Format][] => {
    const observed = result.market?.indices[name as IndexName];
    if (!observed || observed.length < 3 || !implied.every(Number.isFinite)) return [];
    const { meanError, rmse } = errorStatistics(observed, implied);
    return [
      [`${name.toUpperCase()} mean error`, meanError, 2],
      [`${name.toUpperCase()} RMSE`, rmse, 2],
    ];
  });
  const { returns, vix, total } = result.logLik;
  const measures: [string, number | undefined, Format][] = [
    ['Log-likelihood, returns', returns, 2],
    ['Log-likelihood, VIX', vix || undefined, 2],
    ['Log-likelihood, total', vix ? total : undefined, 2],
    ['AIC', (result as Fit).aic, 1],
    ['BIC', (result as Fit).bic, 1],
  ];
  return [...measures.filter((measure): measure is [string, number, Format] => measure[1] !== undefined), ...priced];
}

const warningsOf = (result: Result): string[] =>
  result.warnings.map(({ code, message }) => `Warning (${code}): ${withoutFolders(message, result.market)}`);

const sampleNote = ({ market, returns }: Result): string =>
  `${market ? `${sampleText(market)}: ` : ''}${formatted(returns.length, 0)} returns.`;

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
  const all = fit.spec.mean === 'duan' ? (['physical', 'riskNeutral'] as const) : (['physical'] as const);
  const sides = all.filter((side) => !Number.isNaN(fit.derived[side].persistence.value));
  return [
    ...parametersOf(fit.params).map((name) => ({
      cells: [
        textCell(name),
        numberCell(fit.start[name], 'auto'),
        numberCell(fit.params[name], 'auto'),
        ...kinds.map((kind) => errorCell(fit, kind, name)),
      ],
    })),
    ...sides.flatMap((side) => [
      heading(side === 'physical' ? 'Physical measure' : 'Risk-neutral measure'),
      derived('Persistence', fit.derived[side].persistence, 4),
      derived('Half-life, days', fit.derived[side].halfLife, 1),
      derived('Long-run volatility, %', fit.derived[side].longRunVolatility, 2),
    ]),
  ];
}

export function resultTable(result: Result): Table {
  const common = { kind: 'table' as const, simulated: isSimulated(result) };
  const line = (label: string, value: number | undefined, format: Format): Row => ({
    cells: [textCell(label), ...(isFit(result) ? [textCell('')] : []), numberCell(value, format)],
  });
  const measures = [heading('Fit'), ...measuresOf(result).map((measure) => line(...measure))];
  if (!isFit(result)) {
    const values = parametersOf(result.params).map((name) => line(name, result.params[name], 'auto'));
    return {
      ...common,
      title: `${specText(result.spec)}, at given parameters`,
      columns: ['', 'Value'],
      rows: [...values, line('Risk-neutral persistence', result.persistence, 4), ...measures],
      notes: [...warningsOf(result), sampleNote(result)],
      hints: [equationsHint(result)],
    };
  }
  const kinds: ErrorKind[] = [trustedErrors(result.spec), 'hessian'];
  return {
    ...common,
    title: `${specText(result.spec)}${result.converged ? '' : ': NOT CONVERGED'}`,
    columns: ['', 'Start', 'Estimate', ...kinds.map((kind) => `${ERROR_NAMES[kind]} s.e.`)],
    rows: [...estimateRows(result, kinds), ...measures],
    layout: 'last-panel-beside',
    notes: [...warningsOf(result), `${sampleNote(result)} ${searchNote(result)}`],
    hints: [equationsHint(result), ...maximaHints(result)],
  };
}

/** A column for each result. `labels` name them; without, they are numbered and described in the notes. */
export function resultsTable(results: Result[], labels?: string[]): Table {
  const headings = results.map(
    (result, at) => `${labels?.[at] ?? `(${at + 1})`}${failed(result) ? ` ${NOT_CONVERGED_MARK}` : ''}`,
  );
  const line = (label: string, cell: (result: Result, at: number) => Cell): Row => ({
    cells: [textCell(label), ...results.map(cell)],
  });
  const names = [...new Set(results.flatMap(({ params }) => parametersOf(params)))];
  const measures = results.map(measuresOf);
  const error = (result: Result, name: ParameterName): Cell =>
    isFit(result) ? errorCell(result, trustedErrors(result.spec), name) : textCell('');
  const measure = (label: string, at: number): Cell => {
    const [, value, format = 0] = measures[at].find(([name]) => name === label) ?? [];
    return numberCell(value, format);
  };
  const searches = [
    heading('Where each local search started'),
    ...names.map((name) => line(`Start of ${name}`, (result) => numberCell((result as Fit).start?.[name], 'auto'))),
    line('Iterations', (result) => numberCell((result as Fit).iterations, 0)),
  ];
  const codes = (result: Result): string => [...new Set(result.warnings.map(({ code }) => code))].join(', ');
  return {
    kind: 'table',
    title: 'Fits side by side',
    columns: ['', ...headings],
    rows: [
      ...names.flatMap((name): Row[] => [
        line(name, ({ params }) => numberCell(params[name], 'auto')),
        ...(results.some(isFit) ? [{ ...line('', (result) => error(result, name)), kind: 'detail' as const }] : []),
      ]),
      line('Risk-neutral persistence', ({ persistence }) => numberCell(persistence, 4)),
      ...[...new Set(measures.flat().map(([label]) => label))].map((label) =>
        line(label, (_, at) => measure(label, at)),
      ),
      ...(results.some(isFit) ? searches : []),
    ],
    notes: [
      ...(results.some(failed) ? [NOT_CONVERGED_NOTE] : []),
      results
        .map(
          (result, at) =>
            `${headings[at]}: ${specText(result.spec)}${codes(result) && ` (warnings: ${codes(result)})`}.`,
        )
        .join(' '),
      ...new Set(results.map(sampleNote)),
      'Standard errors in brackets: HAC where the VIX is used, and robust for returns alone. AIC and BIC compare only fits to the same data.',
    ],
    simulated: results.some(isSimulated),
  };
}
