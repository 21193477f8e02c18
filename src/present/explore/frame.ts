// One state of the explorer. The still picture and the browser's worker both come from here, and so from `fit` itself.
import { type Fit, fittedLogLik } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import type { IndexName } from '../../core/market/market';
import type { Values } from '../../core/models/model';
import { resultTable } from '../fit-table';
import { formatted } from '../format';
import { type Table, textCell } from '../table';
import { modelAt, searchChart, vixChart } from './charts';
import type { Axes, MapCell } from './map-grid';
import { mapSvg } from './map-svg';
import { isWeighted, type Maximum, maximumOf, type Setup } from './setup';
import { layoutOf, pictureSvg, SAME_MAXIMUM } from './svg';

/** What the picture shows. It has no effect on the fit. */
export interface View {
  width: number;
  maturity: IndexName;
  /** The parameters of the map of starts, if that is open. */
  axes?: Axes;
}

export interface Frame {
  svg: string;
  verdict: string;
  table: Table;
  best: Maximum;
  /** The parameters after each iteration. */
  path: Values[];
}

function verdictOf(end: Fit, best: Maximum, held: string[]): string {
  const { objective, logLik } = maximumOf(end);
  const gap = best.objective - objective;
  const subject = held.length > 0 ? `With ${held.join(', ')} fixed, this start` : 'This start';
  const ranking = isWeighted(end.spec) ? ' of the weighted objective' : '';
  const freedom = held.length > 0 ? ' with nothing fixed' : '';
  const top = `the best known maximum${ranking}${freedom} (${formatted(best.objective, 2)})`;
  const place = gap < SAME_MAXIMUM ? `at ${top}` : `${formatted(gap, 2)} below ${top}`;
  const steps = `${end.iterations} iteration${end.iterations === 1 ? '' : 's'}`;
  const outcome = end.converged ? 'ends' : 'stops without converging';
  return `${subject} ${outcome} ${place}, after ${steps}. Its log-likelihood is ${formatted(logLik, 2)}.`;
}

function sampleNote(end: Fit): string {
  const { market, returns, logLik } = end;
  const dates = market ? `, ${market.from} to ${market.to}` : '';
  const isJoint = logLik.vix !== 0 && fittedLogLik(end) === logLik.total;
  const parts = ` The log-likelihood is ${formatted(logLik.returns, 2)} for returns and ${formatted(logLik.vix, 2)} for the VIX.`;
  return `${formatted(returns.length, 0)} returns${dates}.${isJoint ? parts : ''}`;
}

/** The start, the estimates and their standard errors, with a column for each parameter to keep the panel short. */
function estimatesTable(end: Fit): Table {
  const whole = resultTable(end);
  const parameters = whole.rows.slice(0, Object.keys(end.params).length);
  const rowOf = (column: number): Table['rows'][number] => ({
    cells: [textCell(whole.columns[column]), ...parameters.map(({ cells }) => cells[column])],
  });
  return {
    ...whole,
    columns: ['', ...Object.keys(end.params)],
    rows: [1, 2, 3].map(rowOf),
    notes: [...whole.notes.slice(0, end.warnings.length), sampleNote(end)],
  };
}

/** `end` is the fit from the setup's values, and `cells` are what is known of the map. */
export function frameOf(data: Data, setup: Setup, end: Fit, view: View, cells: MapCell[] = []): Frame {
  const { width, maturity, axes } = view;
  const reached = maximumOf(end);
  const best = reached.objective > setup.best.objective ? reached : setup.best;
  const path = end.trace.map(({ params }) => params as Values);
  const { initial } = setup.options;
  const atStart = modelAt(data, end, end.start, maturity, initial);
  const atEnd = maturity in end.spec.maturities ? end : modelAt(data, end, end.params, maturity, initial);
  const layout = layoutOf(width, axes !== undefined);
  const svg = pictureSvg(
    layout,
    vixChart(atStart, atEnd, maturity, layout.vix),
    searchChart(end, best.objective, layout.search),
    axes && layout.map && mapSvg({ axes, cells, path }, { ...setup, best }, layout.map),
  );
  return { svg, verdict: verdictOf(end, best, setup.held), table: estimatesTable(end), best, path };
}
