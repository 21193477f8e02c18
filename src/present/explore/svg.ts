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

export function layoutOf(width: number, hasMap: boolean): Layout {
  const height = HEIGHTS.vix + HEIGHTS.search;
  const isBeside = hasMap && width >= WIDTH_FOR_TWO_COLUMNS;
  const mapWidth = Math.min(height, isBeside ? Math.round(0.44 * width) : width);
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

/** The first days of at most `count` years, or of months in a short sample. */
export function dateTicks(dates: readonly string[], count: number): [number, string][] {
  const firsts = (length: number): [number, string][] =>
    dates.flatMap((date, at): [number, string][] =>
      at > 0 && date.slice(0, length) !== dates[at - 1].slice(0, length) ? [[at, date.slice(0, length)]] : [],
    );
  const ticks = firsts(4).length >= 3 ? firsts(4) : firsts(7);
  return ticks.filter((_, at) => at % Math.ceil(ticks.length / count) === 0);
}

export const label = (x: number, y: number, text: string, more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escapeHtml(text)}</text>`;

function chartSvg({ title, lines, range: [low, high], xTicks, yTicks }: Chart, { width, height }: Box): string {
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const last = Math.max(1, ...lines.map(({ values }) => values.length - 1));
  const xOf = (at: number): number => MARGIN.left + ((right - MARGIN.left) * at) / last;
  const yOf = (value: number): number =>
    bottom - (bottom - MARGIN.top) * Math.min(1, Math.max(0, (value - low) / (high - low) || 0));
  const drawn = lines.map(({ colour, values, dotted }) => {
    const points = values.map((value, at) => `${Math.round(10 * xOf(at)) / 10},${Math.round(10 * yOf(value)) / 10}`);
    const stroke = `fill="none" stroke="${colour}" stroke-linecap="round" stroke-linejoin="round"`;
    const dots = dotted ? `<path d="M${points.join('h0M')}h0" ${stroke} stroke-width="5"/>` : '';
    return `<polyline points="${points.join(' ')}" ${stroke} stroke-width="${dotted ? 1.5 : 0.9}"/>${dots}`;
  });
  const legend = lines.map(
    ({ name, colour }) => `<tspan dx="8" font-weight="normal" fill="${colour}">${escapeHtml(name)}</tspan>`,
  );
  const legendPlace = width < WIDTH_FOR_LONG_TITLE ? ` x="${MARGIN.left - 8}" y="${MARGIN.top + 4}"` : '';
  const legendLine = lines.length > 1 ? `<tspan${legendPlace}>${legend.join('')}</tspan>` : '';
  return [
    `<text x="4" y="14" font-weight="bold">${escapeHtml(title)}${legendLine}</text>`,
    ...yTicks.map(
      ([value, text]) =>
        `<path d="M${MARGIN.left},${yOf(value).toFixed(1)}H${right}" stroke="#888" stroke-opacity=".3"/>` +
        label(MARGIN.left - 6, yOf(value) + 4, text, 'text-anchor="end"'),
    ),
    ...xTicks.map(([at, text]) => label(xOf(at), bottom + 16, text, 'text-anchor="middle"')),
    ...drawn,
  ].join('');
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
