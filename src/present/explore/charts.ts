// What the explorer draws: where a search began and ended, and the climb between.
import type { Result } from '../../core/estimate/evaluate';
import { type Fit, fittedLogLik } from '../../core/estimate/fit';
import type { IndexName } from '../../core/market/market';
import { formatted } from '../format';
import { type Chart, dateTicks, type Line, roundTicks } from './svg';

const COLOURS = { market: '#8c8c8c', start: '#d98a00', end: '#2b8cd6' };

/** Differences in log-likelihood below this are rounding. */
export const SAME_MAXIMUM = 0.01;

const largest = (values: readonly number[]): number => values.reduce((most, value) => (value > most ? value : most), 0);

/** The implied index, or each day's volatility where the model implies no index. */
export function pathChart(start: Result, end: Fit, ticks: number): Chart {
  const index = (end.impliedVix.vix ? 'vix' : Object.keys(end.impliedVix)[0]) as IndexName | undefined;
  const pathOf = ({ impliedVix, variance }: Result): number[] =>
    (index && impliedVix[index]) ?? variance.map(Math.sqrt);
  const observed = index && end.market?.indices[index];
  const lines: Line[] = [
    ...(observed ? [{ name: 'Market', colour: COLOURS.market, values: observed }] : []),
    { name: 'Start', colour: COLOURS.start, values: pathOf(start) },
    { name: 'End', colour: COLOURS.end, values: pathOf(end) },
  ];
  // The scale ignores the start, so that it stays still under a slider.
  const top = 1.2 * largest(observed ?? pathOf(end));
  return {
    title: `${index?.toUpperCase() ?? 'Daily volatility'}${end.market?.simulated ? ', simulated data' : ''}`,
    lines,
    height: 230,
    range: [0, top],
    xTicks: end.market ? dateTicks(end.market.dates, ticks) : roundTicks(end.returns.length, ticks, 1),
    yTicks: roundTicks(top, 6),
  };
}

/** The distance below `best` after each iteration, on a logarithmic scale with the best at the top. */
export function climbChart(end: Fit, best: number, ticks: number): Chart {
  // A joint fit's objective is a weighted mean of its two log-likelihoods.
  const gaps = end.trace.map(({ objective }) => best - (objective * fittedLogLik(end)) / end.objective);
  const values = gaps.map((gap) => -Math.log10(Math.max(gap, SAME_MAXIMUM)));
  const powers = [0, 2, 4];
  return {
    title: 'Log-likelihood less the best, by iteration',
    lines: [{ name: 'Climb', colour: COLOURS.end, values, dotted: values.length < 80 }],
    height: 150,
    range: [-5, -Math.log10(SAME_MAXIMUM)],
    xTicks: roundTicks(Math.max(1, end.iterations), ticks, 1),
    yTicks: [
      [-Math.log10(SAME_MAXIMUM), 'best'],
      ...powers.map((power): [number, string] => [-power, formatted(-(10 ** power), 0)]),
    ],
  };
}
