// What the explorer draws: the model where a local search began and where it ended, and the search's progress.
import { evaluate, type Result } from '../../core/estimate/evaluate';
import type { Fit } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import type { Initial, Params } from '../../core/estimate/spec';
import type { IndexName } from '../../core/market/market';
import { formatted } from '../format';
import { isWeighted, objectiveScale } from './setup';
import { type Box, type Chart, dateTicks, type Line, roundTicks, SAME_MAXIMUM } from './svg';

const COLOURS = { market: '#8c8c8c', start: '#d98a00', end: '#2b8cd6' };
const PIXELS_PER_TICK = 65;
const VERTICAL_TICKS = 5;

/** The chart of the VIX reaches this multiple of its highest value. */
const HEADROOM = 1.2;

/** Each iteration gets a dot if it has more than this many pixels. */
const PIXELS_PER_DOT = 7;

/** The search's chart reaches down to 10^5 below the best, and has ticks at these powers of ten. */
const DEEPEST_POWER = 5;
const TICK_POWERS = [0, 2, 4];

const largest = (values: readonly number[]): number => values.reduce((most, value) => (value > most ? value : most), 0);
const ticksIn = ({ width }: Box): number => Math.floor(width / PIXELS_PER_TICK);

/** A fit's model at some parameters, with its VIX at any maturity, whether the fit used that one or not. */
export function modelAt(data: Data, { spec }: Fit, params: Params, maturity: IndexName, initial?: Initial): Result {
  const unfitted = maturity in spec.maturities ? {} : { maturities: [maturity], data: 'returns' as const };
  return evaluate(data, { ...spec, ...unfitted, params, initial });
}

/** The implied VIX, or each day's volatility where the model implies none. */
export function vixChart(start: Result, end: Result, maturity: IndexName, box: Box): Chart {
  const hasVix = maturity in end.impliedVix;
  const pathOf = ({ impliedVix, variance }: Result): number[] =>
    hasVix ? (impliedVix[maturity] ?? []) : variance.map(Math.sqrt);
  const observed = hasVix ? end.market?.indices[maturity] : undefined;
  const lines: Line[] = [
    ...(observed ? [{ name: 'Market', colour: COLOURS.market, values: observed }] : []),
    { name: 'Start', colour: COLOURS.start, values: pathOf(start) },
    { name: 'Estimate', colour: COLOURS.end, values: pathOf(end) },
  ];
  // The scale ignores the start, so that it stays still under a slider.
  const top = HEADROOM * largest(observed ?? pathOf(end));
  return {
    title: `${hasVix ? maturity.toUpperCase() : 'Daily volatility'}${end.market?.simulated ? ', simulated' : ''}`,
    lines,
    range: [0, top],
    xTicks: end.market ? dateTicks(end.market.dates, ticksIn(box)) : roundTicks(end.returns.length, ticksIn(box), 1),
    yTicks: roundTicks(top, VERTICAL_TICKS),
  };
}

/** The distance below `best` after each iteration, on a logarithmic scale with the best at the top. */
export function searchChart(end: Fit, best: number, box: Box): Chart {
  const gaps = end.trace.map(({ objective }) => best - objective * objectiveScale(end.spec));
  const values = gaps.map((gap) => -Math.log10(Math.max(gap, SAME_MAXIMUM)));
  const heightOfBest = -Math.log10(SAME_MAXIMUM);
  const ticks = TICK_POWERS.map((power): [number, string] => [-power, formatted(-(10 ** power), 0)]);
  return {
    title: `${isWeighted(end.spec) ? 'Objective' : 'Log-likelihood'}, by iteration`,
    lines: [{ name: 'Local search', colour: COLOURS.end, values, dotted: values.length < box.width / PIXELS_PER_DOT }],
    range: [-DEEPEST_POWER, heightOfBest],
    xTicks: roundTicks(Math.max(1, end.iterations), ticksIn(box), 1),
    yTicks: [[heightOfBest, 'best'], ...ticks],
  };
}
