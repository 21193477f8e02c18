// One state of the explorer. The still picture and the browser's worker both come from here, and so from `fit` itself.
import { evaluate } from '../../core/estimate/evaluate';
import { type Fit, type FitOptions, fit, fitProblem, fittedLogLik } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { processFor, resolveSpec } from '../../core/estimate/spec';
import { completeStart, typicalStarts } from '../../core/estimate/start';
import { isMarket } from '../../core/market/market';
import type { Values } from '../../core/models/model';
import { resultTable } from '../fit-table';
import { formatted } from '../format';
import type { Table } from '../table';
import { climbChart, pathChart, SAME_MAXIMUM } from './charts';
import { type Range, rangeOf } from './ranges';
import { chartsSvg } from './svg';

/** What stays the same while the sliders move: one choice of model, data and measure. */
export interface Setup {
  /** Without `start` and `fixed`. */
  options: FitOptions;
  /** Where each slider begins. */
  values: Values;
  /** The parameters that are fixed at their slider's value. */
  held: string[];
  ranges: Record<string, Range>;
  /** The highest maximum found so far, with nothing held. */
  best: { logLik: number; params: Values };
}

export interface Frame {
  svg: string;
  verdict: string;
  table: Table;
  best: Setup['best'];
}

const picked = <Value>(given: Partial<Record<string, Value>> = {}, names: string[]): Record<string, Value> =>
  Object.fromEntries(names.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])));

/** Drops what `options` says of parameters and states that its model or measure lacks, as after a change of either. */
export function applicable({ start, fixed, bounds, initial, ...options }: FitOptions): FitOptions {
  const { names, model } = processFor(resolveSpec(options, ['maxIterations']));
  const kept = Object.entries({ start, fixed, bounds, initial }).map(([key, given]) => [
    key,
    picked<unknown>(given, key === 'initial' ? model.states : names),
  ]);
  return { ...options, ...Object.fromEntries(kept.filter(([, given]) => Object.keys(given).length > 0)) };
}

/** Runs the global search, and completes the start with round numbers. */
export function setupOf(data: Data, given: FitOptions): Setup {
  const { spec, start, sample, space } = fitProblem(data, given);
  const { start: _start, fixed: _fixed, ...rest } = given;
  // A model of the user's own goes by its name, as the others do in the list of models.
  const options = typeof given.model === 'string' ? rest : { ...rest, model: spec.model, definition: spec.definition };
  const exact = space.paramsAt(completeStart(start, space, sample));
  const rounded = Object.fromEntries(space.names.map((name) => [name, Number(exact[name].toPrecision(3))]));
  const round = { ...rounded, ...start, ...space.fixed };
  const values = space.allows(space.pointOf(round)) ? round : exact;
  const top = fit(data, options);
  const points = [values, top.params as Values, ...typicalStarts(space, sample)];
  return {
    options,
    values,
    held: Object.keys(space.fixed),
    ranges: Object.fromEntries(space.names.map((name) => [name, rangeOf(name, space, points)])),
    best: { logLik: fittedLogLik(top), params: top.params as Values },
  };
}

/** The options of the fit that the controls stand for. */
export function optionsOf({ options, values, held }: Setup): FitOptions {
  const free = Object.keys(values).filter((name) => !held.includes(name));
  return { ...options, start: picked(values, free), ...(held.length > 0 && { fixed: picked(values, held) }) };
}

/** A parameter's name may hold signs that JavaScript's may not, such as a subscript. */
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'string')
    return value.includes("'") ? JSON.stringify(value) : `'${JSON.stringify(value).slice(1, -1)}'`;
  if (typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-4) return value.toExponential();
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(
    ([key, entry]) => `${IDENTIFIER.test(key) ? key : literal(key)}: ${literal(entry)}`,
  );
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** The call that gives the same fit in a cell. */
export function callOf(data: Data, setup: Setup): string {
  const { definition, ...options } = optionsOf(setup);
  const model = definition?.name === options.model ? definition : options.model;
  return `fit(${isMarket(data) ? 'market' : 'returns'}, ${literal({ ...options, model })})`;
}

function verdictOf(end: Fit, best: number, held: string[]): string {
  const gap = best - fittedLogLik(end);
  const subject = held.length > 0 ? `With ${held.join(', ')} fixed, this start` : 'This start';
  const top = `the best known maximum${held.length > 0 ? ' with nothing fixed' : ''} (${formatted(best, 2)})`;
  const place = gap < SAME_MAXIMUM ? `at ${top}` : `${formatted(gap, 2)} below ${top}`;
  const steps = `${end.iterations} iteration${end.iterations === 1 ? '' : 's'}`;
  return `${subject} ${end.converged ? 'ends' : 'stops without converging'} ${place}, after ${steps}.`;
}

/** Fits from the setup's values. It throws, naming the rule, if they are infeasible. */
export function frameOf(data: Data, setup: Setup, width: number): Frame {
  const end = fit(data, optionsOf(setup));
  const start = evaluate(data, { ...end.spec, params: end.start, initial: setup.options.initial });
  const reached = { logLik: fittedLogLik(end), params: end.params as Values };
  const best = reached.logLik > setup.best.logLik ? reached : setup.best;
  const ticks = Math.floor(width / 70);
  const whole = resultTable(end);
  return {
    svg: chartsSvg([pathChart(start, end, ticks), climbChart(end, best.logLik, ticks)], width),
    verdict: verdictOf(end, best.logLik, setup.held),
    table: {
      ...whole,
      rows: whole.rows.slice(0, Object.keys(end.params).length),
      notes: whole.notes.slice(0, end.warnings.length),
    },
    best,
  };
}
