// The grid of the map of starts: two parameters vary over their sliders' ranges, and the others stay where they are.
import { freeNames, optionsOf, type Start } from './call';
import { type Range, tidy } from './ranges';
import type { Maximum, Setup } from './setup';

export type Axes = [x: string, y: string];

/** Cells along each side. The still picture has fewer, since a notebook's cell waits for them. */
export const STILL_SIDE = 10;
export const LIVE_SIDE = 16;

export interface GridPoint {
  x: number;
  y: number;
  column: number;
  row: number;
  side: number;
}

export interface MapCell extends GridPoint {
  /** Where the local search from this start ends. An infeasible start has none. */
  end?: Maximum & { converged: boolean };
}

/** The middle of a cell, moved to the nearest value that the slider can take. */
function middle({ min, max, step }: Range, at: number, side: number): number {
  const steps = Math.round(((at + 0.5) * (max - min)) / side / step);
  return tidy(tidy(steps * step) + min);
}

/** Every fourth point comes first, then every second, so that the whole map takes shape early. */
export function gridOf({ ranges }: Setup, [x, y]: Axes, side: number): GridPoint[] {
  const points = Array.from({ length: side * side }, (_, at) => {
    const [column, row] = [at % side, Math.floor(at / side)];
    return { x: middle(ranges[x], column, side), y: middle(ranges[y], row, side), column, row, side };
  });
  const pass = ({ column, row }: GridPoint): number =>
    [4, 2, 1].findIndex((stride) => column % stride === 0 && row % stride === 0);
  return points.sort((one, other) => pass(one) - pass(other));
}

/** All that a map depends on besides the data. Its own two sliders are not part of that. */
export function mapKey(setup: Setup, [x, y]: Axes): string {
  const { start, ...options } = optionsOf(setup);
  return JSON.stringify([options, { ...start, [x]: setup.ranges[x], [y]: setup.ranges[y] }, x, y]);
}

/** Persistences most often decide which maximum a search reaches. */
const USUAL_AXES = ['beta1', 'rho', 'alpha1'];

/** The wanted axes, with a free parameter in place of one that is fixed or absent. Undefined if too few are free. */
export function axesFor(start: Start, wanted: readonly string[] = []): Axes | undefined {
  const free = freeNames(start);
  const spare = [...new Set([...USUAL_AXES, ...free])].filter((name) => free.includes(name) && !wanted.includes(name));
  const [x, y] = [0, 1].map((at) => (free.includes(wanted[at]) ? wanted[at] : spare.shift()));
  return x && y ? [x, y] : undefined;
}

/** The highest of `best` and the maxima on a map. */
export const highest = (best: Maximum, cells: MapCell[]): Maximum =>
  cells.reduce((top, { end }) => (end && end.objective > top.objective ? end : top), best);
