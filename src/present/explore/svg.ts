// The explorer's charts as plain SVG. They are redrawn on every move of a slider, for which plotly is too slow.
import { formatted } from '../format';
import { escapeHtml } from '../html';
import { roundAbove } from './ranges';

export interface Line {
  name: string;
  colour: string;
  values: readonly number[];
  /** Marks each value with a dot. */
  dotted?: boolean;
}

export interface Chart {
  title: string;
  lines: Line[];
  /** Values beyond these run off the chart. */
  range: [number, number];
  /** Labels by position in the values, and by value. */
  xTicks: [number, string][];
  yTicks: [number, string][];
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Where the VIX, the search's progress and the map of starts go. */
export interface Layout {
  width: number;
  height: number;
  vix: Box;
  search: Box;
  map?: Box;
}

/** Differences in log-likelihood below this are rounding. */
export const SAME_MAXIMUM = 0.01;

const MARGIN = { left: 61, right: 14, top: 26, bottom: 24 };
const HEIGHTS = { vix: 170, search: 120 };

/** In a narrower picture the map goes below the charts. */
const WIDTH_FOR_TWO_COLUMNS = 440;

/** In a narrower chart the legend goes on a line of its own. */
const WIDTH_FOR_LONG_TITLE = 340;

/** The share of the picture's width that a map beside the charts takes. */
const MAP_SHARE = 0.44;

export function layoutOf(width: number, hasMap: boolean): Layout {
  const height = HEIGHTS.vix + HEIGHTS.search;
  const isBeside = hasMap && width >= WIDTH_FOR_TWO_COLUMNS;
  const mapWidth = Math.min(height, isBeside ? Math.round(MAP_SHARE * width) : width);
  const chartWidth = isBeside ? width - mapWidth : width;
  const map = { left: isBeside ? chartWidth : 0, top: isBeside ? 0 : height, width: mapWidth, height };
  return {
    width,
    height: hasMap ? map.top + height : height,
    vix: { left: 0, top: 0, width: chartWidth, height: HEIGHTS.vix },
    search: { left: 0, top: HEIGHTS.vix, width: chartWidth, height: HEIGHTS.search },
    ...(hasMap && { map }),
  };
}

/** About `count` round numbers from zero to `most`. */
export function roundTicks(most: number, count: number, leastStep = 0): [number, string][] {
  const step = Math.max(leastStep, roundAbove(most / count));
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, at) => [at * step, formatted(at * step, decimals)]);
}

/** The first day of each period but the first. A period is named by this many characters of a date. */
function periodStarts(dates: readonly string[], characters: number): [number, string][] {
  const periods = dates.map((date) => date.slice(0, characters));
  return [...periods.entries()].filter(([at, period]) => at > 0 && period !== periods[at - 1]);
}

const LEAST_YEAR_TICKS = 3;

/** The first days of at most `count` years, or of months in a short sample. */
export function dateTicks(dates: readonly string[], count: number): [number, string][] {
  const years = periodStarts(dates, 'YYYY'.length);
  const ticks = years.length >= LEAST_YEAR_TICKS ? years : periodStarts(dates, 'YYYY-MM'.length);
  const step = Math.ceil(ticks.length / count);
  return ticks.filter((_, at) => at % step === 0);
}

export const label = (x: number, y: number, text: string, more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escapeHtml(text)}</text>`;

/** Where a value lies in a range, from 0 to 1. A value outside the range is put at its edge. */
export const shareOf = (value: number, low: number, high: number): number =>
  Math.min(1, Math.max(0, (value - low) / (high - low) || 0));

/** Where a chart's title begins. */
export const TITLE = { x: 4, y: 14 };

/** Text stands on its baseline, so it is lowered by this much to be centred on a height. */
export const HALF_TEXT_HEIGHT = 4;

const TICK_DISTANCE = { x: 16, y: 6 };
const LEGEND_GAP = 8;

/** A tenth of a pixel is fine enough, and keeps the picture small. */
const toTenth = (pixels: number): number => Math.round(10 * pixels) / 10;

function lineSvg({ colour, dotted }: Line, points: string[]): string {
  const stroke = `fill="none" stroke="${colour}" stroke-linecap="round" stroke-linejoin="round"`;
  const line = `<polyline points="${points.join(' ')}" ${stroke} stroke-width="${dotted ? 1.5 : 0.9}"/>`;
  if (!dotted) return line;
  // A stroke of no length with round ends is a dot.
  return `${line}<path d="M${points.join('h0M')}h0" ${stroke} stroke-width="5"/>`;
}

/** The names of the lines in their colours, to follow the title. A lone line needs none. */
function legendSvg(lines: Line[], width: number): string {
  if (lines.length < 2) return '';
  const names = lines.map(
    ({ name, colour }) => `<tspan dx="${LEGEND_GAP}" font-weight="normal" fill="${colour}">${escapeHtml(name)}</tspan>`,
  );
  const ownLine = ` x="${MARGIN.left - LEGEND_GAP}" y="${MARGIN.top + HALF_TEXT_HEIGHT}"`;
  return `<tspan${width < WIDTH_FOR_LONG_TITLE ? ownLine : ''}>${names.join('')}</tspan>`;
}

function chartSvg({ title, lines, range: [low, high], xTicks, yTicks }: Chart, { width, height }: Box): string {
  const right = width - MARGIN.right;
  const bottom = height - MARGIN.bottom;
  const last = Math.max(1, ...lines.map(({ values }) => values.length - 1));
  const xOf = (at: number): number => MARGIN.left + ((right - MARGIN.left) * at) / last;
  const yOf = (value: number): number => bottom - (bottom - MARGIN.top) * shareOf(value, low, high);

  const heading = `<text x="${TITLE.x}" y="${TITLE.y}" font-weight="bold">${escapeHtml(title)}${legendSvg(lines, width)}</text>`;
  const yAxis = yTicks.map(([value, text]) => {
    const gridLine = `<path d="M${MARGIN.left},${yOf(value).toFixed(1)}H${right}" stroke="#888" stroke-opacity=".3"/>`;
    return gridLine + label(MARGIN.left - TICK_DISTANCE.y, yOf(value) + HALF_TEXT_HEIGHT, text, 'text-anchor="end"');
  });
  const xAxis = xTicks.map(([at, text]) => label(xOf(at), bottom + TICK_DISTANCE.x, text, 'text-anchor="middle"'));
  const drawn = lines.map((line) => {
    const points = line.values.map((value, at) => `${toTenth(xOf(at))},${toTenth(yOf(value))}`);
    return lineSvg(line, points);
  });
  return [heading, ...yAxis, ...xAxis, ...drawn].join('');
}

/** The whole picture. Its text takes the page's colour, so that it suits any theme. */
export function pictureSvg(layout: Layout, vix: Chart, search: Chart, map = ''): string {
  const { width, height } = layout;
  const placed = (name: string, { left, top }: Box, content: string): string =>
    `<g class="gv-${name}" transform="translate(${left},${top})">${content}</g>`;
  const parts = [
    placed('vix', layout.vix, chartSvg(vix, layout.vix)),
    placed('progress', layout.search, chartSvg(search, layout.search)),
    layout.map ? placed('map', layout.map, map) : '',
  ];
  const described = escapeHtml([vix.title, search.title, ...(layout.map ? ['The map of starts'] : [])].join('. '));
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" aria-label="${described}" font-size="12" fill="currentColor">${parts.join('')}</svg>`;
}
