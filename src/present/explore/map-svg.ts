// The map of starts as SVG: each start in the colour of the maximum that it reaches, and the search's path on top.
import type { Values } from '../../core/models/model';
import { formatted } from '../format';
import { escapeHtml } from '../html';
import { literal } from './call';
import type { Axes, MapCell } from './map-grid';
import { type Range, tidy } from './ranges';
import type { Setup } from './setup';
import { type Box, HALF_TEXT_HEIGHT, label, SAME_MAXIMUM, shareOf, TITLE } from './svg';

export interface StartMap {
  axes: Axes;
  /** Later cells are drawn over earlier ones. */
  cells: MapCell[];
  /** The parameters after each iteration of the search from the sliders' values. */
  path: Values[];
}

interface Region {
  name: string;
  colour: string;
  cells: MapCell[];
}

const BEST_COLOUR = '#86bce8';
const LOWER_COLOURS = ['#f0b95e', '#e58f7b', '#8ccfae'];
const OTHER_COLOUR = '#c5a3d6';
const UNCONVERGED_COLOUR = '#8c8c8c';
const INFEASIBLE_COLOUR = '#88888826';

const MARGIN = { left: 52, right: 12, top: 26, bottom: 72 };
const LEGEND = { left: 4, lineHeight: 15, letterWidth: 6.4, swatch: 10, swatchRise: 9, afterSwatch: 3, gap: 10 };

/** How far each line of text stands under the map, and how far the vertical axis's text stands from its edges. */
const UNDER_MAP = { ticks: 15, name: 30, legend: 49 };
const BESIDE_MAP = { ticksFromMap: 4, nameFromEdge: 14 };

/** A distance below the best maximum, with fewer decimals as it grows. */
function gapText(gap: number): string {
  if (gap < 1) return formatted(-gap, 2);
  return formatted(-gap, gap < 100 ? 1 : 0);
}

/** Cells by the maximum that they reach. The best and the largest lower regions have a colour each. */
function regionsOf(cells: MapCell[], best: number): Region[] {
  const gapOf = ({ end }: MapCell): number => best - (end?.objective ?? 0);
  const groups: MapCell[][] = [];
  const bestFirst = cells.filter(({ end }) => end?.converged).sort((one, other) => gapOf(one) - gapOf(other));
  for (const cell of bestFirst) {
    const last = groups.at(-1);
    if (last && gapOf(cell) - gapOf(last[0]) < SAME_MAXIMUM) last.push(cell);
    else groups.push([cell]);
  }
  const atBest = groups[0] && gapOf(groups[0][0]) < SAME_MAXIMUM ? groups.shift() : undefined;
  const largest = groups.toSorted((one, other) => other.length - one.length).slice(0, LOWER_COLOURS.length);
  const named = groups.filter((group) => largest.includes(group));
  const regions = [
    { name: 'best', colour: BEST_COLOUR, cells: atBest ?? [] },
    ...named.map((group, at) => ({ name: gapText(gapOf(group[0])), colour: LOWER_COLOURS[at], cells: group })),
    { name: 'other', colour: OTHER_COLOUR, cells: groups.filter((group) => !named.includes(group)).flat() },
    { name: 'not converged', colour: UNCONVERGED_COLOUR, cells: cells.filter(({ end }) => end && !end.converged) },
    { name: 'infeasible', colour: INFEASIBLE_COLOUR, cells: cells.filter(({ end }) => !end) },
  ];
  return regions.filter((region) => region.cells.length > 0);
}

/** A swatch and a name for each region, in as many lines as they need. */
function legendSvg(regions: Region[], top: number, width: number): string {
  let x = LEGEND.left;
  let y = top;
  const entries = regions.map(({ name, colour }) => {
    const length = LEGEND.swatch + LEGEND.afterSwatch + LEGEND.letterWidth * name.length;
    if (x + length > width) {
      x = LEGEND.left;
      y += LEGEND.lineHeight;
    }
    const size = `width="${LEGEND.swatch}" height="${LEGEND.swatch}"`;
    const swatch = `<rect x="${x}" y="${y - LEGEND.swatchRise}" ${size} fill="${colour}"/>`;
    const text = label(x + LEGEND.swatch + LEGEND.afterSwatch, y, name, 'font-size="11"');
    x += length + LEGEND.gap;
    return swatch + text;
  });
  return entries.join('');
}

/** The search's path, from an open dot to a filled one. A white line under it keeps it visible on any colour. */
function pathSvg(points: number[][]): string {
  if (points.length === 0) return '';
  const line = `points="${points.join(' ')}" fill="none" stroke-linejoin="round"`;
  const dot = ([x, y]: number[], fill: string, stroke: string): string =>
    `<circle cx="${x}" cy="${y}" r="4" fill="${fill}" stroke="${stroke}" stroke-width="1.5"/>`;
  return [
    '<g class="gv-search" pointer-events="none">',
    `<polyline ${line} stroke="#fff" stroke-width="3" stroke-opacity=".7"/>`,
    `<polyline ${line} stroke="#222" stroke-width="1.3"/>`,
    dot(points[0], '#fff', '#222'),
    dot(points[points.length - 1], '#222', '#fff'),
    '</g>',
  ].join('');
}

const ticksOf = ({ min, max }: Range): number[] => [min, tidy((min + max) / 2), max];
const tickText = (value: number): string => literal(Number(value.toPrecision(3))).replace(/^-/, '−');

export function mapSvg({ axes: [x, y], cells, path }: StartMap, { ranges, best }: Setup, box: Box): string {
  const width = box.width - MARGIN.left - MARGIN.right;
  const height = box.height - MARGIN.top - MARGIN.bottom;
  const bottom = MARGIN.top + height;
  const share = (value: number, { min, max }: Range): number => shareOf(value, min, max);
  const xOf = (value: number): number => Math.round(MARGIN.left + width * share(value, ranges[x]));
  const yOf = (value: number): number => Math.round(bottom - height * share(value, ranges[y]));

  const regions = regionsOf(cells, best.objective);
  const cellSvg = (cell: MapCell): string => {
    const { name, colour } = regions.find((region) => region.cells.includes(cell)) as Region;
    const leftOf = (column: number): number => Math.round(MARGIN.left + (width * column) / cell.side);
    const bottomOf = (row: number): number => Math.round(bottom - (height * row) / cell.side);
    const left = leftOf(cell.column);
    const top = bottomOf(cell.row + 1);
    const outcome = name === 'other' && cell.end ? gapText(best.objective - cell.end.objective) : name;
    const tip = escapeHtml(`${x} = ${literal(cell.x)}, ${y} = ${literal(cell.y)}: ${outcome}`);
    const place = `x="${left}" y="${top}" width="${leftOf(cell.column + 1) - left}" height="${bottomOf(cell.row) - top}"`;
    return `<rect ${place} fill="${colour}" data-x="${cell.x}" data-y="${cell.y}"><title>${tip}</title></rect>`;
  };
  const xTicks = ticksOf(ranges[x]).map((tick, at) => {
    const anchor = ['start', 'middle', 'end'][at];
    return label(xOf(tick), bottom + UNDER_MAP.ticks, tickText(tick), `text-anchor="${anchor}"`);
  });
  const yTicks = ticksOf(ranges[y]).map((tick) => {
    const right = MARGIN.left - BESIDE_MAP.ticksFromMap;
    return label(right, yOf(tick) + HALF_TEXT_HEIGHT, tickText(tick), 'text-anchor="end"');
  });
  // The vertical axis's name stands between its upper two ticks.
  const upright = `translate(${BESIDE_MAP.nameFromEdge},${MARGIN.top + height / 4}) rotate(-90)`;
  return [
    label(TITLE.x, TITLE.y, 'Maximum reached, by start', 'font-weight="bold"'),
    `<g shape-rendering="crispEdges">${cells.map(cellSvg).join('')}</g>`,
    `<path d="M${MARGIN.left},${MARGIN.top}h${width}v${height}h${-width}z" fill="none" stroke="#888" stroke-opacity=".5"/>`,
    ...xTicks,
    ...yTicks,
    label(MARGIN.left + width / 2, bottom + UNDER_MAP.name, x, 'text-anchor="middle"'),
    label(0, 0, y, `text-anchor="middle" transform="${upright}"`),
    pathSvg(path.map((params) => [xOf(params[x]), yOf(params[y])])),
    legendSvg(regions, bottom + UNDER_MAP.legend, box.width),
  ].join('');
}
